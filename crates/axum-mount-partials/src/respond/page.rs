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
/// use axum_mount::prelude::*;
///
/// #[derive(Page)]
/// #[page(source = r#"{{ view.set_title("Hello") }}<h1>Hello, {{ name }}</h1>"#)]
/// struct Greeting {
///     name: String,
/// }
///
/// async fn greet(Path(name): Path<String>) -> Greeting {
///     Greeting { name }
/// }
/// ```
///
/// The template sees the value's fields and methods, and [`view`](View). The page is rendered first
/// and its layout second, so it can fill the layout's slots. If either fails, the response is a 500
/// for the scope's error handlers. Under a plain `Router` a page has no layout and no links.
///
/// | `#[page(..)]` | Meaning |
/// |---|---|
/// | nothing | The type names the template: `AboutUs` is `about_us.html`. |
/// | `path = ".."`, `source = ".."` | The template's path, or its text. |
/// | `blocks = ["row"]` | `as_row()` gives that Askama block alone, as a [`Partial`]. |
/// | `replaces = Type` | See [`replace`](crate::ConfigureViews::replace). |
///
/// Askama's `block`, `config`, `print`, `syntax` and `whitespace` are passed on. A type that derives
/// Askama's `Template` needs only `Page` added to its derives, and keeps its template, which has no
/// `view`. An enum whose variants each wrap a page renders as that page.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a page", note = "derive `Page` for it")]
pub trait Page {
    #[doc(hidden)]
    fn __render(&self, view: &View, out: &mut dyn Write) -> askama::Result<()>;

    #[doc(hidden)]
    fn __size(&self) -> &'static SizeHint;

    /// This page with no layout.
    fn without_layout(&self) -> Response {
        reply(Renderer::of_request().page(self))
    }

    /// This page in `layout` in place of the scope's, even for a fragment request.
    fn in_layout(&self, layout: &dyn Layout) -> Response {
        reply(Renderer::of_request().layout(layout).page(self))
    }
}

/// A partial as a response of its own, with no layout but, for htmx, the scope's
/// [fragment layout](crate::ConfigureViews::fragment_layout).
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

/// How long a template's output was lately, so that its buffer seldom has to grow.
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
        // Seldom written, so that cores do not fight over it.
        if own > expected || own < expected / 2 {
            self.0.store(own + own / 8, Relaxed);
        }
        // A small page that follows a huge one should not hold on to as much.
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
