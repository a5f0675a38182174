use axum::{Router, response::Html, routing::get};
use axum_mount::{Environment, Inspector, LiveReload, prelude::*, testing::Client};

use super::{develop, fail};
use crate::support::{assert_gets, assert_has, serve};

fn site(app: &mut App) {
    app.register(LiveReload).mount("/tools", Inspector);
    app.get("/page", async || Html("page"));
    app.group("/blog", |blog| _ = blog.get("/fail", fail));
}

/// Which of the development pages the site shows.
async fn shown(client: &Client, prefix: &str) -> Vec<&'static str> {
    let mut shown = Vec::new();
    for (name, path, sign) in [
        ("error", "/blog/fail", "the disk is full"),
        ("nearest", "/blog/fial", "/blog/fail"),
        ("inspector", "/tools", "Scopes"),
        ("tag", "/page", "<script"),
        ("script", "/page?live-reload.js", "location.reload"),
    ] {
        let reply = client.get(&format!("{prefix}{path}")).header("accept", "*/*").await;
        shown.extend(reply.text().contains(sign).then_some(name));
    }
    shown
}

const ALL: [&str; 5] = ["error", "nearest", "inspector", "tag", "script"];

#[tokio::test]
async fn other_environments_answer_as_if_none_of_it_were_there() {
    assert_eq!(shown(&develop(site), "").await, ALL);
    for environment in [Environment::Test, Environment::Production] {
        let client = serve(|app| site(app.set(environment)));
        let expected = [
            ("/blog/fail", "500 Internal Server Error"),
            ("/blog/fial", "404"),
            ("/tools", "404"),
            ("/tools/search.js", "404"),
            ("/page", "200 page"),
            ("/page?live-reload.js", "200 page"),
        ];
        assert_gets(&client, &expected).await;
    }
}

#[test]
fn outside_development_the_extensions_add_no_route_and_no_layer() {
    let mut app = App::new();
    site(app.set(Environment::Production));
    let routes = app.resolve().unwrap().routes();
    let routes = Vec::from_iter(routes.iter().map(|route| (&*route.path, route.layers.len())));
    assert_eq!(routes, [("/blog/fail", 0), ("/page", 0)]);
}

#[tokio::test]
async fn each_scope_goes_by_its_own_environment_however_that_is_set() {
    struct Stage(Environment);
    let client = serve(|app| {
        app.set(Environment::Production);
        app.mount("/inherited", site);
        app.mount("/set", site).set(Environment::Development);
        app.mount("/updated", site).update(|it: &mut Environment| *it = Environment::Development);
        app.group("/computed", |group| {
            group.set(Stage(Environment::Test)).set_computed(|stage: &Stage| stage.0);
            group.mount("/test", site);
            group.mount("/development", site).set(Stage(Environment::Development));
        });
    });
    for prefix in ["/set", "/updated", "/computed/development"] {
        assert_eq!(shown(&client, prefix).await, ALL, "{prefix}");
    }
    for prefix in ["/inherited", "/computed/test"] {
        assert_eq!(shown(&client, prefix).await, [""; 0], "{prefix}");
    }
}

#[tokio::test]
async fn a_production_scope_shows_nothing_inside_a_development_one_or_around_it() {
    let client = develop(|app| {
        app.register(LiveReload).mount("/live", site).set(Environment::Production);
        app.group("/outer", |outer| {
            outer.set(Environment::Production).before(async || Err::<(), _>(fail().await));
            outer.mount("/inner", site).set(Environment::Development);
        });
    });
    assert_eq!(shown(&client, "/live").await, [""; 0]);
    assert_gets(&client, &[("/outer/inner/page", "500 Internal Server Error")]).await;
}

/// Changing this process's environment is unsafe, so the test below runs this one in another.
#[tokio::test]
#[ignore = "run by `only_the_name_development_in_the_variable_shows_anything`"]
async fn print_what_is_shown() {
    let unset = serve(site);
    let overridden = serve(|app| site(app.set(Environment::Production)));
    let plain = Router::new().route("/page", get(Html("page")));
    let plain = Client::new(LiveReload::around(plain));
    for (name, client) in [("unset", unset), ("overridden", overridden), ("plain", plain)] {
        print!("{name} {}; ", shown(&client, "").await.len());
    }
}

#[test]
fn only_the_name_development_in_the_variable_shows_anything() {
    for value in [None, Some("development"), Some("test"), Some("production"), Some("dev")] {
        let mut child = std::process::Command::new(std::env::current_exe().unwrap());
        child.args(["print_what_is_shown", "--ignored", "--nocapture"]).env_remove("APP_ENV");
        let output = child.envs(value.map(|value| ("APP_ENV", value))).output().unwrap();
        let expected = match value {
            Some("development") => "unset 5; overridden 0; plain 2;",
            _ => "unset 0; overridden 0; plain 0;",
        };
        assert_has(&String::from_utf8_lossy(&output.stdout), expected);
    }
}
