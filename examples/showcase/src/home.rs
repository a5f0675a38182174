//! The host's own page: a plain handler on a plain router, outside every scope.

use axum::{extract::State, response::Html};
use axum_mount::{Menu, Renderer, prelude::*};

use crate::site::Site;

#[derive(Page)]
struct Home;

pub(crate) async fn show(State((urls, menu)): State<(Urls, Menu)>) -> Result<Html<String>, Error> {
    Ok(Html(Renderer::new().urls(urls).layout(&Site::for_anyone(menu)).page(&Home)?))
}
