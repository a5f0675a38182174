//! Making each served document once, when the application is built.

use axum::{
    body::Bytes,
    http::{Method, StatusCode, Uri},
};
use axum_mount_core::{Error, Note, Problem, RouteInfo, Scope, Urls};

use super::Docs;
use crate::view::error;
use crate::{
    catalog::{Catalog, description_of, hidden_by},
    compose::{Selection, compose, scopes_named, to_json},
};

/// What one route of [`Docs`] serves.
pub(super) struct Prepared {
    /// One edition for each version. The last edition is for a request that names no version.
    pub(super) editions: Vec<Edition>,
    /// The number of segments in the route's path.
    pub(super) depth: usize,
}

pub(super) struct Edition {
    pub(super) version: Option<String>,
    pub(super) title: String,
    pub(super) json: Bytes,
}

pub(crate) fn prepare(catalog: &Catalog<'_>) -> Vec<Problem> {
    let mut problems = Vec::new();
    let base_path = catalog.table.base_path();
    for &route in &catalog.routes {
        let Some(note) = route.scope().own_notes::<Docs>().next() else { continue };
        let selection = match select(catalog, route, &note) {
            Ok(selection) => selection,
            Err(problem) => {
                problems.push(problem);
                continue;
            }
        };
        let versions = selection.versions(catalog).into_iter().map(Some).chain([None]);
        let editions = versions.map(|version| {
            let composed = compose(catalog, &selection.in_version(version), base_path);
            problems.extend(composed.problems);
            Edition {
                version: version.map(Into::into),
                title: composed.document["info"]["title"].as_str().unwrap_or_default().into(),
                json: to_json(&composed.document).into(),
            }
        });
        let depth = route.path.trim_end_matches('/').matches('/').count();
        let prepared = Prepared { editions: editions.collect(), depth };
        route.scope().cached(|| Some(prepared));
    }
    problems
}

/// The scopes whose components clash, and which each have a served document without the other scope. No
/// document can contain both, so documents that are not served leave these scopes out.
pub(crate) fn kept_apart<'a>(catalog: &Catalog<'a>) -> Vec<Scope<'a>> {
    let served = catalog.routes.iter().filter_map(|&route| {
        select(catalog, route, &route.scope().own_notes::<Docs>().next()?).ok()
    });
    let served = Vec::from_iter(served);
    let own_document = |scope, other| {
        let mut all = served.iter();
        all.find(|it| it.shows(scope) && !it.shows(other)).map(Selection::scopes)
    };
    let (whole, mut apart) = (Selection::of(catalog.root), Vec::new());
    let versions = whole.versions(catalog).into_iter().map(Some).chain([None]);
    for version in versions.filter(|_| !served.is_empty()) {
        for [first, second] in compose(catalog, &whole.in_version(version), "").clashes {
            if let Some((first, second)) =
                own_document(first, second).zip(own_document(second, first))
            {
                apart.extend(first.iter().chain(second));
            }
        }
    }
    apart
}

fn select<'a>(
    catalog: &Catalog<'a>,
    route: &'a RouteInfo,
    note: &Note<'a, Docs>,
) -> Result<Selection<'a>, Problem> {
    let selection = match &note.value.scope {
        Some(name) => scopes_named(route.scope(), name).ok_or_else(|| {
            let what =
                format!("the document of `{name}` is to be served, and no scope has that name");
            error(&note.place(), what, "name a mount, a version, or a group that has a `.name(..)`")
        })?,
        None => {
            let has_any =
                |&scope: &Scope<'a>| catalog.entries.iter().any(|it| it.scope.is_within(scope));
            let nearest = route.scope().ancestors().find(has_any).unwrap_or(catalog.root);
            // A version may be declared in several scopes, which share its name. Select all of them.
            let parts = nearest
                .version()
                .filter(|_| nearest.name().is_some() && hidden_by(nearest).is_none());
            let whole = parts.and_then(|version| scopes_named(nearest.parent()?, version));
            whole
                .filter(|whole| whole.scopes().contains(&nearest))
                .unwrap_or(Selection::of(nearest))
        }
    };
    let mut hidden = selection.scopes().iter().filter_map(|&scope| hidden_by(scope));
    if hidden.any(|hidden| !is_guarded(route, hidden)) {
        return Err(error(
            &note.place(),
            "the document of a hidden scope would be served openly",
            "put it behind a guard of that scope, and say with `describe_guard` that it enforces a scheme, or refuses with 401 or 403",
        ));
    }
    Ok(selection)
}

/// Whether a described guard protects the route. A filter or layer with no description does not count,
/// because it may be only a logger.
fn is_guarded<'a>(route: &'a RouteInfo, hidden: Scope<'a>) -> bool {
    route.steps(&Method::GET).any(|step| {
        description_of(step, route.scope()).is_some_and(|Note { value: guard, .. }| {
            let denies = guard.refusals.iter().any(|(status, _)| {
                matches!(*status, StatusCode::UNAUTHORIZED | StatusCode::FORBIDDEN)
            });
            !guard.schemes.is_empty() || (denies && step.scope().is_within(hidden))
        })
    })
}

impl Prepared {
    pub(super) fn of(urls: &Urls) -> Result<&Self, Error> {
        let prepared = urls.scope().cached(|| None::<Self>).as_ref();
        prepared.ok_or_else(|| Error::other("the build made no document"))
    }

    /// The edition that the `version` query parameter selects.
    pub(super) fn edition(&self, uri: &Uri) -> Result<&Edition, Error> {
        let mut query = form_urlencoded::parse(uri.query().unwrap_or_default().as_bytes());
        let asked = query.find(|(key, _)| key == "version").map(|(_, version)| version);
        let edition = self.editions.iter().find(|it| it.version.as_deref() == asked.as_deref());
        edition.ok_or_else(|| {
            let detail = match Vec::from_iter(self.versions()).join(", ") {
                known if known.is_empty() => "there is one document, which takes no version".into(),
                known => format!("unknown API version; the versions are {known}"),
            };
            Error::new(StatusCode::NOT_FOUND).with_detail(detail)
        })
    }

    pub(super) fn versions(&self) -> impl Iterator<Item = &str> {
        self.editions.iter().filter_map(|edition| edition.version.as_deref())
    }
}
