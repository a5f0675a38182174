//! Teams, each with a page, a blog and a discussion.

use axum::extract::State;
use axum_mount::prelude::*;
use comments::Subject;
use tokio_rusqlite::{Connection, rusqlite};

pub(crate) struct Team {
    pub(crate) slug: String,
    pub(crate) name: String,
}

#[derive(Clone)]
pub(crate) struct Teams(pub(crate) Connection);

impl Teams {
    pub(crate) async fn all(&self) -> Result<Vec<Team>, Error> {
        self.matching(None).await
    }

    async fn matching(&self, slug: Option<String>) -> Result<Vec<Team>, Error> {
        let read = move |db: &mut rusqlite::Connection| -> rusqlite::Result<_> {
            let mut query = db.prepare_cached(
                "SELECT slug, name FROM teams WHERE ?1 IS NULL OR slug = ?1 ORDER BY name",
            )?;
            query
                .query_map([slug], |row| Ok(Team { slug: row.get(0)?, name: row.get(1)? }))?
                .collect()
        };
        Ok(self.0.call(read).await?)
    }
}

/// The team that the prefix names, on any route below it.
pub(crate) async fn current(
    Path(slug): Path<String>,
    State(teams): State<Teams>,
) -> Result<Team, Error> {
    teams.matching(Some(slug)).await?.pop().ok_or_else(Error::not_found)
}

#[derive(Page)]
#[page(path = "team.html")]
pub(crate) struct Show {
    team: Current<Team>,
}

pub(crate) async fn show(team: Current<Team>) -> Show {
    Show { team }
}

pub(crate) async fn subject(team: Current<Team>, urls: Urls) -> Result<Subject, Error> {
    Ok(Subject {
        key: format!("team:{}", team.slug),
        title: team.name.clone(),
        url: urls.url("team.show")?,
    })
}
