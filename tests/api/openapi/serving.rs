use axum::{Router, http::StatusCode};
use axum_mount::{
    Versioning,
    openapi::{Docs, Guard},
    testing::Client,
};

use super::*;
use crate::support::{assert_has, built, guard, serve};

#[tokio::test]
async fn the_served_bytes_are_the_saved_ones() {
    let app = resolved(|app| {
        app.base_path("/sub").mount("/blog", blog);
        app.mount("/reference", Docs::new().page_at("/"));
    });
    let saved = Document::of(&app).to_json();
    let client = Client::new(app.into_router());
    let reply = client.get("/reference/openapi.json").await;
    assert_eq!(reply.text(), saved);
    assert_eq!(reply.header("content-type"), Some("application/json"));
    assert_has(
        client.get("/reference").await.text(),
        r#"data-document="/sub/reference/openapi.json""#,
    );
}

#[tokio::test]
async fn each_mount_serves_its_own_document_behind_its_own_guards() {
    fn module(app: &mut App) {
        app.register(vault).register(Docs::new());
    }
    let client = serve(|app| {
        app.register(Docs::new()).mount("/open", module);
        let description = Guard::named("guard").refuses(StatusCode::UNAUTHORIZED, "No key.");
        app.mount("/staff", module).before(guard).describe_guard(description).hidden();
    });
    for (path, listed) in
        [("", "/open/secret"), ("/open", "/open/secret"), ("/staff", "/staff/secret")]
    {
        let reply = client.get(&format!("{path}/openapi.json")).header("x-key", "1").await;
        assert_eq!(keys(&read(reply.text())["paths"]), [listed]);
    }
    for path in ["/staff/openapi.json", "/staff/docs", "/staff/swagger-ui/start.js"] {
        assert_eq!(client.get(path).await.status(), 401, "{path}");
    }
}

#[tokio::test]
async fn the_page_and_the_server_follow_a_capture_and_a_hosts_nest() {
    let ours =
        built(|app| _ = app.base_path("/sub").mount("/{team}/blog", blog).register(Docs::new()));
    let client = Client::new(Router::new().nest("/outer", ours));
    let document = read(client.get("/outer/acme/blog/openapi.json").await.text());
    assert_eq!(document["servers"], json!([{ "url": "/sub/outer" }]));

    let page = client.get("/outer/acme/blog/docs").await;
    let page = page.text();
    let starts = ["href=\"", "src=\"", "data-document=\""];
    let links = Vec::from_iter(starts.iter().flat_map(|start| page.split(start).skip(1)));
    assert_eq!(links.len(), 6);
    for link in links {
        let path = link[..link.find('"').unwrap()].strip_prefix("/sub").unwrap();
        assert_eq!(client.get(path).await.status(), 200, "{path}");
    }
    let licence = client.get("/outer/acme/blog/swagger-ui/swagger-ui-bundle.js.LICENSE.txt").await;
    assert_has(licence.text(), "Apache License");
    assert_eq!(client.get("/outer/acme/blog/swagger-ui/other.js").await.status(), 404);
}

#[tokio::test]
async fn a_query_picks_the_version_and_an_unknown_one_is_refused() {
    let client = serve(|app| {
        app.register(Docs::new()).versioning(Versioning::header("x-version"));
        app.rescue_all(axum_mount::problem_details).version(["v1", "<v2>"], vault);
    });
    let v1 = read(client.get("/openapi.json?version=v1").await.text());
    assert_eq!(each(&v1, "operationId")["get /secret"], "v1.secret");
    let page = client.get("/docs?version=v1").await;
    assert_has(page.text(), r#"data-document="/openapi.json?version=v1""#);
    assert!(page.text().contains("?version=%3Cv2%3E") && !page.text().contains("<v2>"));

    let refusal = client.get("/openapi.json?version=%ff").await;
    assert_eq!(refusal.status(), 404);
    assert_has(refusal.text(), "the versions are v1, <v2>");
}

#[tokio::test]
async fn a_page_inside_a_version_reaches_its_files() {
    let client = serve(|app| {
        app.versioning(Versioning::query("v"));
        app.version(["1"], |one| _ = one.register(vault).register(Docs::new()));
    });
    let page = client.get("/docs?v=1").await;
    let scripts = Vec::from_iter(page.text().split("src=\"").skip(1));
    assert_eq!(scripts.len(), 2);
    for script in scripts {
        let url = script[..script.find('"').unwrap()].replace("&amp;", "&").replace("&#38;", "&");
        assert_eq!(client.get(&url).await.status(), 200, "{url}");
    }
}

#[tokio::test]
async fn a_title_stays_text_on_the_page() {
    let info = utoipa::openapi::Info::new("</title><b>{versions}", "1");
    let client = serve(|app| {
        app.openapi(utoipa::openapi::OpenApiBuilder::new().info(info).build());
        app.register(Docs::new());
    });
    let page = client.get("/docs").await;
    assert_has(page.text(), "{versions}</title>");
    assert!(!page.text().contains("<b>"), "{}", page.text());
}
