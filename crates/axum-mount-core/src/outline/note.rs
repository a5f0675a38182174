//! A note with its type known again, and who made it.

use super::ScopeView;
use crate::{
    base::{Culprit, Problem},
    site::note::Note,
};

pub struct Noted<'a, T> {
    pub value: &'a T,
    pub scope: ScopeView<'a>,
    pub by: Author<'a>,
    note: &'a Note,
}

impl<'a, T: 'static> Noted<'a, T> {
    pub(super) fn new(scope: ScopeView<'a>, note: &'a Note) -> Option<Self> {
        Some(Self { value: note.value.downcast_ref()?, scope, by: Author(&note.by), note })
    }

    /// Keeps the first value that it is given, for requests to read.
    pub fn keep(&self, derived: impl Send + Sync + 'static) {
        self.note.derived.get_or_init(|| Box::new(derived));
    }

    pub fn kept<D: 'static>(&self) -> Option<&'a D> {
        self.note.derived.get()?.downcast_ref()
    }
}

#[derive(Clone, Copy, PartialEq)]
pub struct Author<'a>(&'a Culprit);

impl Author<'_> {
    pub fn problem(self, what: impl Into<String>, help: impl Into<String>) -> Problem {
        Problem::new(what, self.0.clone()).help(help)
    }

    /// Names this author too in another's problem.
    pub fn share(self, problem: Problem) -> Problem {
        problem.and(self.0.clone())
    }
}
