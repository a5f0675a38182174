//! Background tasks, and the signal that stops them.

use std::convert::Infallible;

use axum::{
    extract::State,
    response::sse::{Event, Sse},
};
use axum_mount::{Contribute, Shutdown, prelude::*, testing::Client, with_state};
use futures_util::{StreamExt, stream};

use crate::support::*;

struct Name(&'static str);

fn worker(app: &mut App<Log>) {
    app.set_default(Name("default")).get("/", async || "").name("index");
    app.task("work", async |name: Setting<Name>, urls: Urls, log: State<Log>, stop: Shutdown| {
        stop.wait().await;
        log.push(format!("{} {}", name.0.0, urls.url("index")?));
        Ok::<_, Error>(())
    });
}

#[tokio::test]
async fn a_task_runs_once_for_each_mount_with_its_settings_links_and_state() {
    let (hosts, own) = (Log::default(), Log::default());
    let mut app = App::new();
    app.optional_prefix("lang", ["de", "en"], |app| _ = app.mount("/a", worker).set(Name("a")));
    app.mount("/b", with_state(worker, own.clone()));
    let mut app = app.resolve().unwrap();

    let tasks = app.start_tasks(hosts.clone());
    tokio::task::yield_now().await;
    assert_eq!(hosts.take(), "");
    assert!(tasks.stop().await.is_empty());
    assert_eq!((hosts.take(), own.take()), ("a /a".into(), "default /b".into()));
}

#[tokio::test]
async fn the_host_hears_of_errors_and_panics_with_the_mounts_name() {
    async fn panics(shutdown: Shutdown) {
        shutdown.wait().await;
        panic!("out of paper");
    }
    let mut app: App = App::new();
    app.mount("/mail", |app: &mut App| {
        _ = app.task("send", async || Err(Error::other("no relay")))
    });
    app.mount("/print", |app: &mut App| _ = app.task("spool", panics));
    let mut tasks = app.resolve().unwrap().start_tasks(());

    let failure = tasks.next_failure().await;
    assert_eq!((failure.mount(), failure.task()), ("mail", "send"));
    assert_has(&failure.to_string(), "no relay");
    let [failure] = &tasks.stop().await[..] else { panic!("one failure is left") };
    assert_eq!((failure.mount(), failure.error().panic_message()), ("print", Some("out of paper")));
}

#[tokio::test]
async fn the_signal_ends_a_handlers_event_stream() {
    let mut app: App = App::new();
    app.get("/", async |shutdown: Shutdown| {
        let first = stream::iter([Ok::<_, Infallible>(Event::default().data("hello"))]);
        Sse::new(first.chain(stream::pending().take_until(shutdown.wait())))
    });
    let mut app = app.resolve().unwrap();
    let tasks = app.start_tasks(());
    let client = Client::new(app.into_router());
    let (reply, ()) =
        tokio::join!(answer(client.get("/")), tasks.stop_on(tokio::task::yield_now()));
    assert_eq!(reply, "200 data: hello");
}

#[test]
fn tasks_that_never_start_get_advice_and_a_missing_setting_an_error() {
    let report_of = |declare: fn(&mut App)| report(|app| _ = app.deny_advice().register(declare));
    assert_has(&report_of(|app| _ = app.task("idle", async || {})), "`idle` will never run");
    assert_has(&report_of(|app| _ = app.task("named", async |_: Setting<Name>| {})), "Name");
    _ = built(|app| _ = app.deny_warnings().task("idle", async || {}));
}
