//! Rendering to a string.

use std::{fmt, sync::Arc};

use axum_mount_controller::internal::ViewValue;
use axum_mount_core::{Urls, internal::Context};

use crate::{
    render::Partial, render::view::Gathered, respond::Layout, respond::Page, respond::page::Draft,
};

/// Renders a page or a partial to a string, with no server and no request: for a mail, or a test.
///
/// ```
/// use axum_mount::{Renderer, prelude::*};
///
/// #[derive(Page)]
/// #[page(source = r#"<a href="{{ view.link("login") }}">Log in</a>"#)]
/// struct Welcome;
///
/// #[derive(Layout)]
/// #[layout(source = "<body>{{ view.content() }}</body>")]
/// struct Mail;
///
/// let mut app: App = App::new();
/// app.origin("https://example.org").get("/login", async || "").name("login");
/// let urls = app.resolve()?.urls();
///
/// let html = Renderer::new().urls(urls.absolute()).layout(&Mail).page(&Welcome)?;
/// assert_eq!(html, r#"<body><a href="https://example.org/login">Log in</a></body>"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// It borrows its layouts, and is not `Send`. To keep a renderer across an `await`, as a task does,
/// use [`OwnedRenderer`].
#[derive(Clone, Default)]
#[must_use]
pub struct Renderer<'a> {
    urls: Option<Urls>,
    given: Vec<ViewValue>,
    layouts: Vec<&'a dyn Layout>,
}

impl<'a> Renderer<'a> {
    /// A renderer with no links and no layout.
    pub fn new() -> Self {
        Self::default()
    }

    /// For the request being served, if there is one.
    pub(crate) fn of_request() -> Self {
        Self { urls: Context::current().map(|context| context.urls()), ..Self::default() }
    }

    /// Gives templates these links, and their scope's assets, view settings and view helpers.
    pub fn urls(self, urls: Urls) -> Self {
        Self { urls: Some(urls), ..self }
    }

    /// Gives templates a value for [`view.current::<T>()`](crate::View::current), such as a user, or the
    /// `Language` in which to translate.
    pub fn current<T: Send + Sync + 'static>(mut self, value: T) -> Self {
        self.given.push(Arc::new(value));
        self
    }

    fn gathered(&self) -> Gathered {
        Gathered { given: self.given.clone(), ..Gathered::default() }
    }

    /// Puts pages in `layout`, inside any that were given before.
    pub fn layout(mut self, layout: &'a dyn Layout) -> Self {
        self.layouts.push(layout);
        self
    }

    /// Renders a page.
    pub fn page(&self, page: &(impl Page + ?Sized)) -> askama::Result<String> {
        let mut draft = Draft::new(page, self.urls.clone(), self.gathered())?;
        for (depth, &layout) in self.layouts.iter().enumerate().rev() {
            draft = draft.inside(layout, depth, self.urls.clone())?;
        }
        draft.finish()
    }

    /// Renders a partial, which never gets a layout.
    pub fn partial(&self, partial: impl Partial) -> askama::Result<String> {
        self.partial_with(partial, &())
    }

    /// Renders a partial that declares `locals`.
    pub fn partial_with<L: ?Sized>(
        &self,
        partial: impl Partial<L>,
        locals: &L,
    ) -> askama::Result<String> {
        Draft::of_partial(partial, locals, self.urls.clone(), self.gathered())?.finish()
    }
}

impl fmt::Debug for Renderer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Renderer").field("urls", &self.urls).finish_non_exhaustive()
    }
}

/// A [`Renderer`] that owns its layouts. It is `Send` and `Sync`, so a task can keep it.
///
/// ```
/// use axum_mount::{Contribute, OwnedRenderer, prelude::*};
///
/// #[derive(Page)]
/// #[page(source = "Your ticket is closed.")]
/// struct Closed;
///
/// #[derive(Layout)]
/// #[layout(source = "<body>{{ view.content() }}</body>")]
/// struct Mail;
///
/// async fn send(_html: String) {}
///
/// fn tickets(app: &mut App) {
///     app.task("mail", async |urls: Urls| {
///         let mails = OwnedRenderer::new().urls(urls.absolute()).layout(Mail);
///         send(mails.page(&Closed)?).await;
///         Ok::<_, Error>(())
///     });
/// }
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct OwnedRenderer {
    urls: Option<Urls>,
    given: Vec<ViewValue>,
    layouts: Vec<Arc<dyn Layout + Send + Sync>>,
}

impl OwnedRenderer {
    /// A renderer with no links and no layout.
    pub fn new() -> Self {
        Self::default()
    }

    /// See [`Renderer::urls`].
    pub fn urls(self, urls: Urls) -> Self {
        Self { urls: Some(urls), ..self }
    }

    /// See [`Renderer::current`].
    pub fn current<T: Send + Sync + 'static>(mut self, value: T) -> Self {
        self.given.push(Arc::new(value));
        self
    }

    /// Puts pages in `layout`, inside any that were given before.
    pub fn layout(mut self, layout: impl Layout + Send + Sync + 'static) -> Self {
        self.layouts.push(Arc::new(layout));
        self
    }

    /// Renders a page.
    pub fn page(&self, page: &(impl Page + ?Sized)) -> askama::Result<String> {
        self.borrowed().page(page)
    }

    /// Renders a partial, which never gets a layout.
    pub fn partial(&self, partial: impl Partial) -> askama::Result<String> {
        self.borrowed().partial(partial)
    }

    /// Renders a partial that declares `locals`.
    pub fn partial_with<L: ?Sized>(
        &self,
        partial: impl Partial<L>,
        locals: &L,
    ) -> askama::Result<String> {
        self.borrowed().partial_with(partial, locals)
    }

    fn borrowed(&self) -> Renderer<'_> {
        let layouts = self.layouts.iter().map(|layout| &**layout as &dyn Layout);
        Renderer { urls: self.urls.clone(), given: self.given.clone(), layouts: layouts.collect() }
    }
}

impl fmt::Debug for OwnedRenderer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("OwnedRenderer").field("urls", &self.urls).finish_non_exhaustive()
    }
}
