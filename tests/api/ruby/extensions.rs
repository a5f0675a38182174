use axum_mount::prelude::*;

use super::{assert_runs, serve_controller};
use crate::support::{Log, assert_gets, assert_has, report, serve};

struct Greeting(&'static str);

struct Greet(Setting<Greeting>);

impl Greet {
    fn to(&self, name: &str) -> String {
        format!("{} {name}", self.0.0.0)
    }
}

struct Greeter(Log);

impl Extension for Greeter {
    fn register(self, app: &mut App) {
        app.set_default(Greeting("hello"));
        app.request_helper(async |greeting: Setting<Greeting>| Ok::<_, Error>(Greet(greeting)));
        app.before(self.0.step("greeter"));
        app.get("/greet", async |greet: Current<Greet>| greet.to("ext"));
    }

    fn fingerprint(&self) -> Option<String> {
        Some(String::new())
    }
}

/// An extension that builds on `Greeter`.
struct Dependent(&'static str, Log);

impl Extension for Dependent {
    fn register(self, app: &mut App) {
        let Self(name, log) = self;
        app.register(Greeter(log.clone())).before(log.step(name));
        app.get(&format!("/{name}"), async move |greet: Current<Greet>| greet.to(name));
    }

    fn name(&self) -> &str {
        self.0
    }
}

#[tokio::test]
async fn ext_01_a_registered_extension_joins_its_app_and_no_other() {
    let log = Log::default();
    let own = async |greet: Current<Greet>| greet.to("host");
    let host = serve(|app| {
        app.get("/own", own);
        app.register(Greeter(log.clone()));
    });
    let expected = [("/greet", "200 hello ext", "greeter"), ("/own", "200 hello host", "greeter")];
    assert_runs(&host, &log, &expected).await;

    let other = serve(|app| {
        app.get("/own", async |greeting: Option<Setting<Greeting>>| greeting.is_some().to_string());
    });
    assert_runs(&other, &log, &[("/greet", "404", ""), ("/own", "200 false", "")]).await;
    assert_has(&report(|app| _ = app.get("/own", own)), "needs the request helper `Greet`");
}

#[tokio::test]
async fn ext_03_a_setting_made_before_registering_beats_the_default() {
    let log = Log::default();
    let client = serve(|app| _ = app.set(Greeting("howdy")).register(Greeter(log.clone())));
    // Ruby lets the extension overwrite it.
    assert_runs(&client, &log, &[("/greet", "200 howdy ext", "greeter")]).await;
}

#[tokio::test]
async fn ext_04_a_configurable_path_follows_the_final_setting() {
    struct PanelPath(&'static str);
    fn panel(app: &mut App) {
        app.set_default(PanelPath("/panel")).with_setting(|app, path: &PanelPath| {
            app.get(path.0, async |path: Setting<PanelPath>| path.0.0);
        });
    }
    let early = serve(|app| _ = app.set(PanelPath("/admin")).register(panel));
    // Ruby leaves the route at `/panel` if the setting comes late.
    let late = serve(|app| _ = app.register(panel).set(PanelPath("/admin")));
    for client in [early, late] {
        assert_gets(&client, &[("/admin", "200 /admin"), ("/panel", "404")]).await;
    }
}

#[tokio::test]
async fn ext_05_registering_again_changes_nothing() {
    let log = Log::default();
    let client = serve(|app| {
        app.register(Greeter(log.clone())).set(Greeting("howdy")).register(Greeter(log.clone()));
    });
    // Ruby resets the greeting and runs the filter twice.
    assert_runs(&client, &log, &[("/greet", "200 howdy ext", "greeter")]).await;
}

#[tokio::test]
async fn ext_06_an_extension_brings_those_that_it_registers() {
    let log = Log::default();
    let client = serve(|app| _ = app.register(Dependent("a", log.clone())));
    let expected = [("/a", "200 hello a", "greeter, a"), ("/greet", "200 hello ext", "greeter, a")];
    assert_runs(&client, &log, &expected).await;
}

#[tokio::test]
async fn ext_07_a_dependency_of_two_extensions_applies_once() {
    let log = Log::default();
    let client = serve(|app| {
        app.register(Dependent("a", log.clone())).register(Dependent("b", log.clone()));
    });
    // Ruby runs the shared filter once for each dependent.
    assert_runs(&client, &log, &[("/b", "200 hello b", "greeter, a, b")]).await;
}

#[tokio::test]
async fn ext_09_a_child_controller_inherits_an_extension_once() {
    let log = Log::default();
    let parent = BaseController::new().register(Greeter(log.clone()));
    let child = parent.inherit().set(Greeting("howdy"));
    // Ruby runs the filter twice in this one.
    let again = parent.inherit().register(Greeter(log.clone()));
    for (controller, reply) in
        [(child, "200 howdy ext"), (again, "200 hello ext"), (parent, "200 hello ext")]
    {
        assert_runs(&serve_controller(&controller), &log, &[("/greet", reply, "greeter")]).await;
    }
}
