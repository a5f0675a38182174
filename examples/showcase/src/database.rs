//! Opening the database, and bringing it up to date.

use std::path::Path;

use axum::BoxError;
use rusqlite_migration::{M, Migrations};
use tokio_rusqlite::Connection;

/// A database remembers how many of these it has had. Add to the end, and change none.
const MIGRATIONS: &[M<'_>] = &[
    M::up(blog::SCHEMA),
    M::up(comments::SCHEMA),
    M::up(include_str!("../migrations/teams.sql")),
    M::up(include_str!("../migrations/seed.sql")),
    M::up(blog::COVERS_SCHEMA),
];

pub(crate) async fn open(path: &Path) -> Result<Connection, BoxError> {
    let failed = |error: &dyn std::error::Error| {
        format!("cannot open the database {}: {error}", path.display())
    };
    let db = Connection::open(path).await.map_err(|error| failed(&error))?;
    let migrated = db.call(|db| Migrations::from_slice(MIGRATIONS).to_latest(db));
    migrated.await.map_err(|error| failed(&error))?;
    Ok(db)
}
