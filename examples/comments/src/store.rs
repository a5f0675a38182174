//! Comments in SQLite.

use std::collections::HashMap;

use axum_mount::{forms::Fields, prelude::*};
use tokio_rusqlite::{Connection, OptionalExtension, rusqlite};

use crate::pages::CommentForm;

/// The table, for the host's migrations.
pub const SCHEMA: &str = "
    CREATE TABLE comments (
        id INTEGER PRIMARY KEY,
        subject TEXT NOT NULL,
        parent INTEGER REFERENCES comments ON DELETE CASCADE,
        depth INTEGER NOT NULL DEFAULT 0,
        body TEXT NOT NULL,
        written TEXT NOT NULL DEFAULT CURRENT_DATE
    ) STRICT;
    CREATE INDEX comments_by_subject ON comments (subject, id);
";

/// Keeps a thread readable on a phone, and far from the limit on nested partials.
const MAX_DEPTH: u8 = 5;
const MAX_CHARACTERS: usize = 2000;

#[derive(Partial)]
#[partial(name = "comments/comment")]
pub(crate) struct Comment {
    id: i64,
    depth: u8,
    body: String,
    written: String,
    replies: Vec<Comment>,
}

#[derive(Clone, Fields)]
pub(crate) struct Draft {
    #[field(hidden)]
    pub(crate) parent: Option<i64>,
    #[field(label = "Your comment", textarea, check = is_short)]
    pub(crate) body: String,
}

fn is_short(body: &str) -> Result<(), String> {
    match body.chars().count() {
        ..=MAX_CHARACTERS => Ok(()),
        _ => Err(format!("Keep it to {MAX_CHARACTERS} characters.")),
    }
}

impl Comment {
    fn reply_form(&self) -> Option<CommentForm> {
        (self.depth < MAX_DEPTH).then(|| CommentForm::blank(Some(self.id)))
    }
}

/// The store. Queries run on the connection's own thread.
#[derive(Clone, Debug)]
pub struct Threads(pub Connection);

impl Threads {
    /// Fails if the table cannot be read.
    pub(crate) async fn check(self) -> Result<(), Error> {
        Ok(self.0.call(|db| db.execute_batch("SELECT 1 FROM comments LIMIT 0")).await?)
    }

    /// The comments on a subject, oldest first, each with its replies.
    pub(crate) async fn on(&self, subject: String) -> Result<Vec<Comment>, Error> {
        let read = move |db: &mut rusqlite::Connection| -> rusqlite::Result<_> {
            let query = "SELECT id, parent, depth, body, written FROM comments WHERE subject = ?1 ORDER BY id DESC";
            let mut by_parent = HashMap::<Option<i64>, Vec<Comment>>::new();
            // A reply is newer than its parent, so each comment's replies are complete when it comes.
            for row in db.prepare_cached(query)?.query_map([subject], |row| row.try_into())? {
                let (id, parent, depth, body, written) = row?;
                let replies = by_parent.remove(&Some(id)).into_iter().flatten().rev().collect();
                by_parent.entry(parent).or_default().push(Comment {
                    id,
                    depth,
                    body,
                    written,
                    replies,
                });
            }
            Ok(by_parent.remove(&None).into_iter().flatten().rev().collect())
        };
        Ok(self.0.call(read).await?)
    }

    /// Returns `None` if the draft answers a comment that takes no replies here.
    pub(crate) async fn add(
        &self,
        subject: String,
        Draft { parent, body }: Draft,
    ) -> Result<Option<Comment>, Error> {
        let query = "
            INSERT INTO comments (subject, parent, depth, body)
            SELECT ?1, NULL, 0, ?3 WHERE ?2 IS NULL
            UNION ALL
            SELECT ?1, id, depth + 1, ?3 FROM comments WHERE subject = ?1 AND id = ?2 AND depth < ?4
            RETURNING id, depth, body, written
        ";
        let values = (subject, parent, body, MAX_DEPTH);
        let insert = move |db: &mut rusqlite::Connection| {
            db.query_row(query, values, |row| row.try_into()).optional()
        };
        let row = self.0.call(insert).await?;
        Ok(row.map(|(id, depth, body, written)| Comment {
            id,
            depth,
            body,
            written,
            replies: vec![],
        }))
    }
}
