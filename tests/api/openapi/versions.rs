use axum_mount::{VersionedBy, Versioning, testing::Client};
use utoipa_axum::{router::OpenApiRouter, routes};

use super::*;

fn api(versioning: Versioning) -> Resolved {
    resolved(|app| {
        app.versioning(versioning.default_to("v1"));
        app.version(["v1", "v2"], blog);
        app.version(["v2"], vault);
    })
}

#[test]
fn by_path_one_document_holds_every_version_once() {
    let app = api(Versioning::path());
    let document = Document::of(&app);
    assert!(document.versions().is_empty() && document.undocumented().is_empty());
    let v2 = ["/v2/posts", "/v2/posts/{id}", "/v2/secret"];
    assert_eq!(
        keys(&read(&document.to_json())["paths"]),
        [&["/v1/posts", "/v1/posts/{id}"][..], &v2].concat()
    );
    assert_eq!(keys(&read(&document.scope("v2").unwrap().to_json())["paths"]), v2);
    assert_eq!(app.routes().find("v2.secret").unwrap().versioned_by, Some(VersionedBy::Path));
}

#[tokio::test]
async fn otherwise_each_version_has_a_document_that_says_how_to_reach_it() {
    for (versioning, by) in [
        (Versioning::header("x-version"), VersionedBy::Header("x-version".into())),
        (Versioning::query("v"), VersionedBy::Query("v".into())),
        (Versioning::vendor("acme"), VersionedBy::Vendor("acme".into())),
    ] {
        let app = api(versioning);
        assert_eq!(app.routes().find("v2.secret").unwrap().versioned_by, Some(by));
        let default = Document::of(&app);
        assert_eq!(default.versions(), ["v1", "v2"]);
        assert_eq!(default.to_json(), default.version("v1").unwrap().to_json());
        assert_eq!(keys(&read(&default.to_json())["paths"]), ["/posts", "/posts/{id}"]);
        let error = default.version("v3").unwrap_err().to_string();
        assert_eq!(error, "there is no document for the version `v3`; use one of v1, v2");

        let v2 = read(&default.version("v2").unwrap().to_json());
        assert_eq!(each(&v2, "operationId")["post /posts"], "v2.create");
        crate::support::assert_has(
            v2["info"]["description"].as_str().unwrap(),
            "Ask for version `v2`",
        );

        // A client that knows only the document reaches what only v2 has.
        let operation = &v2["paths"]["/secret"]["get"];
        let parameter = &operation["parameters"][0];
        let client = Client::new(app.into_router());
        assert_eq!(client.get("/secret").await.status(), 404);
        let call = match (parameter["name"].as_str(), parameter["schema"]["enum"][0].as_str()) {
            (Some(name), Some(value)) if parameter["in"] == "query" => {
                client.get(&format!("/secret?{name}={value}"))
            }
            (Some(name), Some(value)) => client.get("/secret").header(name, value),
            _ => client
                .get("/secret")
                .header("accept", keys(&operation["responses"]["200"]["content"]).join(", ")),
        };
        assert_eq!(call.await.status(), 200, "{operation}");
    }
}

#[test]
fn versions_keep_their_order_when_the_older_is_a_router() {
    let app = resolved(|app| {
        app.versioning(Versioning::header("x-version"));
        app.version(["v1"], |v1| _ = v1.register(OpenApiRouter::new().routes(routes!(create))));
        app.version(["v2"], vault);
    });
    assert_eq!(Document::of(&app).versions(), ["v1", "v2"]);
    assert_eq!(keys(&read(&Document::of(&app).to_json())["paths"]), ["/secret"]);
}

#[test]
fn a_document_that_is_merged_in_a_version_stays_in_it() {
    #[derive(utoipa::OpenApi)]
    #[openapi(info(title = "Old", version = "1.9"), components(schemas(Post)))]
    struct Old;

    let app = resolved(|app| {
        app.versioning(Versioning::header("x-version")).version(["v1", "v2"], vault);
        app.version(["v1"], |v1| _ = v1.openapi(<Old as utoipa::OpenApi>::openapi()));
    });
    let [v1, v2] = ["v1", "v2"].map(|it| read(&Document::of(&app).version(it).unwrap().to_json()));
    assert_eq!(keys(&v1["components"]["schemas"]), ["Post", "Secret"]);
    assert_eq!(keys(&v2["components"]["schemas"]), ["Secret"]);
    assert_eq!([&v1["info"]["version"], &v2["info"]["version"]], ["1.9", "v2"]);
}

#[test]
fn a_version_and_a_scope_may_be_chosen_in_either_order() {
    let app = resolved(|app| {
        app.versioning(Versioning::query("v"));
        app.mount("/api", |api: &mut App| _ = api.version(["v1", "v2"], vault));
    });
    let all = Document::of(&app);
    assert_eq!(
        all.version("v1").unwrap().scope("api").unwrap().to_json(),
        all.scope("api").unwrap().version("v1").unwrap().to_json()
    );
}
