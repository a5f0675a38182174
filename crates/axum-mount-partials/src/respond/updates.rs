//! Answering with several partials, each for an element of the page that the visitor is on.

use std::{fmt, sync::Arc};

use axum::{
    extract::FromRequestParts,
    http::{
        HeaderValue,
        header::{ACCEPT, CONTENT_TYPE},
        request::Parts,
    },
    response::{IntoResponse, Response},
};
use axum_mount_core::{
    Error,
    internal::{Asked, Context, add_vary},
};

use crate::{
    base::{Action, Dialect, TURBO_STREAM},
    render::Content,
    render::Partial,
    render::slots::{Fill, TITLE},
    render::view::Gathered,
    respond::layout::FragmentLayout,
    respond::page::{Draft, Kind, reply},
    respond::pending::pending,
};

/// Leaves the request's own target alone. htmx 4 would drop the title after a bare `none`.
const NO_MAIN_SWAP: &str = "none ignoreTitle:false";

/// Extracts a list of changes to the page that made the request, which htmx gets as out-of-band
/// swaps and Turbo as a stream. Each names an element by its id.
///
/// ```
/// use axum::response::Response;
/// use axum_mount::{Updates, prelude::*};
///
/// #[derive(Partial)]
/// #[partial(source = "<li>{{ text }}</li>")]
/// struct Todo {
///     text: String,
/// }
///
/// async fn add(updates: Updates, urls: Urls, text: String) -> Result<Response, Error> {
///     Ok(updates.append("todos", Todo { text }).remove("nothing-to-do").or(urls.redirect("index")?))
/// }
/// ```
#[must_use = "`or` makes the response"]
pub struct Updates {
    context: Context,
    /// `None` if the request takes no updates, and so nothing is rendered.
    list: Option<askama::Result<List>>,
}

struct List {
    dialect: Dialect,
    html: String,
    gathered: Gathered,
}

impl Updates {
    /// Adds `partial` inside the element, at its end.
    pub fn append(self, id: &str, partial: impl Partial) -> Self {
        self.with(Action::Append, id, partial)
    }

    /// Adds `partial` inside the element, at its start.
    pub fn prepend(self, id: &str, partial: impl Partial) -> Self {
        self.with(Action::Prepend, id, partial)
    }

    /// Adds `partial` in front of the element.
    pub fn before(self, id: &str, partial: impl Partial) -> Self {
        self.with(Action::Before, id, partial)
    }

    /// Adds `partial` behind the element.
    pub fn after(self, id: &str, partial: impl Partial) -> Self {
        self.with(Action::After, id, partial)
    }

    /// Makes `partial` all that the element holds.
    pub fn update(self, id: &str, partial: impl Partial) -> Self {
        self.with(Action::Update, id, partial)
    }

    /// Puts `partial` in the element's place.
    pub fn replace(self, id: &str, partial: impl Partial) -> Self {
        self.with(Action::Replace, id, partial)
    }

    /// Removes the element.
    pub fn remove(self, id: &str) -> Self {
        self.change(|mut list| {
            list.dialect.write(&mut list.html, Action::Remove, id, "")?;
            Ok(list)
        })
    }

    /// Sets the page's title.
    pub fn title(self, title: impl Content) -> Self {
        self.change(|mut list| {
            list.gathered.slots.fill(TITLE, Fill::Replace, title.to_html()?);
            Ok(list)
        })
    }

    /// Whether the request takes updates: for a handler whose other answer is costly to make.
    ///
    /// It does if htmx asks for a fragment, or Turbo accepts a stream, as it does for a form.
    pub fn are_wanted(&self) -> bool {
        self.list.is_some()
    }

    /// The response: these updates, or `otherwise` for a request that takes none, as from a browser
    /// whose scripts are off.
    pub fn or(self, otherwise: impl IntoResponse) -> Response {
        let mut response = match self.list {
            Some(Ok(list)) => list.respond(self.context),
            Some(Err(error)) => return reply(Err(error)),
            None => otherwise.into_response(),
        };
        add_vary(response.headers_mut(), Asked::headers());
        add_vary(response.headers_mut(), &[ACCEPT]);
        response
    }

    fn with(self, action: Action, id: &str, partial: impl Partial) -> Self {
        let urls = self.context.urls();
        self.change(|List { dialect, mut html, gathered }| {
            let draft = Draft::of_partial(partial, &(), Some(urls), gathered)?;
            dialect.write(&mut html, action, id, &draft.html)?;
            Ok(List { dialect, html, gathered: draft.gathered })
        })
    }

    fn change(self, change: impl FnOnce(List) -> askama::Result<List>) -> Self {
        Self { list: self.list.map(|list| list.and_then(change)), ..self }
    }
}

impl List {
    fn respond(self, context: Context) -> Response {
        let Self { dialect, html, gathered } = self;
        let mut draft = Draft { html: Arc::new(html), gathered, kind: Kind::Updates(dialect) };
        let mut response = match FragmentLayout::of(&context) {
            [] => reply(add_title(dialect, &mut draft).and_then(|()| draft.finish())),
            _ => pending(draft, context),
        };
        if response.status().is_success() {
            let headers = response.headers_mut();
            match dialect {
                Dialect::Turbo => {
                    headers.insert(CONTENT_TYPE, HeaderValue::from_static(TURBO_STREAM))
                }
                _ => headers.insert("hx-reswap", HeaderValue::from_static(NO_MAIN_SWAP)),
            };
        }
        response
    }
}

/// A fragment layout would do this, and add the site's name.
fn add_title(dialect: Dialect, draft: &mut Draft) -> askama::Result<()> {
    if let Some(title) = draft.gathered.slots.get(TITLE) {
        dialect.write_title(Arc::<String>::make_mut(&mut draft.html), title)?;
    }
    Ok(())
}

impl<S: Sync> FromRequestParts<S> for Updates {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Error> {
        let empty =
            |dialect| Ok(List { dialect, html: String::new(), gathered: Gathered::default() });
        Ok(Self {
            context: Context::of(parts)?.clone(),
            list: Dialect::of(&parts.headers).map(empty),
        })
    }
}

impl fmt::Debug for Updates {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Updates").field("are_wanted", &self.are_wanted()).finish_non_exhaustive()
    }
}
