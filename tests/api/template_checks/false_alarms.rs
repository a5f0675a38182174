//! Applications whose pages all render, and so must get no warning.

use axum::{Json, extract::OriginalUri};
use axum_mount::{prelude::*, testing::Client};
use serde::Serialize;

use super::subjects;
use crate::support::{assert_gets, page};

/// The application, which is built with its warnings denied.
#[track_caller]
fn sound(declare: impl FnOnce(&mut App)) -> Client {
    crate::support::serve(|app| declare(app.deny_warnings()))
}

#[tokio::test]
async fn a_link_by_path_may_choose_an_optional_prefix() {
    let client = sound(|app| {
        app.optional_prefix("brand", ["acme"], |app| {
            app.get("/about", async || "");
            app.get("/in", async || page!(r#"{{ view.link("/about".param("brand", "acme")) }}"#));
            app.get("/out", async || page!(r#"{{ view.link("/about".without("brand")) }}"#));
        });
    });
    assert_gets(&client, &[("/in", "200 /acme/about"), ("/acme/out", "200 /about")]).await;
}

#[tokio::test]
async fn a_path_may_be_a_folder_to_which_the_template_adds_the_rest() {
    let client = sound(|app| {
        app.mount("/blog", |app: &mut App| {
            app.assets("/assets", embed_assets!("fixtures/assets"));
            app.get("/posts/{id}/files/{name}", async || "");
            app.get("/", async || {
                page!(
                    r#"{{ view.link("/posts") }}/7/files/a {{ view.link("/posts/7/files/") }}a
                    {{- " " }}{{ view.link("/assets") }}/app.css {{ view.link("/assets/styled/") }}home.css"#
                )
            });
        });
    });
    let links = "200 /blog/posts/7/files/a /blog/posts/7/files/a /blog/assets/app.css \
        /blog/assets/styled/home.css";
    assert_gets(&client, &[("/blog", links)]).await;
}

#[test]
fn a_capture_does_not_make_every_path_a_folder() {
    let found = subjects(|app| {
        app.mount("/blog", |app: &mut App| {
            app.get("/{year}/archive", async || page!(r#"{{ view.link("/contact") }}"#));
        });
    });
    assert_eq!(found, "/contact");
}

#[tokio::test]
async fn a_template_may_ask_through_urls_that_it_has_kept() {
    let client = sound(|app| {
        app.get("/", async || {
            page!(
                r#"{% let urls = view.urls()? -%}
                {% if urls.url("admin").is_ok() %}{{ view.link("admin") }}{% endif %}"#
            )
        });
    });
    assert_gets(&client, &[("/", "200")]).await;
}

#[derive(Page, Serialize)]
#[page(source = r#"{{ view.link("archive") }}"#)]
struct Post {
    id: u32,
}

impl Post {
    const KIND: &str = "post";

    fn count() -> String {
        1.to_string()
    }
}

#[test]
fn a_handler_may_use_a_pages_type_as_data() {
    async fn post() -> Json<Post> {
        Json(Post { id: 1 })
    }
    fn api(app: &mut App) {
        app.get("/post", post);
        app.get("/posts", async || Json([Post { id: 1 }]));
    }
    sound(|app| _ = app.mount("/api", api));
    sound(|app| {
        app.mount("/blog", |app: &mut App| {
            _ = app.get("/", async || Post { id: 1 }).name("archive")
        });
        app.get("/kind", async || Post::KIND);
        app.get("/count", async || Post::count());
        app.post("/id", async || format!("{}", Post { id: 1 }.id));
    });
}

#[derive(Page)]
#[page(source = r#"{{ view.link("posts") }}"#)]
struct PostList;

#[derive(Page)]
#[page(source = r#"{{ view.link("users") }}"#)]
struct UserList;

struct Posts;
struct Users;

impl Posts {
    async fn index() -> PostList {
        PostList
    }
}

impl Users {
    async fn index() -> UserList {
        UserList
    }
}

async fn index() {}

#[test]
fn functions_of_one_name_in_different_types_are_told_apart() {
    assert_eq!(subjects(|app| _ = app.get("/", Posts::index)), "posts");
    assert_eq!(subjects(|app| _ = app.get("/", Users::index)), "users");
    assert_eq!(subjects(|app| _ = app.get("/", index)), "");
}

#[test]
fn so_are_those_that_two_extensions_declare_as_they_register() {
    assert_eq!(subjects(|app| _ = app.mount("/a", Posts)), "posts");
    assert_eq!(subjects(|app| _ = app.mount("/a", Users)), "users");
}

impl Extension for Posts {
    fn register(self, app: &mut App) {
        async fn show() -> PostList {
            PostList
        }
        app.get("/", show);
    }
}

impl Extension for Users {
    fn register(self, app: &mut App) {
        async fn show() -> UserList {
            UserList
        }
        app.get("/", show);
    }
}

async fn post() -> PostList {
    PostList
}

#[test]
fn a_name_that_a_pattern_binds_is_not_taken_for_the_handler_of_that_name() {
    async fn extracted(Path((post, _)): Path<(String, u32)>) -> String {
        post
    }
    async fn matched() {
        for post in [1, 2] {
            drop(post.to_string());
        }
    }
    sound(|app| {
        app.get("/1/{post}/{n}", extracted);
        app.get("/2", matched);
        app.get("/3", async || Some("a").map(|post| post.to_owned()).unwrap_or_default());
        app.get("/4", async || match "1".parse::<u8>() {
            Ok(post) => post.to_string(),
            Err(_) => String::new(),
        });
    });
    let found = subjects(|app| {
        app.get("/{post}", async |Path(post): Path<String>| post);
        app.get("/", post);
    });
    assert_eq!(found, "posts");
}

#[tokio::test]
async fn an_error_page_and_a_layout_may_link_to_what_only_some_scopes_can() {
    #[derive(Layout)]
    #[layout(
        source = r#"{% if self.0 %}{{ view.link("team.index") }}{% endif %}{{ view.content() }}"#
    )]
    struct Site(bool);

    let client = sound(|app| {
        app.base_path("/sub");
        app.layout(async |OriginalUri(uri)| Site(uri.path().starts_with("/teams")));
        app.not_found(async || page!(r#" {{ view.link("team.index".param("team", "b")) }}"#));
        let team = |app: &mut App| _ = app.get("/", async || page!(" team")).name("index");
        app.mount("/teams/{team}", team).name("team");
    });
    assert_gets(&client, &[("/teams/a", "200 /sub/teams/a team"), ("/x", "404  /sub/teams/b")])
        .await;
}
