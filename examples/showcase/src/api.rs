//! The posts as JSON. One resource serves both versions, each in its own shape.

use axum::{
    Json,
    extract::{Query, State},
};
use axum_mount::{Version, prelude::*, problem_details};
use blog::{Paging, Post, Posts};
use serde_json::{Value, json};

use crate::{AppState, channels::post_url};

const PER_PAGE: u32 = 50;

pub(crate) struct Api;

impl Extension<AppState> for Api {
    fn register(self, app: &mut App<AppState>) {
        app.rescue_all(problem_details).version(["v1", "v2"], |api| {
            api.resources("posts", |posts| {
                posts.index(index);
                posts.show(show);
            });
        });
    }
}

async fn index(
    State(posts): State<Posts>,
    version: Version,
    urls: Urls,
    Query(paging): Query<Paging>,
) -> Result<Json<Value>, Error> {
    let listing = posts.list(None, paging.page(), PER_PAGE).await?;
    let data = listing
        .posts
        .iter()
        .map(|post| represent(post, &version, &urls))
        .collect::<Result<_, _>>()?;
    if version.as_str() == "v1" {
        return Ok(Json(data));
    }
    let next = listing.older.map(|page| urls.url("index".query([("page", page)]))).transpose()?;
    Ok(Json(json!({ "data": data, "next": next })))
}

async fn show(
    State(posts): State<Posts>,
    version: Version,
    urls: Urls,
    Path(id): Path<i64>,
) -> Result<Json<Value>, Error> {
    represent(&posts.find(id).await?, &version, &urls).map(Json)
}

fn represent(post: &Post, version: &Version, urls: &Urls) -> Result<Value, Error> {
    Ok(match version.as_str() {
        "v1" => json!({ "id": post.id, "title": post.title, "body": post.body }),
        _ => json!({
            "id": post.id,
            "title": post.title,
            "channel": post.channel,
            "published": post.published,
            "paragraphs": Vec::from_iter(post.paragraphs()),
            "links": { "self": urls.url("show".param("id", post.id))?, "html": post_url(urls, post)? },
        }),
    })
}
