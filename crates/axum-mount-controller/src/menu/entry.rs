//! What a module adds to its host's menu, and how the host changes that.

use std::{fmt, marker::PhantomData, sync::Arc};

use axum::{extract::FromRequestParts, response::Response};
use axum_mount_core::{
    Link, Target,
    internal::{Erased, Item, ViewpointId},
};

use crate::function::{Function, erase};

/// An entry of the [`Menu`](super::Menu): a label and a link target.
///
/// ```
/// use axum::http::HeaderMap;
/// use axum_mount::{Contribute, MenuEntry, prelude::*};
///
/// fn admin(app: &mut App) {
///     app.get("/", async || "dashboard").name("index");
///     let is_admin = async |headers: HeaderMap| headers.contains_key("x-admin");
///     app.menu_entry(MenuEntry::new("Admin", "index").with_order(10).when(is_admin));
/// }
///
/// let mut app = App::new();
/// app.mount("/admin", admin).edit_menu(|entry| entry.with_label("Back office"));
/// ```
///
/// `S` is the state that its conditions can extract.
#[must_use]
pub struct MenuEntry<S = ()> {
    entry: Entry,
    state: PhantomData<fn(S)>,
}

/// The note that `menu_entry` leaves.
#[derive(Clone)]
pub(super) struct Entry {
    pub(super) label: String,
    pub(super) target: Link,
    pub(super) order: i32,
    pub(super) is_hidden: bool,
    pub(super) conditions: Vec<Condition>,
}

#[derive(Clone)]
pub(super) struct Condition {
    pub(super) function: Arc<dyn Erased<Result<bool, Response>>>,
    /// That of the note which added it, whose state it takes. It is set when the menu is prepared.
    pub(super) viewpoint: Option<ViewpointId>,
}

/// The note that `edit_menu` leaves.
pub(super) struct Edit(pub(super) Box<dyn Fn(Entry) -> Entry + Send + Sync>);

impl<S: Sync + 'static> MenuEntry<S> {
    /// An entry whose `target` is sought from the scope that declares it.
    pub fn new<M>(label: impl Into<String>, target: impl Target<M>) -> Self {
        let (label, target) = (label.into(), Link::new(target));
        Self::of(Entry { label, target, order: 0, is_hidden: false, conditions: Vec::new() })
    }

    fn of(entry: Entry) -> Self {
        Self { entry, state: PhantomData }
    }

    /// The label so far. It tells a module's entries apart in `edit_menu`.
    pub fn label(&self) -> &str {
        &self.entry.label
    }

    /// Replaces the label.
    pub fn with_label(self, label: impl Into<String>) -> Self {
        Self::of(Entry { label: label.into(), ..self.entry })
    }

    /// Entries are sorted by this number, which is 0 by default, and then by order of declaration.
    pub fn with_order(self, order: i32) -> Self {
        Self::of(Entry { order, ..self.entry })
    }

    /// Leaves the entry out of the menu.
    pub fn hide(self) -> Self {
        Self::of(Entry { is_hidden: true, ..self.entry })
    }

    /// Shows the entry only if an async function of extractors returns `true`, as do all the
    /// entry's other conditions. If an extractor rejects the request, the entry is left out.
    ///
    /// The function runs on every page that shows the menu. So its `Setting` and `Current` are those
    /// of the scope that serves the page, and should be declared on the host.
    pub fn when<T>(mut self, condition: impl Function<T, Output = bool>) -> Self
    where
        T: FromRequestParts<S> + Send + 'static,
    {
        let function = erase::<S, T, _, _>(condition, |shown, _| shown);
        self.entry.conditions.push(Condition { function, viewpoint: None });
        self
    }

    pub(crate) fn into_item(self) -> Item {
        Item::note(self.entry)
    }

    pub(crate) fn edit(edit: impl Fn(Self) -> Self + Send + Sync + 'static) -> Item {
        Item::note(Edit(Box::new(move |entry| edit(Self::of(entry)).entry)))
    }
}

impl<S> fmt::Debug for MenuEntry<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MenuEntry").field("label", &self.entry.label).finish_non_exhaustive()
    }
}
