use axum::http::StatusCode;
use axum_mount::{
    Filter,
    openapi::{Docs, Guard},
};
use utoipa_axum::{router::OpenApiRouter, routes};

use super::*;
use crate::support::{assert_has, guard, report};

mod other {
    #[derive(utoipa::ToSchema)]
    pub(super) struct Post;

    #[utoipa::path(get, path = "/post", responses((status = OK, body = Post)))]
    pub(super) async fn show() {}
}

#[test]
fn every_mistake_is_in_the_one_report() {
    #[derive(utoipa::IntoParams)]
    #[expect(dead_code, reason = "it only describes")]
    struct Misnamed {
        teem: String,
    }
    let report = report(|app| {
        app.mount("/blog", blog).security_scheme("key", key("x-key"));
        app.mount("/other", |app: &mut App| _ = app.operation(operation!(other::show)));
        app.get("/latest", "").documented(operation!(show));
        app.mount("/vault", vault)
            .before(guard)
            .describe_guard(Guard::named("guard").enforces("key"));
        app.mount("/{team}/blog", blog)
            .name("team")
            .describe_captures::<Misnamed>()
            .describe_guard(Guard::named("absent"));
        app.register(Docs::new().scope("nowhere"));
    });
    for part in [
        "two different schemas are called `Post`",
        "by blog, mounted at /blog",
        "mounted at /other",
        "GET /latest documents the path parameter `id`, which it does not capture",
        "GET /vault/secret needs the security scheme `key`, which is unknown",
        "the capture `teem` is described",
        "the guard `absent` is described",
        "the document of `nowhere` is to be served",
        file!(),
    ] {
        assert_has(&report, part);
    }
    assert!(!report.contains("axum-mount-openapi"), "{report}");
}

#[test]
fn two_openapi_routers_are_checked_with_no_other_call() {
    let report = report(|app| {
        app.mount("/a", OpenApiRouter::new().routes(routes!(show)));
        app.mount("/b", OpenApiRouter::new().routes(routes!(other::show)));
    });
    assert_has(&report, "two different schemas are called `Post`");
}

#[test]
fn versions_with_a_document_each_may_share_a_name() {
    let app = resolved(|app| {
        app.versioning(axum_mount::Versioning::query("v"));
        app.version(["1"], blog);
        app.version(["2"], |app| _ = app.operation(operation!(other::show)));
    });
    let [one, two] = ["1", "2"].map(|it| read(&Document::of(&app).version(it).unwrap().to_json()));
    assert_ne!(one["components"]["schemas"]["Post"], two["components"]["schemas"]["Post"]);
}

#[test]
fn one_description_cannot_stand_for_guards_that_may_differ() {
    let report = report(|app| {
        app.describe_guard(Guard::named("guard").refuses(StatusCode::FORBIDDEN, "No."));
        app.mount("/a", blog).before(guard);
        app.mount("/b", blog).before(Filter::new(async || ()).name("guard"));
    });
    assert_has(&report, "the description of `guard` matches filters or layers that may differ");
}

#[test]
fn a_hidden_scopes_document_cannot_be_served_openly() {
    let cases: [fn(&mut App); 3] = [
        |app| _ = app.mount("/vault", vault).hidden().register(Docs::new()),
        |app| {
            _ = app
                .register(Docs::new().scope("vault"))
                .mount("/vault", vault)
                .before(guard)
                .hidden()
        },
        |app| {
            let all_but_it = Filter::new(guard).except(["openapi"]);
            app.describe_guard(Guard::named("guard").refuses(StatusCode::UNAUTHORIZED, "No key."));
            app.mount("/vault", vault).hidden().before(all_but_it).register(Docs::new());
        },
    ];
    for declare in cases {
        assert_has(&report(declare), "the document of a hidden scope would be served openly");
    }
}

#[test]
fn a_filter_that_is_not_known_to_refuse_guards_no_hidden_document() {
    fn module(app: &mut App) {
        app.before(Filter::new(async || ()).name("log")).register(vault).register(Docs::new());
    }
    let report = report(|app| _ = app.mount("/vault", module).hidden());
    assert_has(&report, "the document of a hidden scope would be served openly");
}
