use axum::http::HeaderMap;
use axum_mount::{Flash, prelude::*, testing::Client};
use tokio::task::{JoinSet, yield_now};

use crate::support::page;

#[derive(Layout)]
#[layout(source = r#"{{ user }} {{ flash|join(",") }} {{ view.slot("s") }} {{ view.content() }}"#)]
struct Site {
    user: String,
    flash: Vec<axum_mount::FlashMessage>,
}

fn module(app: &mut App) {
    app.get("/", async |name: Setting<&'static str>, user: Current<String>, flash: Flash| {
        flash.push("notice", &*user);
        yield_now().await;
        page!(
            r#"{{ view.content_for("s", user) }}{{ name }} {{ view.url("/")? }}"#,
            user: String = user.to_string(),
            name: &'static str = *name,
        )
    });
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn concurrent_requests_never_see_each_others_settings_slots_flash_or_user() {
    let mut app = App::new();
    app.flash([7; 32]).before(yield_now).request_helper(async |headers: HeaderMap| {
        yield_now().await;
        Ok::<_, Error>(headers["x-user"].to_str()?.to_owned())
    });
    app.layout(async |user: Current<String>, flash: Flash| {
        yield_now().await;
        Site { user: user.to_string(), flash: flash.messages() }
    });
    app.mount("/a/{team}", module).set("a");
    app.mount("/b/{team}", module).set("b");
    let router = app.build().unwrap();

    let mut requests = JoinSet::new();
    for n in 0..500 {
        let (client, mount) = (Client::new(router.clone()), ["a", "b"][n % 2]);
        requests.spawn(async move {
            let reply =
                client.get(&format!("/{mount}/{n}")).header("x-user", format!("u{n}")).await;
            assert_eq!(reply.text(), format!("u{n} u{n} u{n} {mount} /{mount}/{n}"));
        });
    }
    assert_eq!(requests.join_all().await.len(), 500);
}
