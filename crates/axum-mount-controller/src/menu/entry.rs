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
/// # use axum_mount::prelude::*;
/// use axum_mount::{Contribute, Menu, MenuEntry};
///
/// fn blog(app: &mut App) {
///     app.get("/", async || "posts").name("index");
///     app.menu_entry(MenuEntry::new("Blog", "index"));
/// }
///
/// let mut app = App::new();
/// app.mount("/blog", blog);
/// app.mount("/news", blog).edit_menu(|entry| entry.with_label("News").with_order(-1));
/// app.mount("/archive", blog).edit_menu(MenuEntry::hide);
///
/// let menu = Menu::of(&app.resolve()?.routes());
/// let links = Vec::from_iter(menu.iter().map(|item| (&*item.label, &*item.url)));
/// assert_eq!(links, [("News", "/news"), ("Blog", "/blog")]);
/// # Ok::<(), axum_mount::BuildError>(())
/// ```
///
/// `S` is the state that the entry's conditions can extract.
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
    /// The viewpoint of the note that added this condition, which decides the state that the function
    /// gets. It is set when the menu is prepared.
    pub(super) viewpoint: Option<ViewpointId>,
}

/// The note that `edit_menu` leaves.
pub(super) struct Edit(pub(super) Box<dyn Fn(Entry) -> Entry + Send + Sync>);

impl<S: Sync + 'static> MenuEntry<S> {
    /// Creates an entry. `target` is resolved from the scope that declares the entry.
    pub fn new<M>(label: impl Into<String>, target: impl Target<M>) -> Self {
        let (label, target) = (label.into(), Link::new(target));
        Self::of(Entry { label, target, order: 0, is_hidden: false, conditions: Vec::new() })
    }

    fn of(entry: Entry) -> Self {
        Self { entry, state: PhantomData }
    }

    /// The label, after any earlier edits. Use it in `edit_menu` to tell a module's entries apart.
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

    /// Shows the entry only if `condition`, an async function of extractors, returns `true`. If an entry
    /// has several conditions, all must be true. If an extractor rejects the request, the entry is left
    /// out.
    ///
    /// The function runs on every page that shows the menu. Its `Setting` and `Current` arguments come
    /// from the scope that serves the page, so declare them on the host.
    ///
    /// ```
    /// # use axum_mount::{prelude::*, testing::Client};
    /// use axum::http::HeaderMap;
    /// use axum_mount::{Contribute, Menu, MenuEntry};
    ///
    /// # #[tokio::main(flavor = "current_thread")]
    /// # async fn main() -> Result<(), axum_mount::BuildError> {
    /// let is_admin = async |headers: HeaderMap| headers.contains_key("x-admin");
    ///
    /// let mut app: App = App::new();
    /// app.menu_entry(MenuEntry::new("Admin", "/admin").when(is_admin));
    /// app.get("/", async |menu: Menu| menu.len().to_string());
    ///
    /// let client = Client::new(app.build()?);
    /// assert_eq!(client.get("/").await.text(), "0");
    /// assert_eq!(client.get("/").header("x-admin", "1").await.text(), "1");
    /// # Ok(()) }
    /// ```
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
