//! Running the checks, and sorting all the problems into errors and warnings.

use rustc_hash::{FxHashMap, FxHashSet};

use super::hooks::{Check, LinkedCheck};
use crate::{
    base::{BuildError, Place, Problem, ScopeId, Severity, linked},
    build::Hook,
    declare::warnings::{DenyAdvice, DenyWarnings},
    site::{RouteTable, Site},
};

/// Logs the warnings, and keeps them in the site. `found` has the problems that `build` found.
pub(super) fn check(
    table: &RouteTable,
    found: Vec<Problem>,
    hooks: &[Hook],
) -> Result<(), BuildError> {
    let site = table.site();
    let mut report = Report {
        site,
        seen: FxHashSet::default(),
        forms: FxHashMap::default(),
        errors: Vec::new(),
        warnings: Vec::new(),
    };
    let root = site.place_of_scope(ScopeId::ROOT);
    report.add(found, &root);

    let mut linked = Vec::from_iter(linked::all::<LinkedCheck>());
    linked.sort_by_key(|(name, _)| name);
    linked.into_iter().for_each(|(_, check)| report.add(check(table), &root));

    let mut done = FxHashSet::default();
    for Hook { value, place } in hooks {
        if let Some(Check { run, function }) = value.downcast_ref()
            && function.is_none_or(|function| done.insert(function))
        {
            // If the check is declared in several scopes, prefer a scope that denies warnings.
            let is_same = |it: &&Hook| {
                function.is_some()
                    && it.value.downcast_ref().is_some_and(|it: &Check| it.function == *function)
            };
            let mut places = hooks.iter().filter(is_same).map(|it| &it.place);
            let denying = places.find(|place| report.is_error(Severity::Warning, place));
            report.add(run(table), denying.unwrap_or(place));
        }
    }

    let Report { errors, warnings, .. } = report;
    warnings.iter().for_each(|problem| tracing::warn!("{problem}"));
    site.warnings.get_or_init(|| warnings);
    if errors.is_empty() { Ok(()) } else { Err(BuildError::new(errors)) }
}

struct Report<'a> {
    site: &'a Site,
    /// Each problem as its check gave it, and whether it was an error there.
    seen: FxHashSet<(Problem, bool)>,
    /// For each problem, keyed by its message and source lines, the scope forms in which it was
    /// first found.
    forms: FxHashMap<(String, Vec<Line>), Vec<ScopeId>>,
    errors: Vec<Problem>,
    warnings: Vec<Problem>,
}

/// A file and a line, with the original of their scope.
type Line = (ScopeId, String, u32);

impl Report<'_> {
    /// A problem that has no place is put at `default`, where its check was declared.
    fn add(&mut self, problems: Vec<Problem>, default: &Place) {
        for problem in problems {
            let is_error =
                self.is_error(problem.severity(), problem.places().first().unwrap_or(default));
            if !self.seen.insert((problem.clone(), is_error)) {
                continue;
            }
            let problem =
                if problem.places().is_empty() { problem.at(default.clone()) } else { problem };
            if self.is_in_first_form(&problem) {
                if is_error { &mut self.errors } else { &mut self.warnings }.push(problem);
            }
        }
    }

    fn is_error(&self, severity: Severity, place: &Place) -> bool {
        let values = self.site.scopes.get(place.scope).map(|scope| &scope.values);
        match severity {
            Severity::Error => true,
            Severity::Warning => values.is_some_and(|it| it.get::<DenyWarnings>().is_some()),
            Severity::Advice => values.is_some_and(|it| it.get::<DenyAdvice>().is_some()),
        }
    }

    /// Whether to report the problem. A problem below an optional prefix is found in every form of
    /// its scope, each time with another path in its message. Only the first form is reported.
    fn is_in_first_form(&mut self, problem: &Problem) -> bool {
        let line = |place: &Place| {
            let original = self.site.scopes.get(place.scope).map_or(place.scope, |it| it.original);
            (original, place.file().to_owned(), place.line())
        };
        let scopes = problem.places().iter().filter_map(|place| self.site.scopes.get(place.scope));
        let prefixes = scopes.flat_map(|scope| &scope.optional).filter_map(|(_, it)| it.as_deref());
        let places = problem.places().iter();
        let words =
            places.fold(problem.message().to_owned(), |words, it| words.replace(&it.who(), ""));
        let words = prefixes.fold(words, |words, prefix| words.replace(&format!("/{prefix}"), ""));
        let key = (words.replace('/', ""), problem.places().iter().map(line).collect());
        let forms = Vec::from_iter(problem.places().iter().map(|place| place.scope));
        *self.forms.entry(key).or_insert_with(|| forms.clone()) == forms
    }
}
