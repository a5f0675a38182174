//! The host's own page: a plain handler on a plain router, outside every scope.

use axum::{
    extract::State,
    http::header::CONTENT_SECURITY_POLICY,
    response::{Html, IntoResponse},
};
use axum_mount::{Menu, Renderer, prelude::*, translation::Language};

use crate::site::{POLICY, Site};

#[derive(Page)]
struct Home;

pub(crate) async fn show(
    State((urls, menu)): State<(Urls, Menu)>,
) -> Result<impl IntoResponse, Error> {
    let layout = Site::for_anyone(menu);
    let page =
        Renderer::new().urls(urls).current(Language::new("en")).layout(&layout).page(&Home)?;
    Ok(([(CONTENT_SECURITY_POLICY, POLICY)], Html(page)))
}
