//! Checks that look at what the rules of all the scopes have noted, and may end in warnings.

#![allow(missing_docs, missing_debug_implementations, reason = "only the sibling crates see these")]

use std::{any::Any, sync::Arc};

use rustc_hash::FxHashSet;

use crate::{
    base::{
        Culprit, Environment, Mistake, Problem, ScopeId,
        environment::{Known, USUAL},
    },
    declare::{item::Item, warnings::DenyWarnings},
    site::Site,
};

pub struct Audit(Box<dyn Fn(&Survey<'_>) -> Findings + Send + Sync>);

pub struct Findings {
    pub errors: Vec<Mistake>,
    pub warnings: Vec<Mistake>,
}

/// The whole application, as an audit sees it.
pub struct Survey<'a> {
    site: &'a Site,
    /// Each scope's name, with its namespace.
    pub scopes: Vec<String>,
    /// Those that any scope has.
    pub environments: Vec<Environment>,
}

impl Audit {
    pub fn item(audit: impl Fn(&Survey<'_>) -> Findings + Send + Sync + 'static) -> Item {
        Item::Hook(Arc::new(Self(Box::new(audit))))
    }
}

impl<'a> Survey<'a> {
    fn new(site: &'a Site) -> Self {
        let names = site.scopes.iter().map(|scope| scope.namespace.join("."));
        let further = site.scopes.iter().filter_map(|scope| scope.values.get::<Known>());
        let environments = USUAL.into_iter().chain(further.flat_map(|known| known.0.clone()));
        let scopes = distinct(names.filter(|name| !name.is_empty()));
        Self { site, scopes, environments: distinct(environments) }
    }

    /// What rules have given to [`Resolver::note`](crate::declare::values::Resolver::note).
    pub fn notes<T: 'static>(&self) -> impl Iterator<Item = &'a T> {
        let mut seen = FxHashSet::default();
        let values = self.site.scopes.iter().map(|scope| &scope.values);
        values.filter(move |values| seen.insert(Arc::as_ptr(values))).flat_map(|it| it.notes())
    }
}

fn distinct<T: Clone + Eq + std::hash::Hash>(all: impl Iterator<Item = T>) -> Vec<T> {
    let mut seen = FxHashSet::default();
    all.filter(|item| seen.insert(item.clone())).collect()
}

/// A mistake that several audits find is reported once.
pub(super) fn run(
    mut site: Site,
    hooks: &[(ScopeId, Arc<dyn Any + Send + Sync>, Culprit)],
    errors: &mut Vec<Problem>,
) -> Site {
    let (mut survey, mut warnings) = (None, Vec::new());
    let mut seen = std::collections::BTreeSet::new();
    for (scope, hook, by) in hooks {
        let Some(Audit(audit)) = hook.downcast_ref() else { continue };
        let found = audit(survey.get_or_insert_with(|| Survey::new(&site)));
        let denies = site.scopes[*scope].values.get::<DenyWarnings>().is_some();
        let fatal = found.errors.into_iter().map(|mistake| (mistake, true));
        for (mistake, is_fatal) in fatal.chain(found.warnings.into_iter().map(|it| (it, denies))) {
            if seen.insert((mistake.clone(), is_fatal)) {
                if is_fatal { &mut *errors } else { &mut warnings }.push(mistake.by(by.clone()));
            }
        }
    }
    warnings.iter().for_each(|problem| tracing::warn!("{problem}"));
    site.warnings.extend(warnings);
    site
}
