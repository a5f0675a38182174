//! Pages, and how one becomes a response.

use std::{
    fmt::Write,
    sync::{
        Arc,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
};

use axum::response::{Html, IntoResponse, Response};
use axum_mount_core::{Error, Urls, internal::Context};

use crate::{
    base::Dialect, base::Tier, render::Iteration, render::Partial, render::View,
    render::view::Gathered, respond::Layout, respond::Renderer, respond::layout::FragmentLayout,
    respond::pending::pending,
};

/// A template that a handler returns, to be shown in its scope's layout.
///
/// ```
/// use axum_mount::{prelude::*, testing::Client};
/// # futures_util::FutureExt::now_or_never(async {
///
/// #[derive(Page)]
/// #[page(source = r#"{{ view.set_title("Hello") }}<h1>Hello, {{ name }}</h1>"#)]
/// struct Greeting {
///     name: String,
/// }
///
/// let mut app = App::new();
/// app.get("/{name}", async |Path(name): Path<String>| Greeting { name });
/// assert_eq!(Client::new(app.build()?).get("/world").await.text(), "<h1>Hello, world</h1>");
/// # Ok::<(), Box<dyn std::error::Error>>(()) }).unwrap().unwrap();
/// ```
///
/// The template sees the value's fields and methods, and [`view`](View). The page is rendered before its
/// layout, so the page can fill the layout's slots. If either render fails, the response is a 500 that
/// goes to the scope's error handlers. In an Axum `Router` outside any `App`, a page has no layout and
/// cannot make links.
///
/// | `#[page(..)]` | Meaning |
/// |---|---|
/// | nothing | The type names the template: `AboutUs` is `about_us.html`. |
/// | `path = ".."`, `source = ".."` | The template's path, or its text. |
/// | `blocks = ["row"]` | `as_row()` gives that Askama block alone, as a [`Partial`]. |
/// | `replaces = Type` | See [`replace`](crate::ConfigureViews::replace). |
///
/// The options `block`, `config`, `print`, `syntax` and `whitespace` are passed on to Askama. A type that
/// derives Askama's `Template` needs only `Page` added to its derives. It keeps its template, which has
/// no `view`. An enum whose variants each wrap a page renders as that page.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a page", note = "derive `Page` for it")]
pub trait Page {
    #[doc(hidden)]
    fn __render(&self, view: &View, out: &mut dyn Write) -> askama::Result<()>;

    #[doc(hidden)]
    fn __size(&self) -> &'static SizeHint;

    /// Renders this page as a response with no layout. See [`in_layout`](Self::in_layout) for an example.
    fn without_layout(&self) -> Response {
        reply(Renderer::of_request().page(self))
    }

    /// Renders this page as a response in `layout`, in place of the scope's layouts. The layout is used
    /// even for a fragment request.
    ///
    /// ```
    /// # use axum_mount::{prelude::*, testing::Client};
    /// # #[derive(Layout)]
    /// # #[layout(source = "<body>{{ view.content() }}</body>")]
    /// # struct Site;
    /// # #[derive(Layout)]
    /// # #[layout(source = "<pre>{{ view.content() }}</pre>")]
    /// # struct Print;
    /// # #[derive(Page)]
    /// # #[page(source = "Hello")]
    /// # struct Hello;
    /// # futures_util::FutureExt::now_or_never(async {
    /// let mut app = App::new();
    /// app.layout(async || Site);
    /// app.get("/print", async || Hello.in_layout(&Print));
    /// app.get("/plain", async || Hello.without_layout());
    ///
    /// let client = Client::new(app.build()?);
    /// assert_eq!(client.get("/print").await.text(), "<pre>Hello</pre>");
    /// assert_eq!(client.get("/plain").await.text(), "Hello");
    /// # Ok::<(), Box<dyn std::error::Error>>(()) }).unwrap().unwrap();
    /// ```
    fn in_layout(&self, layout: &dyn Layout) -> Response {
        reply(Renderer::of_request().layout(layout).page(self))
    }
}

/// Sends a partial as a response. It gets no layout, except that a request from htmx gets the scope's
/// [fragment layout](crate::ConfigureViews::fragment_layout).
///
/// ```
/// use axum_mount::{prelude::*, testing::Client};
/// # futures_util::FutureExt::now_or_never(async {
///
/// #[derive(Partial)]
/// #[partial(source = "<li>{{ text }}</li>")]
/// struct Todo { text: &'static str }
///
/// let mut app = App::new();
/// app.get("/next", async || Fragment(Todo { text: "Buy tea" }));
/// assert_eq!(Client::new(app.build()?).get("/next").await.text(), "<li>Buy tea</li>");
/// # Ok::<(), Box<dyn std::error::Error>>(()) }).unwrap().unwrap();
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Fragment<P>(pub P);

impl<P: Partial> IntoResponse for Fragment<P> {
    fn into_response(self) -> Response {
        let context = Context::current();
        let urls = context.as_ref().map(Context::urls);
        let draft = Draft::of_partial(self.0, &(), urls, Gathered::default());
        match (draft, context.filter(|context| !FragmentLayout::of(context).is_empty())) {
            (Ok(draft), Some(context)) => pending(draft, context),
            (draft, _) => reply(draft.and_then(Draft::finish)),
        }
    }
}

/// The recent length of a template's output. It sizes the next buffer, which then rarely has to grow.
#[derive(Debug, Default)]
pub struct SizeHint(AtomicUsize);

impl SizeHint {
    /// No output seen yet.
    pub const fn new() -> Self {
        Self(AtomicUsize::new(0))
    }

    pub(crate) fn fill(
        &self,
        more: usize,
        write: impl FnOnce(&mut String) -> askama::Result<()>,
    ) -> (String, askama::Result<()>) {
        let expected = self.0.load(Relaxed);
        let mut html = String::with_capacity(expected + more);
        let result = write(&mut html);
        let own = html.len().saturating_sub(more);
        // Store only when the hint is too small or much too large, to avoid contention between cores.
        if own > expected || own < expected / 2 {
            self.0.store(own + own / 8, Relaxed);
        }
        // A small page after a huge page should not keep the huge buffer.
        if own < expected / 2 {
            html.shrink_to_fit();
        }
        (html, result)
    }
}

/// A page that is rendered, and may yet be put in layouts.
#[derive(Clone)]
pub(crate) struct Draft {
    pub(crate) html: Arc<String>,
    pub(crate) gathered: Gathered,
    pub(crate) kind: Kind,
}

/// What was rendered, which decides the layouts that it may get.
#[derive(Clone, Copy)]
pub(crate) enum Kind {
    Page,
    Partial,
    Updates(Dialect),
}

impl Draft {
    pub(crate) fn new(
        page: &(impl Page + ?Sized),
        urls: Option<Urls>,
        gathered: Gathered,
    ) -> askama::Result<Self> {
        let view = View::new(urls, Tier::Page, gathered);
        let (html, result) = page.__size().fill(0, |html| page.__render(&view, html));
        Ok(Self { html: html.into(), gathered: view.finish(result)?, kind: Kind::Page })
    }

    pub(crate) fn of_partial<L: ?Sized>(
        partial: impl Partial<L>,
        locals: &L,
        urls: Option<Urls>,
        gathered: Gathered,
    ) -> askama::Result<Self> {
        let (view, mut html) = (View::new(urls, Tier::Partial, gathered), String::new());
        let result = partial.__render(&view, Iteration::ALONE, locals, &mut html);
        Ok(Self { html: html.into(), gathered: view.finish(result)?, kind: Kind::Partial })
    }

    /// `depth` is how many layouts will go around this one.
    pub(crate) fn inside(
        self,
        layout: &dyn Layout,
        depth: usize,
        urls: Option<Urls>,
    ) -> askama::Result<Self> {
        let view = View::new(urls, Tier::Layout(depth), self.gathered);
        view.gathered.borrow_mut().slots.start_layout();
        let (html, result) = layout.__size().fill(self.html.len(), |html| {
            view.around(self.html, Vec::new(), || {
                layout.__render(&view, html)?;
                if !view.gathered.borrow_mut().slots.rewind_if_filled_late() {
                    return Ok(());
                }
                html.clear();
                layout.__render(&view, html)
            })
        });
        Ok(Self { html: html.into(), gathered: view.finish(result)?, kind: self.kind })
    }

    pub(crate) fn finish(self) -> askama::Result<String> {
        self.gathered.rendered.link(Arc::unwrap_or_clone(self.html))
    }
}

pub(crate) fn reply(html: askama::Result<String>) -> Response {
    html.map(Html).map_err(Error::from).into_response()
}
