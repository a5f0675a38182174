//! From a request's path, or the text of an `href`, to a file's name.

use std::path::{Component, Path};

use percent_encoding::percent_decode_str;

pub(super) const INDEX: &str = "index.html";

/// The file name for a request's path, or `None` if the name must not be served. A trailing slash is
/// kept.
pub(super) fn requested(path: &str) -> Option<String> {
    let path = percent_decode_str(path).decode_utf8().ok()?;
    let mut name = Vec::from_iter(path.split('/').filter(|part| !part.is_empty())).join("/");
    if path.ends_with('/') && !name.is_empty() {
        name.push('/');
    }
    // On Windows, joining a part such as `c:` would replace the whole path before it.
    let is_plain =
        |part| Path::new(part).components().all(|part| matches!(part, Component::Normal(_)));
    (name.split('/').all(is_plain) && !is_hidden(&name)).then_some(name)
}

/// Whether `name` is a dotfile or is inside a dot directory, other than `.well-known/`. A directory's
/// name must end in a slash.
pub(super) fn is_hidden(name: &str) -> bool {
    let name = name.strip_prefix(".well-known/").unwrap_or(name);
    name.split(['/', '\\']).any(|part| part.starts_with('.'))
}

/// The name of a directory's `index.html`.
pub(super) fn index_of(directory: &str) -> String {
    match directory.trim_end_matches('/') {
        "" => INDEX.into(),
        directory => format!("{directory}/{INDEX}"),
    }
}

/// The parts of an `href` that is relative to the assets' folder.
pub(super) struct Href<'a> {
    pub(super) name: String,
    pub(super) query: &'a str,
    /// With its `#`.
    pub(super) fragment: &'a str,
}

impl<'a> Href<'a> {
    /// Parses `text` as a browser would. Returns `None` if the path leads out of the folder.
    pub(super) fn parse(text: &'a str) -> Option<Self> {
        let text = text.trim_ascii();
        let (text, fragment) = text.split_at(text.find('#').unwrap_or(text.len()));
        let (path, query) = text.split_once('?').unwrap_or((text, ""));
        let path = percent_decode_str(path).decode_utf8().ok()?;
        let mut parts = Vec::new();
        for part in path.split('/') {
            match part {
                "" | "." => {}
                ".." => _ = parts.pop()?,
                _ => parts.push(part),
            }
        }
        let slash = if path.ends_with('/') && !parts.is_empty() { "/" } else { "" };
        Some(Self { name: parts.join("/") + slash, query, fragment })
    }
}

/// Whether `name` has the extension of a file that pages load. A dot alone is not enough, because
/// `users/ann@example.com` and `releases/1.2` are paths of pages.
pub(super) fn looks_like_a_file(name: &str) -> bool {
    const EXTENSIONS: &str = "avif bmp cjs css csv eot gif gz ico jpeg jpg js json map mjs mp3 mp4 \
        ogg otf pdf png svg ttf txt wasm wav webm webmanifest webp woff woff2 xml zip";
    name.rsplit_once('.')
        .is_some_and(|(_, end)| EXTENSIONS.split(' ').any(|known| known.eq_ignore_ascii_case(end)))
}
