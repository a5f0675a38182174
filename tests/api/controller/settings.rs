use axum_mount::{Environment, prelude::*};

use crate::support::{assert_gets, assert_has, report, serve};

#[derive(Clone)]
struct Title(String);
struct Banner(String);

fn title(text: &str) -> Title {
    Title(text.into())
}

fn module(app: &mut App) {
    app.set_default(title("default")).get("/", async |title: Setting<Title>| title.0.0.clone());
}

#[tokio::test]
async fn the_nearest_setting_wins_and_any_explicit_one_beats_a_default() {
    let client = serve(|app| {
        app.mount("/default", module);
        app.group("/outer", |outer| {
            outer.mount("/inherits", module);
            outer.mount("/own", module).set(title("own"));
            outer
                .mount("/controller", module)
                .controller(BaseController::new().set(title("controller")));
            outer.set(title("outer"));
        });
        app.group("/first", |app| _ = app.set(title("set")).register(module));
        app.group("/last", |app| _ = app.register(module).set(title("set")));
    });
    let expected = [
        ("/default", "200 default"),
        ("/outer/inherits", "200 outer"),
        ("/outer/own", "200 own"),
        ("/outer/controller", "200 controller"),
        ("/first", "200 set"),
        ("/last", "200 set"),
    ];
    assert_gets(&client, &expected).await;
}

#[tokio::test]
async fn the_host_beats_even_what_an_extension_sets_outright() {
    fn insistent(app: &mut App) {
        app.register(module).set(title("the extension's"));
    }
    let client = serve(|app| {
        app.set(title("the host's")).register(insistent);
        app.mount("/a", insistent).set(title("the host's"));
    });
    assert_gets(&client, &[("/", "200 the host's"), ("/a", "200 the host's")]).await;
}

#[tokio::test]
async fn a_controller_in_force_above_does_not_undo_an_override_in_between() {
    let base = BaseController::new().set(title("base")).update(|title: &mut Title| title.0 += "!");
    let client = serve(|app| {
        app.controller(&base).mount("/same", module).controller(&base);
        app.group("/set", |app| {
            _ = app.set(title("between")).mount("/child", module).controller(base.inherit())
        });
    });
    assert_gets(&client, &[("/same", "200 base!"), ("/set/child", "200 between")]).await;
}

#[tokio::test]
async fn computed_settings_see_a_childs_overrides_and_updates_leave_the_parent_alone() {
    fn show(app: &mut App) {
        app.get("/", async |banner: Setting<Banner>| banner.0.0.clone());
    }
    let client = serve(|app| {
        app.set_computed(|title: &Title, marks: &usize| {
            Banner(title.0.clone() + &"!".repeat(*marks))
        });
        app.set(title("root")).set(1usize).register(show);
        app.mount("/set", show).set(2usize);
        app.mount("/update", show).update(|title: &mut Title| title.0 += "'s child");
    });
    assert_gets(
        &client,
        &[("/", "200 root!"), ("/set", "200 root!!"), ("/update", "200 root's child!")],
    )
    .await;
}

#[tokio::test]
async fn a_setting_is_shared_and_not_copied() {
    let address = async |title: Setting<Title>| format!("{:p}", title.0);
    let client = serve(|app| {
        app.set(title("a")).get("/", address);
        app.group("/child", |child| _ = child.set(1u8).get("/", address));
    });
    assert_eq!(client.get("/").await.text(), client.get("/child").await.text());
}

#[test]
fn a_computation_or_an_update_with_nothing_to_go_on_fails_the_build() {
    assert_has(&report(|app| _ = app.set_computed(|_: &Title| 1u8)), "needs the setting `Title`");
    assert_has(&report(|app| _ = app.update(|_: &mut Title| {})), "needs the setting `Title`");
    let cycle = report(|app| _ = app.set_computed(|_: &u8| 1u16).set_computed(|_: &u16| 1u8));
    assert_has(&cycle, "1 problem");
    assert_has(&cycle, "which depends on it");
}

fn panel(app: &mut App) {
    app.set_default(title("/panel"))
        .with_setting(|app, path: &Title| _ = app.get(&path.0, "panel"));
    app.in_environment(Environment::Development, |app| _ = app.get("/debug", "debug"));
}

#[tokio::test]
async fn routes_are_declared_from_the_final_settings_whenever_those_are_set() {
    let client = serve(|app| {
        app.mount("/a", panel);
        app.group("/b", |b| {
            b.register(panel).set(Environment::Development);
            b.in_environment(Environment::Development, |app| _ = app.set(title("/moved")));
        });
        app.set(Environment::Production);
    });
    let expected = [
        ("/a/panel", "200 panel"),
        ("/a/debug", "404"),
        ("/b/moved", "200 panel"),
        ("/b/panel", "404"),
        ("/b/debug", "200 debug"),
    ];
    assert_gets(&client, &expected).await;
}

#[test]
fn a_setting_that_changes_after_routes_were_made_from_it_fails_the_build() {
    let report = report(|app| {
        _ = app.register(panel).set(1u8).with_setting(|app, _: &u8| _ = app.set(title("/late")))
    });
    assert_has(&report, "the setting `Title` changes after declarations were made from it");
}

/// Changing this process's environment is unsafe, so the test below runs this one in another.
#[test]
#[ignore = "run by `the_environment_comes_from_a_variable`"]
fn print_the_environment() {
    let mut app: App = App::new();
    for environment in [Environment::Development, Environment::Test, Environment::Production] {
        app.in_environment(environment, move |app| _ = app.get(environment.as_str(), ""));
    }
    let outcome = app
        .resolve()
        .map(|app| Vec::from_iter(app.routes().iter().map(|route| route.path.clone())));
    assert_eq!(outcome.is_ok(), Environment::from_env().is_ok());
    println!("{outcome:?}");
}

#[test]
fn the_environment_comes_from_a_variable() {
    for (value, expected) in [
        (None, r#"Ok(["/production"])"#),
        (Some("development"), r#"Ok(["/development"])"#),
        (
            Some("staging"),
            r#"APP_ENV: unknown environment "staging", expected development, test or production"#,
        ),
    ] {
        let mut child = std::process::Command::new(std::env::current_exe().unwrap());
        child.args(["print_the_environment", "--ignored", "--nocapture"]).env_remove("APP_ENV");
        let output = child.envs(value.map(|value| ("APP_ENV", value))).output().unwrap();
        assert_has(&String::from_utf8_lossy(&output.stdout), expected);
    }
}
