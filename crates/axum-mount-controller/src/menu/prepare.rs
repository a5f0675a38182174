//! Applying the hosts' edits to the entries, once, and checking their targets.

use axum_mount_core::{Note, Place, Problem, RouteTable, Scope, UrlErrorKind};

use super::entry::{Edit, Entry};

/// An entry that is not hidden, with all its edits.
pub(super) struct Prepared {
    pub(super) entry: Entry,
    /// The id of the scope that declared it.
    pub(super) scope: usize,
    /// Whether it is the only entry of a mount that has a prefix.
    pub(super) stands_for_its_mount: bool,
    place: Place,
}

/// The entries that are not hidden, in menu order. They are computed once and cached.
pub(super) fn entries(table: &RouteTable) -> &[Prepared] {
    table.root_scope().cached::<Vec<_>>(|| {
        let all = table.notes::<Entry>().map(|note| (edited(note), note));
        let shown = Vec::from_iter(all.filter(|(entry, _)| !entry.is_hidden));
        let has_one = |mount: Scope<'_>| {
            shown.iter().filter(|(_, it)| it.scope.mount() == mount).count() == 1
        };
        let mut entries = Vec::from_iter(shown.iter().map(|(entry, note)| Prepared {
            entry: entry.clone(),
            scope: note.scope.id(),
            stands_for_its_mount: note.scope.mount().prefix() != "/" && has_one(note.scope.mount()),
            place: note.place(),
        }));
        entries.sort_by_key(|prepared| prepared.entry.order);
        entries
    })
}

/// Applies the edits to an entry. The outermost scope's edits come last. Within a scope, the host's
/// edits come after the module's.
fn edited(note: Note<'_, Entry>) -> Entry {
    let claim = |mut entry: Entry, viewpoint| {
        entry.conditions.iter_mut().for_each(|it| _ = it.viewpoint.get_or_insert(viewpoint));
        entry
    };
    let edits = note
        .scope
        .ancestors()
        .flat_map(|scope| Vec::from_iter(scope.own_notes::<Edit>()).into_iter().rev());
    edits.fold(claim(note.value.clone(), note.viewpoint()), |entry, edit| {
        claim(edit.value.0(entry), edit.viewpoint())
    })
}

pub(super) fn scope_of<'a>(table: &'a RouteTable, prepared: &Prepared) -> Scope<'a> {
    table.scope(prepared.scope).expect("the id is from this table")
}

pub(crate) fn check(table: &RouteTable) -> Vec<Problem> {
    let problems = entries(table).iter().filter_map(|prepared| {
        let Entry { label, target, .. } = &prepared.entry;
        let error = scope_of(table, prepared).urls().url(target).err()?;
        // These errors may not occur during a request, which can supply the capture or the host name.
        let may_work =
            matches!(error.kind(), UrlErrorKind::MissingCapture | UrlErrorKind::MissingOrigin);
        (!may_work).then(|| {
            Problem::error(format!("the menu entry `{label}` leads nowhere: {error}"))
                .at(prepared.place.clone())
                .with_help("give it a route's name, a typed path, or a path within its mount")
        })
    });
    problems.collect()
}
