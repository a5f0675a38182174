//! The host's own page: a plain handler on a plain router, outside every scope.

use axum::{extract::State, response::Html};
use axum_mount::{Renderer, prelude::*};

use crate::site::Site;

#[derive(Page)]
struct Home;

pub(crate) async fn show(State(urls): State<Urls>) -> Result<Html<String>, Error> {
    Ok(Html(Renderer::new().urls(urls).layout(&Site::default()).page(&Home)?))
}
