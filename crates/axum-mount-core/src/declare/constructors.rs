//! Constructors for the sibling crates' declarations. They hide how a declaration is stored.

#![allow(missing_docs, reason = "only the sibling crates see these")]

use std::{
    any::{Any, TypeId},
    sync::Arc,
};

use axum::{
    extract::Request,
    handler::Handler,
    http::{Method, request::Parts},
    response::Response,
};
use futures_util::future::BoxFuture;

use super::{
    App,
    functions::{Before, Endpoint, Erased, Halt, MethodOverride, State},
    item::{Catch, Item, Need, Rescuer, Step, StepKind, StepOptions},
    values::{Key, Precedence, Rule},
};
use crate::base::{Nonce, Reads, ViewpointId, names::short_type_name};

/// Marks a scope that treats plain-text error responses like error responses with no body.
pub(crate) struct RestylePlainErrors;

/// Marks a scope in which `hide_prefix_captures` applies. It holds the viewpoint of that call.
pub(crate) struct HidePrefixCaptures(pub(crate) ViewpointId);

/// A scope's Content-Security-Policy.
#[derive(Clone)]
pub(crate) struct Policy {
    pub(crate) text: Arc<str>,
    pub(crate) make_nonce: fn() -> Option<Nonce>,
}

impl Policy {
    /// The placeholder in the policy's text that is replaced by the request's nonce.
    pub(crate) const NONCE: &str = "{nonce}";

    /// The policy's text for one request. With no nonce the source is invalid, and so allows nothing.
    pub(crate) fn with_nonce(&self, nonce: Option<&Nonce>) -> String {
        self.text.replace(Self::NONCE, nonce.map_or("", Nonce::as_str))
    }
}

/// The functions that load the request values which a scope offers to its views.
#[derive(Clone, Default)]
pub(crate) struct ViewLoaders(pub(crate) Vec<ViewLoader>);

type ViewLoader = for<'a> fn(&'a mut Parts) -> BoxFuture<'a, ()>;

impl Item {
    pub fn content_security_policy(text: String, make_nonce: fn() -> Option<Nonce>) -> Self {
        Self::Rule(Rule::constant(Precedence::Set, Policy { text: text.into(), make_nonce }))
    }

    /// `load` calls a request helper.
    pub fn view_loader(load: ViewLoader) -> Self {
        let rule = Rule::new(Precedence::Update, move |_, above: Option<&ViewLoaders>| {
            let mut all = above.cloned().unwrap_or_default();
            all.0.push(load);
            Ok(all)
        });
        Self::Rule(rule.runs_late(Reads::HELPERS))
    }

    /// A copy of what `controller` declares.
    pub fn controller<S>(controller: &App<S>) -> Self {
        Self::Controller(controller.clone().into_block())
    }

    pub fn note(value: impl Any + Send + Sync) -> Self {
        Self::Note(Arc::new(value))
    }

    /// `loads` is the name of the extractor for what the filter loads.
    pub fn before(
        options: StepOptions,
        reads: Reads,
        loads: Option<&'static str>,
        filter: Arc<dyn Erased<Halt>>,
    ) -> Self {
        let kind = StepKind::Before { filter: Before::Extracting(filter), loads };
        Self::Step(Step { options, reads, kind })
    }

    pub fn before_borrowing(
        options: StepOptions,
        loads: Option<&'static str>,
        filter: impl Fn(&mut Parts) -> Halt + Send + Sync + 'static,
    ) -> Self {
        let kind = StepKind::Before { filter: Before::Borrowing(Arc::new(filter)), loads };
        Self::Step(Step { options, reads: Reads::WHOLE_HEAD, kind })
    }

    pub fn after<F>(options: StepOptions, reads: Reads, filter: F) -> Self
    where
        F: for<'a> Fn(&'a mut Parts, &'a State, Response) -> BoxFuture<'a, Response>,
        F: Send + Sync + 'static,
    {
        Self::Step(Step { options, reads, kind: StepKind::After(Arc::new(filter)) })
    }

    pub fn error_handler<T, S: Clone + 'static>(catch: Catch, handler: impl Handler<T, S>) -> Self {
        let endpoint = Endpoint::new(handler);
        Self::Rescuer(Rescuer { catch, reads: endpoint.reads(), endpoint })
    }

    pub fn restyle_plain_errors() -> Self {
        Self::Rule(Rule::constant(Precedence::Set, RestylePlainErrors))
    }

    pub fn hide_prefix_captures() -> Self {
        Self::Rule(Rule::new(Precedence::Set, |it, _| Ok(HidePrefixCaptures(it.viewpoint()))))
    }

    /// `find` returns the override method of a POST, and leaves the body readable.
    pub fn method_override(
        find: fn(Request) -> BoxFuture<'static, (Request, Option<Method>)>,
    ) -> Self {
        Self::Rule(Rule::constant(Precedence::Set, MethodOverride(find)))
    }

    pub fn needs_value<T: 'static>() -> Self {
        Self::Need(Need::Value(Key::of::<T>()))
    }

    /// Requires the scope values that a function extracts. `tuple` is the type name of its
    /// arguments.
    pub fn needs_arguments(tuple: &'static str) -> Self {
        Self::Need(Need::Arguments(tuple))
    }

    pub fn needs_extension<E: 'static>() -> Self {
        Self::Need(Need::Extension(TypeId::of::<E>(), short_type_name::<E>()))
    }

    pub fn needs_link(name: &str) -> Self {
        Self::Need(Need::Link(name.into()))
    }

    pub fn needs_typed_link<P: 'static>() -> Self {
        Self::Need(Need::TypedLink(TypeId::of::<P>(), short_type_name::<P>()))
    }
}
