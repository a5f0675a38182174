use std::sync::{
    Arc,
    atomic::{AtomicU32, Ordering},
};

use axum::extract::{FromRef, State};
use axum_mount::{prelude::*, testing::Client, with_state};

use crate::support::{Log, assert_gets, assert_has, report, serve};

struct Greeter {
    word: &'static str,
    log: Log,
}

impl Extension for Greeter {
    fn register(self, app: &mut App) {
        self.log.push("register");
        app.before(self.log.step("filter")).get("/greet", self.word);
    }

    fn fingerprint(&self) -> Option<String> {
        Some(self.word.into())
    }
}

#[tokio::test]
async fn an_extension_registered_directly_and_through_another_applies_once_to_the_whole_scope() {
    let log = Log::default();
    let [direct, indirect] = [(); 2].map(|()| Greeter { word: "hello", log: log.clone() });
    let client = serve(|app| {
        app.get("/own", async || "own");
        app.register(move |app: &mut App| _ = app.register(indirect)).register(direct);
    });
    assert_gets(&client, &[("/greet", "200 hello"), ("/own", "200 own")]).await;
    assert_eq!(log.take(), "register, filter, filter");
}

#[test]
fn a_second_instance_that_may_differ_is_never_dropped_in_silence() {
    let differing = report(|app| {
        for word in ["hello", "howdy"] {
            app.register(Greeter { word, log: Log::default() });
        }
    });
    assert_has(&differing, "Greeter is registered twice, and may be configured differently");

    struct Unknown(u8);
    impl Extension for Unknown {
        fn register(self, app: &mut App) {
            app.set(self.0);
        }
    }
    assert_has(
        &report(|app| _ = app.register(Unknown(1)).register(Unknown(1))),
        "Unknown is registered twice",
    );
}

#[tokio::test]
async fn two_mounts_of_one_module_are_independent_and_bring_their_own_state() {
    fn counter(app: &mut App<Arc<AtomicU32>>) {
        app.get("/", async |State(count): State<Arc<AtomicU32>>| {
            count.fetch_add(1, Ordering::Relaxed).to_string()
        });
    }
    let log = Log::default();
    let mut app = App::<Log>::new();
    app.before(async |State(log): State<Log>| log.push("the host's state"));
    app.mount("/a", with_state(counter, Arc::new(AtomicU32::new(0))));
    app.mount("/b", with_state(counter, Arc::new(AtomicU32::new(10))));
    let client = Client::new(app.build().unwrap().with_state(log.clone()));
    assert_gets(&client, &[("/a", "200 0"), ("/a", "200 1"), ("/b", "200 10")]).await;
    assert_eq!(log.take(), ["the host's state"; 3].join(", "));
}

#[tokio::test]
async fn an_extension_asks_for_only_its_part_of_any_hosts_state() {
    #[derive(Clone)]
    struct Host(&'static str);
    impl FromRef<Host> for String {
        fn from_ref(host: &Host) -> Self {
            host.0.into()
        }
    }
    fn motto<S: Clone + Send + Sync + 'static>(app: &mut App<S>)
    where
        String: FromRef<S>,
    {
        app.get("/", async |State(motto): State<String>| motto);
    }
    let router = axum::Router::new().mount("/motto", motto).unwrap().with_state(Host("less"));
    assert_gets(&Client::new(router), &[("/motto", "200 less")]).await;
}

#[tokio::test]
async fn a_scope_gets_its_controllers_routes_and_may_replace_one() {
    let base = BaseController::new().register(|app: &mut App| {
        app.get("/about", async || "base about").name("about");
        app.get("/help", async |urls: Urls| urls.url("about"));
    });
    let client = serve(|app| {
        app.controller(&base);
        app.mount("/child", |app: &mut App| _ = app.get("/about", async || "child about"))
            .controller(base.inherit());
    });
    let expected = [
        ("/about", "200 base about"),
        ("/child/about", "200 child about"),
        ("/child/help", "200 /child/about"),
    ];
    assert_gets(&client, &expected).await;
}

#[test]
fn an_extension_is_told_once_when_the_application_is_complete_and_never_if_it_is_not() {
    let log = Log::default();
    let sitemap = || {
        let log = log.clone();
        move |app: &mut App| {
            app.on_complete(move |routes, urls| {
                log.push(format!("{} {}", routes.iter().len(), urls.url("/").unwrap()))
            });
        }
    };
    serve(|app| {
        app.mount("/map", sitemap());
        app.get("/later", async || "");
    });
    assert_eq!(log.take(), "1 /map");
    assert_has(
        &report(|app| _ = app.register(sitemap()).fail("no licence key", "buy one")),
        "1. no licence key",
    );
    assert_eq!(log.take(), "");
}

#[tokio::test]
async fn a_controllers_routes_and_mounts_are_not_repeated_at_the_same_prefix() {
    let base = BaseController::new().register(|app: &mut App| {
        app.get("/health", "ok");
        app.mount("/files", axum::Router::new().fallback("file"));
    });
    let client = serve(|app| {
        app.controller(&base).group("", |private| {
            private.controller(base.inherit().before(crate::support::guard)).get("/private", "");
        });
    });
    assert_gets(&client, &[("/health", "200 ok"), ("/files/a", "200 file"), ("/private", "401")])
        .await;
}
