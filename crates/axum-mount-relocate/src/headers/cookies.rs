//! Keeping an application's cookies apart from the host's, and from those of its other mounts.

use std::collections::HashSet;

use axum::http::{
    HeaderMap,
    header::{COOKIE, SET_COOKIE},
};

use super::change_each;
use crate::prefix::Prefix;

/// Puts the prefix in front of each cookie's `Path`.
///
/// A cookie without `Path` applies to the folder of the request's path, so it usually needs no change.
/// The exception is a request for the prefix without a trailing slash (`at_bare_prefix`): the folder of
/// `/wiki` is `/`.
pub(crate) fn confine(headers: &mut HeaderMap, prefix: &Prefix, at_bare_prefix: bool) {
    change_each(headers, SET_COOKIE, |cookie| {
        // Browsers refuse such a cookie with any path but `/`.
        if cookie.get(..7).is_some_and(|start| start.eq_ignore_ascii_case(b"__Host-")) {
            return None;
        }
        let mut pieces = cookie.split(|&byte| byte == b';');
        let (mut confined, mut has_path) = (pieces.next()?.to_vec(), false);
        for attribute in pieces {
            confined.push(b';');
            match split_pair(attribute) {
                (name, path @ [b'/', ..]) if name.eq_ignore_ascii_case(b"path") => {
                    let (start, rest) = match prefix.is_root(path) {
                        // `/wiki/` would not cover `/wiki`.
                        true => (prefix.path(), &b""[..]),
                        false => (prefix.change_for(path).map_or("", |(_, start)| start), path),
                    };
                    let before = attribute.trim_ascii_end().len() - path.len();
                    confined.extend([&attribute[..before], start.as_bytes(), rest].concat());
                    has_path = true;
                }
                _ => confined.extend(attribute),
            }
        }
        if at_bare_prefix && !has_path {
            confined.extend([b"; Path=", prefix.path().as_bytes()].concat());
        }
        Some(confined)
    });
}

/// Keeps only the first cookie of each name.
///
/// Where the host and the application each have a cookie `id`, browsers send the application's
/// first, as its path is longer. Most libraries would read the last.
pub(crate) fn drop_shadowed(headers: &mut HeaderMap) {
    let lines = headers.get_all(COOKIE).iter();
    let cookies = lines.flat_map(|line| line.as_bytes().split(|&byte| byte == b';'));
    let cookies = cookies.map(<[u8]>::trim_ascii).filter(|cookie| !cookie.is_empty());
    let (mut names, mut any_shadowed) = (HashSet::new(), false);
    let kept = Vec::from_iter(cookies.filter(|cookie| {
        let is_first = names.insert(split_pair(cookie).0);
        any_shadowed |= !is_first;
        is_first
    }));
    if any_shadowed && let Ok(line) = kept.join(&b"; "[..]).try_into() {
        headers.insert(COOKIE, line);
    }
}

fn split_pair(pair: &[u8]) -> (&[u8], &[u8]) {
    let mut halves = pair.splitn(2, |&byte| byte == b'=').map(<[u8]>::trim_ascii);
    (halves.next().unwrap_or_default(), halves.next().unwrap_or_default())
}
