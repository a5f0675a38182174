use axum::{Router, response::Html, routing::get};
use axum_mount::{Relocation, prelude::*, testing::Client};

use super::{sending, with_header};
use crate::support::{assert_has, report, serve};

const PAGE: &str = r#"<a href="/"><a href="/?a"><a href="/a">"#;

fn page() -> Router {
    Router::new().route("/", get(Html(PAGE)))
}

fn page_at(prefix: &str) -> String {
    PAGE.replace("\"/", &format!("\"{prefix}/"))
}

#[tokio::test]
async fn without_the_call_nothing_changes() {
    let client = serve(|app| {
        app.mount("/plain", page());
        app.mount("/moved", page()).relocate();
    });
    assert_eq!(client.get("/plain").await.text(), PAGE);
    assert_eq!(client.get("/moved/").await.text(), page_at("/moved"));
}

#[tokio::test]
async fn the_prefix_has_the_base_path_the_host_s_nest_and_every_capture() {
    let mut app = App::new();
    app.base_path("/sub").group("/teams/{team}", |team| {
        team.mount("/café", page()).relocate();
        team.mount_service("/service", page()).relocate();
        team.group("/group", |group| _ = group.register(page()).relocate());
    });
    let client = Client::new(Router::new().nest("/{lang}", app.build().unwrap()));
    for mount in ["/en/teams/acme/caf%C3%A9", "/de/teams/a%2Fb/service", "/fr/teams/x/group"] {
        assert_eq!(client.get(&format!("{mount}/")).await.text(), page_at(&format!("/sub{mount}")));
        assert_eq!(client.get(mount).await.header("location"), Some(&*format!("/sub{mount}/")));
    }
}

#[tokio::test]
async fn at_the_root_it_gets_the_base_path_or_nothing() {
    for base in ["", "/sub"] {
        let client = serve(|app| _ = app.base_path(base).mount("/", page()).relocate());
        assert_eq!(client.get("/").await.text(), page_at(base));
    }
}

#[tokio::test]
async fn where_nest_routes_no_slash_the_index_is_linked_without_one() {
    let mut app = App::new();
    app.mount("/", page()).relocate();
    let client = Client::new(Router::new().nest("/app", app.build().unwrap()));
    assert_eq!(client.get("/app/").await.status(), 404);
    let expected = r#"<a href="/app"><a href="/app?a"><a href="/app/a">"#;
    assert_eq!(client.get("/app").await.text(), expected);
}

#[tokio::test]
async fn an_exempt_path_gets_only_the_base_path() {
    let marked = r#"<a href="¤/login?a"><a href="¤/login/help"><a href="§/logins"><a href="¤/">
        <a href="¤/caf%c3%a9" style="b: url(¤/login/a.png)"><a href="§/a">"#;
    let own = marked.replace(['§', '¤'], "");
    for base in ["", "/sub"] {
        let relocation = Relocation::new().exempt("/login").exempt("/café/").exempt("/");
        let client = serve(|app| {
            app.base_path(base);
            app.mount("/p", sending("text/html", &own, 3)).relocate_with(relocation.clone());
            app.mount("/q", with_header("location", "/login")).relocate_with(relocation);
        });
        let expected = marked.replace('§', "¤/p").replace('¤', base);
        assert_eq!(client.get("/p/").await.text(), expected);
        assert_eq!(client.get("/q/").await.header("location"), Some(&*format!("{base}/login")));
    }
}

#[tokio::test]
async fn a_capture_stays_text_wherever_it_goes() {
    let page = "<a href='/a' style='b:url(/a)'><style>a{b:url('/a')}</style>\
        <meta http-equiv=refresh content=\"0;url='/a'\"><iframe srcdoc='<a href=/a>'>";
    let headers =
        [("set-cookie", "a=1; Path=/"), ("link", "</a>"), ("hx-location", r#"{"path":"/a"}"#)];
    let router = Router::new().fallback((headers, Html(page)));
    let client = serve(|app| _ = app.mount("/{team}", router).relocate());

    let reply = client.get("/'()&lt;%22%3C%3E%20%5C%0D%0A%C3%A9/x").await;
    let prefix = |start: &str| format!("/{start}lt%3B%22%3C%3E%20%5C%0D%0A%C3%A9");
    let expected = format!(
        "<a href='{}/a' style='b:url({}/a)'><style>a{{b:url('{}/a')}}</style>\
        <meta http-equiv=refresh content=\"0;url='{}/a'\"><iframe srcdoc='<a href={}/a>'>",
        prefix("&#39;()&amp;"),
        prefix(r"\&#39;\(\)\000026"),
        prefix(r"\'\(\)\000026"),
        prefix("%27()&amp;"),
        prefix("&amp;#39;()&amp;amp;"),
    );
    assert_eq!(reply.text(), expected);
    let plain = prefix("'()&");
    assert_eq!(reply.header("set-cookie"), Some(&*format!("a=1; Path={plain}")));
    assert_eq!(reply.header("link"), Some(&*format!("<{plain}/a>")));
    assert_eq!(reply.header("hx-location"), Some(&*format!(r#"{{"path":"{plain}/a"}}"#)));
}

#[tokio::test]
async fn a_capture_cannot_make_the_prefix_huge() {
    let client = serve(|app| _ = app.mount("/{team}", page()).relocate());
    assert_eq!(client.get(&format!("/{}/", "a".repeat(1023))).await.status(), 200);
    assert_eq!(client.get(&format!("/{}/", "a".repeat(1024))).await.status(), 414);
}

#[test]
fn a_scope_with_nothing_to_relocate_does_not_build() {
    let report = report(|app| _ = app.mount("/p", |app: &mut App| _ = app.get("/", "")).relocate());
    assert_has(&report, "plain router or service");
    assert_has(&report, file!());
}

#[tokio::test]
async fn a_second_call_replaces_the_first() {
    let second = Relocation::new().exempt("/a");
    let client = serve(|app| _ = app.mount("/p", page()).relocate().relocate_with(second));
    assert_eq!(client.get("/p/").await.text(), r#"<a href="/p/"><a href="/p/?a"><a href="/a">"#);
}

#[test]
fn a_bad_path_or_attribute_does_not_build() {
    let relocation = Relocation::new().exempt("login").exempt("/a/{id}").attribute("a b");
    let report = report(|app| _ = app.mount("/p", page()).relocate_with(relocation));
    for part in ["3 problems", "\"login\" cannot", "\"/a/{id}\" cannot", "\"a b\" is not", file!()]
    {
        assert_has(&report, part);
    }
}
