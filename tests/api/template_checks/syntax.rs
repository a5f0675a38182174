use axum_mount::prelude::*;

use super::{subjects, warnings};
use crate::support::page;

/// Each warning's subject and position.
fn positions(declare: impl FnOnce(&mut App)) -> Vec<String> {
    let position = |text: &String| {
        let place = text.lines().nth(1).unwrap().rsplit(' ').next().unwrap();
        format!("{} {}", text.split('`').nth(1).unwrap(), place.rsplit("checks/").next().unwrap())
    };
    warnings(declare).iter().map(position).collect()
}

#[test]
fn what_a_template_extends_includes_and_calls_is_checked_and_nothing_else() {
    #[derive(Page)]
    #[page(config = "api/template_checks/askama.toml")]
    struct Child;

    assert_eq!(
        positions(|app| _ = app.get("/", async || Child)),
        [
            "in_base templates/base.html:1",
            "in_kept templates/base.html:2",
            "in_include templates/parts/footer.html:2",
            "as_argument templates/child.html:6",
            "in_macro templates/parts/macros.html:2",
            "in_super templates/base.html:4",
        ]
    );
}

#[test]
fn the_options_block_and_syntax_are_followed() {
    #[derive(Page)]
    #[page(path = "base.html", block = "kept", config = "api/template_checks/askama.toml")]
    struct Kept;

    #[derive(Page)]
    #[page(source = r#"{{ view.url("text")? }} [[ view.url("square")? ]]"#, syntax = "square")]
    #[page(config = "api/template_checks/askama.toml")]
    struct Square;

    assert_eq!(subjects(|app| _ = app.get("/", async || Kept)), "in_kept");
    assert_eq!(subjects(|app| _ = app.get("/", async || Square)), "square");
}

#[test]
fn an_inline_source_is_reported_at_its_line_of_rust() {
    const FIRST: u32 = line!() + 2;
    #[derive(Page)]
    #[page(source = "é\n\n{{ view.url(\"a\")? }}\
                     {{ view.url(\"b\")? }}

                     {{ view.url(\"c\")? }}")]
    struct Escaped;

    let expected =
        [("a", 0), ("b", 1), ("c", 3)].map(|(it, n)| format!("{it} syntax.rs:{}", FIRST + n));
    assert_eq!(positions(|app| _ = app.get("/", async || Escaped)), expected);
}

#[test]
fn every_branch_loop_and_block_is_checked() {
    let found = subjects(|app| {
        app.get("/", async || {
            page!(
                r#"{% if n > 1 %}{{ view.url("a")? }}{% elif n > 0 && view.is_current("b")? %}
                {% else %}{{ view.url("c")? }}{% endif %}
                {% for _ in 0..n %}{{ view.url("d")? }}{% else %}{{ view.url("e")? }}{% endfor %}
                {% match n %}{% when 1 %}{{ view.url("f")?|upper }}{% else %}{% endmatch %}
                {% let to = "g" %}{% let url = view.url(to)? %}{% let x %}{{ view.url("h")? }}{% endlet %}
                {% macro card() %}{{ caller() }}{% endmacro %}{% call card() %}{{ view.url("i")? }}{% endcall %}
                {% filter upper %}{{ "j" ~ view.url("j")? }}{% endfilter %}
                {% macro tab(to = "k") %}{{ view.url(to)? }}{% endmacro %}{{ tab() }}
                {% if true %}{{ view.url("l")? }}{% endif %}"#,
                n: u32 = 0
            )
        });
    });
    assert_eq!(found, "a b c d e f g h i j k l");
}

#[test]
fn comments_text_and_computed_targets_raise_nothing() {
    const NAME: &str = "constant";
    let found = subjects(|app| {
        app.get("/", async || {
            page!(
                r#"{# {{ view.url("a")? }} #} view.url("b")? {% raw %}{{ view.url("c")? }}{% endraw %}
                {{ view.url(to)? }} {{ view.url(NAME)? }} {{ view.url(str::trim("d"))? }}
                {{ view.url("E".to_lowercase())? }} {{ view.url(format!("{}", 1))? }}
                {% let name = "f" %}{% let name = to %}{{ view.url(name)? }}
                {% macro link(to) %}{% if !to.is_empty() %}{{ view.url(to)? }}{% endif %}{% endmacro %}
                {{ link("") }}"#,
                to: &'static str = "",
            )
        });
    });
    assert_eq!(found, "");
}

#[test]
fn a_failure_that_the_template_handles_raises_nothing_nor_does_what_it_guards() {
    struct Ads;
    let found = subjects(|app| {
        app.get("/", async || {
            page!(
                r#"{% if let Ok(url) = view.url("a") %}{{ view.button_to("", "post", "b") }}{% endif %}
                {% if view.setting::<Ads>().is_err() %}{% else %}{{ view.asset("c")? }}{% endif %}
                {% match view.url("d") %}{% when Ok(_) %}{{ view.url("e")? }}{% else %}{% endmatch %}
                {% let has = view.url("f").is_ok() %}{% if has %}{{ view.url("f")? }}{% endif %}
                {{ view.url("g").is_ok() && view.is_current("g")? }} {{ view.url("h").unwrap_or_default() }}
                {{ view.url("unguarded")? }}"#
            )
        });
    });
    assert_eq!(found, "unguarded");
}

#[test]
fn types_that_a_static_cannot_name_are_left_out() {
    struct Named<T>(T);
    impl<T: ToString> Named<T> {
        fn fragment(&self, _: &str) -> String {
            self.0.to_string()
        }
    }
    struct Home;
    impl Home {
        fn fragment(&self, _: &str) -> String {
            "/".into()
        }
    }

    #[derive(Page)]
    #[page(source = r#"{{ view.setting::<T>()? }} {{ value }} {{ view.url("checked")? }}
        {% if extra is defined %}{{ view.url("a")? }}{{ view.setting::<NoSuchType>()? }}{% endif %}
        {% if false %}{{ view.url(NoSuchPath { id: 1 })? }}{% endif %}
        {{ view.url(std::borrow::Cow::Borrowed("b").fragment(""))? }}
        {{ view.url(Named("c").fragment(""))? }} {{ view.url(Home.fragment(""))? }}"#)]
    struct Generic<T: std::fmt::Display + 'static> {
        value: T,
    }
    assert_eq!(subjects(|app| _ = app.get("/", async || Generic { value: 1 })), "checked");
}
