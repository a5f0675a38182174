use std::collections::BTreeMap;

use axum::extract::{Path as AxumPath, rejection::PathRejection};
use axum_extra::routing::TypedPath;
use axum_mount::prelude::*;
use serde::Deserialize;

use crate::support::{Log, assert_gets, serve};

#[derive(TypedPath, Deserialize)]
#[typed_path("/tuple/{id}")]
struct TuplePath(u8);

#[derive(TypedPath)]
#[typed_path("/unit")]
struct UnitPath;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct Named {
    id: u8,
}

#[derive(Debug, Deserialize)]
enum Color {
    Red,
}

fn module(app: &mut App) {
    app.get("/one/{id}", async |Path(id): Path<u8>| id.to_string());
    app.get("/two/{a}/{b}", async |Path(pair): Path<(Color, String)>| format!("{pair:?}"));
    app.get("/many/{a}/{b}", async |Path(all): Path<Vec<u8>>| format!("{all:?}"));
    app.get("/named/{id}", async |Path(named): Path<Named>| named.id.to_string());
    app.typed_get(async |TuplePath(id), Path(same): Path<u8>| format!("{id} {same}"));
    app.get("/axum/{id}", async |AxumPath(id): AxumPath<u8>| id.to_string());
    app.get("/maybe/{id}", async |id: Option<AxumPath<u8>>| format!("{id:?}"));
    app.get("/tried/{id}", async |id: Result<AxumPath<(u8,)>, PathRejection>| {
        format!("{:?}", id.ok())
    });
    app.get("/axum/{a}/{b}", async |AxumPath((a, b)): AxumPath<(String, u8)>| format!("{a} {b}"));
    app.typed_get(async |_: UnitPath| "unit");
}

#[tokio::test]
async fn a_handler_works_unchanged_under_a_prefix_with_captures() {
    let client = serve(|app| _ = app.register(module).mount("/teams/{team}/blog", module));
    for prefix in ["", "/teams/acme/blog"] {
        for (path, expected) in [
            ("/one/7", "200 7"),
            ("/one/300", "400 `id` in the path is not a valid u8"),
            ("/two/Red/a%2Fb", r#"200 (Red, "a/b")"#),
            ("/many/1/2", "200 [1, 2]"),
            ("/named/7", "200 7"),
            ("/tuple/7", "200 7 7"),
            ("/unit", "200 unit"),
            ("/maybe/7", "200 Some(Path(7))"),
            ("/tried/7", "200 Some(Path((7,)))"),
            ("/axum/7", "200 7"),
            ("/axum/a%2Fb/7", "200 a/b 7"),
        ] {
            assert_gets(&client, &[(&format!("{prefix}{path}"), expected)]).await;
        }
    }
    assert_gets(&client, &[("/one/%FF", "400 the path is not valid UTF-8")]).await;
}

#[tokio::test]
async fn axums_path_still_gets_the_prefixs_captures_if_it_asks_for_them() {
    let client = serve(|app| {
        app.group("/{team}", |team| {
            team.get("/", async |AxumPath(team): AxumPath<String>| team);
            team.get("/a/{id}", async |AxumPath(both): AxumPath<(String, u8)>| format!("{both:?}"));
            team.get("/b/{id}", async |AxumPath(all): AxumPath<BTreeMap<String, String>>| {
                all["team"].clone()
            });
        });
    });
    let expected = [("/x", "200 x"), ("/x/a/7", r#"200 ("x", 7)"#), ("/x/b/7", "200 x")];
    assert_gets(&client, &expected).await;
}

#[tokio::test]
async fn the_prefixs_captures_are_read_by_name_on_routes_and_on_unknown_paths() {
    let all = async |Path(all): Path<BTreeMap<String, String>>| format!("{all:?}");
    let client = serve(|app| {
        app.get("/teams/{id}", "");
        app.group("/teams/{team}", |team| _ = team.not_found(all).get("/posts/{id}", all));
    });
    let expected = [
        ("/teams/a/posts/1", r#"200 {"id": "1", "team": "a"}"#),
        ("/teams/a/x/y", r#"404 {"team": "a"}"#),
        ("/teams/a/", r#"404 {"team": "a"}"#),
    ];
    assert_gets(&client, &expected).await;
}

#[tokio::test]
async fn a_filter_takes_its_own_scopes_capture_on_every_route_below() {
    let log = Log::default();
    let note = |who: &'static str| {
        let log = log.clone();
        move |value: Option<Path<String>>| {
            let _: () = log.push(format!("{who} {:?}", value.map(|path| path.0)));
            std::future::ready(())
        }
    };
    let inner = note("module");
    let client = serve(|app| {
        app.mount("/{team}", move |app: &mut App| _ = app.before(inner).register(module))
            .before(note("host"));
    });
    client.get("/acme/one/7").await;
    assert_eq!(log.take(), r#"host Some("acme"), module Some("7")"#);
    client.get("/acme/nope").await;
    assert_eq!(log.take(), r#"host Some("acme"), module None"#);
}
