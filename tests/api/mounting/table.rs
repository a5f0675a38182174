use axum::{Router, http::Method, response::Response};
use axum_mount::{Filter, RouteTable, prelude::*};
use serde_json::json;
use tower::limit::ConcurrencyLimitLayer;

use crate::support::guard;

struct Blog;

const LINE: u32 = line!();
impl Extension for Blog {
    fn register(self, app: &mut App) {
        app.get("/", "").name("index").skip("guard");
        app.post("/", "");
    }
}

fn table() -> RouteTable {
    async fn stamp(response: Response) -> Response {
        response
    }
    let mut app = App::new();
    app.after(stamp).before(guard).layer(ConcurrencyLimitLayer::new(9));
    app.mount("/blog", Blog).before(Filter::new(guard).name("writes").methods([Method::POST]));
    app.group("/old", |old| _ = old.mount("/app", Router::new()));
    app.resolve().unwrap().routes()
}

#[test]
fn the_table_serializes_as_an_array_of_routes() {
    let routes = serde_json::to_value(table()).unwrap();
    let index = json!({
        "method": "GET", "path": "/blog", "name": "blog.index", "extension": "Blog",
        "location": format!("{}:{}", file!(), LINE + 3), "filters": ["stamp"],
        "layers": ["ConcurrencyLimitLayer"], "skipped": ["guard"], "host": null, "version": null, "opaque": false,
    });
    assert_eq!(routes[0], index);
    assert_eq!(routes[1]["filters"], json!(["guard", "writes", "stamp"]));
    assert_eq!(
        [&routes[2]["method"], &routes[2]["path"], &routes[2]["opaque"]],
        [&json!("*"), &json!("/old/app/*"), &json!(true)]
    );
}

#[test]
fn the_listing_is_aligned() {
    let listing = table().to_string();
    let lines = Vec::from_iter(listing.lines());
    assert!(
        lines[0].starts_with("METHOD  PATH        NAME        EXTENSION  DECLARED AT"),
        "{listing}"
    );
    assert!(lines[1].starts_with("GET     /blog       blog.index  Blog       tests/"), "{listing}");
    assert_eq!(lines[1].find("stamp, (skips guard)"), lines[0].find("FILTERS"));
    assert_eq!(lines[3].find("ConcurrencyLimitLayer"), lines[0].find("LAYERS"));
}

#[test]
fn a_test_can_ask_for_the_tree_an_extension_or_a_filter() {
    let table = table();
    assert_eq!(
        table.root().to_string(),
        "/\n  /blog as blog: Blog\n  /old\n    /old/app as old_app: Router\n"
    );
    assert!(table.root().has_extension::<Blog>());
    assert!(!table.root().find("old_app").unwrap().has_extension::<Blog>());
    let index = table.find("blog.index").unwrap();
    assert!(index.has_filter("stamp") && !index.has_filter("guard"));
}
