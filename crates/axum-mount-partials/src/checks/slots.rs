//! Which slots an application prints.

use std::collections::BTreeSet;

use axum_mount_core::internal::LinkOrigin;

use super::{places::Places, unmet::UnmetNeed};
use crate::facts::Role;
use crate::facts::registry::{Entry, TemplateId};
use crate::respond::layout::Layouts;

pub(super) struct Printed {
    by_application: Vec<TemplateId>,
    has_unknown_layout: bool,
}

impl Printed {
    pub(super) fn new(places: &Places<'_>) -> Self {
        let by_application = places.rendered.keys().copied().collect();
        Self { by_application, has_unknown_layout: places.has_unknown_layout }
    }

    /// Checks that some template prints `slot`. A scope with no layout always passes, because a module
    /// fills slots such as `head` whether or not its host has a layout.
    pub(super) fn find(
        &self,
        slot: &'static str,
        filler: &Entry,
        at: LinkOrigin<'_>,
    ) -> Result<(), UnmetNeed<'static>> {
        let has_layout =
            at.serving.value::<Layouts>().is_some_and(|it| it.types().next().is_some());
        let in_application = self.by_application.iter().map(|id| id.entry());
        let prints = |entry: &Entry| entry.may_print_any_slot || entry.facts.prints.contains(&slot);
        if !has_layout
            || self.has_unknown_layout
            || in_application.clone().any(prints)
            || of_renderers(filler).into_iter().any(|id| prints(id.entry()))
        {
            return Ok(());
        }
        let printed =
            in_application.flat_map(|entry| entry.facts.prints).map(ToString::to_string).collect();
        Err(UnmetNeed::Slot { slot, printed })
    }
}

/// The layouts that `filler`'s crate gives to a `Renderer`, and their partials.
fn of_renderers(filler: &Entry) -> BTreeSet<TemplateId> {
    let mut pending = Vec::from_iter(TemplateId::all().filter(|id| {
        let entry = id.entry();
        entry.facts.role == Role::Layout
            && entry.facts.users.as_ref().is_some_and(|users| users.has_renderer)
            && entry.is_in_crate_of(&filler.path)
    }));
    let mut found = BTreeSet::new();
    while let Some(id) = pending.pop() {
        if found.insert(id) {
            pending.extend(&id.entry().renders);
        }
    }
    found
}
