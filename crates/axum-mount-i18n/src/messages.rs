//! Finding a message from a scope, and formatting it.

use std::{fmt, sync::Arc};

use axum_mount_controller::translation::{Argument, Language, Messages};
use axum_mount_core::Scope;
use fluent_bundle::{FluentArgs, FluentValue};

use crate::catalog::Catalog;

pub(crate) struct Fluent;

/// The catalogs of a scope and of those above it, nearest first.
struct InForce(Vec<Arc<Catalog>>);

#[inline]
fn catalogs(scope: Scope<'_>) -> &[Arc<Catalog>] {
    &scope.cached(|| InForce(scope.ancestors().filter_map(Catalog::of).cloned().collect())).0
}

impl Messages for Fluent {
    fn write(
        &self,
        mut out: &mut dyn fmt::Write,
        scope: Scope<'_>,
        language: Option<&Language>,
        key: &str,
        arguments: &[(&str, Argument)],
    ) -> Option<fmt::Result> {
        let tag = language.map(Language::as_str);
        let (bundle, pattern) =
            catalogs(scope).iter().find_map(|catalog| catalog.find(tag, key))?;
        let arguments = FluentArgs::from_iter(arguments.iter().map(|(name, value)| {
            let value = match value {
                Argument::Text(text) => FluentValue::from(text.as_str()),
                Argument::Number(number) => FluentValue::from(number),
                _ => FluentValue::None,
            };
            (*name, value)
        }));
        let mut errors = Vec::new();
        let written = bundle.write_pattern(&mut out, pattern, Some(&arguments), &mut errors);
        for error in errors {
            tracing::warn!("the message `{key}` is incomplete: {error}");
        }
        Some(written)
    }

    fn has(&self, scope: Scope<'_>, key: &str) -> bool {
        catalogs(scope).iter().any(|catalog| catalog.find(None, key).is_some())
    }
}
