//! Posts in SQLite.

use std::num::NonZeroU32;

use axum_mount::prelude::*;
use tokio_rusqlite::{Connection, OptionalExtension, Row, rusqlite};

use crate::{Channel, Cover, PostPath};

/// The table, for the host's migrations. An id is never reused, as comments refer to it.
pub const SCHEMA: &str = "
    CREATE TABLE posts (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        channel TEXT NOT NULL,
        title TEXT NOT NULL,
        body TEXT NOT NULL,
        published TEXT NOT NULL DEFAULT CURRENT_DATE
    ) STRICT;
    CREATE INDEX posts_by_channel ON posts (channel, id);
";

/// A post. As a partial, it is its entry in the index.
#[derive(Clone, Debug, Partial)]
#[partial(name = "blog/post")]
pub struct Post {
    /// Its id, which is unique across channels.
    pub id: i64,
    /// The key of its channel.
    pub channel: String,
    /// Its title, as plain text.
    pub title: String,
    /// Its text, with a line for each paragraph.
    pub body: String,
    /// The day it was created, as `YYYY-MM-DD`.
    pub published: String,
    /// Whether it has a cover image.
    pub has_cover: bool,
}

impl Post {
    /// The paragraphs of its text.
    pub fn paragraphs(&self) -> impl Iterator<Item = &str> {
        self.body.lines().filter(|line| !line.trim().is_empty())
    }

    /// The first paragraph.
    pub fn summary(&self) -> &str {
        self.paragraphs().next().unwrap_or_default()
    }

    fn read(row: &Row<'_>) -> rusqlite::Result<Self> {
        let (id, channel, title, body, published, has_cover) = row.try_into()?;
        Ok(Self { id, channel, title, body, published, has_cover })
    }
}

/// What an author writes.
#[derive(Clone, Debug)]
pub struct Draft {
    /// See [`Post::channel`].
    pub channel: String,
    /// See [`Post::title`].
    pub title: String,
    /// See [`Post::body`].
    pub body: String,
}

/// One page of posts, the newest first.
#[derive(Debug)]
pub struct Listing {
    /// The posts.
    pub posts: Vec<Post>,
    /// The number of the page before this one, if there is one.
    pub newer: Option<u32>,
    /// The number of the page after this one, if there is one.
    pub older: Option<u32>,
}

/// The store. Queries run on the connection's own thread.
#[derive(Clone, Debug)]
pub struct Posts(pub Connection);

const SELECT: &str = "SELECT id, channel, title, body, published, \
    EXISTS (SELECT 1 FROM covers WHERE post = id) FROM posts";

impl Posts {
    /// Fails if the table cannot be read.
    pub(crate) async fn check(self) -> Result<(), Error> {
        Ok(self.0.call(|db| db.execute_batch("SELECT 1 FROM posts LIMIT 0")).await?)
    }

    /// A page of one channel's posts, or of all.
    pub async fn list(
        &self,
        channel: Option<&str>,
        page: NonZeroU32,
        per_page: u32,
    ) -> Result<Listing, Error> {
        let (page, channel) = (page.get(), channel.map(str::to_owned));
        let skipped = i64::from(page - 1).saturating_mul(per_page.into());
        let filter = if channel.is_some() { "channel = ?1" } else { "?1 IS NULL" };
        // One more than is shown tells whether there is another page.
        let query = format!("{SELECT} WHERE {filter} ORDER BY id DESC LIMIT ?2 + 1 OFFSET ?3");
        let read = move |db: &mut rusqlite::Connection| {
            db.prepare_cached(&query)?
                .query_map((channel, per_page, skipped), Post::read)?
                .collect::<Result<Vec<_>, _>>()
        };
        let mut posts = self.0.call(read).await?;
        let older = page.checked_add(1).filter(|_| posts.len() > per_page as usize);
        posts.truncate(per_page as usize);
        Ok(Listing { posts, newer: (page > 1).then(|| page - 1), older })
    }

    /// A post of any channel, or a 404.
    pub async fn find(&self, id: i64) -> Result<Post, Error> {
        let query = format!("{SELECT} WHERE id = ?1");
        let post = self
            .0
            .call(move |db| db.prepare_cached(&query)?.query_row([id], Post::read).optional());
        post.await?.ok_or_else(Error::not_found)
    }

    /// A post of this channel, or a 404.
    pub async fn find_in(&self, channel: &Channel, id: i64) -> Result<Post, Error> {
        Some(self.find(id).await?)
            .filter(|post| post.channel == channel.key)
            .ok_or_else(Error::not_found)
    }

    /// A post's cover image, or a 404.
    pub async fn cover(&self, id: i64) -> Result<Vec<u8>, Error> {
        let query = "SELECT image FROM covers WHERE post = ?1";
        let image = self.0.call(move |db| db.query_row(query, [id], |row| row.get(0)).optional());
        image.await?.ok_or_else(Error::not_found)
    }

    /// Stores a draft as the post `id`, or as a new one, and returns its id.
    pub async fn save(
        &self,
        id: Option<i64>,
        Draft { channel, title, body }: Draft,
        cover: Cover,
    ) -> Result<i64, Error> {
        let query = match id {
            Some(_) => "UPDATE posts SET channel = ?2, title = ?3, body = ?4 WHERE id = ?1",
            None => "INSERT INTO posts (id, channel, title, body) VALUES (?1, ?2, ?3, ?4)",
        };
        let write = move |db: &mut rusqlite::Connection| {
            let both = db.transaction()?;
            if both.execute(query, (id, channel, title, body))? == 0 {
                return Ok(None);
            }
            let id = id.unwrap_or(both.last_insert_rowid());
            match cover {
                Cover::Keep => 0,
                Cover::Remove => both.execute("DELETE FROM covers WHERE post = ?1", [id])?,
                Cover::Replace(image) => {
                    both.execute("REPLACE INTO covers VALUES (?1, ?2)", (id, &*image))?
                }
            };
            both.commit().map(|()| Some(id))
        };
        self.0.call(write).await?.ok_or_else(Error::not_found)
    }

    /// Deletes a post.
    pub async fn delete(&self, id: i64) -> Result<(), Error> {
        self.0.call(move |db| db.execute("DELETE FROM posts WHERE id = ?1", [id])).await?;
        Ok(())
    }
}
