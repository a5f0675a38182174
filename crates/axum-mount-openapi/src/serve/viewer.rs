//! Swagger UI's files, which `build.rs` has unpacked, and the script that starts it.

use axum::{
    http::header::{CACHE_CONTROL, CONTENT_TYPE},
    response::IntoResponse,
};
use axum_mount_core::{Error, Path};

/// Part of each file's URL, so that a new release is not served from the browser's cache.
pub(super) const RELEASE: &str = concat!(env!("CARGO_PKG_VERSION"), "-", env!("VIEWER_RELEASE"));

macro_rules! unpacked {
    ($name:literal) => {
        concat!(env!("OUT_DIR"), "/", $name)
    };
}

const SCRIPT: &str = "text/javascript; charset=utf-8";
const LICENCE: &str =
    concat!(include_str!(unpacked!("NOTICE")), "\n", include_str!(unpacked!("LICENSE")));

/// Each file's name, media type and bytes.
static FILES: [(&str, &str, &[u8]); 7] = [
    ("favicon-32x32.png", "image/png", include_bytes!(unpacked!("favicon-32x32.png"))),
    (
        "oauth2-redirect.html",
        "text/html; charset=utf-8",
        include_bytes!(unpacked!("oauth2-redirect.html")),
    ),
    ("oauth2-redirect.js", SCRIPT, include_bytes!(unpacked!("oauth2-redirect.js"))),
    ("start.js", SCRIPT, include_bytes!("start.js")),
    ("swagger-ui-bundle.js", SCRIPT, include_bytes!(unpacked!("swagger-ui-bundle.js"))),
    // The comment on the bundle's first line refers to a licence file with this name.
    ("swagger-ui-bundle.js.LICENSE.txt", "text/plain; charset=utf-8", LICENCE.as_bytes()),
    ("swagger-ui.css", "text/css; charset=utf-8", include_bytes!(unpacked!("swagger-ui.css"))),
];

pub(super) async fn respond(Path(wanted): Path<String>) -> Result<impl IntoResponse, Error> {
    let &(_, media_type, bytes) =
        FILES.iter().find(|(name, ..)| *name == wanted).ok_or_else(Error::not_found)?;
    Ok(([(CONTENT_TYPE, media_type), (CACHE_CONTROL, "private, max-age=86400")], bytes))
}
