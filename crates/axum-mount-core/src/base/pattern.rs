//! Path patterns, validated once and spelled as browsers send them.

use std::{
    fmt::{self, Write},
    sync::Arc,
};

use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};

/// Axum's matcher panics on a path with more.
pub(crate) const MAX_CAPTURES: usize = 25;

/// What a browser encodes in a path, and the backslash, which it would turn into a slash.
pub(crate) const LITERAL: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'#')
    .add(b'<')
    .add(b'>')
    .add(b'?')
    .add(b'\\')
    .add(b'`')
    .add(b'{')
    .add(b'}');

/// All that RFC 3986 does not allow in a segment.
pub(crate) const VALUE: &AsciiSet =
    &LITERAL.add(b'%').add(b'/').add(b'[').add(b']').add(b'^').add(b'|');

/// The root is the pattern with no segments, and a trailing slash is an empty last segment.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Pattern {
    pub(crate) segments: Vec<Segment>,
}

/// Literal text, which a capture may follow: `posts`, `{id}` or `v{number}`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Segment {
    pub(crate) literal: Arc<str>,
    pub(crate) capture: Option<Capture>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Capture {
    pub(crate) name: Arc<str>,
    pub(crate) wildcard: bool,
}

#[derive(Debug)]
pub(crate) struct BadPattern {
    pub(crate) reason: &'static str,
    pub(crate) help: String,
}

fn bad<T>(reason: &'static str, help: impl Into<String>) -> Result<T, BadPattern> {
    Err(BadPattern { reason, help: help.into() })
}

impl Pattern {
    /// A route's path. The leading slash is optional, and a trailing one is significant.
    pub(crate) fn route(text: &str) -> Result<Self, BadPattern> {
        let text = text.strip_prefix('/').unwrap_or(text);
        if text.is_empty() {
            return Ok(Self::default());
        }
        let segments = text.split('/').map(Segment::parse).collect::<Result<Vec<_>, _>>()?;
        for segment in &segments[..segments.len() - 1] {
            if segment.is_empty() {
                return bad("it has a doubled slash", "remove one of the slashes");
            }
            if segment.is_wildcard() {
                return bad("a wildcard must come last", "end the path there, or drop the `*`");
            }
        }
        Ok(Self { segments })
    }

    /// A scope's prefix: `/blog`, `/blog/` and `blog` are the same.
    pub(crate) fn prefix(text: &str) -> Result<Self, BadPattern> {
        let mut pattern = Self::route(text)?;
        pattern.segments.pop_if(|last| last.is_empty());
        for segment in &pattern.segments {
            if segment.is_wildcard() {
                return bad(
                    "a prefix cannot hold a wildcard",
                    "remove it: a scope already owns every path below its prefix",
                );
            }
            if segment.capture.is_some() && !segment.literal.is_empty() {
                return bad(
                    "a capture in a prefix must be a whole segment",
                    "put a slash before the capture",
                );
            }
        }
        Ok(pattern)
    }

    pub(crate) fn join(&self, rest: &Self) -> Self {
        Self { segments: [&self.segments[..], &rest.segments].concat() }
    }

    /// A router's `path` below this prefix, as `Router::nest` joins the two.
    pub(crate) fn nest(&self, path: &str) -> String {
        match path {
            _ if self.is_root() => path.into(),
            "/" => self.to_string(),
            _ => format!("{self}{path}"),
        }
    }

    pub(crate) fn with(&self, segment: Segment) -> Self {
        self.join(&Self { segments: vec![segment] })
    }

    pub(crate) fn len(&self) -> usize {
        self.segments.len()
    }

    pub(crate) fn is_root(&self) -> bool {
        self.segments.is_empty()
    }

    /// Whether it is `prefix` or goes on from it, whatever the captures are called.
    pub(crate) fn is_below(&self, prefix: &Self) -> bool {
        let alike = |(a, b): (&Segment, &Segment)| {
            a.literal == b.literal && a.capture.is_some() == b.capture.is_some()
        };
        self.len() >= prefix.len() && self.segments.iter().zip(&prefix.segments).all(alike)
    }

    pub(crate) fn captures(&self) -> impl Iterator<Item = &str> + Clone {
        self.segments.iter().filter_map(|segment| Some(&*segment.capture.as_ref()?.name))
    }

    /// Each capture with its text in `path`, still encoded. `path` must fit the pattern.
    pub(crate) fn captures_in<'a>(
        &'a self,
        path: &'a str,
    ) -> impl Iterator<Item = (&'a str, &'a str)> + Clone {
        let mut rest = path;
        self.segments.iter().filter_map(move |segment| {
            let text = rest.get(1 + segment.literal.len()..)?;
            let Some(capture) = &segment.capture else {
                rest = text;
                return None;
            };
            let end = text.bytes().position(|byte| byte == b'/').filter(|_| !capture.wildcard);
            let value;
            (value, rest) = text.split_at(end.unwrap_or(text.len()));
            Some((&*capture.name, value))
        })
    }

    /// The pattern without its captures' names: two that are equal match the same requests.
    pub(crate) fn shape(&self) -> String {
        let room = self.segments.iter().map(|segment| segment.literal.len() + "/{*}".len());
        let mut shape = String::with_capacity(room.sum());
        for segment in &self.segments {
            shape.push('/');
            shape.push_str(&segment.literal);
            if let Some(capture) = &segment.capture {
                shape.push_str(if capture.wildcard { "{*}" } else { "{}" });
            }
        }
        shape
    }
}

impl Segment {
    /// `any_one` and `any_rest` let a scope match the paths below its prefix that have no route.
    pub(crate) fn any_one() -> Self {
        Self::capture("mount_segment", false)
    }

    pub(crate) fn any_rest() -> Self {
        Self::capture("mount_rest", true)
    }

    fn capture(name: &str, wildcard: bool) -> Self {
        Self { literal: Arc::default(), capture: Some(Capture { name: name.into(), wildcard }) }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.literal.is_empty() && self.capture.is_none()
    }

    pub(crate) fn is_wildcard(&self) -> bool {
        self.capture.as_ref().is_some_and(|capture| capture.wildcard)
    }

    fn parse(text: &str) -> Result<Self, BadPattern> {
        if let Some(name) = text.strip_prefix(':') {
            return bad("a segment starts with `:`", format!("write `{{{name}}}`"));
        }
        if let Some(name) = text.strip_prefix('*') {
            let name = if name.is_empty() { "rest" } else { name };
            return bad("a segment starts with `*`", format!("write `{{*{name}}}`"));
        }
        let mut literal = String::new();
        let mut capture = None;
        let mut rest = text;
        while let Some(c) = rest.chars().next() {
            let (piece, after) = rest.split_at(c.len_utf8());
            rest = after;
            match c {
                '{' | '}' if rest.starts_with(c) => rest = &rest[1..],
                '{' => {
                    capture = Some(Capture::parse(rest)?);
                    break;
                }
                '}' => return bad("a `}` closes nothing", "write `}}` for a literal brace"),
                '?' | '#' => {
                    return bad(
                        "it holds a query or a fragment",
                        "remove it, and read the query with an extractor",
                    );
                }
                _ => {}
            }
            literal.extend(utf8_percent_encode(piece, LITERAL));
        }
        if capture.is_none() && is_dots(&literal) {
            return bad("browsers never send a `.` or `..` segment", "remove that segment");
        }
        Ok(Self { literal: literal.into(), capture })
    }
}

impl Capture {
    /// `text` is the rest of a segment after its `{`.
    fn parse(text: &str) -> Result<Self, BadPattern> {
        let Some((inside, after)) = text.split_once('}') else {
            return bad("a `{` is never closed", "close it, or write `{{` for a literal brace");
        };
        if !after.is_empty() {
            return bad(
                "a capture must end its segment",
                "capture the whole segment, and split it in the handler",
            );
        }
        let name = inside.strip_prefix('*').unwrap_or(inside);
        if name.is_empty() || name.contains(['*', '{']) {
            return bad("a capture needs a plain name", "write it like `{id}` or `{*rest}`");
        }
        Ok(Self { name: name.into(), wildcard: name.len() < inside.len() })
    }
}

/// What is left of `path` after `segments`, if it starts with them.
#[inline]
pub(crate) fn strip<'a>(segments: &[Segment], path: &'a str) -> Option<&'a str> {
    segments.iter().try_fold(path, |rest, segment| {
        let rest = rest.strip_prefix('/')?.strip_prefix(&*segment.literal)?;
        let end = rest.bytes().position(|byte| byte == b'/').unwrap_or(rest.len());
        match &segment.capture {
            Some(capture) if capture.wildcard => Some(""),
            Some(_) => Some(&rest[end..]),
            None => (end == 0).then_some(rest),
        }
    })
}

/// Whether this encoded segment is `.` or `..`, which browsers remove from a path.
pub(crate) fn is_dots(segment: &str) -> bool {
    let decoded = || percent_decode_str(segment);
    segment.starts_with(['.', '%']) && (decoded().eq(*b".") || decoded().eq(*b".."))
}

/// Whether a value can be a path segment: it is not empty, `.` or `..`.
pub(crate) fn is_routable(value: &str) -> bool {
    !matches!(value, "" | "." | "..")
}

pub(crate) fn push_encoded(out: &mut String, value: &str) {
    out.extend(utf8_percent_encode(value, VALUE));
}

/// Formats segments in Axum's path syntax.
pub(crate) fn spell(segments: &[Segment]) -> impl fmt::Display {
    fmt::from_fn(move |f| {
        if segments.is_empty() {
            return f.write_char('/');
        }
        for segment in segments {
            write!(f, "/{}", segment.literal)?;
            if let Some(Capture { name, wildcard }) = &segment.capture {
                write!(f, "{{{}{name}}}", if *wildcard { "*" } else { "" })?;
            }
        }
        Ok(())
    })
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        spell(&self.segments).fmt(f)
    }
}
