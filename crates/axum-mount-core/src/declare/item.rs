//! Declarations as data. The state's type is erased, so the later stages are not generic.

#![allow(missing_docs, missing_debug_implementations, reason = "only the sibling crates see these")]

use std::{
    any::{Any, TypeId},
    borrow::Cow,
    error::Error as StdError,
    panic::Location,
    sync::Arc,
};

use axum::http::{Method, StatusCode};

use super::{
    Identity, Opaque,
    functions::{After, AnyLayer, Before, Endpoint, State},
    values::{Key, Rule},
};
use crate::base::{DeclarationId, Problem, Reads, Versioning, names::short_type_name};

/// The source location of a declaration, and an id that stays the same when it is inherited.
#[derive(Clone, Copy)]
pub(crate) struct Stamp {
    pub(crate) id: DeclarationId,
    pub(crate) at: &'static Location<'static>,
}

#[derive(Clone)]
pub(crate) struct Declaration {
    pub(crate) stamp: Stamp,
    pub(crate) item: Item,
}

impl Declaration {
    #[track_caller]
    pub(crate) fn new(item: Item) -> Self {
        Self { stamp: Stamp { id: DeclarationId::new(), at: Location::caller() }, item }
    }
}

#[derive(Clone, Default)]
pub struct Block(pub(crate) Vec<Declaration>);

impl Block {
    /// Visits the stamp of every declaration, however deep it lies.
    pub(crate) fn each_stamp(&mut self, visit: &mut impl FnMut(&mut Stamp)) {
        for Declaration { stamp, item } in &mut self.0 {
            visit(stamp);
            match item {
                Item::Route(RouteItem { block, .. })
                | Item::Scope(ScopeItem { block, .. })
                | Item::Registration(Registration { block: Some(block), .. })
                | Item::Controller(block)
                | Item::WithState(_, block) => block.each_stamp(visit),
                _ => {}
            }
        }
    }
}

#[derive(Clone)]
pub enum Item {
    Route(RouteItem),
    Scope(ScopeItem),
    Registration(Registration),
    Controller(Block),
    WithState(Arc<State>, Block),
    Deferred(Deferred),
    /// A plain router or service, which answers whatever the scope's routes do not.
    Opaque(Opaque),
    /// A layer directly around the plain router or service, inside the scope's filters and error
    /// handlers. It hides the mount from the router or service. The problem is reported if the
    /// scope has nothing to wrap.
    AroundMounted(AnyLayer, Problem),
    Name(Arc<str>),
    Host(String),
    BasePath(String),
    Origin(String),
    Versioning(Versioning),
    Rule(Rule),
    Step(Step),
    Skip(String),
    Rescuer(Rescuer),
    Need(Need),
    /// A check or an `on_complete` hook. Its type is erased because it takes types, such as
    /// `RouteTable`, on which this folder must not depend.
    Hook(Arc<dyn Any + Send + Sync>),
    /// A value for add-ons to read.
    Note(Arc<dyn Any + Send + Sync>),
    Failure(Problem),
}

#[derive(Clone)]
pub struct RouteItem {
    /// Empty for a route that takes any method.
    pub(crate) methods: Vec<Method>,
    pub(crate) path: Box<str>,
    pub(crate) name: Option<Box<str>>,
    pub(crate) typed: Option<Key>,
    pub(crate) handler: RouteHandler<Opaque>,
    /// What was declared on this route alone.
    pub(crate) block: Block,
}

#[derive(Clone)]
pub(crate) enum RouteHandler<Methods> {
    Endpoint(Endpoint),
    MethodRouter(Methods),
}

impl<Methods> RouteHandler<Methods> {
    /// The name of its arguments' tuple.
    pub(crate) fn arguments(&self) -> &'static str {
        match self {
            Self::Endpoint(endpoint) => endpoint.arguments,
            Self::MethodRouter(_) => "()",
        }
    }
}

#[derive(Clone)]
pub struct ScopeItem {
    pub(crate) kind: ScopeKind,
    pub(crate) block: Block,
}

#[derive(Clone)]
pub(crate) enum ScopeKind {
    Mount(String),
    Group(String),
    Optional { capture: Arc<str>, values: Vec<Arc<str>> },
    Versions(Vec<Arc<str>>),
}

#[derive(Clone)]
pub struct Registration {
    pub(crate) identity: Identity,
    pub(crate) fingerprint: Option<String>,
    /// Whether the module was added by `mount`, and not by `register`.
    pub(crate) mounted: bool,
    /// `None` if the module was already registered in the scope.
    pub(crate) block: Option<Block>,
}

/// Declarations that are made once a value is final.
#[derive(Clone)]
pub struct Deferred {
    pub(crate) key: Key,
    /// Whether it runs before the other deferred blocks, so that they see the values that it sets.
    pub(crate) early: bool,
    pub(crate) declare: Arc<Expand>,
}

type Expand = dyn Fn(&dyn Any) -> Block + Send + Sync;

/// A filter or a layer.
#[derive(Clone)]
pub struct Step {
    pub(crate) options: StepOptions,
    pub(crate) reads: Reads,
    pub(crate) kind: StepKind,
}

/// The name of a filter or a layer, and which requests it covers.
#[derive(Clone, Debug)]
pub struct StepOptions {
    pub(crate) name: StepName,
    pub limits: Limits,
}

impl StepOptions {
    /// For a step that covers its whole scope, and is named after the type `T`.
    pub fn of<T: 'static>() -> Self {
        let family = (size_of::<T>() == 0).then(TypeId::of::<T>);
        Self {
            name: StepName { text: short_type_name::<T>().into(), family },
            limits: Limits::default(),
        }
    }

    #[must_use]
    pub fn named(self, text: impl Into<Cow<'static, str>>) -> Self {
        Self { name: StepName { text: text.into(), family: Some(TypeId::of::<Self>()) }, ..self }
    }
}

/// The name of a step in `skip` and in the route table.
#[derive(Clone, Debug)]
pub(crate) struct StepName {
    pub(crate) text: Cow<'static, str>,
    /// One `skip` may remove several steps of the same name only if their families are equal.
    /// `None` for a default name that does not identify the step, as with `FromFnLayer` or a
    /// closure.
    pub(crate) family: Option<TypeId>,
}

#[derive(Clone)]
pub(crate) enum StepKind<Layer = AnyLayer> {
    Layer(Layer),
    Before {
        filter: Before,
        /// The name of the extractor for what it loads.
        loads: Option<&'static str>,
    },
    After(Arc<After>),
}

#[derive(Clone, Debug, Default)]
pub struct Limits {
    pub only: Option<Vec<String>>,
    pub except: Vec<String>,
    pub methods: Option<Vec<Method>>,
}

#[derive(Clone)]
pub struct Rescuer {
    pub(crate) catch: Catch,
    pub(crate) endpoint: Endpoint,
    pub(crate) reads: Reads,
}

#[derive(Clone, Copy)]
pub enum Catch {
    Type(fn(&(dyn StdError + 'static)) -> bool),
    Status(StatusCode),
    All,
}

#[derive(Clone)]
pub enum Need {
    Value(Key),
    /// The scope values that a function with this tuple of arguments extracts.
    Arguments(&'static str),
    Extension(TypeId, &'static str),
    Link(String),
    TypedLink(TypeId, &'static str),
}
