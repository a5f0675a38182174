//! Where something was declared.

use std::{
    borrow::Cow,
    hash::{Hash, Hasher},
    panic::Location,
};

use super::ScopeId;

/// The module, file and line of a declaration. A [`Problem`](crate::Problem) points at a place.
///
/// A route, a scope and a note each have a `place()`.
///
/// ```
/// use axum_mount::prelude::*;
///
/// fn blog(app: &mut App) {
///     app.get("/", async || "posts").name("index");
/// }
///
/// let mut app = App::new();
/// app.mount("/news", blog);
///
/// let place = app.resolve()?.routes().find("news.index").unwrap().place();
/// assert_eq!(place.who(), "blog, mounted at /news");
/// assert_eq!(place.file(), file!());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Place {
    owner: String,
    /// Such as `mounted at /blog`.
    position: String,
    file: Cow<'static, str>,
    line: u32,
    /// Ignored by `PartialEq` and `Hash`.
    pub(crate) scope: ScopeId,
}

impl Place {
    pub(crate) fn new(
        scope: ScopeId,
        owner: Option<&str>,
        position: String,
        at: &'static Location<'static>,
    ) -> Self {
        let owner = owner.unwrap_or("the application").into();
        Self { owner, position, file: at.file().into(), line: at.line(), scope }
    }

    /// The module and where it is mounted, such as `Blog, mounted at /news`.
    pub fn who(&self) -> String {
        format!("{}, {}", self.owner, self.position)
    }

    /// The path of the file.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line in that file, from 1.
    pub fn line(&self) -> u32 {
        self.line
    }

    /// A line of another file in the same scope, such as a template. `owner` says what that file is.
    #[must_use]
    pub fn in_file(
        self,
        owner: impl Into<String>,
        file: impl Into<Cow<'static, str>>,
        line: u32,
    ) -> Self {
        Self { owner: owner.into(), file: file.into(), line, ..self }
    }

    fn as_read(&self) -> (&str, &str, &str, u32) {
        (&self.owner, &self.position, &self.file, self.line)
    }
}

impl PartialEq for Place {
    fn eq(&self, other: &Self) -> bool {
        self.as_read() == other.as_read()
    }
}

impl Eq for Place {}

impl Hash for Place {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.as_read().hash(state);
    }
}
