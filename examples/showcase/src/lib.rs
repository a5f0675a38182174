//! A service that began as a plain Axum router, and gained modules.

mod admin;
mod api;
mod channels;
mod database;
mod development;
mod guestbook;
mod home;
mod login;
mod options;
mod post_form;
mod site;
mod teams;

use axum::{BoxError, Router, extract::FromRef, routing::get};
use axum_mount::{BuildError, Contribute, LiveReload, Menu, MenuEntry, Resolved, prelude::*};
use blog::{Blog, Discussion, PerPage, Posts};
use comments::{Comments, Threads};
use health::Health;
use tokio_rusqlite::Connection;

pub use crate::options::Options;
use crate::{admin::Admin, api::Api, login::Login, teams::Teams};

/// The state of the whole service. Each module asks for its own part.
#[derive(Clone, Debug)]
pub struct AppState {
    db: Connection,
}

macro_rules! stores {
    ($($store:ident),*) => {$(
        impl FromRef<AppState> for $store {
            fn from_ref(state: &AppState) -> Self {
                Self(state.db.clone())
            }
        }
    )*};
}
stores!(Posts, Threads, Teams);

/// The service, with its database opened and migrated.
pub async fn service(options: &Options) -> Result<Router, BoxError> {
    let modules = modules(options)?;
    let state = AppState { db: database::open(&options.database).await? };
    let links = (modules.urls(), Menu::of(&modules.routes()));
    let plain = Router::new().route("/", get(home::show)).with_state(links);
    Ok(LiveReload::around(plain).merge(modules.into_router()).with_state(state))
}

/// All but the home page.
pub fn modules(options: &Options) -> Result<Resolved<AppState>, BuildError> {
    let site = site::controller(options);
    let admin = site.inherit().before(login::require_admin).nested_layout(admin::layout);

    let mut app = App::with(site);
    app.deny_warnings().base_path(&options.base_path).register(site::assets).register(Health);
    app.register(Login { password: options.admin_password.clone() });

    app.optional_prefix("lang", ["de"], |app| {
        discussed_blog(app, "/blog").request_helper(channels::blog);
    });
    discussed_blog(&mut app, "/news")
        .request_helper(channels::news)
        .edit_menu(|entry| entry.with_label("News"))
        .set(PerPage(3))
        .replace(site::Headline);
    app.group("/teams/{team}", |team| {
        team.name("team").request_helper(teams::current).get("/", teams::show).name("show");
        team.menu_entry(MenuEntry::new("Acme", "show".param("team", "acme")));
        discussed_blog(team, "/blog").request_helper(channels::team).edit_menu(MenuEntry::hide);
        team.mount("/comments", Comments).request_helper(teams::subject);
    });

    app.mount("/api", Api { token: options.admin_password.clone() });
    app.mount("/admin", Admin).controller(admin).edit_menu(|entry| entry.when(login::is_admin));
    guestbook::mount(&mut app);
    development::add_tools(&mut app);
    app.resolve()
}

/// A blog, with comments below each of its posts.
fn discussed_blog<'a>(app: &'a mut App<AppState>, prefix: &str) -> &'a mut App<AppState> {
    let blog = app.mount(prefix, Blog).set(Discussion("comments.index"));
    blog.mount("/posts/{id}/comments", Comments)
        .name("comments")
        .request_helper(channels::post_subject);
    blog
}
