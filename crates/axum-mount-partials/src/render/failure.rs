//! Telling the error page, in development, which templates a failure passed through.

use std::any::type_name;

use axum_mount_core::internal::{Context, FailedTemplate, without_paths};

use crate::{base::TemplateFile, facts::locate, render::View};

/// A guard for a template that is being rendered. `end` consumes it, so `Drop` runs only during a panic.
pub(crate) struct Running {
    source: &'static TemplateFile,
    compiled_type: &'static str,
    depth: usize,
}

impl Running {
    #[inline]
    pub(crate) fn new<T>(_: &T, source: &'static TemplateFile, depth: usize) -> Self {
        Self { source, compiled_type: type_name::<T>(), depth }
    }

    #[inline]
    pub(crate) fn end(self, view: &View, result: &askama::Result<()>) {
        let running = std::mem::ManuallyDrop::new(self);
        if let Err(error) = result {
            note(running.source, running.compiled_type, running.depth, Some((view, error)));
        }
    }
}

impl Drop for Running {
    #[inline]
    fn drop(&mut self) {
        note(self.source, self.compiled_type, self.depth, None);
    }
}

/// Records a failed template for the error page. It takes the fields of [`Running`] separately, so that
/// the compiler need not store that struct in memory when the render succeeds.
#[cold]
fn note(
    source: &TemplateFile,
    compiled_type: &str,
    depth: usize,
    failure: Option<(&View, &askama::Error)>,
) {
    let Some(context) = Context::current().filter(Context::in_development) else { return };
    let cause = failure.map(|(view, error)| view.describe_cause(error));
    let facts = locate::facts_of(compiled_type);
    let locations = match (facts, failure, &cause) {
        (Some(facts), Some((view, _)), Some(cause)) => {
            view.urls.iter().flat_map(|urls| locate::locations(facts, urls, cause)).collect()
        }
        _ => Vec::new(),
    };
    let TemplateFile { package, stem } = *source;
    let template = FailedTemplate {
        name: facts.map_or_else(|| without_paths(compiled_type), |it| it.name.into()),
        package,
        path: Some(stem).filter(|stem| !stem.is_empty()),
        locations,
    };
    context.note_failed_template(template, depth, cause);
}
