//! The checks that `build` runs on assets. If a template's file is not found, the `Err` lists all the
//! files, so that the problem can suggest a name.

use std::sync::Arc;

use axum_mount_core::{
    Problem, RouteTable,
    internal::{Item, LinkOrigin},
};

use super::{links::Sets, names::index_of, set::Set};

/// The note on the scope that serves a set of assets.
struct Served(Arc<Set>);

pub(super) fn served(set: &Arc<Set>) -> Item {
    Item::note(Served(set.clone()))
}

pub(super) fn skipped_links(table: &RouteTable) -> Vec<Problem> {
    const LISTED: usize = 5;
    let problems = table.notes::<Served>().filter_map(|note| {
        let links = Some(&note.value.0.store.skipped_links).filter(|links| !links.is_empty())?;
        let mut names = Vec::from_iter(links.iter().take(LISTED).map(|name| format!("`{name}`")));
        names.extend((links.len() > LISTED).then(|| format!("and {} more", links.len() - LISTED)));
        let what =
            format!("links that lead out of the folder are not served: {}", names.join(", "));
        let help = "copy the files into it, or ask for `insecure_follow_links`";
        Some(Problem::warning(what).at(note.place()).with_help(help))
    });
    problems.collect()
}

/// Whether `view.asset(file)` would work.
pub(crate) fn find_linked(origin: LinkOrigin<'_>, file: &str) -> Result<(), Vec<String>> {
    let Some(sets) = origin.from.value::<Sets>() else { return Err(Vec::new()) };
    match sets.resolve(file) {
        Some(_) => Ok(()),
        None => {
            Err(sets.0.iter().flat_map(|it| it.set.store.fingerprints.keys().cloned()).collect())
        }
    }
}

/// Whether the service at `origin` may serve `path`. It is always `Ok` for a service other than assets.
pub(crate) fn find_served(origin: LinkOrigin<'_>, path: &str) -> Result<(), Vec<String>> {
    let Some(note) = origin.serving.own_notes::<Served>().next() else { return Ok(()) };
    let Served(set) = note.value;
    let (files, name) = (&set.store.fingerprints, path.trim_start_matches('/'));
    match files.contains_key(name) || files.contains_key(&index_of(name)) || set.may_be_a_page(name)
    {
        true => Ok(()),
        false => Err(files.keys().cloned().collect()),
    }
}
