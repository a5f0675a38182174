//! A post's cover image.

use axum::{
    body::Bytes,
    extract::State,
    http::header::{CACHE_CONTROL, CONTENT_SECURITY_POLICY, CONTENT_TYPE, X_CONTENT_TYPE_OPTIONS},
    response::IntoResponse,
};
use axum_mount::prelude::*;

use crate::{Channel, Posts};

/// The table of covers, for the host's migrations. It follows [`SCHEMA`](crate::SCHEMA).
pub const COVERS_SCHEMA: &str = "
    CREATE TABLE covers (post INTEGER PRIMARY KEY, image BLOB NOT NULL) STRICT;
    CREATE TRIGGER a_cover_goes_with_its_post AFTER DELETE ON posts BEGIN
        DELETE FROM covers WHERE post = OLD.id;
    END;
";

/// What saving a post does to its cover.
#[derive(Clone, Debug)]
pub enum Cover {
    /// It stays as it is.
    Keep,
    /// It goes.
    Remove,
    /// This image takes its place.
    Replace(Bytes),
}

/// The media type of an image that may be a cover, going by its first bytes and not by what its
/// sender says. SVG is not among them, since it can hold scripts.
pub fn image_type(bytes: &[u8]) -> Option<&'static str> {
    match bytes {
        [0x89, b'P', b'N', b'G', ..] => Some("image/png"),
        [0xFF, 0xD8, 0xFF, ..] => Some("image/jpeg"),
        [b'G', b'I', b'F', b'8', ..] => Some("image/gif"),
        [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..] => Some("image/webp"),
        _ => None,
    }
}

/// A file may begin as an image and go on as a page, so the browser is told to take it for no more.
pub(crate) async fn show(
    Path(id): Path<i64>,
    State(posts): State<Posts>,
    channel: Current<Channel>,
) -> Result<impl IntoResponse, Error> {
    let image = posts.cover(posts.find_in(&channel, id).await?.id).await?;
    let headers = [
        (CONTENT_TYPE, image_type(&image).ok_or_else(Error::not_found)?),
        (X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (CONTENT_SECURITY_POLICY, "default-src 'none'; style-src 'unsafe-inline'; sandbox"),
        (CACHE_CONTROL, "no-cache"),
    ];
    Ok((headers, image))
}
