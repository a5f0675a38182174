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
    /// A renderer with no links and no layout. See [`Renderer`] for an example.
    pub fn new() -> Self {
        Self::default()
    }

    /// For the request being served, if there is one.
    pub(crate) fn of_request() -> Self {
        Self { urls: Context::current().map(|context| context.urls()), ..Self::default() }
    }

    /// Lets templates make links with `urls`. Templates also get the assets, view settings and view
    /// helpers of the scope that `urls` belongs to. See [`Renderer`] for an example.
    pub fn urls(self, urls: Urls) -> Self {
        Self { urls: Some(urls), ..self }
    }

    /// Gives templates a value for [`view.current::<T>()`](crate::View::current), such as a user, or the
    /// `Language` in which to translate.
    ///
    /// ```
    /// # use axum_mount::{Renderer, prelude::*};
    /// struct User { name: &'static str }
    ///
    /// #[derive(Page)]
    /// #[page(source = "Hello, {{ view.current::<User>()?.name }}")]
    /// struct Welcome;
    ///
    /// assert_eq!(Renderer::new().current(User { name: "guest" }).page(&Welcome)?, "Hello, guest");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn current<T: Send + Sync + 'static>(mut self, value: T) -> Self {
        self.given.push(Arc::new(value));
        self
    }

    fn gathered(&self) -> Gathered {
        Gathered { given: self.given.clone(), ..Gathered::default() }
    }

    /// Wraps pages in `layout`. Each further call adds a layout inside the earlier layouts. See
    /// [`Renderer`] for an example.
    pub fn layout(mut self, layout: &'a dyn Layout) -> Self {
        self.layouts.push(layout);
        self
    }

    /// Renders a page in the renderer's layouts. See [`Renderer`] for an example.
    pub fn page(&self, page: &(impl Page + ?Sized)) -> askama::Result<String> {
        let mut draft = Draft::new(page, self.urls.clone(), self.gathered())?;
        for (depth, &layout) in self.layouts.iter().enumerate().rev() {
            draft = draft.inside(layout, depth, self.urls.clone())?;
        }
        draft.finish()
    }

    /// Renders a partial, which never gets a layout.
    ///
    /// ```
    /// # use axum_mount::{Renderer, prelude::*};
    /// #[derive(Partial)]
    /// #[partial(source = "<b>{{ name }}</b>")]
    /// struct Badge { name: &'static str }
    ///
    /// assert_eq!(Renderer::new().partial(Badge { name: "New" })?, "<b>New</b>");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn partial(&self, partial: impl Partial) -> askama::Result<String> {
        self.partial_with(partial, &())
    }

    /// Renders a partial that declares `locals`.
    ///
    /// ```
    /// # use axum_mount::{Renderer, prelude::*};
    /// #[derive(Partial)]
    /// #[partial(locals = str, source = "{{ amount }} {{ locals }}")]
    /// struct Price { amount: u32 }
    ///
    /// assert_eq!(Renderer::new().partial_with(Price { amount: 5 }, "EUR")?, "5 EUR");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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

/// A [`Renderer`] that owns its layouts. It is `Send` and `Sync`, so a task can keep it across an
/// `await`, or move it to another thread.
///
/// ```
/// use axum_mount::{OwnedRenderer, prelude::*};
///
/// #[derive(Page)]
/// #[page(source = "Your ticket is closed.")]
/// struct Closed;
///
/// #[derive(Layout)]
/// #[layout(source = "<body>{{ view.content() }}</body>")]
/// struct Mail;
///
/// let mails = OwnedRenderer::new().layout(Mail);
/// let html = std::thread::spawn(move || mails.page(&Closed)).join().unwrap()?;
/// assert_eq!(html, "<body>Your ticket is closed.</body>");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// For links in a mail, let the task extract `Urls`, and call `.urls(urls.absolute())`.
#[derive(Clone, Default)]
#[must_use]
pub struct OwnedRenderer {
    urls: Option<Urls>,
    given: Vec<ViewValue>,
    layouts: Vec<Arc<dyn Layout + Send + Sync>>,
}

impl OwnedRenderer {
    /// A renderer with no links and no layout. See [`OwnedRenderer`] for an example.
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

    /// Wraps pages in `layout`. Each further call adds a layout inside the earlier layouts. See
    /// [`OwnedRenderer`] for an example.
    pub fn layout(mut self, layout: impl Layout + Send + Sync + 'static) -> Self {
        self.layouts.push(Arc::new(layout));
        self
    }

    /// Renders a page in the renderer's layouts. See [`OwnedRenderer`] for an example.
    pub fn page(&self, page: &(impl Page + ?Sized)) -> askama::Result<String> {
        self.borrowed().page(page)
    }

    /// Renders a partial, which never gets a layout. See [`Renderer::partial`].
    pub fn partial(&self, partial: impl Partial) -> askama::Result<String> {
        self.borrowed().partial(partial)
    }

    /// Renders a partial that declares `locals`. See [`Renderer::partial_with`].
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
