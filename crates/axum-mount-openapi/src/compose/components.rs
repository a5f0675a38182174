//! Selects a document's components.
//!
//! A document has the components that its operations refer to. It also has the components of its merged
//! documents that no operation in the application refers to. So a schema that only hidden operations use
//! is left out. A security scheme is listed only if an operation requires it, because an unused scheme
//! may belong to hidden routes that have no operations.

use std::collections::{BTreeMap, BTreeSet};

use axum_mount_core::{Problem, Scope};
use serde_json::Value;

use super::Selection;
use crate::catalog::{
    Catalog, ComponentName, Contribution, Entry, PROBLEM, SECURITY_SCHEMES, elements, members,
    problem_schema,
};
use crate::view::error;

pub(super) fn add<'a>(
    document: &mut Value,
    catalog: &Catalog<'a>,
    selection: &Selection<'a>,
    listed: &[&Entry<'a>],
    base: &str,
) -> (Vec<Problem>, Vec<[Scope<'a>; 2]>) {
    let mut of_all = Gathered::new(catalog);
    catalog.entries.iter().for_each(|entry| of_all.add_entry(entry));
    let mut gathered = Gathered::new(catalog);
    listed.iter().for_each(|entry| gathered.add_entry(entry));
    for source in selection.documents(catalog) {
        let names = source.components.iter().map(|(name, _)| name);
        let names = names.filter(|name| name.kind != SECURITY_SCHEMES);
        let mut wanted =
            Vec::from_iter(names.filter(|name| !of_all.found.contains_key(name)).cloned());
        for (_, webhook) in members(&source.document["webhooks"]) {
            members(webhook).for_each(|(_, operation)| needs(operation, &mut wanted));
        }
        gathered.add(wanted, source, source.scope, "a merged document");
    }
    for (ComponentName { kind, name }, (value, source)) in gathered.found {
        let mut value = value.clone();
        if kind == SECURITY_SCHEMES {
            super::oauth::place_urls(&mut value, catalog, source.scope, base);
        }
        document["components"][kind][name] = value;
    }
    if gathered.has_problem_details {
        document["components"]["schemas"][PROBLEM] = problem_schema();
    }
    (gathered.problems, gathered.clashes)
}

struct Gathered<'c, 'a> {
    catalog: &'c Catalog<'a>,
    found: BTreeMap<ComponentName, (&'c Value, &'c Contribution<'a>)>,
    has_problem_details: bool,
    problems: Vec<Problem>,
    /// The scopes of each pair of different components that have the same name.
    clashes: Vec<[Scope<'a>; 2]>,
}

impl<'c, 'a> Gathered<'c, 'a> {
    fn new(catalog: &'c Catalog<'a>) -> Self {
        Self {
            catalog,
            found: BTreeMap::new(),
            has_problem_details: false,
            problems: Vec::new(),
            clashes: Vec::new(),
        }
    }

    fn add_entry(&mut self, entry: &'c Entry<'a>) {
        let mut wanted = Vec::new();
        needs(&entry.operation, &mut wanted);
        self.add(wanted, &entry.source, entry.scope, &format!("{} {}", entry.method, entry.path));
    }

    /// Adds `wanted` and every component that they refer to. Names are looked up from `own` and `scope`.
    /// `user` names the operation or document in problems.
    fn add(
        &mut self,
        mut wanted: Vec<ComponentName>,
        own: &'c Contribution<'a>,
        scope: Scope<'a>,
        user: &str,
    ) {
        let mut seen = BTreeSet::new();
        while let Some(name) = wanted.pop() {
            if name == ComponentName::new("schemas", PROBLEM) {
                self.has_problem_details = true;
            } else if seen.insert(name.clone()) {
                let Some(source) = self.source_of(&name, own, scope) else {
                    self.problems.push(unknown(&name, own, user));
                    continue;
                };
                for (_, value) in source.components.iter().filter(|(other, _)| *other == name) {
                    references(value, &mut wanted);
                    let (first, by) = *self.found.entry(name.clone()).or_insert((value, source));
                    if first != value {
                        self.problems.push(clash(&name, by, source));
                        self.clashes.push([by.scope, source.scope]);
                    }
                }
            }
        }
    }

    /// Finds the source that defines a component. A security scheme must come from `own`, or from its
    /// scope or above. Other components may come from any scope, because utoipa collects a schema for
    /// only some of the handlers that use it.
    fn source_of(
        &self,
        name: &ComponentName,
        own: &'c Contribution<'a>,
        scope: Scope<'a>,
    ) -> Option<&'c Contribution<'a>> {
        let Catalog { documents, entries, .. } = self.catalog;
        let above = scope
            .ancestors()
            .chain(own.scope.ancestors())
            .flat_map(|scope| documents.iter().filter(move |it| it.scope == scope));
        let anywhere =
            scope.ancestors().filter(|_| name.kind != SECURITY_SCHEMES).flat_map(|scope| {
                let all = documents.iter().chain(entries.iter().map(|entry| &entry.source));
                all.filter(move |source| source.scope.is_within(scope))
            });
        let mut sources = [own].into_iter().chain(above.chain(anywhere).map(|source| &**source));
        sources.find(|source| source.defines(name))
    }
}

/// The components that an operation names.
fn needs(operation: &Value, wanted: &mut Vec<ComponentName>) {
    references(operation, wanted);
    let schemes = elements(&operation["security"]).flat_map(members);
    wanted.extend(schemes.map(|(name, _)| ComponentName::new(SECURITY_SCHEMES, name)));
}

fn references(value: &Value, wanted: &mut Vec<ComponentName>) {
    let mapped = members(&value["discriminator"]["mapping"]).map(|(_, target)| target);
    wanted.extend(mapped.chain([&value["$ref"]]).filter_map(ComponentName::referred_to));
    for inner in elements(value).chain(members(value).map(|(_, inner)| inner)) {
        references(inner, wanted);
    }
}

fn unknown(
    ComponentName { kind, name }: &ComponentName,
    source: &Contribution<'_>,
    user: &str,
) -> Problem {
    match &**kind {
        SECURITY_SCHEMES => error(
            &source.place,
            format!("{user} needs the security scheme `{name}`, which is unknown"),
            "define it with `.security_scheme(..)` on that scope or on one above it",
        ),
        _ => error(
            &source.place,
            format!("{user} refers to `{name}`, which is not among the {kind}"),
            "list it in the `components` of a document, and give that to `.openapi(..)`",
        ),
    }
}

fn clash(
    ComponentName { kind, name }: &ComponentName,
    first: &Contribution<'_>,
    second: &Contribution<'_>,
) -> Problem {
    let (kind, help) = match &**kind {
        "schemas" => ("schemas", "rename one, as with `#[schema(as = blog::Post)]`"),
        SECURITY_SCHEMES => ("security schemes", "rename one"),
        other => (other, "rename one"),
    };
    let problem = error(&first.place, format!("two different {kind} are called `{name}`"), help);
    if first.place == second.place { problem } else { problem.at(second.place.clone()) }
}
