//! A crate in small: its pages are in one module, and its handlers and routes in others.

mod admin;
mod catalog;
mod pages;

use axum_mount::prelude::*;

pub(super) fn catalog(app: &mut App) {
    app.get("/", catalog::index);
    app.get("/cart", async || pages::cart());
}

pub(super) fn admin(app: &mut App) {
    app.get("/admin", admin::index);
}
