//! The `Relocate` trait and its options.

use axum_mount_core::Problem;
use axum_mount_core::{
    App,
    internal::{Declare, Item},
};

use crate::layer::RelocateLayer;

/// Makes a mounted router or service that was written for `/` work under its prefix.
///
/// ```
/// use axum::{Router, response::Html, routing::get};
/// use axum_mount::{prelude::*, testing::Client};
///
/// # #[tokio::main(flavor = "current_thread")]
/// # async fn main() -> Result<(), axum_mount::BuildError> {
/// let wiki = Router::new().route("/", get(Html(r#"<a href="/new">New page</a>"#)));
///
/// let mut app = App::new();
/// app.mount("/teams/{team}/wiki", wiki).relocate_fully();
///
/// let page = Client::new(app.build()?).get("/teams/acme/wiki/").await;
/// assert_eq!(page.text(), r#"<a href="/teams/acme/wiki/new">New page</a>"#);
/// # Ok(()) }
/// ```
pub trait Relocate: sealed::Sealed {
    /// Does all that [`relocate`](Self::relocate) does. It also adds the prefix to absolute URLs of this
    /// site, to import maps and web manifests, and to the URLs that a page's scripts build.
    ///
    /// A URL whose path already starts with the prefix is left alone.
    #[track_caller]
    fn relocate_fully(&mut self) -> &mut Self {
        self.relocate_with(Relocation::full())
    }

    /// Adds the prefix to the root-relative URLs in the headers, cookies, HTML and CSS that this
    /// scope's plain router or service sends, and hides the prefix in the requests that it gets.
    ///
    /// The scope's own routes, filters and error pages are not changed. The build fails if the scope has
    /// no plain router or service. If this is called twice on a scope, the host's call overrides a
    /// module's call. Otherwise the later call wins.
    ///
    /// ```
    /// # use axum_mount::{prelude::*, testing::Client};
    /// use axum::{Router, response::Redirect, routing::post};
    ///
    /// # #[tokio::main(flavor = "current_thread")]
    /// # async fn main() -> Result<(), axum_mount::BuildError> {
    /// let wiki = Router::new().route("/save", post(async || Redirect::to("/pages/1")));
    ///
    /// let mut app: App = App::new();
    /// app.mount("/wiki", wiki).relocate();
    ///
    /// let reply = Client::new(app.build()?).post("/wiki/save").await;
    /// assert_eq!(reply.header("location"), Some("/wiki/pages/1"));
    /// # Ok(()) }
    /// ```
    #[track_caller]
    fn relocate(&mut self) -> &mut Self {
        self.relocate_with(Relocation::new())
    }

    /// Like [`relocate`](Self::relocate), with options such as exempt paths or more attributes.
    /// [`Relocation`] has an example.
    #[track_caller]
    fn relocate_with(&mut self, relocation: Relocation) -> &mut Self;
}

impl<S: Clone + Send + Sync + 'static> Relocate for App<S> {
    #[track_caller]
    fn relocate_with(&mut self, relocation: Relocation) -> &mut Self {
        for path in relocation.exempt.iter().filter(|path| !is_plain_path(path)) {
            self.fail(
                format!("{path:?} cannot be exempt from relocation"),
                "write a path like `/login`, with no query or capture; it covers all below it",
            );
        }
        for name in relocation.attributes.iter().filter(|name| !is_attribute_name(name)) {
            self.fail(
                format!("{name:?} is not the name of an attribute"),
                "write one name, like `data-src`",
            );
        }
        self.declare(Item::around_mounted(
            RelocateLayer::new(relocation),
            Problem::error("the scope has no plain router or service to relocate")
                .with_help("call it on the mount of one"),
        ))
    }
}

mod sealed {
    pub trait Sealed {}

    impl<S> Sealed for axum_mount_core::App<S> {}
}

/// The options of [`relocate_with`](Relocate::relocate_with).
///
/// ```
/// # use axum_mount::{prelude::*, testing::Client};
/// use axum::{Router, response::Html, routing::get};
/// use axum_mount::Relocation;
///
/// # #[tokio::main(flavor = "current_thread")]
/// # async fn main() -> Result<(), axum_mount::BuildError> {
/// let wiki = Router::new().route("/", get(Html("<a href=/login><img data-src=/key.png></a>")));
/// let options = Relocation::full().without_script().exempt("/login").attribute("data-src");
///
/// let mut app: App = App::new();
/// app.mount("/wiki", wiki).relocate_with(options);
///
/// let page = Client::new(app.build()?).get("/wiki/").await;
/// assert_eq!(page.text(), "<a href=/login><img data-src=/wiki/key.png></a>");
/// # Ok(()) }
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Relocation {
    pub(crate) exempt: Vec<String>,
    pub(crate) attributes: Vec<String>,
    pub(crate) is_full: bool,
    pub(crate) has_script: bool,
}

impl Relocation {
    /// The options of [`relocate`](Relocate::relocate): no exempt paths, and the attributes of HTML and htmx.
    pub fn new() -> Self {
        Self::default()
    }

    /// The options of [`relocate_fully`](Relocate::relocate_fully).
    pub fn full() -> Self {
        Self { is_full: true, has_script: true, ..Self::default() }
    }

    /// Adds no script to the pages, so the URLs that their scripts build are left alone.
    pub fn without_script(self) -> Self {
        Self { has_script: false, ..self }
    }

    /// Marks `path` and every path below it as belonging to the host. URLs to these paths get only the
    /// [base path](App::base_path), and not the prefix. `/` exempts only the home page.
    pub fn exempt(mut self, path: impl Into<String>) -> Self {
        self.exempt.push(path.into());
        self
    }

    /// Also relocates the URL in the attribute `name`, on any element. If the name ends in `srcset`, the
    /// value is read as a list in the format of `srcset`.
    pub fn attribute(mut self, name: impl Into<String>) -> Self {
        self.attributes.push(name.into().to_ascii_lowercase());
        self
    }
}

fn is_plain_path(path: &str) -> bool {
    path.starts_with('/') && !path.contains("//") && !path.contains(['?', '#', '{', '*'])
}

fn is_attribute_name(name: &str) -> bool {
    let allowed = |byte: u8| byte.is_ascii_graphic() && !b"\"'<>/=,*".contains(&byte);
    !name.is_empty() && name.bytes().all(allowed)
}
