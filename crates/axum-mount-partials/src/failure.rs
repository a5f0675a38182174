//! Telling the error page, in development, which templates a failure passed through.

use axum_mount_core::internal::{Context, FailedTemplate, short_type_name};

use crate::{View, source::Source};

/// A template that is being rendered. It is dropped only by a panic.
pub(crate) struct Running {
    source: &'static Source,
    /// Gives the name of Askama's type, which is the user's own or that with `__` in front.
    name: fn() -> &'static str,
    depth: usize,
}

impl Running {
    #[inline]
    pub(crate) fn new<T>(_: &T, source: &'static Source, depth: usize) -> Self {
        Self { source, name: short_type_name::<T>, depth }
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
        let Source { package, stem } = *self.source;
        let template = FailedTemplate {
            name: (self.name)().trim_start_matches("__"),
            package,
            path: Some(stem).filter(|stem| !stem.is_empty()),
            locations: Vec::new(),
        };
        context.note_failed_template(template, self.depth, cause);
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.note(None);
    }
}
