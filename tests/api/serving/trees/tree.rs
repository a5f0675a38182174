//! A random tree of scopes, and odd paths into it.

use axum::http::Method;
use fastrand::Rng;

#[derive(Clone, Debug)]
pub(super) struct Node {
    pub(super) id: usize,
    pub(super) prefix: String,
    pub(super) kind: Kind,
    pub(super) guard: Guard,
    /// Whether the guard comes with a controller.
    pub(super) by_controller: bool,
    pub(super) has_layer: bool,
    pub(super) routes: Vec<(Method, &'static str)>,
    /// Those of a plain router that it mounts.
    pub(super) plain_routes: Vec<(Method, &'static str)>,
    pub(super) plain_fallback: bool,
    pub(super) children: Vec<Node>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Group,
    Mount,
    /// An application of its own, which is built and then mounted as a router.
    Built,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Guard {
    None,
    Everybody,
    /// Refuses unless the prefix's capture is `mine`.
    Others,
}

/// What may stand for a capture, or be slipped in anywhere.
const VALUES: [&str; 12] =
    ["mine", "mine", "mine", "other", "7", "a%2Fb", "caf%C3%A9", "%FF", "", ".", "..", "%2e%2E"];

pub(super) fn is_unlinkable(value: &str) -> bool {
    ["%FF", "", ".", "..", "%2e%2E"].contains(&value)
}

impl Node {
    pub(super) fn random(rng: &mut Rng) -> Self {
        Self { kind: Kind::Group, ..Self::below(rng, &mut 0, 0, true) }
    }

    fn below(rng: &mut Rng, count: &mut usize, depth: usize, may_fall_back: bool) -> Self {
        let id = std::mem::replace(count, *count + 1);
        let prefix = match if depth == 0 { 0 } else { rng.u8(1..5) } {
            0 => String::new(),
            1 => format!("/s{id}/{{c{id}}}"),
            2 => format!("/{{c{id}}}/s{id}"),
            _ => format!("/s{id}"),
        };
        // Axum cannot nest a fallback at a prefix that starts with a capture.
        let may_fall_back = may_fall_back && !prefix.starts_with("/{");
        let guard = match rng.u8(..6) {
            0 if depth > 0 => Guard::Everybody,
            1 | 2 if prefix.contains('{') => Guard::Others,
            _ => Guard::None,
        };
        let mut some_of = |paths: &[&'static str], most: u8| {
            let wanted = rng.u8(..=most) > 0;
            let chosen = paths.iter().filter_map(|&path| {
                let method = rng.choice([Some(Method::GET), Some(Method::POST), None]).flatten();
                Some((method.filter(|_| wanted)?, path))
            });
            Vec::from_iter(chosen)
        };
        let routes = some_of(&["/", "/r", "/r/{id}"], 2);
        let plain_routes = match routes.is_empty() {
            true => some_of(&["/", "/{x}", "/{x}/{y}", "/q/{*rest}"], 3),
            false => some_of(&["/q", "/q/{x}"], 1),
        };
        let children = rng.usize(usize::from(depth == 0)..=3 - depth);
        Self {
            id,
            prefix,
            kind: rng.choice([Kind::Group, Kind::Mount, Kind::Mount, Kind::Built]).unwrap(),
            guard,
            by_controller: rng.bool(),
            has_layer: rng.bool(),
            plain_fallback: may_fall_back && !plain_routes.is_empty() && rng.u8(..3) == 0,
            routes,
            plain_routes,
            children: Vec::from_iter(
                (0..children).map(|_| Self::below(rng, count, depth + 1, may_fall_back)),
            ),
        }
    }

    /// A path that leads some way down the tree, and may go astray.
    pub(super) fn random_path(&self, rng: &mut Rng) -> String {
        let (mut node, mut pattern) = (self, String::new());
        while !node.children.is_empty() && rng.u8(..4) > 0 {
            node = &node.children[rng.usize(..node.children.len())];
            pattern += &node.prefix;
        }
        pattern += rng
            .choice(["", "/", "/r", "/r/{}", "/q", "/q/{}", "/q/{}/{}", "/{}", "/{}/{}"])
            .unwrap();
        let mut value = || VALUES[rng.usize(..VALUES.len())];
        let filled =
            pattern.split('/').map(|text| if text.starts_with('{') { value() } else { text });
        let mut segments = Vec::from_iter(filled);
        if rng.u8(..6) == 0 {
            segments.insert(rng.usize(1..=segments.len()), rng.choice(VALUES).unwrap());
        }
        Some(segments.join("/")).filter(|path| !path.is_empty()).unwrap_or("/".into())
    }

    /// The scopes whose prefixes the path is below, each with its capture, and what is left of it.
    pub(super) fn walk<'a>(&self, path: &'a str) -> (Vec<(&Self, Option<&'a str>)>, Vec<&'a str>) {
        let (mut way, mut rest) = (vec![(self, None)], Vec::from_iter(path.split('/').skip(1)));
        loop {
            let fitting = way[way.len() - 1].0.children.iter().filter_map(|child| {
                let pattern = Vec::from_iter(child.prefix.split('/').skip(1));
                let pairs = pattern.iter().zip(rest.get(..pattern.len())?);
                let capture =
                    pairs.clone().find(|(own, _)| own.starts_with('{')).map(|(_, text)| *text);
                // A capture may be empty anywhere but at the very end.
                let ends_empty = rest.len() == pattern.len() && rest.last() == Some(&"");
                let fits = pairs.clone().all(|(own, text)| own.starts_with('{') || own == text);
                (fits && !ends_empty).then_some((child, capture, pattern.len()))
            });
            let best = fitting.min_by_key(|(child, ..)| child.prefix.starts_with("/{"));
            let Some((child, capture, len)) = best else { return (way, rest) };
            way.push((child, capture));
            rest.drain(..len);
        }
    }
}
