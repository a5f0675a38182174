//! What `build` asks of assets. For the check of templates, an error lists all the files.

use std::{panic::Location, sync::Arc};

use axum_mount_core::internal::{
    Check, Finding, Inspection, Item, Mistake, Place, Precedence, Rule,
};

use super::{links::Sets, names::index_of, set::Set};

/// The value of the scope that serves a set of assets.
struct Served(Arc<Set>, &'static Location<'static>);

#[track_caller]
pub(super) fn served(set: &Arc<Set>) -> Item {
    Item::Rule(Rule::constant(Precedence::Set, Served(set.clone(), Location::caller())))
}

inventory::submit!(Check(skipped_links));

fn skipped_links(app: Inspection<'_>) -> Vec<Finding> {
    const LISTED: usize = 5;
    let finding = |place| {
        let Served(set, at) = app.value(place)?;
        let links = Some(&set.store.skipped_links).filter(|links| !links.is_empty())?;
        let mut names = Vec::from_iter(links.iter().take(LISTED).map(|name| format!("`{name}`")));
        names.extend((links.len() > LISTED).then(|| format!("and {} more", links.len() - LISTED)));
        let mistake = Mistake::new(
            format!("links that lead out of the folder are not served: {}", names.join(", ")),
            "copy the files into it, or ask for `insecure_follow_links`".to_owned(),
        );
        Some(Finding { mistake, who: "the assets".into(), place, file: at.file(), line: at.line() })
    };
    app.scopes().filter_map(finding).collect()
}

/// Whether `view.asset(file)` would work.
pub(crate) fn find_linked(
    app: Inspection<'_>,
    place: Place,
    file: &str,
) -> Result<(), Vec<String>> {
    let Some(sets) = app.value_here::<Sets>(place) else { return Err(Vec::new()) };
    match sets.resolve(file) {
        Some(_) => Ok(()),
        None => {
            Err(sets.0.iter().flat_map(|it| it.set.store.fingerprints.keys().cloned()).collect())
        }
    }
}

/// Whether the service at `place` may have `path`. Any that does not serve assets may.
pub(crate) fn find_served(
    app: Inspection<'_>,
    place: Place,
    path: &str,
) -> Result<(), Vec<String>> {
    let Some(Served(set, _)) = app.value(place) else { return Ok(()) };
    let (files, name) = (&set.store.fingerprints, path.trim_start_matches('/'));
    match files.contains_key(name) || files.contains_key(&index_of(name)) || set.may_be_a_page(name)
    {
        true => Ok(()),
        false => Err(files.keys().cloned().collect()),
    }
}
