//! The report of wiring mistakes that `build` returns.

use std::{fmt, panic::Location};

/// Every wiring mistake in an application, in one report.
///
/// `Debug` prints the same report as `Display`, so that it is readable from `main` and `unwrap`.
pub struct BuildError {
    problems: Vec<Problem>,
}

/// One wiring mistake. It displays as what is wrong, who did it, where, and the fix.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Problem {
    what: String,
    culprits: Vec<Blame>,
    help: Option<String>,
}

/// What is wrong and how to mend it, before it is known who did it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Mistake {
    what: String,
    help: String,
}

impl Mistake {
    /// An empty `help` is left out.
    pub fn new(what: impl Into<String>, help: impl Into<String>) -> Self {
        Self { what: what.into(), help: help.into() }
    }

    pub(crate) fn by(self, by: Culprit) -> Problem {
        let help = Some(self.help).filter(|help| !help.is_empty());
        Problem { help, ..Problem::new(self.what, by) }
    }
}

/// Who declared something, and where.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Culprit {
    pub(crate) who: String,
    pub(crate) at: &'static Location<'static>,
}

/// A culprit as a report shows it, whose file may also be a template.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Blame {
    who: String,
    file: &'static str,
    line: u32,
}

impl From<Culprit> for Blame {
    fn from(Culprit { who, at }: Culprit) -> Self {
        Self { who, file: at.file(), line: at.line() }
    }
}

impl BuildError {
    pub(crate) fn new(mut problems: Vec<Problem>) -> Self {
        let mut seen = std::collections::HashSet::new();
        problems.retain(|problem| seen.insert(problem.clone()));
        Self { problems }
    }

    /// The mistakes, of which there is at least one.
    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }
}

impl Problem {
    pub(crate) fn new(what: impl Into<String>, by: Culprit) -> Self {
        Self { what: what.into(), culprits: vec![by.into()], help: None }
    }

    pub(crate) fn and(mut self, by: Culprit) -> Self {
        self.culprits.push(by.into());
        self
    }

    /// Points at a line of another file, in place of a declaration.
    #[cfg(feature = "inspect")]
    pub(crate) fn in_file(mut self, file: &'static str, line: u32) -> Self {
        self.culprits.iter_mut().for_each(|by| (by.file, by.line) = (file, line));
        self
    }

    pub(crate) fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.what)?;
        // A problem that starts by naming who has it does not name them again.
        let culprits = match &self.culprits[..] {
            [Blame { who, file, line }] if self.what.starts_with(who) => {
                write!(f, "     {file}:{line}")?;
                &[]
            }
            all => all,
        };
        let width = self.culprits.iter().map(|by| by.who.chars().count()).max().unwrap_or(0);
        for Blame { who, file, line } in culprits {
            write!(f, "\n     by {who:width$}     {file}:{line}")?;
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
