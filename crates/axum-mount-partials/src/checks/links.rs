//! Whether a link, or an asset, leads anywhere from one place.

use axum_mount_core::internal::{Captured, Inspection, NoRoute, Place, Reached, without_paths};

use super::{
    facts::{Destination, Link},
    fault::Fault,
};
#[cfg(feature = "assets")]
use crate::assets::listing;

pub(super) fn follow(app: Inspection<'_>, link: &Link, mut place: Place) -> Result<(), Fault> {
    for name in link.within {
        place = app.within(place, name).ok_or(Fault::ScopeName(name, place))?;
    }
    let (route, unknown) = match link.to {
        Destination::Text(text) if text.starts_with('/') => {
            find_path(app, text.split(['?', '#']).next().unwrap_or(text), place)?;
            return fill(&app.mount_captures(place), link);
        }
        Destination::Text(name) => (app.named_route(place, name), Fault::RouteName(name, place)),
        Destination::Typed(key) => {
            let Some((key, name)) = key() else { return Ok(()) };
            (app.typed_route(place, key), Fault::TypedPath(without_paths(name)))
        }
    };
    match route {
        Ok(captures) => fill(&captures, link),
        Err(NoRoute::Unknown) => Err(unknown),
        Err(NoRoute::Unclear(why)) if link.params.is_some_and(<[_]>::is_empty) => {
            Err(Fault::UnclearTarget(why.to_string()))
        }
        // A parameter's value may pick an optional prefix, and so one of the routes.
        Err(NoRoute::Unclear(_)) => Ok(()),
    }
}

fn fill(captures: &Captured<'_>, link: &Link) -> Result<(), Fault> {
    let Some(given) = link.params else { return Ok(()) };
    if let Some(name) = given.iter().find(|name| !captures.known.contains(name)) {
        let known = captures.known.iter().map(ToString::to_string).collect();
        return Err(Fault::UnknownCapture { name, pattern: captures.pattern(), known });
    }
    match captures.required.iter().find(|name| !given.contains(name)) {
        Some(&name) => {
            Err(Fault::UnfilledCapture { name: name.into(), pattern: captures.pattern() })
        }
        None => Ok(()),
    }
}

fn find_path(app: Inspection<'_>, path: &'static str, place: Place) -> Result<(), Fault> {
    let fault = Fault::Path(path, place);
    match app.reach(place, path) {
        Reached::Nothing | Reached::Host if is_folder(app, path, place) => Ok(()),
        Reached::Nothing => Err(fault),
        Reached::Host if fault.nearest(app).is_some_and(|it| it.is_one_slip_away) => Err(fault),
        Reached::Service { place, rest } => {
            let Err(files) = listing::find_served(app, place, &rest) else { return Ok(()) };
            if rest.is_empty() || files.iter().any(|file| is_below(file, &rest)) {
                return Ok(());
            }
            let folder = path.strip_suffix(&rest).unwrap_or("/");
            let files = files.iter().map(|file| format!("{folder}{file}")).collect();
            Err(Fault::File { path, files })
        }
        Reached::Route | Reached::Host => Ok(()),
    }
}

/// Whether there are routes below `path`, so that a template or a script may add the rest of one.
fn is_folder(app: Inspection<'_>, path: &str, place: Place) -> bool {
    // Its last segment must be spelt out by a route, as any text would fit a capture.
    let (parent, _) = path.trim_end_matches('/').rsplit_once('/').unwrap_or_default();
    app.paths(place, parent).iter().any(|route| is_below(route, path))
}

fn is_below(path: &str, folder: &str) -> bool {
    path.strip_prefix(folder.trim_end_matches('/')).is_some_and(|rest| rest.starts_with('/'))
}

pub(super) fn find_asset(
    app: Inspection<'_>,
    file: &'static str,
    place: Place,
) -> Result<(), Fault> {
    listing::find_linked(app, place, file).map_err(|files| Fault::Asset { file, files })
}

/// With no assets, `view.asset` does not compile and every service is somebody else's.
#[cfg(not(feature = "assets"))]
mod listing {
    pub(super) use find_linked as find_served;

    use super::{Inspection, Place};

    pub(super) fn find_linked(_: Inspection<'_>, _: Place, _: &str) -> Result<(), Vec<String>> {
        Ok(())
    }
}
