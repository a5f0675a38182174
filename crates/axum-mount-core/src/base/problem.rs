//! The report of problems that `build` returns.

use std::{collections::HashSet, fmt};

use super::Place;

/// The problems that made `build` fail, in one report.
///
/// `Debug` prints the same report as `Display`, so that it is readable from `main` and `unwrap`.
///
/// ```
/// use axum_mount::prelude::*;
///
/// let mut app: App = App::new();
/// app.get("/about", async || "first");
/// app.get("/about", async || "second");
///
/// let report = app.build().unwrap_err();
/// assert_eq!(report.problems()[0].message(), "GET /about is declared twice");
/// assert_eq!(report.problems()[0].places().len(), 2);
/// ```
pub struct BuildError {
    problems: Vec<Problem>,
}

/// One problem in an application. It displays as what is wrong, who declared it, where, and the
/// fix.
///
/// `build` reports problems, and your own checks can add more:
///
/// ```
/// use axum_mount::{Contribute, Problem, Severity, prelude::*};
///
/// let mut app: App = App::new();
/// app.get("/Home", async || "home");
/// app.check(|table| {
///     let shouting = table.iter().filter(|route| route.path != route.path.to_lowercase());
///     Vec::from_iter(shouting.map(|route| {
///         Problem::warning(format!("{} has a capital letter", route.path))
///             .at(route.place())
///             .with_help("write the path in lower case")
///     }))
/// });
///
/// let app = app.resolve()?;
/// let problem = &app.warnings()[0];
/// assert_eq!(problem.severity(), Severity::Warning);
/// assert_eq!(problem.message(), "/Home has a capital letter");
/// assert_eq!(problem.help(), Some("write the path in lower case"));
/// # Ok::<(), axum_mount::BuildError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Problem {
    severity: Severity,
    message: String,
    places: Vec<Place>,
    help: Option<String>,
}

/// Whether a [`Problem`] stops the build.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// Always fails the build.
    Error,
    /// Fails the build in a scope that has [`deny_warnings`](crate::App::deny_warnings).
    Warning,
    /// Fails the build in a scope that has [`deny_advice`](crate::App::deny_advice).
    Advice,
}

impl BuildError {
    pub(crate) fn new(mut problems: Vec<Problem>) -> Self {
        let mut seen = HashSet::new();
        problems.retain(|problem| seen.insert(problem.clone()));
        Self { problems }
    }

    /// The problems. There is at least one.
    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }
}

impl Problem {
    /// A problem that fails the build.
    pub fn error(message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, message: message.into(), places: Vec::new(), help: None }
    }

    /// A problem that is logged, and fails the build only where warnings are denied.
    pub fn warning(message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(message) }
    }

    /// A problem that is logged, and fails the build only where advice is denied.
    pub fn advice(message: impl Into<String>) -> Self {
        Self { severity: Severity::Advice, ..Self::error(message) }
    }

    /// Adds a place to the report. The scope of the first place decides whether a warning is denied.
    #[must_use]
    pub fn at(mut self, place: Place) -> Self {
        self.places.push(place);
        self
    }

    /// Says how to fix the problem.
    #[must_use]
    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()).filter(|help| !help.is_empty()), ..self }
    }

    /// How serious it is. A warning that is denied is still a warning.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The declarations that cause it. A clash has two.
    pub fn places(&self) -> &[Place] {
        &self.places
    }

    /// How to fix it.
    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        // If the message already starts with the module's name, add only the file and the line.
        let places = match &self.places[..] {
            [only] if self.message.starts_with(&only.who()) => {
                write!(f, "     {}:{}", only.file(), only.line())?;
                &[]
            }
            all => all,
        };
        let width = places.iter().map(|place| place.who().chars().count()).max().unwrap_or(0);
        for place in places {
            write!(f, "\n     by {:width$}     {}:{}", place.who(), place.file(), place.line())?;
        }
        self.help.iter().try_for_each(|help| write!(f, "\n   help: {help}"))
    }
}

impl fmt::Display for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = self.problems.len();
        write!(f, "{count} problem{} in the application:", if count == 1 { "" } else { "s" })?;
        (1..).zip(&self.problems).try_for_each(|(n, problem)| write!(f, "\n\n{n}. {problem}"))
    }
}

impl fmt::Debug for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for BuildError {}
