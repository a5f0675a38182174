use axum::http::{Method, StatusCode};
use axum_mount::{Filter, openapi::Guard, problem_details, testing::Client};
use tower::layer::util::Identity;

use super::*;
use crate::support::guard;

fn described(app: &mut App) {
    let description =
        Guard::named("guard").enforces("key").refuses(StatusCode::UNAUTHORIZED, "No key.");
    app.security_scheme("key", key("x-key")).describe_guard(description);
}

#[tokio::test]
async fn exactly_the_operations_that_refuse_a_stranger_have_the_requirement() {
    let app = resolved(|app| {
        app.register(described);
        app.mount("/open", blog);
        app.mount("/writes", blog).before(Filter::new(guard).methods([Method::POST]));
        app.mount("/named", blog).before(Filter::new(guard).only(["show"]));
        app.mount("/all", blog).before(guard).operation(operation!(secret)).skip("guard");
        app.operation(operation!(secret)).before(guard);
    });
    let document = read(&Document::of(&app).to_json());
    let security = each(&document, "security");
    assert_eq!(keys(&security).len(), 5);

    let client = Client::new(app.into_router());
    for (operation, responses) in each(&document, "responses").as_object().unwrap() {
        let path = operation.split_once(' ').unwrap().1.replace("{id}", "1");
        let call =
            if operation.starts_with("get") { client.get(&path) } else { client.post(&path) };
        let refused = call.await.status() == 401;
        assert_eq!(
            security.get(operation),
            refused.then_some(&json!([{ "key": [] }])),
            "{operation}"
        );
        assert_eq!(responses.get("401").is_some(), refused, "{operation}");
    }
}

#[test]
fn all_guards_must_be_met_each_by_any_of_its_schemes() {
    let document = document(|app| {
        app.register(described).before(guard);
        app.mount("/vault", vault)
            .security_scheme("a", key("x-a"))
            .security_scheme("b", key("x-b"))
            .named_layer("staff", Identity::new())
            .describe_guard(Guard::named("staff").enforces("a").enforces_scopes("b", ["admin"]));
    });
    let expected = json!([{ "key": [], "a": [] }, { "key": [], "b": ["admin"] }]);
    assert_eq!(each(&document, "security")["get /vault/secret"], expected);
}

#[test]
fn a_controller_brings_the_description_of_its_guard() {
    let document = document(|app| {
        let controller = BaseController::new()
            .before(guard)
            .security_scheme("key", key("x-key"))
            .describe_guard(Guard::named("guard").enforces("key"));
        app.mount("/a", vault)
            .controller(controller.clone())
            .mount("/b", vault)
            .controller(controller);
        app.mount("/open", vault);
    });
    assert_eq!(keys(&each(&document, "security")), ["get /a/b/secret", "get /a/secret"]);
}

#[test]
fn problem_details_are_documented_where_they_are_sent() {
    let document = document(|app| {
        app.register(described).before(guard);
        app.mount("/plain", blog);
        let api = app.mount("/api", blog).rescue_all(problem_details);
        api.mount("/restyled", blog).restyle_plain_errors().not_found("gone");
    });
    let responses = each(&document, "responses");
    let types = |mount: &str, status: &str| {
        keys(&responses[format!("get {mount}/posts/{{id}}")][status]["content"])
    };
    let problem = "application/problem+json";
    assert_eq!(keys(&responses["get /plain/posts/{id}"]), ["200", "401", "404"]);
    assert_eq!(
        [types("/api", "404"), types("/api", "5XX"), types("/api/restyled", "4XX")],
        [[problem]; 3]
    );
    assert_eq!(types("/api", "4XX"), [problem, "text/plain"]);
    // The root's guard halts before the API's handler is in force.
    assert!(types("/api", "401").is_empty() && types("/api/restyled", "404").is_empty());
}

#[test]
fn a_hidden_scope_leaves_nothing_behind_and_has_a_document_of_its_own() {
    let app = resolved(|app| {
        app.register(described).mount("/blog", blog);
        app.mount("/vault", vault).before(guard).hidden().mount("/inner", blog).hidden();
    });
    let open = Document::of(&app).to_json();
    assert_eq!(keys(&read(&open)["paths"]), ["/blog/posts", "/blog/posts/{id}"]);
    assert!(["vault", "Secret", "x-key"].iter().all(|word| !open.contains(word)), "{open}");

    let own = read(&Document::of(&app).scope("vault").unwrap().to_json());
    assert_eq!(keys(&own["paths"]), ["/vault/secret"]);
    assert_eq!(keys(&own["components"]["schemas"]), ["Secret"]);
}

#[test]
fn a_scheme_that_only_hidden_routes_use_is_left_out() {
    let document = document(|app| {
        app.register(described).mount("/blog", blog);
        app.get("/staff", "").before(guard).hidden();
    });
    assert_eq!(keys(&document["components"]), ["schemas"]);
}

#[test]
fn a_hidden_controller_does_not_hide_its_scopes_from_each_other() {
    let app = resolved(|app| {
        let staff = BaseController::new().before(guard).hidden();
        let outer = app.mount("/staff", vault).controller(staff.clone());
        outer.mount("/inner", vault).controller(staff);
    });
    assert_eq!(read(&Document::of(&app).to_json())["paths"], json!({}));
    let own = read(&Document::of(&app).scope("staff").unwrap().to_json());
    assert_eq!(keys(&own["paths"]), ["/staff/inner/secret", "/staff/secret"]);
}
