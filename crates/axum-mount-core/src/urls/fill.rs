//! The values that go into a template's holes.

use crate::base::UrlErrorKind;
use crate::{
    base::{
        UrlError,
        pattern::{Capture, is_routable, push_encoded},
    },
    site::{Hole, LinkTemplate, Param},
};

/// A path that is being written.
pub(super) struct PathSoFar {
    /// The offset at which the application's path starts, after the base path and any outer `nest`.
    pub(super) start: usize,
    /// Whether a capture's value equals a literal segment of another route. The matcher must then
    /// confirm that the path reaches the intended route.
    pub(super) has_rival: bool,
}

impl PathSoFar {
    /// `rest` starts with the segment in which `hole` has been filled.
    #[inline]
    pub(super) fn note(&mut self, hole: &Hole, rest: &[u8]) {
        self.has_rival |= hole.rivals.as_ref().is_some_and(|rivals| rivals.could_take(rest));
    }
}

#[inline]
pub(super) fn fill(
    out: &mut String,
    template: &LinkTemplate,
    path: &mut PathSoFar,
    mut write: impl FnMut(&mut String, usize, &Hole) -> Result<(), UrlError>,
) -> Result<(), UrlError> {
    for (at, hole) in template.holes.iter().enumerate() {
        out.push_str(&hole.before);
        let segment = out.len() - hole.literal_len;
        write(out, at, hole)?;
        path.note(hole, &out.as_bytes()[segment..]);
    }
    push(out, &template.end);
    Ok(())
}

/// Whether `param` names the hole's capture. For short names a byte loop is faster than `memcmp`.
#[inline]
pub(super) fn fills(param: &Param, hole: &Hole) -> bool {
    param.name.len() == hole.capture.name.len() && param.name.bytes().eq(hole.capture.name.bytes())
}

#[inline]
pub(super) fn given<'a>(params: &'a [Param], hole: &Hole) -> Option<&'a str> {
    params.iter().rfind(|param| fills(param, hole))?.value.as_deref()
}

/// Rejects a parameter that matches no capture, since that is most likely a typo.
#[inline]
pub(super) fn check_params<'a>(
    params: &[Param],
    known: impl Iterator<Item = &'a str> + Clone,
) -> Result<(), UrlError> {
    let mut filling = params.iter().filter(|param| param.value.is_some());
    match filling.find(|param| known.clone().all(|name| name != param.name)) {
        Some(param) => Err(UrlError::new(
            UrlErrorKind::UnknownCapture,
            format!(
                "the target has no capture `{}` to fill in; it has [{}]",
                param.name,
                Vec::from_iter(known).join(", ")
            ),
        )),
        None => Ok(()),
    }
}

#[inline]
pub(super) fn is_unreserved(byte: u8) -> bool {
    static TABLE: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0u8);
        while byte < 128 {
            table[byte as usize] =
                byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'.' | b'_' | b'~');
            byte += 1;
        }
        table
    };
    TABLE[usize::from(byte)]
}

#[inline]
pub(super) fn write_value(
    out: &mut String,
    capture: &Capture,
    value: &str,
) -> Result<(), UrlError> {
    if value.bytes().all(is_unreserved) && is_routable(value) {
        out.push_str(value);
        return Ok(());
    }
    write_encoded(out, capture, value)
}

#[cold]
fn write_encoded(out: &mut String, capture: &Capture, value: &str) -> Result<(), UrlError> {
    // A wildcard keeps its slashes, and may end in one.
    let splits = |c| capture.wildcard && c == '/';
    if !value.strip_suffix(splits).unwrap_or(value).split(splits).all(is_routable) {
        let name = &capture.name;
        return Err(UrlError::new(
            UrlErrorKind::InvalidValue,
            format!("{value:?} cannot be the value of `{name}`: it would change the path"),
        ));
    }
    for (at, piece) in value.split(splits).enumerate() {
        out.push_str(if at > 0 { "/" } else { "" });
        push_encoded(out, piece);
    }
    Ok(())
}

/// Appends `text`. It is usually empty, and the check saves a call to `memcpy`.
#[inline]
pub(super) fn push(out: &mut String, text: &str) {
    if !text.is_empty() {
        out.push_str(text);
    }
}

#[cold]
pub(super) fn unfilled(hole: &Hole) -> UrlError {
    let name = &hole.capture.name;
    UrlError::new(
        UrlErrorKind::MissingCapture,
        format!("the capture `{name}` has no value; give it one with `.param(\"{name}\", ..)`"),
    )
}
