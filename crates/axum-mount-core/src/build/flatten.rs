//! Unfolding one scope's controllers and extensions into a flat list of declarations.

use std::{cmp::Reverse, collections::HashMap, rc::Rc, sync::Arc};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    base::{DeclarationId, ScopeId},
    declare::{
        Identity,
        functions::State,
        item::{Block, Declaration, Item, Registration, Stamp},
    },
};

/// Who wrote a declaration, and what they could know.
#[derive(Clone, Default)]
pub(super) struct Author {
    pub(super) extension: Option<Arc<str>>,
    pub(super) state: Option<Arc<State>>,
    /// The captures in the prefix at which the author's extension was mounted.
    pub(super) foreign_captures: usize,
    pub(super) controller: Option<(ScopeId, u32)>,
}

/// The parties that contribute to one scope, each inheriting from those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Tier {
    /// Numbered from the controller that all the others inherit.
    Controller(u32),
    /// Whoever made the scope.
    Host,
    /// The extension that the scope was made for.
    Mounted,
}

#[derive(Clone)]
pub(super) struct Source {
    pub(super) author: Rc<Author>,
    pub(super) tier: Tier,
    /// The tier among whose before filters its own stand. An extension's controller takes the
    /// extension's place, and so cannot get ahead of a guard that was declared earlier.
    pub(super) turn: Tier,
    /// How many registrations lie between the scope and the declaration.
    depth: u32,
}

impl Source {
    /// Of two declarations about one thing, the stronger wins, and the later if they are equal.
    pub(super) fn strength(&self) -> (u32, Reverse<u32>) {
        let tier = match self.tier {
            Tier::Controller(number) => number,
            Tier::Mounted => u32::MAX - 1,
            Tier::Host => u32::MAX,
        };
        (tier, Reverse(self.depth))
    }

    fn by(&self, change: impl FnOnce(&mut Author)) -> Self {
        let mut author = Author::clone(&self.author);
        change(&mut author);
        Self { author: Rc::new(author), ..*self }
    }
}

#[derive(Clone)]
pub(super) struct Declared<'a> {
    pub(super) item: &'a Item,
    pub(super) stamp: Stamp,
    pub(super) source: Source,
    /// Counts the scope's declarations in the order in which they were made.
    pub(super) position: usize,
}

pub(super) struct Flattened<'a> {
    pub(super) items: Vec<Declared<'a>>,
    /// Pairs of registrations of one extension that may be configured differently.
    pub(super) clashes: Vec<(&'a Identity, Declared<'a>, Declared<'a>)>,
}

/// `expanded` holds what each deferred declaration has turned into so far.
pub(super) fn flatten<'a>(
    block: &'a Block,
    author: Rc<Author>,
    (scope, prefix_captures): (ScopeId, usize),
    expanded: &'a FxHashMap<DeclarationId, Block>,
) -> Flattened<'a> {
    let (items, clashes, registered, seen) = Default::default();
    let out = Flattened { items, clashes };
    let mut walk = Walk { scope, prefix_captures, expanded, out, registered, seen, controllers: 0 };
    walk.block(block, &Source { author, tier: Tier::Host, turn: Tier::Host, depth: 0 });
    walk.out.items.sort_by_key(|declared| declared.source.tier);
    walk.out
}

struct Walk<'a> {
    scope: ScopeId,
    prefix_captures: usize,
    expanded: &'a FxHashMap<DeclarationId, Block>,
    out: Flattened<'a>,
    /// Each extension's first registration, and whether its declarations have been taken.
    registered: HashMap<&'a Identity, (&'a Registration, Declared<'a>, bool)>,
    /// Controllers' declarations, as two controllers of one scope may share an ancestor.
    seen: FxHashSet<DeclarationId>,
    controllers: u32,
}

impl<'a> Walk<'a> {
    fn block(&mut self, block: &'a Block, source: &Source) {
        self.controllers_of(block, source);
        self.items_of(block, source);
    }

    fn controllers_of(&mut self, block: &'a Block, source: &Source) {
        for declaration in &block.0 {
            if let Item::Controller(controller) = &declaration.item {
                self.controllers_of(controller, source);
                self.controllers += 1;
                let (scope, number) = (self.scope, self.controllers);
                let author = source.by(|author| author.controller = Some((scope, number))).author;
                let tier = Tier::Controller(number);
                let turn =
                    if source.depth > 0 || source.turn != source.tier { source.turn } else { tier };
                self.items_of(controller, &Source { author, tier, turn, depth: 0 });
            }
        }
    }

    fn items_of(&mut self, block: &'a Block, source: &Source) {
        for &Declaration { stamp, ref item } in &block.0 {
            if matches!(source.tier, Tier::Controller(_)) && !self.seen.insert(stamp.id) {
                continue;
            }
            let declared =
                Declared { item, stamp, source: source.clone(), position: self.out.items.len() };
            match item {
                Item::Controller(_) => {}
                Item::Registration(registration) => self.registration(registration, declared),
                Item::WithState(state, block) => {
                    self.block(block, &source.by(|author| author.state = Some(state.clone())));
                }
                _ => {
                    self.out.items.push(declared);
                    if let Some(block) = self.expanded.get(&stamp.id) {
                        self.block(block, source);
                    }
                }
            }
        }
    }

    fn registration(&mut self, registration: &'a Registration, declared: Declared<'a>) {
        let identity = &registration.identity;
        let (first, first_declared, applied) = self
            .registered
            .entry(identity)
            .or_insert_with(|| (registration, declared.clone(), false));
        let alike = first.fingerprint.is_some() && first.fingerprint == registration.fingerprint;
        if first_declared.stamp.id != declared.stamp.id && !alike {
            self.out.clashes.push((identity, first_declared.clone(), declared.clone()));
        }
        let Some(block) = registration.block.as_ref().filter(|_| !*applied) else { return };
        *applied = true;

        let mut source = declared.source.by(|author| {
            author.extension = Some(identity.name.clone());
            author.foreign_captures = self.prefix_captures;
        });
        source.depth += 1;
        if registration.mounted {
            (source.tier, source.turn) = (Tier::Mounted, Tier::Mounted);
        }
        self.out.items.push(declared);
        self.block(block, &source);
    }
}
