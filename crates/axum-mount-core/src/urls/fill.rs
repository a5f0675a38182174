//! The values that go into a template's holes.

use super::target::Extras;
use crate::{
    base::{
        UrlError,
        pattern::{Capture, is_routable, push_encoded},
    },
    site::{Hole, LinkTemplate},
};

#[inline]
pub(super) fn given<'a>(extras: &'a Extras, hole: &Hole) -> Option<&'a str> {
    extras.params.iter().rfind(|param| param.name == *hole.capture.name)?.value.as_deref()
}

/// A parameter that fills nothing in is most likely a typing mistake.
#[inline]
pub(super) fn check_params<'a>(
    extras: &Extras,
    known: impl Iterator<Item = &'a str> + Clone,
) -> Result<(), UrlError> {
    let mut filling = extras.params.iter().filter(|param| param.value.is_some());
    match filling.find(|param| known.clone().all(|name| name != param.name)) {
        Some(param) => Err(UrlError::new(format!(
            "the target has no capture `{}` to fill in; it has [{}]",
            param.name,
            Vec::from_iter(known).join(", ")
        ))),
        None => Ok(()),
    }
}

/// Whether a value needs no encoding, and cannot be taken for anything else.
#[inline]
pub(super) fn is_plain(value: &str) -> bool {
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_');
    !value.is_empty() && value.bytes().all(is_plain)
}

#[inline]
pub(super) fn write_value(
    out: &mut String,
    capture: &Capture,
    value: &str,
) -> Result<(), UrlError> {
    if is_plain(value) {
        out.push_str(value);
        return Ok(());
    }
    write_encoded(out, capture, value)
}

fn write_encoded(out: &mut String, capture: &Capture, value: &str) -> Result<(), UrlError> {
    // A wildcard keeps its slashes, and may end in one.
    let splits = |c| capture.wildcard && c == '/';
    if !value.strip_suffix(splits).unwrap_or(value).split(splits).all(is_routable) {
        let name = &capture.name;
        return Err(UrlError::new(format!(
            "{value:?} cannot be the value of `{name}`: it would change the path"
        )));
    }
    for (at, piece) in value.split(splits).enumerate() {
        out.push_str(if at > 0 { "/" } else { "" });
        push_encoded(out, piece);
    }
    Ok(())
}

/// Whether a value in `path`, which is `template` filled in, spells the text of another path.
#[inline]
pub(super) fn could_lead_elsewhere(template: &LinkTemplate, path: &str) -> bool {
    template.holes.iter().any(|hole| {
        hole.rivals.as_ref().is_some_and(|rivals| {
            let mut slashes = path.bytes().enumerate().filter(|&(_, byte)| byte == b'/');
            slashes.nth(hole.segment).is_some_and(|(at, _)| rivals.could_take(&path[at + 1..]))
        })
    })
}
