//! A blog that does not know where it will be mounted, or whose posts it will show.

mod cover;
mod pages;
mod store;

use axum::extract::FromRef;
use axum_mount::{Contribute, MenuEntry, embed_locales, i18n::ConfigureTranslations, prelude::*};
use health::HealthCheck;

pub use crate::{
    cover::{COVERS_SCHEMA, Cover, image_type},
    pages::{Paging, PostPath},
    store::{Draft, Listing, Post, Posts, SCHEMA},
};

/// The module. Its host provides a [`Channel`], as a request helper.
#[derive(Clone, Copy, Debug)]
pub struct Blog;

/// Whose posts a mount shows.
#[derive(Debug)]
pub struct Channel {
    /// What its posts are stored under.
    pub key: String,
    /// The heading of its index.
    pub title: String,
}

/// A setting: the number of posts on a page of the index.
#[derive(Debug)]
pub struct PerPage(pub u32);

/// A setting: the name of a route, taking a post's `id`, where that post is discussed.
#[derive(Debug)]
pub struct Discussion(pub &'static str);

impl<S: Clone + Send + Sync + 'static> Extension<S> for Blog
where
    Posts: FromRef<S>,
{
    fn register(self, app: &mut App<S>) {
        app.set_default(PerPage(10)).assets("/assets", embed_assets!("assets"));
        app.translations(embed_locales!("locales"));
        app.menu_entry(MenuEntry::new("Blog", "index"));
        app.note(HealthCheck::<S>::new(Posts::check));
        app.get("/", pages::index).name("index");
        app.typed_get(pages::show).name("post");
        app.get("/posts/{id}/cover", cover::show).name("cover");
    }
}
