//! The first version: bare posts, and a bare list of them.

use axum::{
    Json,
    extract::{Query, State},
};
use axum_mount::prelude::*;
use blog::Posts;
use serde::Serialize;
use utoipa::ToSchema;

use super::{PER_PAGE, Paging};

#[derive(Serialize, ToSchema)]
#[schema(as = v1::Post)]
pub(super) struct Post {
    id: i64,
    title: String,
    /// The text, with a line for each paragraph.
    body: String,
}

impl From<blog::Post> for Post {
    fn from(blog::Post { id, title, body, .. }: blog::Post) -> Self {
        Self { id, title, body }
    }
}

/// List the posts, the newest first
#[utoipa::path(get, path = "/", params(Paging), responses((status = OK, body = Vec<Post>)))]
pub(super) async fn index(
    State(posts): State<Posts>,
    Query(paging): Query<Paging>,
) -> Result<Json<Vec<Post>>, Error> {
    let listing = posts.list(None, paging.page(), PER_PAGE).await?;
    Ok(Json(listing.posts.into_iter().map(Post::from).collect()))
}

/// Read a post
#[utoipa::path(
    get,
    path = "/{id}",
    params(("id" = i64, Path, example = 1)),
    responses((status = OK, body = Post), (status = NOT_FOUND)),
)]
pub(super) async fn show(
    State(posts): State<Posts>,
    Path(id): Path<i64>,
) -> Result<Json<Post>, Error> {
    Ok(Json(posts.find(id).await?.into()))
}
