use axum::{
    Router,
    http::{HeaderMap, Method, StatusCode},
    response::{IntoResponse, Response},
    routing::get,
};
use axum_mount::{prelude::*, testing::Client};

use crate::support::{Log, answer, assert_gets, guard, page, serve};

#[derive(Layout)]
#[layout(source = "{{ name }}({{ view.content() }})")]
struct Named {
    name: &'static str,
}

async fn site() -> Named {
    Named { name: "site" }
}

async fn admin() -> Named {
    Named { name: "admin" }
}

#[derive(Page)]
#[page(source = "page")]
struct Simple;

#[derive(Page)]
#[page(source = r#"half {{ "x".parse::<u8>()? }}"#)]
struct Broken;

fn module(app: &mut App) {
    app.get("/", async || Simple);
}

#[tokio::test]
async fn a_layout_is_inherited_replaced_nested_or_dropped_for_a_scope_or_a_response() {
    let client = serve(|app| {
        app.mount("/inherits", module);
        app.mount("/replaces", module).layout(admin);
        app.mount("/nests", module).nested_layout(admin);
        app.mount("/drops", module).no_layout();
        app.get("/route", async || Simple).layout(admin);
        app.get("/own", async || Simple.in_layout(&Named { name: "print" }));
        app.get("/none", async || Simple.without_layout());
        app.controller(BaseController::new().layout(site));
    });
    for (path, expected) in [
        ("/inherits", "site(page)"),
        ("/replaces", "admin(page)"),
        ("/nests", "site(admin(page))"),
        ("/drops", "page"),
        ("/route", "admin(page)"),
        ("/own", "print(page)"),
        ("/none", "page"),
    ] {
        let reply = client.get(path).await;
        assert_eq!(reply.text(), expected);
        assert_eq!(reply.header("content-type"), Some("text/html; charset=utf-8"));
        assert_eq!(reply.header("content-length"), Some(&*expected.len().to_string()));
    }
}

#[tokio::test]
async fn a_layout_is_loaded_from_the_request_only_when_a_page_is_put_in_it() {
    let log = Log::default();
    let loading = log.clone();
    let client = serve(|app| {
        app.layout(move |headers: HeaderMap| {
            loading.push("load");
            async move {
                Named { name: if headers.contains_key("x-user") { "member" } else { "guest" } }
            }
        });
        app.register(module).get("/text", async || "text");
    });
    assert_eq!(answer(client.get("/text")).await, "200 text");
    assert_eq!(answer(client.get("/").header("hx-request", "true")).await, "200 page");
    assert_eq!(log.take(), "");
    assert_eq!(answer(client.get("/").header("x-user", "1")).await, "200 member(page)");
    assert_eq!(log.take(), "load");
}

#[tokio::test]
async fn a_page_keeps_its_status_and_headers_and_after_filters_see_it_whole() {
    async fn measure(response: Response) -> impl IntoResponse {
        let length = axum::body::HttpBody::size_hint(response.body()).lower();
        ([("x-length", length.to_string())], response)
    }
    let client = serve(|app| {
        app.layout(site)
            .after(measure)
            .post("/", async || (StatusCode::CREATED, [("x-id", "7")], Simple));
    });
    let reply = client.post("/").await;
    assert_eq!((reply.status().as_u16(), reply.text()), (201, "site(page)"));
    assert_eq!((reply.header("x-id"), reply.header("x-length")), (Some("7"), Some("10")));
}

#[tokio::test]
async fn a_failed_render_is_a_clean_500_even_inside_a_status_tuple() {
    #[derive(Layout)]
    #[layout(source = r#"{{ view.content() }}{{ view.url("nowhere")? }}"#)]
    struct BrokenLayout;

    let client = serve(|app| {
        app.get("/created", async || (StatusCode::CREATED, Broken));
        app.get("/invalid", async || (StatusCode::UNPROCESSABLE_ENTITY, Broken));
        app.get("/layout", async || (StatusCode::CREATED, Simple)).layout(async || BrokenLayout);
        app.get("/rescued", async || Broken).layout(site).rescue_all(async || Simple);
        app.get("/both", async || Simple).layout(async || BrokenLayout).rescue_all(async || Simple);
    });
    for path in ["/created", "/invalid", "/layout", "/both"] {
        assert_eq!(answer(client.get(path)).await, "500 Internal Server Error", "{path}");
    }
    assert_eq!(answer(client.get("/rescued")).await, "500 site(page)");
}

#[tokio::test]
async fn fragment_requests_get_the_page_alone_and_responses_say_so() {
    let client = serve(|app| _ = app.layout(site).register(module));
    for (headers, expected) in [
        (&[][..], "site(page)"),
        (&["hx-request"], "page"),
        (&["turbo-frame"], "page"),
        (&["hx-request", "hx-boosted"], "site(page)"),
        (&["hx-request", "hx-history-restore-request"], "site(page)"),
    ] {
        let reply =
            headers.iter().fold(client.get("/"), |call, name| call.header(name, "true")).await;
        assert_eq!(reply.text(), expected, "{headers:?}");
        let vary = Vec::from_iter(reply.headers().get_all("vary"));
        let htmx_2 = ["hx-request", "hx-boosted", "hx-history-restore-request"];
        assert_eq!(vary, [&htmx_2[..], &["turbo-frame", "hx-request-type"]].concat());
    }
}

#[tokio::test]
async fn a_partial_or_a_block_is_a_response_with_no_layout() {
    #[derive(Page)]
    #[page(source = r#"<table>{% block row %}<tr>{{ view.url("/")? }} {{ n }}</tr>{% endblock %}</table>"#, blocks = ["row"])]
    struct Table {
        n: u8,
    }
    let client = serve(|app| {
        app.layout(site).mount("/t", |app: &mut App| {
            app.get("/", async || Table { n: 1 });
            app.get("/row", async || Fragment(Table { n: 2 }.as_row()).into_response());
        });
    });
    assert_eq!(answer(client.get("/t")).await, "200 site(<table><tr>/t 1</tr></table>)");
    assert_eq!(answer(client.get("/t/row")).await, "200 <tr>/t 2</tr>");
}

#[tokio::test]
async fn a_page_links_within_its_mount_and_the_layout_within_the_host() {
    #[derive(Layout)]
    #[layout(source = r#"{{ view.url("index")? }} {{ view.content() }}"#)]
    struct Linking;

    let client = serve(|app| {
        app.layout(async || Linking).get("/home", async || Simple).name("index");
        app.mount("/teams/{team}/blog", |app: &mut App| {
            app.get("/", async || page!(r#"{{ view.url("index")? }}"#)).name("index");
        });
    });
    assert_eq!(answer(client.get("/teams/acme/blog")).await, "200 /home /teams/acme/blog");
}

#[tokio::test]
async fn an_outer_guards_refusal_does_not_show_the_inner_layout() {
    let client = serve(|app| {
        app.layout(site).before(guard).rescue_all(async || Simple);
        app.mount("/admin", module).nested_layout(admin);
    });
    assert_eq!(answer(client.get("/admin")).await, "401 site(page)");
    assert_eq!(
        answer(client.get("/admin/nope").header("x-key", "1")).await,
        "404 site(admin(page))"
    );
}

#[tokio::test]
async fn pages_work_in_a_mounted_plain_router_and_with_no_app_at_all() {
    let plain =
        Router::new().route("/", get(async || Simple)).route("/broken", get(async || Broken));
    let alone = Client::new(plain.clone());
    assert_eq!(answer(alone.get("/")).await, "200 page");
    assert_eq!(answer(alone.get("/broken")).await, "500 Internal Server Error");

    let mounted = serve(|app| _ = app.layout(site).mount("/old", plain));
    assert_eq!(answer(mounted.get("/old")).await, "200 site(page)");
    assert_eq!(mounted.request(Method::HEAD, "/old").await.header("content-length"), Some("10"));
}

#[tokio::test]
async fn a_page_that_prints_nothing_itself_still_gets_its_layout() {
    #[derive(Layout)]
    #[layout(source = r#"site({{ view.slot("side") }}|{{ view.content() }})"#)]
    struct Site;
    let client = serve(|app| {
        app.layout(async || Site);
        app.get("/slots", async || page!(r#"{{ view.content_for("side", "menu") }}"#));
    });
    assert_gets(&client, &[("/slots", "200 site(menu|)")]).await;
}

#[tokio::test]
async fn a_nested_layout_can_give_a_slot_its_default() {
    #[derive(Layout)]
    #[layout(source = r#"{{ view.title("Site") }}({{ view.content() }})"#)]
    struct Site;
    #[derive(Layout)]
    #[layout(
        source = r#"{% if !view.has_slot("title") %}{{ view.set_title("Blog") }}{% endif %}{{ view.content() }}"#
    )]
    struct Blog;
    let client = serve(|app| {
        app.layout(async || Site).group("/blog", |blog| {
            blog.nested_layout(async || Blog).get("/", async || page!("posts"));
        });
    });
    assert_gets(&client, &[("/blog", "200 Blog · Site(posts)")]).await;
}
