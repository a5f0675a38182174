//! Threads of comments on anything: mount it below the thing, and say what that is.

mod pages;
mod store;

use axum::extract::FromRef;
use axum_mount::{Contribute, prelude::*};
use health::HealthCheck;

pub use crate::store::{SCHEMA, Threads};

/// The module. Its host provides a [`Subject`], as a request helper.
#[derive(Clone, Copy, Debug)]
pub struct Comments;

/// What is being discussed.
#[derive(Debug)]
pub struct Subject {
    /// What its comments are stored under.
    pub key: String,
    /// Its name, for the heading.
    pub title: String,
    /// Its own page.
    pub url: String,
}

impl<S: Clone + Send + Sync + 'static> Extension<S> for Comments
where
    Threads: FromRef<S>,
{
    fn register(self, app: &mut App<S>) {
        app.assets("/assets", embed_assets!("assets"));
        app.note(HealthCheck::<S>::new(Threads::check));
        app.get("/", pages::index).name("index");
        app.post("/", pages::create);
    }
}
