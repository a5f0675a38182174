//! Values that are computed on demand, at most once for each request.

use std::{any::type_name, marker::PhantomData, sync::Arc};

use axum::{
    body::{Body, Bytes, to_bytes},
    extract::FromRequestParts,
    http::request::Parts,
    response::{IntoResponse, Response},
};
use axum_mount_core::{
    Error,
    internal::{Context, Erased, Precedence, Reads, Rule, ViewpointId},
};

use crate::{
    Current,
    function::{Function, erase},
};

struct Provider<T> {
    compute: Arc<dyn Erased<Result<T, Response>>>,
    viewpoint: ViewpointId,
}

/// The cached result of the request helper. An error response is cached too, so its body is buffered.
struct Memo<T>(Option<Result<Arc<T>, Box<Response<Bytes>>>>);

/// A marker in the request's extensions while the request helper runs. It detects cycles.
struct Running<T>(PhantomData<fn() -> T>);

impl<T> Default for Memo<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T> Clone for Memo<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> Clone for Running<T> {
    fn clone(&self) -> Self {
        Self(PhantomData)
    }
}

/// What a request helper returns.
#[diagnostic::on_unimplemented(
    message = "a request helper cannot return `{Self}`",
    note = "return a `Result`, such as `Result<{Self}, axum_mount::Error>`, whose error is a response"
)]
pub trait HelperOutcome {
    type Value: Send + Sync + 'static;

    fn into_result(self) -> Result<Self::Value, Response>;
}

impl<T: Send + Sync + 'static, E> HelperOutcome for Result<T, E>
where
    Result<(), E>: IntoResponse,
{
    type Value = T;

    fn into_result(self) -> Result<T, Response> {
        self.map_err(|refusal| Err::<(), E>(refusal).into_response())
    }
}

pub(crate) fn rule<S, A, O: HelperOutcome>(helper: impl Function<A, Output = O>) -> Rule
where
    S: Sync + 'static,
    A: FromRequestParts<S> + Send + 'static,
{
    let compute = erase::<S, A, _, _>(helper, |output, _| output?.into_result());
    let place = move |viewpoint| Provider { compute: compute.clone(), viewpoint };
    Rule::new(Precedence::Set, move |resolver, _| Ok(place(resolver.viewpoint())))
        .provides::<Current<O::Value>>()
        .runs_on_demand(Reads::of::<A>())
}

pub(crate) fn is_provided<T: 'static>(context: &Context) -> bool {
    context.value::<Provider<T>, Current<T>>().is_ok()
}

/// The value, if the request helper has already run for this request and has succeeded.
pub(crate) fn loaded<T: Send + Sync + 'static>(context: &Context) -> Option<Arc<T>> {
    context.with_local(|memo: &mut Memo<T>| memo.0.as_ref()?.as_ref().ok().cloned())
}

pub(crate) async fn get<T: Send + Sync + 'static>(parts: &mut Parts) -> Result<Arc<T>, Response> {
    let context = Context::of(parts).map_err(Error::into_response)?.clone();
    let provider = context.value::<Provider<T>, Current<T>>().map_err(Error::into_response)?;
    if let Some(outcome) = context.with_local(|memo: &mut Memo<T>| memo.0.clone()) {
        return outcome.map_err(|refusal| refusal.map(Body::from));
    }
    if parts.extensions.insert(Running::<T>(PhantomData)).is_some() {
        let name = type_name::<T>();
        let cause =
            format!("the request helper for `{name}` depends on itself, or was interrupted");
        return Err(Error::other(cause).into_response());
    }
    let _lease = context.clone().lease();
    let computed = context.call_from(provider.viewpoint, &*provider.compute, parts).await;
    parts.extensions.remove::<Running<T>>();
    let outcome = match computed {
        Ok(value) => Ok(Arc::new(value)),
        Err(refusal) => {
            let (head, body) = refusal.into_parts();
            let body = to_bytes(body, usize::MAX).await.unwrap_or_default();
            Err(Box::new(Response::from_parts(head, body)))
        }
    };
    let earlier = context.with_local(|memo: &mut Memo<T>| memo.0.replace(outcome.clone()));
    drop(earlier);
    outcome.map_err(|refusal| refusal.map(Body::from))
}
