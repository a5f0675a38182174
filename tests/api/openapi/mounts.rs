use axum::{http::Method, routing::any};
use axum_extra::routing::TypedPath;
use utoipa::{IntoParams, openapi::path::OperationBuilder};

use super::*;
use crate::support::{assert_gets, serve};

#[tokio::test]
async fn one_call_routes_a_handler_and_makes_it_a_link_target() {
    let client = serve(|app| {
        app.mount("/blog", blog);
        app.operation(operation!(super::secret)).before(crate::support::guard);
        app.get("/", async |urls: Urls| urls.url("blog.show".param("id", 3)));
    });
    let expected = [("/", "200 /blog/posts/3"), ("/blog/posts/3", r#"200 {"id":3}"#)];
    assert_gets(&client, &expected).await;
    assert_eq!(client.get("/secret").await.status(), 401);
}

#[test]
fn each_mount_has_its_own_paths_ids_tags_and_captures() {
    #[derive(IntoParams)]
    #[expect(dead_code, reason = "it only describes")]
    struct Team {
        /// The team's number.
        team: u32,
    }
    let document = document(|app| {
        app.origin("https://example.org").base_path("/sub");
        app.mount("/blog", blog).tag("Blog").deprecated();
        app.mount("/{region}/teams/{team}", blog).describe_captures::<Team>();
    });
    let ids = json!({
        "get /blog/posts/{id}": "blog.show",
        "post /blog/posts": "blog.create",
        "get /{region}/teams/{team}/posts/{id}": "teams.show",
        "post /{region}/teams/{team}/posts": "teams.create",
    });
    assert_eq!(each(&document, "operationId"), ids);
    assert_eq!(document["servers"], json!([{ "url": "https://example.org/sub" }]));
    assert_eq!(keys(&each(&document, "deprecated")), ["get /blog/posts/{id}", "post /blog/posts"]);
    assert_eq!(each(&document, "tags")["post /blog/posts"], json!(["Blog"]));

    let show = &document["paths"]["/{region}/teams/{team}/posts/{id}"]["get"];
    assert_eq!(show["tags"], json!(["teams"]));
    let parameters = show["parameters"].as_array().unwrap();
    let types =
        Value::from_iter(parameters.iter().map(|it| json!([it["name"], it["schema"]["type"]])));
    assert_eq!(types, json!([["region", "string"], ["team", "integer"], ["id", "integer"]]));
    assert_eq!(parameters[1]["description"], "The team's number.");
}

#[test]
fn a_route_of_any_kind_can_be_given_its_operation() {
    #[derive(TypedPath, serde::Deserialize)]
    #[typed_path("/typed/{id}")]
    struct Typed {
        id: u32,
    }
    let document = document(|app| {
        app.get("/files/{*rest}", "").documented(OperationBuilder::new());
        app.typed_get(async |Typed { id }| id.to_string()).documented(operation!(show));
        app.route("/any", any("")).documented(operation!(create));
        app.on([Method::GET, Method::POST], "/both", "")
            .name("both")
            .documented(operation!(secret))
            .documented(operation!(create));
        app.resources("posts", |posts| _ = posts.update(show).documented(operation!(show)));
    });
    let ids = json!({
        "get /files/{rest}": "get_files_rest",
        "get /typed/{id}": "show",
        "post /any": "create",
        "get /both": "both_get",
        "post /both": "both_post",
        "put /posts/{id}": "posts.update_put",
        "patch /posts/{id}": "posts.update_patch",
    });
    assert_eq!(each(&document, "operationId"), ids);
    let has_body = |method: &str| {
        document["paths"]["/both"][method]["responses"]["200"].get("content").is_some()
    };
    assert!(has_body("get") && !has_body("post"));
}

#[test]
fn an_optional_prefix_has_a_path_for_each_form() {
    let document = document(|app| _ = app.optional_prefix("brand", ["acme"], vault));
    let ids = json!({ "get /secret": "secret", "get /acme/secret": "secret_acme" });
    assert_eq!(each(&document, "operationId"), ids);
}

#[test]
fn a_mount_for_one_host_names_its_server() {
    let document = document(|app| {
        app.origin("https://example.org:8443").base_path("/sub");
        app.mount("/", vault).name("a").host("a.example.org");
        app.mount("/", vault).name("b").host("b.example.org");
        app.mount("/blog", blog);
    });
    let servers =
        ["a", "b"].map(|it| json!({ "url": format!("https://{it}.example.org:8443/sub") }));
    assert_eq!(each(&document, "servers"), json!({ "get /secret": servers }));
}

#[test]
fn the_bytes_do_not_depend_on_the_order_of_declaration() {
    let [one, other] = [["/a", "/b"], ["/b", "/a"]].map(|prefixes| {
        let app = resolved(|app| {
            for prefix in prefixes {
                app.group(prefix, |group| _ = group.operation(operation!(create)));
            }
        });
        Document::of(&app).to_json()
    });
    assert_eq!(one, other);
    let ids = json!({ "post /a/posts": "create_a_posts", "post /b/posts": "create_b_posts" });
    assert_eq!(each(&read(&one), "operationId"), ids);
}

#[test]
fn a_link_between_operations_stays_within_its_mount() {
    #[utoipa::path(get, path = "/latest", responses((status = OK, links(("post" = (operation_id = "show"))))))]
    async fn latest() {}
    let document = document(|app| {
        for prefix in ["/a", "/b"] {
            app.mount(prefix, blog).operation(operation!(latest));
        }
    });
    assert_eq!(
        each(&document, "responses")["get /b/latest"]["200"]["links"]["post"]["operationId"],
        "b.show"
    );
}

#[test]
fn a_test_can_list_the_routes_that_have_no_operation() {
    let app = resolved(|app| {
        app.register(axum_mount::openapi::Docs::new());
        app.mount("/blog", blog).delete("/posts", "");
        app.mount("/old", axum::Router::new());
        app.get("/health", "").hidden();
    });
    let document = Document::of(&app);
    let listed = Vec::from_iter(
        document.undocumented().iter().map(|it| format!("{} {}", it.method, it.path)),
    );
    assert_eq!(listed, ["DELETE /blog/posts", "* /old/*"]);
}

#[test]
fn the_table_gives_a_prefix_as_a_pattern() {
    let table = resolved(|app| _ = app.mount("/teams/{team}", blog)).routes();
    let scope = table.root().find("teams").unwrap();
    assert_eq!(Vec::from_iter(scope.captures()), ["team"]);
    assert_eq!(scope.strip_prefix("/teams/acme/posts"), Some("/posts"));
    assert_eq!(scope.strip_prefix("/teamsters/acme"), None);
}
