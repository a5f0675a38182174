//! Warnings about configuration values that no loaded type reads.
//!
//! Several types may share a source, even through different `Config`s. So unread values are known only
//! after the whole application is resolved. Sections for other environments are not checked.

use std::{any::Any, cell::LazyCell, collections::BTreeSet, sync::Arc};

use axum_mount_core::Environment;
use axum_mount_core::{Problem, RouteTable};

use super::{
    entry::{Entry, Id, Shape, dotted, is_index},
    names,
    sections::{Known, MOUNTS},
    trial::Reader,
};

/// The note that is left each time a type is loaded for a scope.
pub(super) enum Load {
    Done(Arc<Shared>, Environment),
    Failed,
}

/// One result of loading a type, which all the scopes that give it the same entries share.
pub(super) struct Shared {
    pub(super) value: Arc<dyn Any + Send + Sync>,
    pub(super) reader: Reader,
    pub(super) used: Vec<Id>,
    pub(super) keys: Vec<Vec<String>>,
}

pub(super) fn warnings(entries: &[&Entry], table: &RouteTable, sections: &Known) -> Vec<Problem> {
    let (mut used, mut active, mut types) = (BTreeSet::new(), Vec::new(), Vec::new());
    for load in table.notes::<Load>().map(|note| note.value) {
        // A type failed to load, so the keys that it reads are unknown.
        let Load::Done(shared, environment) = load else { return Vec::new() };
        active.push(*environment);
        if !types.iter().any(|known| Arc::ptr_eq(known, shared)) {
            used.extend(&shared.used);
            types.push(shared.clone());
        }
    }
    let known = LazyCell::new(|| {
        let keys = types.iter().flat_map(|it| [it.reader.keys(&[]), it.keys.clone()]);
        BTreeSet::from_iter(keys.flatten().filter(|keys| !keys.iter().any(|key| is_index(key))))
    });
    let is_for_now = |entry: &Entry| {
        let in_mounts = entry.keys.first().is_some_and(|key| key == MOUNTS);
        let depths = 0..if in_mounts { entry.keys.len() } else { 1 };
        let mut named = depths.filter_map(|depth| entry.environment(depth, &sections.environments));
        named.next().is_none_or(|environment| active.contains(&environment))
    };
    let is_value = |entry: &Entry| match entry.variable {
        Some(_) if entry.text().is_some() => true,
        // If a whole variable is unread, warn once for the variable and not for each of its members.
        Some(_) if !used.contains(&(entry.origin.clone(), Vec::new())) => false,
        _ => matches!(entry.shape, Shape::Scalar(_)),
    };
    let unread =
        entries.iter().filter(|it| is_value(it) && is_for_now(it) && !used.contains(&it.id()));
    Vec::from_iter(unread.map(|entry| warning(entry, &known, sections)))
}

fn warning(entry: &Entry, known: &BTreeSet<Vec<String>>, names: &Known) -> Problem {
    // A list is one value.
    let keys =
        &entry.keys[..entry.keys.iter().rposition(|key| !is_index(key)).map_or(0, |at| at + 1)];
    let variable = entry.variable.as_ref().filter(|_| entry.text().is_some());
    let spell = |keys: &[String]| match variable {
        Some(variable) => {
            let words = Vec::from_iter(keys.iter().map(|key| names::snake(key).to_uppercase()));
            format!("{}{}", variable.prefix, words.join("__"))
        }
        None => dotted(keys),
    };
    let given = spell(keys);
    let mut sections = vec![Vec::new()];
    if given.to_lowercase().contains(MOUNTS) {
        sections.extend(names.scopes.iter().map(|scope| vec![MOUNTS.to_owned(), scope.clone()]));
    }
    let environments = names.environments.iter().map(|it| vec![it.to_string()]);
    let mut candidates = Vec::new();
    for environment in [Vec::new()].into_iter().chain(environments) {
        for section in &sections {
            let whole = known.iter().map(|keys| [&environment[..], section, keys].concat());
            candidates.extend(whole.map(|keys| spell(&keys)));
        }
    }
    let nearest = candidates.iter().min_by_key(|it| strsim::osa_distance(it, &given));
    let help = match nearest {
        Some(nearest) if *nearest != given => {
            format!("the nearest name that is read is `{nearest}`; correct it, or remove it")
        }
        _ => "load a type that has this key in the scope that it is for, or remove it".into(),
    };
    let what = match variable {
        Some(_) => format!("{} is read by no loaded type", entry.origin),
        None => format!("{}: the key `{given}` is read by no loaded type", entry.origin),
    };
    Problem::warning(what).with_help(entry.help_with_kubernetes().unwrap_or(help))
}
