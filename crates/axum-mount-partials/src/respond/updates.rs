//! A response with several partials, each for an element of the page that is open in the browser.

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

/// The `HX-Reswap` value that leaves the request's own target unchanged. With only `none`, htmx 4 would
/// ignore the title.
const NO_MAIN_SWAP: &str = "none ignoreTitle:false";

/// An extractor that collects changes to the page that made the request. htmx gets the changes as
/// out-of-band swaps, and Turbo gets them as a stream. Each change names an element by its id.
///
/// ```
/// use axum::response::Redirect;
/// use axum_mount::{Updates, prelude::*, testing::Client};
/// # futures_util::FutureExt::now_or_never(async {
///
/// #[derive(Partial)]
/// #[partial(source = "<li>{{ text }}</li>")]
/// struct Todo { text: String }
///
/// let mut app = App::new();
/// app.post("/todos", async |updates: Updates, text: String| {
///     updates.append("todos", Todo { text }).remove("nothing-to-do").or(Redirect::to("/"))
/// });
///
/// let client = Client::new(app.build()?);
/// let reply = client.post("/todos").header("hx-request", "true").body("Tea").await;
/// assert!(reply.text().contains(r#"<div hx-swap-oob="beforeend:#todos"><li>Tea</li></div>"#));
/// assert_eq!(client.post("/todos").body("Tea").await.status(), 303);
/// # Ok::<(), Box<dyn std::error::Error>>(()) }).unwrap().unwrap();
/// ```
#[must_use = "`or` makes the response"]
pub struct Updates {
    context: Context,
    /// `None` if the request does not accept updates. Nothing is rendered then.
    list: Option<askama::Result<List>>,
}

struct List {
    dialect: Dialect,
    html: String,
    gathered: Gathered,
}

impl Updates {
    /// Adds `partial` inside the element `id`, at its end. See [`Updates`] for an example.
    pub fn append(self, id: &str, partial: impl Partial) -> Self {
        self.with(Action::Append, id, partial)
    }

    /// Adds `partial` inside the element `id`, at its start.
    ///
    /// ```
    /// # use axum_mount::{Updates, prelude::*, testing::Client};
    /// # #[derive(Partial)]
    /// # #[partial(source = "<li>Tea</li>")]
    /// # struct Item;
    /// # futures_util::FutureExt::now_or_never(async {
    /// let mut app = App::new();
    /// app.post("/", async |updates: Updates| {
    ///     let updates = updates.prepend("a", Item).before("b", Item).after("c", Item);
    ///     updates.update("d", Item).replace("e", Item).or("Saved")
    /// });
    ///
    /// let client = Client::new(app.build()?);
    /// let reply = client.post("/").header("accept", "text/vnd.turbo-stream.html").await;
    /// let actions = ["prepend", "before", "after", "update", "replace"];
    /// for (action, id) in actions.into_iter().zip(["a", "b", "c", "d", "e"]) {
    ///     assert!(reply.text().contains(&format!(r#"<turbo-stream action="{action}" target="{id}">"#)));
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(()) }).unwrap().unwrap();
    /// ```
    pub fn prepend(self, id: &str, partial: impl Partial) -> Self {
        self.with(Action::Prepend, id, partial)
    }

    /// Inserts `partial` before the element `id`. See [`prepend`](Self::prepend) for an example.
    pub fn before(self, id: &str, partial: impl Partial) -> Self {
        self.with(Action::Before, id, partial)
    }

    /// Inserts `partial` after the element `id`. See [`prepend`](Self::prepend) for an example.
    pub fn after(self, id: &str, partial: impl Partial) -> Self {
        self.with(Action::After, id, partial)
    }

    /// Replaces the content of the element `id` with `partial`. See [`prepend`](Self::prepend) for an
    /// example.
    pub fn update(self, id: &str, partial: impl Partial) -> Self {
        self.with(Action::Update, id, partial)
    }

    /// Replaces the whole element `id` with `partial`. See [`prepend`](Self::prepend) for an example.
    pub fn replace(self, id: &str, partial: impl Partial) -> Self {
        self.with(Action::Replace, id, partial)
    }

    /// Removes the element `id`. See [`Updates`] for an example.
    pub fn remove(self, id: &str) -> Self {
        self.change(|mut list| {
            list.dialect.write(&mut list.html, Action::Remove, id, "")?;
            Ok(list)
        })
    }

    /// Sets the page's title.
    ///
    /// ```
    /// # use axum_mount::{Updates, prelude::*, testing::Client};
    /// # futures_util::FutureExt::now_or_never(async {
    /// let mut app = App::new();
    /// app.post("/", async |updates: Updates| updates.title("Inbox (3)").or("Saved"));
    ///
    /// let reply = Client::new(app.build()?).post("/").header("hx-request", "true").await;
    /// assert_eq!(reply.text(), "<title>Inbox (3)</title>");
    /// # Ok::<(), Box<dyn std::error::Error>>(()) }).unwrap().unwrap();
    /// ```
    pub fn title(self, title: impl Content) -> Self {
        self.change(|mut list| {
            list.gathered.slots.fill(TITLE, Fill::Replace, title.to_html()?);
            Ok(list)
        })
    }

    /// Whether the request accepts updates. Use this method if the handler's other response is expensive
    /// to build.
    ///
    /// A request accepts updates if htmx asks for a fragment, or if Turbo accepts a stream, as it does
    /// for a form.
    ///
    /// ```
    /// # use axum_mount::{Updates, prelude::*, testing::Client};
    /// # futures_util::FutureExt::now_or_never(async {
    /// let mut app = App::new();
    /// app.post("/", async |updates: Updates| updates.are_wanted().to_string());
    ///
    /// let client = Client::new(app.build()?);
    /// assert_eq!(client.post("/").header("hx-request", "true").await.text(), "true");
    /// assert_eq!(client.post("/").await.text(), "false");
    /// # Ok::<(), Box<dyn std::error::Error>>(()) }).unwrap().unwrap();
    /// ```
    pub fn are_wanted(&self) -> bool {
        self.list.is_some()
    }

    /// Builds the response from these updates. A request that does not accept updates gets `otherwise`,
    /// for example when JavaScript is off. See [`Updates`] for an example.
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

/// Adds the title if the scope has no fragment layout. A fragment layout prints the title itself, with
/// the site's name.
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
