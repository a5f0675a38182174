//! The menu that modules contribute to.

use axum::http::HeaderMap;
use axum_mount::{Contribute, Menu, MenuEntry, prelude::*};

use crate::support::*;

/// `*` marks the current entry, and `+` one that is only active.
fn listing(menu: &Menu) -> String {
    let items = menu.iter().map(|item| {
        let mark = [(item.is_current, "*"), (item.is_active, "+")].into_iter().find(|it| it.0);
        format!("{} {}{}", item.label, item.url, mark.map_or("", |it| it.1))
    });
    Vec::from_iter(items).join(", ")
}

async fn show(menu: Menu) -> String {
    listing(&menu)
}

fn blog(app: &mut App) {
    app.get("/", show).name("index");
    app.get("/posts/{id}", show);
    app.menu_entry(MenuEntry::new("Blog", "index"));
}

#[tokio::test]
async fn each_mount_gives_an_entry_that_knows_where_the_visitor_is() {
    let client = serve(|app| {
        app.base_path("/site").get("/", show).menu_entry(MenuEntry::new("Home", "/"));
        app.mount("/blog", blog);
        app.mount("/blogs", blog);
    });
    let expected = [
        ("/", "200 Home /site/*, Blog /site/blog, Blog /site/blogs"),
        ("/blog?page=2", "200 Home /site/, Blog /site/blog*, Blog /site/blogs"),
        ("/blogs/posts/1", "200 Home /site/, Blog /site/blog, Blog /site/blogs+"),
    ];
    assert_gets(&client, &expected).await;
}

#[tokio::test]
async fn captures_and_the_optional_prefix_carry_over_or_the_entry_is_left_out() {
    let client = serve(|app| {
        app.optional_prefix("lang", ["de"], |app| {
            app.mount("/orgs/{org}/blog", blog);
            app.mount("/news", blog);
        });
    });
    let expected = [
        ("/news", "200 Blog /news*"),
        ("/orgs/a%20b/blog", "200 Blog /orgs/a%20b/blog*, Blog /news"),
        ("/de/orgs/acme/blog/posts/1", "200 Blog /de/orgs/acme/blog+, Blog /de/news"),
    ];
    assert_gets(&client, &expected).await;
}

#[tokio::test]
async fn the_host_hides_relabels_reorders_and_limits_entries() {
    let has_key = async |headers: HeaderMap| headers.contains_key("x-key");
    let mut app = App::new();
    app.mount("/a", blog).edit_menu(MenuEntry::hide);
    app.mount("/b", blog).edit_menu(move |entry| entry.when(has_key));
    app.mount("/c", blog).edit_menu(|entry| entry.with_label("News").with_order(-1));
    app.edit_menu(|entry| {
        let label = entry.label().to_uppercase();
        entry.with_label(label)
    });
    let app = app.resolve().unwrap();
    assert_eq!(listing(&Menu::of(&app.routes())), "NEWS /c");

    let client = axum_mount::testing::Client::new(app.into_router());
    assert_eq!(answer(client.get("/a")).await, "200 NEWS /c");
    assert_eq!(answer(client.get("/a").header("x-key", "1")).await, "200 NEWS /c, BLOG /b");
}

#[test]
fn an_entry_that_leads_nowhere_fails_the_build() {
    let report = report(|app| _ = app.menu_entry(MenuEntry::new("Shop", "shop.index")));
    assert_has(&report, "the menu entry `Shop` leads nowhere");
    assert_has(&report, file!());
}

#[tokio::test]
async fn entries_that_differ_in_their_queries_are_told_apart() {
    let client = serve(|app| {
        app.get("/t", show).menu_entry(MenuEntry::new("Open", "/t?s=open"));
        app.menu_entry(MenuEntry::new("Closed", "/t?s=closed"));
    });
    assert_eq!(
        answer(client.get("/t?page=2&s=open")).await,
        "200 Open /t?s=open*, Closed /t?s=closed"
    );
}
