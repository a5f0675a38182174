use askama::filters::Safe;
use axum_mount::{Renderer, prelude::*};

use self::shared::{Card, Hello, Item};
use crate::support::rendered;

#[axum_mount::views("ruby")]
pub(super) mod shared {
    use std::fmt::Display;

    use axum_mount::prelude::*;

    #[derive(Partial)]
    pub(crate) struct Hello<'a> {
        pub(crate) name: &'a str,
    }

    #[derive(Partial)]
    pub(crate) struct Item<T: Display>(pub(crate) T);

    #[derive(Partial)]
    #[partial(name = "shop/card")]
    pub(crate) struct Card(pub(crate) char);
}

pub(super) fn items(letters: &str) -> Vec<Item<char>> {
    letters.chars().map(Item).collect()
}

pub(super) fn alone(partial: impl Partial) -> String {
    Renderer::new().partial(partial).unwrap()
}

/// The items with nothing between them, as Rails joins them; our default is a newline.
fn joined(items: impl IntoIterator<Item: Partial + 'static>) -> String {
    rendered!(
        r#"{{ view.partials(all).separator("") }}"#,
        all: Vec<Box<dyn Partial>> = items.into_iter().map(|item| Box::new(item) as _).collect(),
    )
}

#[derive(Partial)]
#[partial(source = "|")]
struct Bar;

#[derive(Partial)]
#[partial(source = "[{{ view.content() }}]")]
struct Frame;

#[test]
fn partial_01_locals_are_fields_and_an_optional_one_is_an_option() {
    #[derive(Partial)]
    #[partial(source = r#"{{ name.unwrap_or("nobody") }}"#)]
    struct Maybe {
        name: Option<&'static str>,
    }
    // Ruby raises for an absent partial, or a local that is not passed on; here neither compiles.
    assert_eq!(alone(Hello { name: "Ann" }), "hi Ann");
    assert_eq!(alone(Maybe { name: None }), "nobody");
}

#[test]
fn partial_02_an_object_is_a_local_named_after_its_partial() {
    #[derive(Partial)]
    #[partial(name = "ruby/my-item")]
    struct Dashed(char);
    #[derive(Partial)]
    #[partial(name = "ruby/item", locals = Item<char>)]
    struct WithLocals(char);

    assert_eq!(alone(Item('a')), "(a)");
    assert_eq!(alone(Card('a')), "card(a)");
    assert_eq!(alone(Item(false)), "(false)");
    // Ruby renders the partial around a nil.
    assert_eq!(alone(None::<Item<char>>), "");
    assert_eq!(Renderer::new().partial_with(WithLocals('a'), &Item('b')).unwrap(), "(a)");
    assert_eq!(alone(Dashed('a')), "dash a");
}

#[test]
fn partial_03_the_local_can_have_another_name() {
    #[derive(Partial)]
    #[partial(source = "({{ entry }})", local = "entry")]
    struct Named(char);
    #[derive(Partial)]
    #[partial(source = "({{ entry }}:{{ iteration.index }})", local = "entry")]
    struct Row(char);

    assert_eq!(alone(Named('a')), "(a)");
    assert_eq!(joined([Row('a'), Row('b')]), "(a:0)(b:1)");
}

#[test]
fn partial_04_items_have_an_index_even_alone_and_a_newline_between_them() {
    #[derive(Partial)]
    #[partial(source = "({{ count }}:{{ iteration.index }})")]
    struct Count(char);
    #[derive(Partial)]
    #[partial(name = "ruby/line")]
    struct Line(char);

    assert_eq!(joined("abc".chars().map(Count)), "(a:0)(b:1)(c:2)");
    // Ruby keeps each file's last newline, which Askama drops, and adds none.
    assert_eq!(rendered!(r#"{{ view.partials("ab".chars().map(Line)) }}"#), "a\nb");
    // Ruby has no counter outside a collection.
    assert_eq!(alone(Count('a')), "(a:0)");
}

#[test]
fn partial_05_an_item_knows_its_place_in_the_collection() {
    #[derive(Partial)]
    #[partial(source = "({{ step }} {{ iteration.index }}/{{ iteration.size }} \
                        {{ iteration.first }} {{ iteration.last }})")]
    struct Step(char);

    assert_eq!(
        joined("abc".chars().map(Step)),
        "(a 0/3 true false)(b 1/3 false false)(c 2/3 false true)"
    );
    assert_eq!(joined([Step('a')]), "(a 0/1 true true)");
}

#[test]
fn partial_07_a_spacer_goes_only_between_items() {
    #[derive(Partial)]
    #[partial(source = "|{{ of }}|")]
    struct Gap {
        of: char,
    }
    let spaced = |letters| rendered!("{{ view.partials(all).separator(view.partial(Bar)) }}", all: Vec<Item<char>> = items(letters));
    assert_eq!([spaced("abc"), spaced("a"), spaced("")], ["(a)|(b)|(c)", "(a)", ""]);
    let html = rendered!(
        "{{ view.partials(all).separator(view.partial(Gap { of: 'x' })) }}",
        all: Vec<Item<char>> = items("ab"),
    );
    assert_eq!(html, "(a)|x|(b)");
}

#[test]
fn partial_08_an_empty_or_absent_collection_shows_its_fallback() {
    // Ruby returns nil, for `||` to replace. An absent partial, for which it raises, does not compile.
    let html = rendered!(
        r#"[{{ view.partials(empty) }}]{{ view.partials(empty).if_empty("empty") }}
        {{- view.partials(absent.iter().flatten()).if_empty(" absent") }}"#,
        empty: Vec<Item<char>> = Vec::new(),
        absent: Option<Vec<Item<char>>> = None,
    );
    assert_eq!(html, "[]empty absent");
    // Ruby renders the partial around the nil.
    assert_eq!(joined([Some(Item('a')), None, Some(Item('b'))]), "(a)(b)");
}

#[test]
fn partial_09_a_type_names_its_own_partial() {
    #[derive(Partial)]
    #[partial(name = "ruby/cats/cat")]
    struct Cat {
        name: &'static str,
    }
    // Ruby has no counter outside a collection.
    assert_eq!(alone(Cat { name: "Tom" }), "cat(Tom:0)");
    assert_eq!(joined([Cat { name: "Tom" }, Cat { name: "Kit" }]), "cat(Tom:0)cat(Kit:1)");
    assert_eq!(joined(Vec::<Cat>::new()), "");
}

#[test]
fn partial_11_a_wrapper_goes_around_a_partial_or_a_block() {
    #[derive(Partial)]
    #[partial(source = "{{ title }}[{{ view.content() }}]")]
    struct Titled {
        title: char,
    }
    assert_eq!(
        rendered!("{% filter view::wrap(Frame) %}{{ view.partial(Item('a')) }}{% endfilter %}"),
        "[(a)]"
    );
    assert_eq!(
        rendered!(
            "{% filter view::wrap(Titled { title: 'T' }) %}{{ view.partial(Item('a')) }}{% endfilter %}"
        ),
        "T[(a)]"
    );
    assert_eq!(rendered!("{% filter view::wrap(Frame) %}inner{% endfilter %}"), "[inner]");
}

#[test]
fn partial_12_a_wrapper_goes_around_each_item_and_knows_its_place() {
    #[derive(Partial)]
    #[partial(source = "{{ iteration.index }}:[{{ view.content() }}]")]
    struct Numbered;

    let html = rendered!(
        r#"{{ view.partials(all).wrap(Frame).separator(view.partial(Bar)) }} {{ view.partials(all).wrap(Numbered).separator("") }}"#,
        all: Vec<Item<char>> = items("ab"),
    );
    assert_eq!(html, "[(a)]|[(b)] 0:[(a)]1:[(b)]");
}

#[test]
fn partial_13_text_is_escaped_once_and_trusted_html_not_at_all() {
    #[derive(Partial)]
    #[partial(name = "ruby/hello")]
    struct Trusting {
        name: Safe<&'static str>,
    }
    #[derive(Partial)]
    #[partial(source = "<p>{{ view.partial(Hello { name: name }) }}</p>")]
    struct Paragraph {
        name: &'static str,
    }
    assert_eq!(alone(Hello { name: r#"<b>&"'/"# }), "hi &#60;b&#62;&#38;&#34;&#39;/");
    assert_eq!(alone(Trusting { name: Safe("<b>") }), "hi <b>");
    assert_eq!(alone(Paragraph { name: "<b>" }), "<p>hi &#60;b&#62;</p>");
}
