//! Flattening one scope's controllers and modules into a list of declarations.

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

/// The module or controller that made a declaration, with its state.
#[derive(Clone, Default)]
pub(super) struct Author {
    pub(super) extension: Option<Arc<str>>,
    pub(super) state: Option<Arc<State>>,
    /// The number of captures in the prefix at which the module was mounted.
    pub(super) foreign_captures: usize,
    pub(super) controller: Option<(ScopeId, u32)>,
}

/// The sources of one scope's declarations. Each tier inherits from the tiers before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Tier {
    /// A controller. The base controller has the lowest number.
    Controller(u32),
    /// The code that created the scope.
    Host,
    /// The module that is mounted in the scope.
    Mounted,
}

#[derive(Clone)]
pub(super) struct Declarer {
    pub(super) author: Rc<Author>,
    pub(super) tier: Tier,
    /// The tier by which this source's before filters are ordered. A module's controller uses the
    /// module's tier, so its filters cannot run before a guard that was declared earlier.
    pub(super) turn: Tier,
    /// How many registrations lie between the scope and the declaration.
    depth: u32,
}

impl Declarer {
    /// The precedence of a declaration. The greater strength wins, and the later declaration wins a
    /// tie.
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
    pub(super) source: Declarer,
    /// The index of the declaration among its scope's declarations.
    pub(super) position: usize,
}

pub(super) struct Flattened<'a> {
    pub(super) items: Vec<Declared<'a>>,
    /// Pairs of registrations of one module that may be configured differently.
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
    walk.block(block, &Declarer { author, tier: Tier::Host, turn: Tier::Host, depth: 0 });
    walk.out.items.sort_by_key(|declared| declared.source.tier);
    walk.out
}

struct Walk<'a> {
    scope: ScopeId,
    prefix_captures: usize,
    expanded: &'a FxHashMap<DeclarationId, Block>,
    out: Flattened<'a>,
    /// Each module's first registration, and whether its declarations have been added.
    registered: HashMap<&'a Identity, (&'a Registration, Declared<'a>, bool)>,
    /// The controller declarations added so far. Two controllers of one scope may share an
    /// ancestor.
    seen: FxHashSet<DeclarationId>,
    controllers: u32,
}

impl<'a> Walk<'a> {
    fn block(&mut self, block: &'a Block, source: &Declarer) {
        self.controllers_of(block, source);
        self.items_of(block, source);
    }

    fn controllers_of(&mut self, block: &'a Block, source: &Declarer) {
        for declaration in &block.0 {
            if let Item::Controller(controller) = &declaration.item {
                self.controllers_of(controller, source);
                self.controllers += 1;
                let (scope, number) = (self.scope, self.controllers);
                let author = source.by(|author| author.controller = Some((scope, number))).author;
                let tier = Tier::Controller(number);
                let turn =
                    if source.depth > 0 || source.turn != source.tier { source.turn } else { tier };
                self.items_of(controller, &Declarer { author, tier, turn, depth: 0 });
            }
        }
    }

    fn items_of(&mut self, block: &'a Block, source: &Declarer) {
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
