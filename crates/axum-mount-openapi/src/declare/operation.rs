//! A handler together with what `#[utoipa::path]` says of it.

use std::{fmt, marker::PhantomData};

use axum::http::Method;
use serde_json::Value;
use utoipa::openapi::path::{self, OperationBuilder};
use utoipa_axum::router::UtoipaMethodRouter;

use super::to_value;
use crate::catalog::operations_of;

/// The [`Operation`] of a handler that has `#[utoipa::path]`.
///
/// It takes the handler's name or path: `operation!(show)`, `operation!(posts::show)`. See the example
/// on [the `operation` method](crate::ConfigureOpenApi::operation).
#[macro_export]
macro_rules! operation {
    ($($handler:tt)+) => {
        $crate::Operation::__new($($handler)+, $crate::__routes!($($handler)+))
    };
}

/// What a route does, for [`operation`](crate::ConfigureOpenApi::operation) and
/// [`documented`](crate::ConfigureOpenApi::documented).
///
/// [`operation!`] makes an `Operation` that holds the handler `H`, whose state is `S`. An `Operation`
/// that is converted from utoipa's builder has no handler.
#[must_use]
pub struct Operation<H, S = ()> {
    pub(super) handler: H,
    pub(super) path: String,
    pub(super) description: Description,
    state: PhantomData<fn() -> S>,
}

/// The note that an operation leaves on its route.
pub(crate) struct Description {
    pub(crate) methods: Vec<Method>,
    pub(crate) operation: Value,
    pub(crate) schemas: Vec<(String, Value)>,
}

impl<H, S> Operation<H, S> {
    #[doc(hidden)]
    pub fn __new(handler: H, (schemas, paths, _): UtoipaMethodRouter<S>) -> Self {
        let (path, item) = paths.paths.into_iter().next().unwrap_or_default();
        // Each of a handler's methods has the same operation.
        let (methods, mut copies): (_, Vec<_>) = operations_of(&to_value(item)).into_iter().unzip();
        let description = Description {
            methods,
            operation: copies.pop().unwrap_or_default(),
            schemas: schemas.into_iter().map(|(name, schema)| (name, to_value(schema))).collect(),
        };
        Self { handler, path, description, state: PhantomData }
    }
}

impl<S> From<path::Operation> for Operation<(), S> {
    fn from(operation: path::Operation) -> Self {
        let description = Description {
            methods: Vec::new(),
            operation: to_value(operation),
            schemas: Vec::new(),
        };
        Self { handler: (), path: String::new(), description, state: PhantomData }
    }
}

impl<S> From<OperationBuilder> for Operation<(), S> {
    fn from(builder: OperationBuilder) -> Self {
        builder.build().into()
    }
}

impl<H, S> fmt::Debug for Operation<H, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut operation = f.debug_struct("Operation");
        operation.field("methods", &self.description.methods).field("path", &self.path);
        operation.finish_non_exhaustive()
    }
}
