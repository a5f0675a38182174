//! The second version: posts with links, pages that lead on, and a way to write.

use axum::{
    Json,
    extract::{Query, State},
    http::StatusCode,
};
use axum_mount::{UrlError, prelude::*};
use blog::{Cover, Draft, Posts};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{PER_PAGE, Paging};
use crate::{channels::post_url, post_form::MAX_TITLE_CHARACTERS};

#[derive(Serialize, ToSchema)]
#[schema(as = v2::Post)]
pub(super) struct Post {
    id: i64,
    title: String,
    /// Where it is published: `blog`, `news`, or `team:` and a team.
    channel: String,
    #[schema(format = Date)]
    published: String,
    paragraphs: Vec<String>,
    #[schema(inline)]
    links: Links,
}

#[derive(Serialize, ToSchema)]
struct Links {
    /// The post in this API.
    #[serde(rename = "self")]
    own: String,
    /// Its page.
    html: String,
}

#[derive(Serialize, ToSchema)]
#[schema(as = v2::Listing)]
pub(super) struct Listing {
    data: Vec<Post>,
    /// The page of older posts, if there is one.
    #[schema(required)]
    next: Option<String>,
}

/// A post's new title and text, neither of which may be blank.
#[derive(Deserialize, ToSchema)]
#[schema(as = v2::Revision)]
pub(super) struct Revision {
    #[schema(max_length = 200, pattern = r"\S", example = "A new title")]
    title: String,
    /// The text, with a line for each paragraph.
    #[schema(pattern = r"\S", example = "Some new text.")]
    body: String,
}

impl Post {
    fn new(post: blog::Post, urls: &Urls) -> Result<Self, UrlError> {
        let links = Links {
            own: urls.url("posts.show".param("id", post.id))?,
            html: post_url(urls, &post)?,
        };
        let paragraphs = post.paragraphs().map(Into::into).collect();
        let blog::Post { id, title, channel, published, .. } = post;
        Ok(Self { id, title, channel, published, paragraphs, links })
    }
}

/// List the posts, the newest first
#[utoipa::path(get, path = "/posts", params(Paging), responses((status = OK, body = Listing)))]
pub(super) async fn index(
    State(posts): State<Posts>,
    urls: Urls,
    Query(paging): Query<Paging>,
) -> Result<Json<Listing>, Error> {
    let listing = posts.list(None, paging.page(), PER_PAGE).await?;
    let data =
        listing.posts.into_iter().map(|post| Post::new(post, &urls)).collect::<Result<_, _>>()?;
    let next =
        listing.older.map(|page| urls.url("posts.index".query([("page", page)]))).transpose()?;
    Ok(Json(Listing { data, next }))
}

/// Read a post
#[utoipa::path(
    get,
    path = "/posts/{id}",
    params(("id" = i64, Path, example = 1)),
    responses((status = OK, body = Post), (status = NOT_FOUND)),
)]
pub(super) async fn show(
    State(posts): State<Posts>,
    urls: Urls,
    Path(id): Path<i64>,
) -> Result<Json<Post>, Error> {
    Ok(Json(Post::new(posts.find(id).await?, &urls)?))
}

/// Rewrite a post
#[utoipa::path(
    put,
    path = "/posts/{id}",
    params(("id" = i64, Path, example = 1)),
    request_body = Revision,
    responses((status = OK, body = Post), (status = NOT_FOUND), (status = UNPROCESSABLE_ENTITY)),
)]
pub(super) async fn update(
    State(posts): State<Posts>,
    urls: Urls,
    Path(id): Path<i64>,
    Json(Revision { title, body }): Json<Revision>,
) -> Result<Json<Post>, Error> {
    if title.trim().is_empty()
        || title.chars().count() > MAX_TITLE_CHARACTERS
        || body.trim().is_empty()
    {
        let detail =
            format!("give a title of at most {MAX_TITLE_CHARACTERS} characters, and some text");
        return Err(Error::new(StatusCode::UNPROCESSABLE_ENTITY).with_detail(detail));
    }
    let channel = posts.find(id).await?.channel;
    posts.save(Some(id), Draft { channel, title, body }, Cover::Keep).await?;
    show(State(posts), urls, Path(id)).await
}
