//! Telling the error page, in development, which templates a failure passed through.

use std::any::type_name;

use axum_mount_core::internal::{Context, FailedTemplate, without_paths};

use crate::{View, checks::locate, source::Source};

/// A template that is being rendered. It is dropped only by a panic.
pub(crate) struct Running {
    source: &'static Source,
    compiled_type: &'static str,
    depth: usize,
}

impl Running {
    #[inline]
    pub(crate) fn new<T>(_: &T, source: &'static Source, depth: usize) -> Self {
        Self { source, compiled_type: type_name::<T>(), depth }
    }

    #[inline]
    pub(crate) fn end(self, view: &View, result: &askama::Result<()>) {
        let running = std::mem::ManuallyDrop::new(self);
        if let Err(error) = result {
            running.note(Some((view, error)));
        }
    }

    #[cold]
    fn note(&self, failure: Option<(&View, &askama::Error)>) {
        let Some(context) = Context::current().filter(Context::in_development) else { return };
        let cause = failure.map(|(view, error)| view.describe_cause(error));
        let facts = locate::facts_of(self.compiled_type);
        let locations = match (facts, failure, &cause) {
            (Some(facts), Some((view, _)), Some(cause)) => locate::locations(facts, view, cause),
            _ => Vec::new(),
        };
        let Source { package, stem } = *self.source;
        let template = FailedTemplate {
            name: facts.map_or_else(|| without_paths(self.compiled_type), |it| it.name.into()),
            package,
            path: Some(stem).filter(|stem| !stem.is_empty()),
            locations,
        };
        context.note_failed_template(template, self.depth, cause);
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.note(None);
    }
}
