use axum::{Router, routing::get};
use axum_extra::routing::TypedPath;
use axum_mount::prelude::*;
use serde::Deserialize;

use super::{advice, subjects};
use crate::support::page;

#[derive(TypedPath, Deserialize)]
#[typed_path("/posts/{id}")]
struct PostPath {
    id: u32,
}

#[derive(TypedPath, Deserialize)]
#[typed_path("/tags/{tag}")]
struct TagPath(u32);

#[derive(TypedPath, Deserialize)]
#[typed_path("/feed")]
struct FeedPath;

fn blog(app: &mut App) {
    app.get("/about", async || "").name("about");
    app.typed_get(async |_: PostPath| "").name("post");
}

#[test]
fn an_unknown_name_is_reported_with_the_nearest_that_works_from_there() {
    let found = advice(|app| {
        app.mount("/blog", blog).get("/", async || page!(r#"{{ view.url("abuot")? }}"#));
        app.get("/1", async || page!(r#"{{ view.url("about")? }}"#));
        app.get("/2", async || page!(r#"{{ view.url("contact")? }}{{ view.url("blog.about")? }}"#));
    });
    assert_eq!(
        found,
        [
            "no route is named `abuot` / write `about`, or give a route that name with `.name(\"abuot\")`",
            "no route is named `about` / write `blog.about`, or give a route that name with `.name(\"about\")`",
            "no route is named `contact` / give a route that name with `.name(\"contact\")`",
        ]
    );
}

#[test]
fn every_helper_that_takes_a_target_is_checked() {
    let found = subjects(|app| {
        app.mount("/blog", blog);
        app.get("/", async || {
            page!(
                r#"{{ view.is_current("a")? }} {{ view.button_to("Go", "post", "b") }}
                {{ view.url("c".query([("q", 1)]).fragment("top"))? }} {{ view.url("d").unwrap() }}
                {{ view.urls()?.absolute().url("e")? }} {{ view.urls()?.within("blog")?.url("f")? }}
                {{ view.urls()?.within("blgo")?.url("about")? }}
                {{ view.urls()?.within("blog")?.url("about")? }}"#
            )
        });
    });
    assert_eq!(found, "a b c d e f blgo");
}

#[test]
fn a_capture_must_exist_and_be_filled() {
    let found = advice(|app| {
        app.mount("/teams/{team}", blog).name("team").get("/", async || {
            page!(
                r#"{{ view.url("post".param("idd", 1))? }}
                {{ view.url("post".query([("id", 1)]))? }}
                {{ view.url("post".param("id", 1))? }} {{ view.url(PostPath { id: 1 })? }}
                {{ view.url("about".param("team", "x"))? }} {{ view.url("post".param(key, 1))? }}"#,
                key: &'static str = "id"
            )
        });
        app.get("/", async || page!(r#"{{ view.url(PostPath { id: 1 })? }}"#));
    });
    assert_eq!(
        found,
        [
            "`idd` is not a capture of /teams/{team}/posts/{id} / write `id`, or remove that `.param`",
            "`id` has no value in a link to /teams/{team}/posts/{id} / add `.param(\"id\", ..)`",
            "`team` has no value in a link to /teams/{team}/posts/{id} / add `.param(\"team\", ..)`",
        ]
    );
}

#[test]
fn a_typed_path_needs_one_route() {
    let found = subjects(|app| {
        app.mount("/a", blog);
        app.mount("/b", blog).get("/", async || page!(r#"{{ view.url(PostPath { id: 1 })? }}"#));
        app.get("/feed", async || "declared without its type");
        app.get("/", async || {
            page!(
                r#"{{ view.url(TagPath(1).fragment("x"))? }} {{ view.url(self::FeedPath)? }}
                {{ view.url(PostPath { id: 1 })? }}"#
            )
        });
    });
    assert_eq!(found, "TagPath FeedPath PostPath");
}

#[test]
fn a_path_must_lead_to_a_route_a_file_or_a_plain_router_of_the_mount() {
    let found = advice(|app| {
        let blog = app.mount("/teams/{team}/blog", blog);
        blog.assets("/assets", embed_assets!("fixtures/assets"));
        blog.mount("/legacy", Router::new().route("/", get(async || "")));
        blog.get("/café", async || "");
        blog.get("/", async || {
            page!(
                r#"{{ view.url("/")? }} {{ view.url("/about?a=1#b")? }} {{ view.url("/posts/7")? }}
                {{ view.url("/café")? }} {{ view.url("/legacy/any")? }}
                {{ view.url("/assets/app.css")? }} {{ view.url("/assets/sub/")? }}
                {{ view.url("/assets/café x.txt")? }}
                {{ view.url("/abuot")? }}
                {{ view.url("/assets/ap.css")? }}
                {{ view.url("/psots/7")? }}
                {{ view.url("/contact")? }}"#
            )
        });
    });
    let nothing = "no route or file of the mount has the path";
    assert_eq!(
        found,
        [
            format!("{nothing} `/abuot` / write `/about`, or declare a route there"),
            format!(
                "{nothing} `/assets/ap.css` / write `/assets/app.css`, or declare a route there"
            ),
            format!("{nothing} `/psots/7` / write `/posts/7`, or declare a route there"),
            format!("{nothing} `/contact` / declare a route there"),
        ]
    );
}

#[test]
fn at_the_root_a_path_may_be_the_hosts_unless_it_is_nearly_ours_or_in_a_mount() {
    let found = subjects(|app| {
        app.register(blog).mount("/news", blog);
        app.get("/page", async || {
            page!(
                r#"{{ view.url("/")? }} {{ view.url("/pricing")? }} {{ view.url("/abuot")? }}
                {{ view.url("/news/pricing")? }}"#
            )
        });
    });
    assert_eq!(found, "/abuot /news/pricing");
}

#[test]
fn optional_prefixes_and_versions_raise_nothing() {
    let found = subjects(|app| {
        app.optional_prefix("brand", ["acme"], |app| {
            app.register(blog).get("/", async || {
                page!(
                    r#"{{ view.url("about")? }} {{ view.url("about".param("brand", "acme"))? }}
                    {{ view.url("about".without("brand"))? }} {{ view.url("/about")? }}
                    {{ view.url(PostPath { id: 1 })? }} {{ view.url("api.v1.about")? }}"#
                )
            });
        });
        app.mount("/api", |api: &mut App| {
            api.versioning(axum_mount::Versioning::header("version").default_to("v2"));
            api.version(["v1", "v2"], |both| {
                both.get("/about", async || page!(r#"{{ view.url("about")? }}"#)).name("about");
            });
        });
    });
    assert_eq!(found, "");
}

#[test]
fn a_link_in_place_is_checked_as_a_url_is() {
    let found = subjects(|app| {
        app.mount("/{team}/blog", blog).get("/", async || {
            page!(
                r#"{{ view.link("abuot") }} {{ view.link("/abuot") }} {{ view.link("about") }}
                {{ view.link("post".param("idd", 1)) }} {{ view.link(TagPath(1)) }}
                {{ view.link(PostPath { id: 1 }.with_query_params([("a", 1)])) }}
                {{ view.link(FeedPath.with_query_params([("a", 1)]).fragment("b")) }}"#
            )
        });
    });
    assert_eq!(found, "abuot /abuot idd TagPath FeedPath");
}

#[test]
fn links_are_checked_through_urls_that_a_template_has_kept() {
    let found = subjects(|app| {
        app.mount("/blog", blog);
        app.get("/", async || {
            page!(
                r#"{% let urls = view.urls()?.absolute() %}{% let blog = urls.within("blog")? %}
                {% if 1 < 2 %}{{ urls.url("a")? }} {{ blog.url("about")? }} {{ blog.url("b")? }}{% endif %}"#
            )
        });
    });
    assert_eq!(found, "a b");
}
