//! The script that relocates the URLs which a page's own scripts build, and the tag that loads it.

mod policy;

use std::{
    hash::{BuildHasher, BuildHasherDefault, DefaultHasher},
    sync::LazyLock,
};

use axum::{
    http::header::{CACHE_CONTROL, CONTENT_TYPE, X_CONTENT_TYPE_OPTIONS},
    response::{IntoResponse, Response},
};

pub(crate) use self::policy::Policy;
use crate::prefix::Prefix;

/// The script's path below the prefix. The layer serves it, so the application never sees the request.
pub(crate) const PATH: &str = "/_relocate.js";
const SOURCE: &str = include_str!("relocate.js");

pub(crate) fn respond() -> Response {
    let headers = [
        (CONTENT_TYPE, "text/javascript; charset=utf-8"),
        (CACHE_CONTROL, "private, max-age=31536000, immutable"),
        (X_CONTENT_TYPE_OPTIONS, "nosniff"),
    ];
    (headers, SOURCE).into_response()
}

/// The `<script>` tag. It is ASCII, so it is valid in every character set that relocation supports.
pub(crate) fn tag(prefix: &Prefix, policy: &Policy) -> String {
    static VERSION: LazyLock<u64> =
        LazyLock::new(|| BuildHasherDefault::<DefaultHasher>::new().hash_one(SOURCE));
    let exempt = Vec::from_iter(prefix.relocation.exempt.iter().map(|it| it.trim_end_matches('/')));
    let attributes = [
        ("src", Some(format!("{}{PATH}?v={:x}", prefix.path(), *VERSION))),
        ("nonce", policy.nonce.as_ref().map(ToString::to_string)),
        ("data-exempt", (!exempt.is_empty()).then(|| serde_json::json!(exempt).to_string())),
        ("data-base-path", Some(prefix.base_path().to_owned()).filter(|path| !path.is_empty())),
        ("data-import-map", policy.allows_import_map().then(String::new)),
    ];
    let mut tag = String::from("<script");
    for (name, value) in attributes {
        let Some(value) = value else { continue };
        let escape = |c: char| match c {
            ' '..='~' if !"&\"'<>".contains(c) => c.to_string(),
            _ => format!("&#{};", u32::from(c)),
        };
        tag += &format!(r#" {name}="{}""#, String::from_iter(value.chars().map(escape)));
    }
    tag + "></script>"
}
