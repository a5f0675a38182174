//! What a client generator needs a document to get right.

use axum::http::StatusCode;
use axum_mount::{
    Severity,
    openapi::{Docs, Guard},
    problem_details,
    testing::Client,
};
use utoipa::openapi::{
    ResponseBuilder,
    security::{Flow, OAuth2, Password, Scopes},
};
use utoipa_axum::{router::OpenApiRouter, routes};

use super::*;
use crate::support::{assert_gets, assert_has, guard, report};

#[test]
fn a_guards_refusal_is_listed_beside_the_handlers() {
    #[utoipa::path(get, path = "/", responses((status = 401, description = "Expired.", body = Post)))]
    async fn own() {}
    let refusal = |guard_says: Guard| {
        let document = document(|app| {
            app.rescue_all(problem_details).before(guard).describe_guard(guard_says);
            app.operation(operation!(own));
        });
        document["paths"]["/"]["get"]["responses"]["401"].clone()
    };
    let both = refusal(Guard::named("guard").refuses(StatusCode::UNAUTHORIZED, "No key."));
    assert_eq!(both["description"], "Expired.\n\nNo key.");
    assert_eq!(keys(&both["content"]), ["application/json", "application/problem+json"]);

    let text = utoipa::openapi::Content::new(Some(<String as utoipa::PartialSchema>::schema()));
    let json = ResponseBuilder::new().content("application/json", text).build();
    let both = refusal(Guard::named("guard").refuses_with(StatusCode::UNAUTHORIZED, json));
    let schemas = json!([{ "$ref": "#/components/schemas/Post" }, { "type": "string" }]);
    assert_eq!(both["content"]["application/json"]["schema"]["anyOf"], schemas);
}

#[test]
fn captures_get_distinct_names_and_no_responses_a_default() {
    #[utoipa::path(get, path = "/silent")]
    async fn silent() {}
    let router = OpenApiRouter::new().routes(routes!(show)).routes(routes!(silent));
    let document = document(|app| _ = app.mount("/teams/{id}", router));
    let parameters = &document["paths"]["/teams/{id_1}/posts/{id}"]["get"]["parameters"];
    let described = |at: usize| json!([parameters[at]["name"], parameters[at]["schema"]["type"]]);
    assert_eq!([0, 1].map(described), [json!(["id_1", "string"]), json!(["id", "integer"])]);
    assert_eq!(keys(&each(&document, "responses")["get /teams/{id}/silent"]), ["default"]);
}

#[tokio::test]
async fn a_routers_path_that_a_group_owns_is_left_out_with_advice() {
    for is_guarded in [true, false] {
        let router = OpenApiRouter::new().routes(routes!(show)).routes(routes!(secret));
        let app = resolved(|app| {
            let group = app.deny_warnings().mount("/a", router).group("/secret", |_| {});
            if is_guarded {
                group.before(guard);
            }
        });
        assert_eq!(keys(&read(&Document::of(&app).to_json())["paths"]), ["/a/posts/{id}"]);
        let [advice] = app.warnings() else { panic!("{:?}", app.warnings()) };
        assert_eq!(advice.severity(), Severity::Advice);
        assert_has(advice.message(), "GET /a/secret of a mounted router is hidden");
        let refusal = if is_guarded { "401" } else { "404" };
        assert_gets(&Client::new(app.into_router()), &[("/a/secret", refusal)]).await;
    }
}

#[test]
fn a_token_url_follows_the_mount_if_it_is_a_route() {
    let token_url = |url: &'static str| {
        let document = document(|app| {
            app.base_path("/site").post("/login", "");
            app.mount("/users", move |app: &mut App| {
                let scheme = OAuth2::new([Flow::Password(Password::new(url, Scopes::new()))]);
                app.security_scheme("oauth", SecurityScheme::OAuth2(scheme)).post("/token", "");
                app.before(guard).describe_guard(Guard::named("guard").enforces("oauth"));
                app.register(vault);
            });
        });
        document["components"]["securitySchemes"]["oauth"]["flows"]["password"]["tokenUrl"].clone()
    };
    let urls = ["/token", "/login", "/elsewhere", "https://example.org/token"].map(token_url);
    assert_eq!(
        urls,
        ["/site/users/token", "/site/login", "/elsewhere", "https://example.org/token"]
    );
}

#[test]
fn schemas_may_clash_if_each_has_a_document_of_its_own() {
    #[derive(ToSchema)]
    #[schema(as = Post)]
    struct Other {
        #[expect(dead_code, reason = "only its schema is used")]
        text: String,
    }
    #[utoipa::path(get, path = "/other", responses((status = OK, body = Other)))]
    async fn other() {}
    let declare = |app: &mut App, [a, b, root]: [bool; 3]| {
        let register =
            |scope: &mut App, has_docs: bool| _ = has_docs.then(|| scope.register(Docs::new()));
        register(app.mount("/a", OpenApiRouter::new().routes(routes!(show))), a);
        register(app.mount("/b", OpenApiRouter::new().routes(routes!(other))), b);
        register(app.register(vault), root);
    };
    let app = resolved(|app| declare(app, [true, true, false]));
    let whole = Document::of(&app);
    assert_eq!(keys(&read(&whole.to_json())["paths"]), ["/secret"]);
    assert_eq!(keys(&read(&whole.scope("b").unwrap().to_json())["paths"]), ["/b/other"]);
    for docs in [[false; 3], [true, false, false], [true; 3]] {
        assert_has(&report(|app| declare(app, docs)), "two different schemas are called `Post`");
    }
}

#[test]
fn a_group_below_a_capture_does_not_hide_a_router_at_a_literal_prefix() {
    let document = document(|app| {
        app.mount("/a", OpenApiRouter::new().routes(routes!(show)));
        app.group("/{team}/posts", |posts| _ = posts.get("/", "team"));
    });
    assert_eq!(keys(&document["paths"]), ["/a/posts/{id}"]);
}
