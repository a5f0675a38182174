use axum::Router;
use axum_mount::{Captures, Environment, prelude::*};

use crate::support::{Log, assert_gets, built, page, serve};

#[derive(Layout)]
#[layout(source = "bar({{ view.content() }})")]
struct Bar;

#[tokio::test]
async fn a_controllers_deferred_blocks_apply_once() {
    struct Panel(&'static str);
    let log = Log::default();
    let (early, late) = (log.clone(), log.clone());
    let base = BaseController::new()
        .set(Environment::Test)
        .set(Panel("/panel"))
        .in_environment(Environment::Test, move |app| {
            app.before(early.step("early")).nested_layout(async || Bar).set("the block's");
        })
        .with_setting(move |app, panel: &Panel| {
            app.before(late.step("late")).get(panel.0, "panel");
        });
    let show = async |Setting(text): Setting<&'static str>| page!("{{ text }}", text: &'static str = *text);
    let client = serve(|app| {
        app.controller(&base).group("/outer", |outer| {
            outer.set("nearer").group("/inner", |inner| {
                inner.controller(base.inherit()).set(Panel("/own")).get("/", show);
            });
        });
    });
    assert_gets(&client, &[("/outer/inner", "200 bar(nearer)")]).await;
    assert_eq!(log.take(), "early, late");
    assert_gets(&client, &[("/panel", "200 panel"), ("/outer/inner/own", "200 panel")]).await;
}

#[tokio::test]
async fn a_built_application_mounts_anywhere() {
    let inner = built(|app| {
        app.get("/", async |urls: Urls| urls.url("/"));
        app.mount("/blog", |blog: &mut App| {
            blog.get("/", async |urls: Urls| urls.url("/")).name("index");
            blog.get("/{id}", async |Path(id): Path<u32>, all: Captures, urls: Urls| {
                format!("{id} {:?} {}", all.get("team"), urls.url("index").unwrap())
            });
            blog.get("/{id}/axum", async |both: axum::extract::Path<(String, u32)>| {
                format!("{:?}", both.0)
            });
            blog.get("/{id}/own", async |own: axum::extract::Path<u32>| own.to_string());
        });
    });
    let between = Router::new().nest("/{team}", inner.clone());
    for outer in [
        built(|app| _ = app.base_path("/sub").mount("/teams/{team}", inner.clone())),
        built(|app| _ = app.base_path("/sub").mount_service("/teams/{team}", inner.clone())),
        built(|app| _ = app.base_path("/sub").mount("/teams", between)),
    ] {
        let expected = [
            ("/teams/acme", "200 /sub/teams/acme"),
            ("/teams/acme/blog", "200 /sub/teams/acme/blog"),
            ("/teams/acme/blog/", "200 /sub/teams/acme/blog"),
            ("/teams/acme/blog/7", r#"200 7 Some("acme") /sub/teams/acme/blog"#),
            ("/teams/acme/blog/7/axum", r#"200 ("acme", 7)"#),
            ("/teams/acme/blog/7/own", "200 7"),
            ("/teams/acme/blog/7/nope", "404"),
        ];
        assert_gets(&axum_mount::testing::Client::new(outer), &expected).await;
    }
}

#[tokio::test]
async fn a_page_value_is_a_handler() {
    #[derive(Clone, Page)]
    #[page(source = r#"{{ view.url("/")? }}"#)]
    struct Linking;
    let client = serve(|app| {
        app.mount("/a", |a: &mut App| _ = a.get("/", Linking));
        app.mount("/b", |b: &mut App| _ = b.layout(async || Bar).not_found(Linking));
    });
    assert_gets(&client, &[("/a", "200 /a"), ("/b/x", "404 bar(/b)")]).await;
}

#[tokio::test]
async fn function_pointers_and_boxed_closures_are_extensions_of_their_own() {
    fn a(app: &mut App) {
        app.get("/a", "a");
    }
    fn b(app: &mut App) {
        app.get("/b", "b");
    }
    let client = serve(|app| {
        for addon in [a as fn(&mut App), b, a] {
            app.register(addon);
        }
        for path in ["/c", "/d"] {
            let addon: Box<dyn FnOnce(&mut App)> = Box::new(move |app| _ = app.get(path, path));
            app.register(addon);
        }
    });
    assert_gets(&client, &[("/a", "200 a"), ("/b", "200 b"), ("/c", "200 /c"), ("/d", "200 /d")])
        .await;
}
