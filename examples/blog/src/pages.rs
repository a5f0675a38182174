//! The index, and a post's page.

use std::num::NonZeroU32;

use axum::extract::{Query, State};
use axum_extra::routing::TypedPath;
use axum_mount::prelude::*;
use serde::Deserialize;

use crate::{Channel, Discussion, Listing, PerPage, Post, Posts};

/// A post's page.
#[derive(Debug, TypedPath, Deserialize)]
#[typed_path("/posts/{id}")]
pub struct PostPath {
    /// The post's id.
    pub id: i64,
}

/// The query of a listing.
#[derive(Debug, Deserialize)]
pub struct Paging {
    page: Option<NonZeroU32>,
}

impl Paging {
    /// The page asked for, counting from 1.
    pub fn page(&self) -> NonZeroU32 {
        self.page.unwrap_or(NonZeroU32::MIN)
    }
}

#[derive(Page)]
#[page(path = "blog/index.html")]
pub(crate) struct Index {
    channel: Current<Channel>,
    listing: Listing,
}

#[derive(Page)]
#[page(path = "blog/show.html")]
pub(crate) struct Show {
    channel: Current<Channel>,
    post: Post,
    discussion: Option<&'static str>,
}

pub(crate) async fn index(
    State(posts): State<Posts>,
    channel: Current<Channel>,
    Setting(per_page): Setting<PerPage>,
    Query(paging): Query<Paging>,
) -> Result<Index, Error> {
    let listing = posts.list(Some(&channel.key), paging.page(), per_page.0).await?;
    if listing.posts.is_empty() && listing.newer.is_some() {
        return Err(Error::not_found());
    }
    Ok(Index { channel, listing })
}

pub(crate) async fn show(
    PostPath { id }: PostPath,
    State(posts): State<Posts>,
    channel: Current<Channel>,
    discussion: Option<Setting<Discussion>>,
) -> Result<Show, Error> {
    let post = posts.find_in(&channel, id).await?;
    Ok(Show { channel, post, discussion: discussion.map(|Setting(route)| route.0) })
}
