//! Checking that a link or an asset resolves from a given scope.

use axum_mount_core::internal::{Captured, LinkOrigin, Reached, without_paths};

use super::unmet::UnmetNeed;
#[cfg(feature = "assets")]
use crate::assets::listing;
use crate::facts::{Destination, Link};

pub(super) fn follow<'a>(link: &Link, mut origin: LinkOrigin<'a>) -> Result<(), UnmetNeed<'a>> {
    for name in link.within {
        origin = origin.within(name).ok_or(UnmetNeed::ScopeName(name, origin))?;
    }
    let (route, unknown) = match link.to {
        Destination::Text(text) if text.starts_with('/') => {
            let (path, mut captures) =
                (text.split(['?', '#']).next().unwrap_or(text), origin.mount_captures());
            find_path(path, origin)?;
            if let Reached::Route(routed) = origin.reach(path) {
                captures.path = routed;
            }
            return fill(&captures, link).and_then(|()| send(&captures, link, origin));
        }
        Destination::Text(name) => (origin.named_route(name), UnmetNeed::RouteName(name, origin)),
        Destination::Typed(key) => {
            let Some((key, name)) = key() else { return Ok(()) };
            (origin.typed_route(key), UnmetNeed::TypedPath(without_paths(name)))
        }
    };
    match route {
        Some(Ok(captures)) => fill(&captures, link).and_then(|()| send(&captures, link, origin)),
        None => Err(unknown),
        Some(Err(why)) if link.params.is_some_and(<[_]>::is_empty) => {
            Err(UnmetNeed::UnclearTarget(why.to_string()))
        }
        // The target is ambiguous, but a parameter's value may select an optional prefix, and so a route.
        Some(Err(_)) => Ok(()),
    }
}

fn fill<'a>(captures: &Captured<'_>, link: &Link) -> Result<(), UnmetNeed<'a>> {
    let Some(given) = link.params else { return Ok(()) };
    if let Some(name) = given.iter().find(|name| !captures.known.contains(name)) {
        let known = captures.known.iter().map(ToString::to_string).collect();
        return Err(UnmetNeed::UnknownCapture { name, pattern: captures.pattern(), known });
    }
    match captures.required.iter().find(|name| !given.contains(name)) {
        Some(&name) => {
            Err(UnmetNeed::UnfilledCapture { name: name.into(), pattern: captures.pattern() })
        }
        None => Ok(()),
    }
}

fn send<'a>(
    target: &Captured<'_>,
    link: &Link,
    origin: LinkOrigin<'a>,
) -> Result<(), UnmetNeed<'a>> {
    let Some((path, method)) = target.path.zip(link.method) else { return Ok(()) };
    match origin.overrides_to(path, &method.parse().unwrap_or_default()) {
        None => Err(UnmetNeed::Method(method)),
        Some(false) if !matches!(method, "GET" | "POST") => Err(UnmetNeed::NoOverride(method)),
        Some(_) => Ok(()),
    }
}

fn find_path<'a>(path: &'static str, origin: LinkOrigin<'a>) -> Result<(), UnmetNeed<'a>> {
    let unmet = UnmetNeed::Path(path, origin);
    match origin.reach(path) {
        Reached::Nothing | Reached::Host if is_folder(path, origin) => Ok(()),
        Reached::Nothing => Err(unmet),
        Reached::Host if unmet.nearest().is_some_and(|it| it.is_one_slip_away) => Err(unmet),
        Reached::Service { origin, rest } => {
            let Err(files) = listing::find_served(origin, &rest) else { return Ok(()) };
            if rest.is_empty() || files.iter().any(|file| is_below(file, &rest)) {
                return Ok(());
            }
            let folder = path.strip_suffix(&rest).unwrap_or("/");
            let files = files.iter().map(|file| format!("{folder}{file}")).collect();
            Err(UnmetNeed::File { path, files })
        }
        Reached::Route(_) | Reached::Host => Ok(()),
    }
}

/// Whether there are routes below `path`. If so, a template or a script may append the rest of the path.
fn is_folder(path: &str, origin: LinkOrigin<'_>) -> bool {
    // A route must have the last segment of `path` as a literal, because a capture would match any text.
    let (parent, _) = path.trim_end_matches('/').rsplit_once('/').unwrap_or_default();
    origin.paths(parent).iter().any(|route| is_below(route, path))
}

fn is_below(path: &str, folder: &str) -> bool {
    path.strip_prefix(folder.trim_end_matches('/')).is_some_and(|rest| rest.starts_with('/'))
}

pub(super) fn find_asset<'a>(
    file: &'static str,
    origin: LinkOrigin<'a>,
) -> Result<(), UnmetNeed<'a>> {
    listing::find_linked(origin, file).map_err(|files| UnmetNeed::Asset { file, files })
}

/// Without the `assets` feature, `view.asset` does not compile and no service serves assets, so these
/// checks always pass.
#[cfg(not(feature = "assets"))]
mod listing {
    pub(super) use find_linked as find_served;

    use super::LinkOrigin;

    pub(super) fn find_linked(_: LinkOrigin<'_>, _: &str) -> Result<(), Vec<String>> {
        Ok(())
    }
}
