//! The page that holds the viewer. All its URLs come from the mount.

use axum::{
    Extension,
    http::{Uri, header::CONTENT_SECURITY_POLICY},
    response::{Html, IntoResponse},
};
use axum_mount_core::{Error, Nonce, Target, Urls};

use super::{FILE_ROUTE, JSON_ROUTE, prepare::Prepared, viewer::RELEASE};

/// The page loads nothing from other sites, even if a description embeds an image. "Try it out" may
/// connect to any server that the document names.
const POLICY: &str = "default-src 'self'; img-src 'self' data: blob:; \
    style-src 'self' 'unsafe-inline'; connect-src *; frame-ancestors 'self'";

pub(super) async fn respond(
    nonce: Option<Extension<Nonce>>,
    urls: Urls,
    uri: Uri,
) -> Result<impl IntoResponse, Error> {
    let prepared = Prepared::of(&urls)?;
    let edition = prepared.edition(&uri)?;
    let file = |name| {
        urls.url(FILE_ROUTE.param("viewer_file", name).query([("release", RELEASE)])).map(escaped)
    };
    let document = urls.url(JSON_ROUTE.query([("version", edition.version.as_deref())]))?;

    let mut versions = String::new();
    for version in prepared.versions() {
        let query = form_urlencoded::Serializer::new(String::new())
            .append_pair("version", version)
            .finish();
        let is_current = edition.version.as_deref() == Some(version);
        versions +=
            &format!(r#"<a href="?{query}" aria-current="{is_current}">{}</a>"#, escaped(version));
    }
    let page = format!(
        include_str!("page.html"),
        nonce = nonce.map(|nonce| format!(r#" nonce="{}""#, nonce.0)).unwrap_or_default(),
        title = escaped(&edition.title),
        icon = file("favicon-32x32.png")?,
        stylesheet = file("swagger-ui.css")?,
        versions = versions,
        document = escaped(document),
        licence = file("swagger-ui-bundle.js.LICENSE.txt")?,
        bundle = file("swagger-ui-bundle.js")?,
        start = file("start.js")?,
    );
    Ok(([(CONTENT_SECURITY_POLICY, POLICY)], Html(page)))
}

/// Text that is safe in an element and in a quoted attribute.
fn escaped(text: impl AsRef<str>) -> String {
    let escape = |text: String, c| text.replace(c, &format!("&#{};", u32::from(c)));
    ['&', '<', '>', '"', '\''].into_iter().fold(text.as_ref().into(), escape)
}
