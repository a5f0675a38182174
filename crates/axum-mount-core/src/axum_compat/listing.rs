//! Reading a router's paths and methods from its `Debug` output.
//!
//! Axum has no other way to list them. The format is the same from Axum 0.8.0 to 0.8.9. Without
//! the parts that are not read, it is:
//!
//! ```text
//! routes: {RouteId(1): MethodRouter(MethodRouter { get: BoxedHandler, head: None, ..,
//!     fallback: Default(Route), allow_header: Bytes(b"GET,HEAD") }), RouteId(2): Route(Route)},
//! node: Node { paths: {RouteId(1): "/posts", RouteId(2): "/file"} }, .., default_fallback: true
//! ```

use axum::{Router, http::Method};
use rustc_hash::FxHashMap;

/// The paths and methods of a router, and whether it has a fallback.
pub(crate) struct Listing {
    /// Sorted by their text.
    pub(crate) paths: Vec<ListedPath>,
    pub(crate) has_fallback: bool,
    matcher: matchit::Router<usize>,
}

pub(crate) struct ListedPath {
    /// The path in Axum's syntax. Our own `Pattern` may reject it.
    pub(crate) text: String,
    pub(crate) methods: Vec<Method>,
    pub(crate) other_methods: OtherMethods,
}

/// What answers the methods that a path has no handler for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum OtherMethods {
    /// Axum's own 405.
    Refused,
    /// A fallback, to whose response Axum adds `Allow`.
    Fallback,
    /// A handler that was given to `any`.
    Any,
    /// The path belongs to a service.
    Service,
}

const METHODS: [(&str, Method); 9] = [
    ("get", Method::GET),
    ("head", Method::HEAD),
    ("post", Method::POST),
    ("put", Method::PUT),
    ("patch", Method::PATCH),
    ("delete", Method::DELETE),
    ("options", Method::OPTIONS),
    ("trace", Method::TRACE),
    ("connect", Method::CONNECT),
];

impl Listing {
    /// The result is `None` if the output does not have the format above.
    pub(crate) fn read<S>(router: &Router<S>) -> Option<Self> {
        let text = format!("{router:?}");
        // The fallbacks have a list of their own, which comes second.
        let (endpoints, mut rest) = text.split_once("paths: {")?;
        let endpoints = endpoints.split("RouteId(").skip(1).map(|entry| entry.split_once("): "));
        let mut endpoints = endpoints.collect::<Option<FxHashMap<_, _>>>()?;

        let mut paths = Vec::new();
        while let Some(entry) = rest.strip_prefix("RouteId(") {
            let (id, quoted) = entry.split_once("): \"")?;
            let (text, after) = unquote(quoted)?;
            paths.push(ListedPath::read(text, endpoints.remove(id)?)?);
            rest = after.strip_prefix(", ").unwrap_or(after);
        }
        if !endpoints.is_empty() {
            return None;
        }
        paths.sort_by(|a, b| a.text.cmp(&b.text));

        let mut matcher = matchit::Router::new();
        for (index, path) in paths.iter().enumerate() {
            matcher.insert(&path.text, index).ok()?;
        }
        let has_fallback = rest.rsplit_once("default_fallback: ")?.1.starts_with("false");
        Some(Self { paths, has_fallback, matcher })
    }

    /// The index of the path that the router matches for a request to `path`.
    pub(crate) fn find(&self, path: &str) -> Option<usize> {
        self.matcher.at(path).ok().map(|found| *found.value)
    }
}

impl ListedPath {
    fn read(text: String, endpoint: &str) -> Option<Self> {
        if endpoint.starts_with("Route(") {
            return Some(Self { text, methods: Vec::new(), other_methods: OtherMethods::Service });
        }
        let field = |name: &str| Some(endpoint.split_once(&format!(" {name}: "))?.1);
        let mut methods = Vec::new();
        for (name, method) in METHODS {
            if !field(name)?.starts_with("None") {
                methods.push(method);
            }
        }
        let other_methods = if field("fallback")?.starts_with("Default") {
            OtherMethods::Refused
        } else if field("allow_header")?.starts_with("Skip") {
            OtherMethods::Any
        } else {
            OtherMethods::Fallback
        };
        Some(Self { text, methods, other_methods })
    }

    pub(crate) fn takes_any_method(&self) -> bool {
        matches!(self.other_methods, OtherMethods::Any | OtherMethods::Service)
    }
}

/// Undoes the escapes of `Debug` up to the closing quote, and returns what follows the quote too.
fn unquote(quoted: &str) -> Option<(String, &str)> {
    let (mut text, mut rest) = (String::new(), quoted.chars());
    loop {
        text.push(match rest.next()? {
            '"' => return Some((text, rest.as_str())),
            '\\' => match rest.next()? {
                '0' => '\0',
                'n' => '\n',
                'r' => '\r',
                't' => '\t',
                'u' => {
                    let (digits, after) = rest.as_str().strip_prefix('{')?.split_once('}')?;
                    rest = after.chars();
                    char::from_u32(u32::from_str_radix(digits, 16).ok()?)?
                }
                escaped => escaped,
            },
            plain => plain,
        });
    }
}
