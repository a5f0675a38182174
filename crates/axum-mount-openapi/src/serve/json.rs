//! Serving the document.

use axum::{
    body::Bytes,
    http::{Uri, header::CONTENT_TYPE},
    response::IntoResponse,
};
use axum_mount_core::{Error, RouteTable, Urls};
use serde_json::Value;

use super::prepare::Prepared;
use crate::compose::to_json;

pub(super) async fn respond(
    table: RouteTable,
    urls: Urls,
    uri: Uri,
) -> Result<impl IntoResponse, Error> {
    let prepared = Prepared::of(&urls)?;
    let json = &prepared.edition(&uri)?.json;
    let current = urls.current().unwrap_or_default();
    let path = current.split('?').next().unwrap_or_default();
    // Only the request's path shows whether an outer router has nested the application.
    let root = path.rsplitn(prepared.depth + 1, '/').last().unwrap_or_default();
    let json = match root.strip_prefix(table.base_path()) {
        None | Some("") => json.clone(),
        Some(nest) => nested(json, nest)?,
    };
    Ok(([(CONTENT_TYPE, "application/json")], json))
}

/// Appends `nest` to the URL of the document's first server, which is the application itself.
fn nested(json: &[u8], nest: &str) -> Result<Bytes, Error> {
    let mut document: Value = serde_json::from_slice(json)?;
    // Braces would be read as a server's variable.
    let nest = nest.replace('{', "%7B").replace('}', "%7D");
    let url = &mut document["servers"][0]["url"];
    *url = format!("{}{nest}", url.as_str().unwrap_or_default().trim_end_matches('/')).into();
    Ok(to_json(&document).into())
}
