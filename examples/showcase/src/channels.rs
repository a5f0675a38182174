//! Whose posts each mount of the blog shows.

use axum::extract::State;
use axum_mount::{UrlError, prelude::*};
use blog::{Channel, Post, PostPath, Posts};
use comments::Subject;

use crate::teams::{Team, Teams};

const TEAM: &str = "team:";

pub(crate) async fn blog() -> Result<Channel, Error> {
    Ok(Channel { key: "blog".into(), title: "Blog".into() })
}

pub(crate) async fn news() -> Result<Channel, Error> {
    Ok(Channel { key: "news".into(), title: "News".into() })
}

pub(crate) async fn team(team: Current<Team>) -> Result<Channel, Error> {
    Ok(of_team(&team))
}

fn of_team(team: &Team) -> Channel {
    Channel { key: format!("{TEAM}{}", team.slug), title: format!("{} blog", team.name) }
}

pub(crate) async fn all(teams: &Teams) -> Result<Vec<Channel>, Error> {
    Ok([blog().await?, news().await?]
        .into_iter()
        .chain(teams.all().await?.iter().map(of_team))
        .collect())
}

/// A post's page, from outside its mount. The other channels' keys are their mounts' names.
pub(crate) fn post_url(urls: &Urls, post: &Post) -> Result<String, UrlError> {
    let path = PostPath { id: post.id };
    match post.channel.strip_prefix(TEAM) {
        Some(team) => urls.within("team.blog")?.url(path.param("team", team)),
        None => urls.within(&post.channel)?.url(path),
    }
}

pub(crate) async fn post_subject(
    Path(id): Path<i64>,
    State(posts): State<Posts>,
    channel: Current<Channel>,
    urls: Urls,
) -> Result<Subject, Error> {
    let title = posts.find_in(&channel, id).await?.title;
    Ok(Subject { key: format!("post:{id}"), title, url: urls.url(PostPath { id })? })
}
