//! Typed values that flow down the tree of scopes: settings, helpers, layouts.
//!
//! A scope inherits the *rules* for a value, and not the value. So a value that is computed from
//! other values sees a child scope's overrides.

#![allow(missing_docs, reason = "only the sibling crates see these items")]

use std::{
    any::{Any, TypeId, type_name},
    collections::BTreeMap,
    fmt,
    sync::Arc,
};

use rustc_hash::{FxHashMap, FxHashSet};

use super::item::Stamp;
use crate::base::{Problem, Reads, ViewpointId};

pub(crate) type Value = Arc<dyn Any + Send + Sync>;
type Make = dyn Fn(&mut Resolver<'_>, Option<Value>) -> Result<Value, Unresolved> + Send + Sync;

/// The type under which a value is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key {
    pub(crate) name: &'static str,
    pub(crate) id: TypeId,
}

impl Key {
    pub fn of<T: 'static>() -> Self {
        Self { name: type_name::<T>(), id: TypeId::of::<T>() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Precedence {
    /// The library's built-in value, used if there is no other rule. All fallbacks for a key are
    /// equal.
    Fallback,
    /// Counts only if there is no `Set` in the scope or above.
    Default,
    Set,
    /// Computes a new value from the result of the other rules.
    Update,
}

/// One declaration about one value.
#[derive(Clone)]
pub struct Rule {
    pub(crate) key: Key,
    pub(crate) precedence: Precedence,
    /// Whether it reads other values or the scope's name, and so may differ further down.
    volatile: bool,
    make: Arc<Make>,
    pub(crate) reader: Option<Reader>,
}

/// A value that is a function of extractors, with what it reads of a request.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Reader {
    /// It runs after the handler has consumed the request, as a layout does.
    Late(Reads),
    /// It runs when another function asks for it.
    Helper(Reads),
}

impl Rule {
    pub fn constant<T: Send + Sync + 'static>(precedence: Precedence, value: T) -> Self {
        let value: Value = Arc::new(value);
        let make = Arc::new(move |_: &mut Resolver<'_>, _| Ok(value.clone()));
        Self { key: Key::of::<T>(), precedence, volatile: false, make, reader: None }
    }

    /// `make` is given the previous value if this is an `Update`.
    pub fn new<T: Send + Sync + 'static>(
        precedence: Precedence,
        make: impl Fn(&mut Resolver<'_>, Option<&T>) -> Result<T, Unresolved> + Send + Sync + 'static,
    ) -> Self {
        let make = Arc::new(move |resolver: &mut Resolver<'_>, previous: Option<Value>| {
            let previous = previous.as_deref().and_then(|value| value.downcast_ref());
            Ok(Arc::new(make(resolver, previous)?) as Value)
        });
        Self { key: Key::of::<T>(), precedence, volatile: false, make, reader: None }
    }

    pub fn key(&self) -> Key {
        self.key
    }

    /// Makes the value count as the one that the extractor `E` needs.
    #[must_use]
    pub fn provides<E>(mut self) -> Self {
        self.key.name = type_name::<E>();
        self
    }

    /// Marks the value as a function that runs after the handler, as a layout does.
    #[must_use]
    pub fn runs_late(self, reads: Reads) -> Self {
        Self { reader: Some(Reader::Late(reads)), ..self }
    }

    /// Marks the value as a function that runs when another function asks for it.
    #[must_use]
    pub fn runs_on_demand(self, reads: Reads) -> Self {
        Self { reader: Some(Reader::Helper(reads)), ..self }
    }

    #[must_use]
    pub fn volatile(self) -> Self {
        Self { volatile: true, ..self }
    }
}

impl fmt::Debug for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Rule").field(&self.key.name).finish()
    }
}

/// Why a rule gave no value.
#[derive(Debug)]
pub enum Unresolved {
    Missing(Key),
    Cycle(Key),
    Invalid(Problem),
    /// A value that the rule reads has failed, and that failure is already reported.
    Upstream,
}

#[derive(Clone)]
pub(crate) struct PlacedRule {
    pub(crate) rule: Rule,
    pub(crate) stamp: Stamp,
    pub(crate) viewpoint: ViewpointId,
}

/// The rules in force in a scope, weakest first for each key.
pub(crate) type Rules = BTreeMap<Key, Vec<PlacedRule>>;

/// The resolved values of one scope.
#[derive(Default)]
pub(crate) struct Values {
    by_type: FxHashMap<TypeId, Value>,
    /// The values that contain a viewpoint, and so differ between the forms of a scope.
    with_viewpoint: FxHashSet<TypeId>,
}

impl Values {
    #[inline]
    pub(crate) fn get<T: 'static>(&self) -> Option<&T> {
        self.by_type.get(&TypeId::of::<T>())?.downcast_ref()
    }
}

pub(crate) fn any_volatile(rules: &Rules) -> bool {
    rules.values().flatten().any(|placed| placed.rule.volatile)
}

/// The rules that produce one key's value: the rule for the base value, and then the updates.
pub(crate) fn in_force(rules: &[PlacedRule]) -> impl Iterator<Item = &PlacedRule> {
    let is = |kind| move |placed: &PlacedRule| placed.rule.precedence == kind;
    let set = rules.iter().rposition(is(Precedence::Set));
    let base = set.or_else(|| rules.iter().rposition(is(Precedence::Default)));
    let base = base.or_else(|| rules.iter().position(is(Precedence::Fallback)));
    let updates = rules[set.unwrap_or(0)..].iter().filter(move |rule| is(Precedence::Update)(rule));
    base.map(|at| &rules[at]).into_iter().chain(updates)
}

enum Progress {
    Running,
    Done(Value),
    Failed,
}

/// Evaluates one scope's rules on demand.
pub struct Resolver<'a> {
    rules: &'a Rules,
    parent: Option<(&'a Rules, &'a Values)>,
    /// The values of the original scope, if this scope is another form of it. See `build::forms`.
    pub(crate) original: Option<&'a Values>,
    namespace: &'a [Arc<str>],
    running: Option<&'a PlacedRule>,
    with_viewpoint: FxHashSet<TypeId>,
    progress: BTreeMap<Key, Progress>,
    pub(crate) notes: Vec<Value>,
    pub(crate) failures: Vec<(&'a PlacedRule, Unresolved)>,
}

impl<'a> Resolver<'a> {
    pub(crate) fn new(
        rules: &'a Rules,
        parent: Option<(&'a Rules, &'a Values)>,
        namespace: &'a [Arc<str>],
    ) -> Self {
        let (original, running, with_viewpoint, progress, notes, failures) = Default::default();
        Self {
            rules,
            parent,
            original,
            namespace,
            running,
            with_viewpoint,
            progress,
            notes,
            failures,
        }
    }

    /// Another value of the scope being resolved.
    pub fn get<T: Send + Sync + 'static>(&mut self) -> Result<Arc<T>, Unresolved> {
        let key = Key::of::<T>();
        self.resolve(key)?.downcast().map_err(|_| Unresolved::Missing(key))
    }

    /// The names of the scope being resolved and of those above it, outermost first.
    pub fn namespace(&self) -> &[Arc<str>] {
        self.namespace
    }

    /// Leaves a note on the scope being resolved, for a check to read.
    pub fn note(&mut self, note: impl Any + Send + Sync) {
        self.notes.push(Arc::new(note));
    }

    /// Where the running rule was declared.
    pub fn viewpoint(&mut self) -> ViewpointId {
        let running = self.running.expect("only a rule is given the resolver");
        self.with_viewpoint.insert(running.rule.key.id);
        running.viewpoint
    }

    pub(crate) fn resolve(&mut self, key: Key) -> Result<Value, Unresolved> {
        match self.progress.get(&key) {
            Some(Progress::Done(value)) => return Ok(value.clone()),
            Some(Progress::Running) => return Err(Unresolved::Cycle(key)),
            Some(Progress::Failed) => return Err(Unresolved::Upstream),
            None => {}
        }
        let rules = self.rules.get(&key).ok_or(Unresolved::Missing(key))?;
        self.progress.insert(key, Progress::Running);
        let value = self.inherited(key, rules).or_else(|| self.of_original(key));
        let value = value.or_else(|| self.evaluate(rules));
        self.progress.insert(key, value.clone().map_or(Progress::Failed, Progress::Done));
        value.ok_or(Unresolved::Upstream)
    }

    /// The parent's value, if evaluating the rules again could not change it.
    fn inherited(&self, key: Key, rules: &[PlacedRule]) -> Option<Value> {
        let (parent_rules, values) = self.parent?;
        let unchanged = parent_rules.get(&key)?.len() == rules.len()
            && !rules.iter().any(|placed| placed.rule.volatile);
        values.by_type.get(&key.id).filter(|_| unchanged).cloned()
    }

    fn of_original(&self, key: Key) -> Option<Value> {
        let original = self.original.filter(|it| !it.with_viewpoint.contains(&key.id))?;
        original.by_type.get(&key.id).cloned()
    }

    fn evaluate(&mut self, rules: &'a [PlacedRule]) -> Option<Value> {
        let mut value = None;
        for placed in in_force(rules) {
            let outer = self.running.replace(placed);
            let made = (placed.rule.make)(self, value);
            self.running = outer;
            value = Some(made.map_err(|why| self.failures.push((placed, why))).ok()?);
        }
        value
    }

    /// The keys asked for so far.
    pub(crate) fn keys_read(&self) -> impl Iterator<Item = Key> {
        self.progress.keys().copied()
    }

    pub(crate) fn resolve_all(&mut self) -> Values {
        let keys = self.rules.keys();
        let by_type = keys.filter_map(|&key| Some((key.id, self.resolve(key).ok()?))).collect();
        Values { by_type, with_viewpoint: std::mem::take(&mut self.with_viewpoint) }
    }
}

impl fmt::Debug for Resolver<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Resolver").finish_non_exhaustive()
    }
}
