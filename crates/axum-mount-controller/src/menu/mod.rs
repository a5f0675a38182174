//! A menu whose entries come from the mounted modules.

mod entry;
mod prepare;

use std::ops::Deref;

use axum::{extract::FromRequestParts, http::request::Parts};
use axum_mount_core::{Error, RouteTable, Scope, UrlErrorKind, Urls, internal::Context};

pub use self::entry::MenuEntry;
pub(crate) use self::prepare::check;
use self::{entry::Entry, prepare::Prepared};
use crate::translation::{Language, Text, language_of};

/// Extracts the [entries](MenuEntry) of every scope, with their links for this request. It
/// dereferences to a slice of [`MenuItem`].
///
/// ```
/// use axum_mount::{Contribute, Menu, MenuEntry, prelude::*, testing::Client};
///
/// #[derive(Layout)]
/// #[layout(source = r#"{% for item in menu %}<a href="{{ item.url }}">{{ item.label }}</a>{% endfor %}"#)]
/// struct Site {
///     menu: Menu,
/// }
///
/// #[derive(Page)]
/// #[page(source = "")]
/// struct Index;
///
/// fn blog(app: &mut App) {
///     app.get("/", async || Index).name("index");
///     app.menu_entry(MenuEntry::new("Blog", "index"));
/// }
///
/// #[tokio::main]
/// async fn main() -> Result<(), axum_mount::BuildError> {
///     let mut app = App::new();
///     app.layout(async |menu: Menu| Site { menu });
///     app.mount("/teams/{team}/blog", blog);
///
///     let page = Client::new(app.build()?).get("/teams/acme/blog").await;
///     assert_eq!(page.text(), r#"<a href="/teams/acme/blog">Blog</a>"#);
///     Ok(())
/// }
/// ```
///
/// The request's captures and optional prefix carry over into each link. An entry that needs a
/// capture which the request's prefix does not have is left out.
#[derive(Clone, Debug, Default)]
pub struct Menu(Vec<MenuItem>);

/// One link of the [`Menu`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MenuItem {
    /// The text to show: the entry's label, or its translation if the label is the key of a message.
    pub label: String,
    /// The URL of the link.
    pub url: String,
    /// The full name of the mount that declared the entry. It is empty at the root.
    pub mount: String,
    /// Whether the link leads to the current page.
    pub is_current: bool,
    /// Whether the current page is the linked page or is below it. If a mount has only one entry, that
    /// entry is active on every page of the mount. No page counts as below the home page.
    pub is_active: bool,
}

impl Menu {
    /// Builds the menu without a request, for example for a page of the outer router. Entries that have
    /// a condition or need a capture are left out, and no item is current. [`MenuEntry`] has an example.
    pub fn of(table: &RouteTable) -> Self {
        let urls = table.root_scope().urls();
        let entries = prepare::entries(table).iter().filter(|it| it.entry.conditions.is_empty());
        Self(
            entries
                .filter_map(|it| item(it, prepare::scope_of(table, it), &urls, None, None))
                .collect(),
        )
    }
}

impl<S: Sync> FromRequestParts<S> for Menu {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Error> {
        let table = RouteTable::from_request_parts(parts, state).await?;
        let context = Context::of(parts)?.clone();
        let urls = context.urls();
        let current = urls.current();
        let language = language_of(parts).await;
        let mut items = Vec::new();
        for prepared in prepare::entries(&table) {
            if let Some(item) = item(
                prepared,
                prepare::scope_of(&table, prepared),
                &urls,
                current.as_deref(),
                language.as_deref(),
            ) && is_shown(&prepared.entry, &context, parts).await
            {
                items.push(item);
            }
        }
        Ok(Self(items))
    }
}

fn item(
    prepared: &Prepared,
    scope: Scope<'_>,
    urls: &Urls,
    current: Option<&str>,
    language: Option<&Language>,
) -> Option<MenuItem> {
    let (Entry { label, target, .. }, urls) = (&prepared.entry, urls.within_scope(scope));
    let url = urls.url(target).inspect_err(|error| {
        if error.kind() != UrlErrorKind::MissingCapture {
            tracing::warn!("the menu entry `{label}` is left out: {error}");
        }
    });
    let (url, mount_url) = (url.ok()?, urls.url("/").ok());
    // Two entries may differ only in their query strings, such as links to open and to closed tickets.
    let current =
        current.filter(|current| pairs_of(&url).all(|pair| pairs_of(current).any(|it| it == pair)));
    let (path, current, mount_path) =
        (path_of(&url), current.map(path_of), mount_url.as_deref().map(path_of));
    let is_below = |path: &str| {
        current
            .and_then(|it| it.strip_prefix(path))
            .is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
    };
    let is_home = mount_path == Some(path) && scope.mount().prefix() == "/";
    let is_in_mount = prepared.stands_for_its_mount && mount_path.is_some_and(is_below);
    Some(MenuItem {
        label: Text::new(Some(scope), language, label).get().unwrap_or_else(|| label.clone()),
        mount: scope.mount().ancestors().find_map(Scope::name).unwrap_or_default(),
        is_current: Some(path) == current,
        is_active: Some(path) == current || is_in_mount || (!is_home && is_below(path)),
        url,
    })
}

/// `url` without its query, its fragment and any trailing slash.
fn path_of(url: &str) -> &str {
    url.split(['?', '#']).next().unwrap_or_default().trim_end_matches('/')
}

fn pairs_of(url: &str) -> impl Iterator<Item = &str> {
    let query = url.split('#').next().and_then(|url| url.split_once('?'));
    query.into_iter().flat_map(|(_, query)| query.split('&'))
}

async fn is_shown(entry: &Entry, context: &Context, parts: &mut Parts) -> bool {
    for condition in &entry.conditions {
        let declared = condition.viewpoint.expect("preparing the menu sets it");
        match context.call_here(declared, &*condition.function, parts).await {
            Ok(true) => {}
            Err(rejection) if rejection.status().is_server_error() => {
                let (label, error) = (&entry.label, rejection.extensions().get::<Error>());
                tracing::warn!(
                    ?error,
                    "the menu entry `{label}` is left out: its condition failed"
                );
                return false;
            }
            Ok(false) | Err(_) => return false,
        }
    }
    true
}

impl Deref for Menu {
    type Target = [MenuItem];

    fn deref(&self) -> &[MenuItem] {
        &self.0
    }
}

impl<'a> IntoIterator for &'a Menu {
    type Item = &'a MenuItem;
    type IntoIter = std::slice::Iter<'a, MenuItem>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}
