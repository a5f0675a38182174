//! Adds security requirements and error responses from the filters and layers that cover an operation.

use axum_mount_core::{Note, Problem, RouteInfo, Scope, Step};
use serde_json::{Value, json};

use super::{Entry, elements, responses};
use crate::Guard;
use crate::view::{ScopeExt, error};

/// The `Guard` that describes `step`. It is looked up in the step's scope and above, and then in the
/// scopes between the step's scope and `covered`.
pub(crate) fn description_of<'a>(step: Step<'a>, covered: Scope<'a>) -> Option<Note<'a, Guard>> {
    let mut notes = step.scope().notes::<Guard>().chain(covered.notes());
    notes.find(|note| note.value.name == step.name())
}

pub(super) fn apply<'a>(entry: &mut Entry<'a>, route: &'a RouteInfo) {
    for step in route.steps(&entry.method.clone()) {
        let Some(Note { value: guard, .. }) = description_of(step, route.scope()) else { continue };
        if !guard.schemes.is_empty() {
            entry.operation["security"] = require(&entry.operation["security"], guard).into();
        }
        for (status, response) in &guard.refusals {
            responses::add_refusal(entry, *status, response.clone(), step.scope());
        }
    }
}

/// Combines two lists of alternatives: a request must meet one of `so_far` and one of the guard's
/// schemes.
fn require(so_far: &Value, guard: &Guard) -> Vec<Value> {
    let mut so_far = Vec::from_iter(elements(so_far).cloned());
    if so_far.is_empty() {
        so_far.push(json!({}));
    }
    let mut all = Vec::new();
    for requirement in so_far {
        for (scheme, scopes) in &guard.schemes {
            let mut both = requirement.clone();
            let mut needed = Vec::from_iter(elements(&both[scheme]).filter_map(Value::as_str));
            needed.extend(scopes.iter().map(String::as_str));
            needed.sort_unstable();
            needed.dedup();
            both[scheme] = json!(needed);
            if !all.contains(&both) {
                all.push(both);
            }
        }
    }
    all
}

pub(super) fn check_descriptions(root: Scope<'_>) -> Vec<Problem> {
    let mut problems = Vec::new();
    let notes = Vec::from_iter(root.all_scopes().flat_map(Scope::own_notes::<Guard>));
    for note in &notes {
        let name = &note.value.name;
        // A controller leaves the same note in each scope that is built on it.
        let copies = Vec::from_iter(notes.iter().filter(|it| std::ptr::eq(it.value, note.value)));
        let scopes =
            root.all_scopes().filter(|scope| copies.iter().any(|it| scope.is_within(it.scope)));
        let named = scopes.flat_map(|scope| scope.steps().map(move |step| (step, scope)));
        let named = Vec::from_iter(named.filter(|(step, _)| step.name() == name));
        if named.is_empty() {
            problems.push(error(&note.place(),
                format!("the guard `{name}` is described, and no filter or layer of the scope has that name"),
                "use its name in the route table; `describe_guard` does not add the guard itself",
            ));
        }
        let mut described = named.into_iter().filter(|&(step, scope)| {
            description_of(step, scope).is_some_and(|it| std::ptr::eq(it.value, note.value))
        });
        if described
            .next()
            .is_some_and(|(first, _)| described.any(|(step, _)| !step.is_same_as(first)))
        {
            problems.push(error(
                &note.place(),
                format!("the description of `{name}` matches filters or layers that may differ"),
                "tell them apart with `Filter::name` or `named_layer`",
            ));
        }
    }
    problems
}
