//! Walking the tree of scopes, and filling each from its declarations.

use std::{panic::Location, rc::Rc, sync::Arc};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Builder, Hook,
    claims::Claim,
    flatten::{Author, Declared, Tier, flatten},
    forms::Key,
    inherit::Inherited,
};
use crate::{
    base::{
        Place, Problem, ScopeId, ViewpointId,
        pattern::{BadPattern, MAX_CAPTURES, Pattern},
    },
    declare::item::{Block, Item},
    site::{Kind, Scope, Viewpoint},
};

/// Deferred declarations may defer others. After this many rounds, they are assumed to be endless.
const MAX_ROUNDS: usize = 64;

/// A scope that has its place in the tree, and is yet to be filled.
pub(super) struct Seed<'a> {
    pub(super) scope: Scope,
    /// The declaration that creates the scope. The root has none.
    declaration: Option<Key>,
    pub(super) block: &'a Block,
    pub(super) author: Rc<Author>,
    pub(super) default_name: Option<Arc<str>>,
    /// What its own prefix adds to `Inherited::words`.
    pub(super) words: Vec<String>,
}

impl Builder {
    pub(super) fn add_root(&mut self, block: &Block) {
        self.site.viewpoints.push(Viewpoint::default());
        let scope = Scope::root(block.0.first().map_or(Location::caller(), |first| first.stamp.at));
        let seed = Seed {
            scope,
            declaration: None,
            block,
            author: Rc::default(),
            default_name: None,
            words: Vec::new(),
        };
        self.add_scope(seed, &Inherited::default());
    }

    /// A child of `parent` that has inherited everything, and declared nothing.
    pub(super) fn seed<'a>(
        &self,
        parent: ScopeId,
        kind: Kind,
        block: &'a Block,
        declared: &Declared<'_>,
    ) -> Seed<'a> {
        let author = declared.source.author.clone();
        let scope = Scope {
            parent: Some(parent),
            kind,
            at: declared.stamp.at,
            owner: author.extension.clone(),
            position: declared.position,
            extensions: Vec::new(),
            notes: Vec::new(),
            mounted: None,
            ..self.site.scopes[parent].clone()
        };
        Seed {
            scope,
            declaration: Some(self.key(parent, declared)),
            block,
            author,
            default_name: None,
            words: Vec::new(),
        }
    }

    pub(super) fn add_scope(&mut self, seed: Seed<'_>, above: &Inherited) -> ScopeId {
        let id = self.site.scopes.next_id();
        let place = (id, seed.scope.prefix_captures);
        let outer_namespace = seed.scope.namespace.clone();
        self.site.scopes.push(seed.scope);
        seed.declaration.into_iter().for_each(|declaration| self.find_original(id, declaration));

        let mut expanded = FxHashMap::default();
        let mut reliances = Vec::new();
        let mut round = 0;
        let (flattened, mut inherited) = loop {
            let flattened = flatten(seed.block, seed.author.clone(), place, &expanded);
            let names = flattened.items.iter().filter_map(|declared| match declared.item {
                Item::Name(name) => Some((name, declared.source.strength())),
                _ => None,
            });
            let name = names.max_by_key(|&(_, strength)| strength);
            if let Some(name) = name.map(|(name, _)| name).or(seed.default_name.as_ref()) {
                let names = outer_namespace.iter().chain([name]);
                self.site.scopes[id].namespace = names.cloned().collect();
            }
            let inherited = self.inherit_rules(id, &flattened.items, above);
            let pending = flattened.items.iter().filter(|declared| {
                matches!(declared.item, Item::Deferred(_))
                    && !expanded.contains_key(&declared.stamp.id)
            });
            let pending = Vec::from_iter(pending);
            round += 1;
            if let Some(declared) = pending.first().filter(|_| round > MAX_ROUNDS) {
                let what = "declarations that wait for a setting nest without end";
                self.problems.push(Problem::error(what).at(self.place(id, declared)));
            }
            if pending.is_empty() || round > MAX_ROUNDS {
                break (flattened, inherited);
            }
            let blocks = self.run_deferred(id, &pending, &inherited, &mut reliances);
            expanded.extend(blocks);
        };
        let items = &flattened.items;

        for (identity, first, second) in &flattened.clashes {
            let what =
                format!("{} is registered twice, and may be configured differently", identity.name);
            let problem = Problem::error(what).at(self.place(id, first)).at(self.place(id, second));
            self.problems.push(problem.with_help(
                "register it once, mount it twice, or implement `Extension::fingerprint` for it",
            ));
        }
        self.describe_scope(id, items, &mut inherited);
        self.check_reliances(reliances, &inherited);
        self.resolve_values(id, &inherited, above);
        self.inherit_steps(id, items);
        let has_not_found = self.inherit_rescuers(id, items);
        self.note_readers(id, &inherited);
        self.claims.extend(Claim::of(&self.site, id, has_not_found));

        let scope = &self.site.scopes[id];
        inherited.words.extend(seed.words);
        if scope.namespace.len() > outer_namespace.len() {
            inherited.words.clear();
        }
        // A controller's routes are repeated only under another prefix.
        if scope.parent.is_some_and(|parent| self.site.scopes[parent].prefix != scope.prefix) {
            inherited.placed = Rc::default();
        }
        let fresh = Vec::from_iter(items.iter().filter(|declared| {
            !matches!(declared.source.tier, Tier::Controller(_))
                || Rc::make_mut(&mut inherited.placed).insert(declared.stamp.id)
        }));

        let mut versions = None;
        for declared in fresh {
            match declared.item {
                Item::Route(route) => self.add_route(id, route, declared, &inherited),
                Item::Scope(child) => {
                    self.add_child(id, child, declared, &inherited, &mut versions)
                }
                Item::Need(need) => self.check_need(id, need, declared, &inherited),
                Item::Hook(hook) if self.site.scopes[id].original == id => {
                    self.hooks.push(Hook { value: hook.clone(), place: self.place(id, declared) });
                }
                Item::Failure(problem) => {
                    self.problems.push(problem.clone().at(self.place(id, declared)));
                }
                _ => {}
            }
        }
        if let Some(versions) = versions {
            self.check_versioning(versions, &inherited);
        }
        id
    }

    /// The scope's prefix followed by `own`, which was parsed from `text`, if Axum can route that.
    pub(super) fn join(
        &mut self,
        scope: ScopeId,
        text: &str,
        own: Result<Pattern, BadPattern>,
        declared: &Declared<'_>,
    ) -> Option<Pattern> {
        let above = &self.site.scopes[scope];
        let (what, help) = match own.map(|own| above.prefix.join(&own)) {
            Err(BadPattern { reason, help }) => {
                (format!("`{text}` cannot be routed: {reason}"), help)
            }
            Ok(path) if path.captures().count() > MAX_CAPTURES => (
                format!("{path} has more than {MAX_CAPTURES} captures, which Axum cannot route"),
                "move some values to the query".into(),
            ),
            Ok(path) => {
                let mut seen = FxHashSet::from_iter(above.optional.iter().map(|(name, _)| &**name));
                let Some(twice) =
                    path.captures().find(|name| !seen.insert(name)).map(str::to_owned)
                else {
                    return Some(path);
                };
                (
                    format!("{path} uses the capture name `{twice}` twice"),
                    format!("rename one of them, as in `{{parent_{twice}}}`"),
                )
            }
        };
        self.problems.push(Problem::error(what).at(self.place(scope, declared)).with_help(help));
        None
    }

    pub(super) fn add_viewpoint(
        &mut self,
        scope: ScopeId,
        author: &Author,
        whole_scope: bool,
    ) -> ViewpointId {
        let whole_scope = whole_scope && self.site.scopes[scope].kind != Kind::Route;
        let foreign_captures = whole_scope.then_some(author.foreign_captures);
        self.site.viewpoints.push(Viewpoint {
            scope,
            state: author.state.clone(),
            foreign_captures,
        })
    }

    pub(super) fn place(&self, scope: ScopeId, declared: &Declared<'_>) -> Place {
        self.site.place(scope, declared.source.author.extension.as_deref(), declared.stamp.at)
    }
}
