//! Declarations as data. The state's type is erased, so all that follows is compiled once.

#![allow(missing_docs, missing_debug_implementations, reason = "only the sibling crates see these")]

use std::{
    any::{Any, TypeId},
    borrow::Cow,
    error::Error as StdError,
    panic::Location,
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering},
    },
};

use axum::{
    extract::Request,
    handler::Handler,
    http::{Method, StatusCode, request::Parts},
    response::Response,
};
use futures_util::future::BoxFuture;

use crate::{
    RouteTable, Urls, Versioning,
    names::short_type_name,
    serve::{Opaque, State, state_as},
    values::{Key, Rule},
};

/// Where a declaration was made, and an identity that survives inheritance.
#[derive(Clone, Copy)]
pub(crate) struct Stamp {
    pub(crate) id: u64,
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
        static NEXT: AtomicU64 = AtomicU64::new(0);
        let id = NEXT.fetch_add(1, Ordering::Relaxed);
        Self { stamp: Stamp { id, at: Location::caller() }, item }
    }
}

#[derive(Clone, Default)]
pub struct Block(pub(crate) Vec<Declaration>);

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
    Hook(Hook),
    /// What is wrong, and on a second line the fix.
    Failure(String),
}

#[derive(Clone)]
pub struct RouteItem {
    /// Empty for a route that takes any method.
    pub(crate) methods: Vec<Method>,
    pub(crate) path: Box<str>,
    pub(crate) name: Option<Box<str>>,
    pub(crate) typed: Option<TypeId>,
    pub(crate) endpoint: Endpoint,
    /// What was declared on this route alone.
    pub(crate) block: Block,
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

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Identity {
    pub(crate) type_id: TypeId,
    pub(crate) name: Arc<str>,
}

#[derive(Clone)]
pub struct Registration {
    pub(crate) identity: Identity,
    pub(crate) fingerprint: Option<String>,
    /// Whether this is the extension for which its scope was made.
    pub(crate) mounted: bool,
    /// `None` if the scope had the extension already.
    pub(crate) block: Option<Block>,
}

/// Declarations that wait for a value's final form.
#[derive(Clone)]
pub struct Deferred {
    pub(crate) key: Key,
    /// Runs before the others, so that they see what it sets.
    pub(crate) early: bool,
    pub(crate) declare: Arc<Expand>,
}

type Expand = dyn Fn(&dyn Any) -> Block + Send + Sync;

type Call = dyn Fn(Request, &State) -> BoxFuture<'static, Response> + Send + Sync;

/// A handler, with the names of its arguments' types.
#[derive(Clone)]
pub struct Endpoint {
    pub(crate) call: Arc<Call>,
    pub(crate) arguments: &'static str,
}

impl Endpoint {
    pub fn new<H, T, S>(handler: H) -> Self
    where
        H: Handler<T, S>,
        S: Clone + 'static,
    {
        let call = Arc::new(move |request, state: &State| {
            boxed(handler.clone().call(request, state_as::<S>(state).clone()))
        });
        Self { call, arguments: std::any::type_name::<T>() }
    }
}

/// Most handlers' futures are boxed already, and are not boxed again.
fn boxed(future: impl Future<Output = Response> + Send + 'static) -> BoxFuture<'static, Response> {
    let mut slot = Some(future);
    let already =
        (&mut slot as &mut dyn Any).downcast_mut::<Option<BoxFuture<'static, Response>>>();
    match already.and_then(Option::take) {
        Some(future) => future,
        None => Box::pin(slot.expect("only a successful downcast empties the slot")),
    }
}

/// A function of extractors, with its arguments' types erased.
pub trait Erased<T>: Send + Sync {
    fn call<'a>(&'a self, parts: &'a mut Parts, state: &'a State) -> BoxFuture<'a, T>;
}

pub(crate) type After =
    dyn for<'a> Fn(&'a mut Parts, &'a State, Response) -> BoxFuture<'a, Response> + Send + Sync;
pub(crate) type Service = Arc<dyn Fn(Request) -> BoxFuture<'static, Response> + Send + Sync>;

/// A filter or a layer.
#[derive(Clone)]
pub struct Step {
    pub name: StepName,
    pub limits: Limits,
    pub kind: StepKind,
}

/// What `skip` and the route table call a step.
#[derive(Clone, Debug)]
pub struct StepName {
    pub(crate) text: Cow<'static, str>,
    /// Equal for namesakes that one `skip` may take together. `None` where the name was not chosen
    /// and says little, as with `FromFnLayer` or a closure.
    pub(crate) family: Option<TypeId>,
}

impl StepName {
    pub fn given(text: impl Into<Cow<'static, str>>) -> Self {
        Self { text: text.into(), family: Some(TypeId::of::<Self>()) }
    }

    pub fn of<T: 'static>() -> Self {
        Self {
            text: short_type_name::<T>().into(),
            family: (size_of::<T>() == 0).then(TypeId::of::<T>),
        }
    }
}

#[derive(Clone)]
pub enum StepKind {
    /// Makes the layer's service, once for each scope that declares it.
    Layer(Arc<dyn Fn() -> Service + Send + Sync>),
    Before {
        /// Gives the response to halt with, if any.
        filter: Arc<dyn Erased<Option<Box<Response>>>>,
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
    pub catch: Catch,
    pub endpoint: Endpoint,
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
    /// Whatever a function with this tuple of arguments reads from its scope.
    Arguments(&'static str),
    Extension(TypeId, &'static str),
    Link(String),
    TypedLink(TypeId, &'static str),
}

type Look<T> = dyn Fn(&RouteTable, &Urls) -> T + Send + Sync;

/// Runs when the application is complete.
#[derive(Clone)]
pub enum Hook {
    /// Returns further mistakes, each in the form of `Item::Failure`.
    Check(Arc<Look<Vec<String>>>),
    /// Runs only if there are no mistakes at all.
    Notify(Arc<Look<()>>),
}
