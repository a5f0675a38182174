//! Values that are computed on demand, at most once for each request.

use std::{any::type_name, sync::Arc};

use axum::{
    body::{Body, Bytes, to_bytes},
    extract::FromRequestParts,
    http::request::Parts,
    response::{IntoResponse, Response},
};
use axum_mount_core::{
    Error,
    internal::{Context, Erased, OriginId, Precedence, Rule},
};

use crate::{
    Current,
    function::{Function, erase},
};

struct Provider<T> {
    compute: Arc<dyn Erased<Result<T, Response>>>,
    origin: OriginId,
}

#[derive(Default)]
enum Memo<T> {
    #[default]
    Unasked,
    Running,
    /// A refusal is kept too, so its body is buffered.
    Done(Result<Arc<T>, Box<Response<Bytes>>>),
}

impl<T> Clone for Memo<T> {
    fn clone(&self) -> Self {
        match self {
            Self::Unasked => Self::Unasked,
            Self::Running => Self::Running,
            Self::Done(outcome) => Self::Done(outcome.clone()),
        }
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

impl<T: Send + Sync + 'static, E: IntoResponse> HelperOutcome for Result<T, E> {
    type Value = T;

    fn into_result(self) -> Result<T, Response> {
        self.map_err(E::into_response)
    }
}

pub(crate) fn rule<S, A, O: HelperOutcome>(helper: impl Function<A, Output = O>) -> Rule
where
    S: Sync + 'static,
    A: FromRequestParts<S> + Send + 'static,
{
    let compute = erase::<S, A, _, _>(helper, |output, _| output?.into_result());
    let place = move |origin| Provider { compute: compute.clone(), origin };
    Rule::new(Precedence::Set, move |resolver, _| Ok(place(resolver.origin())))
        .provides::<Current<O::Value>>()
}

pub(crate) fn is_provided<T: 'static>(context: &Context) -> bool {
    context.value::<Provider<T>, Current<T>>().is_ok()
}

pub(crate) async fn get<T: Send + Sync + 'static>(parts: &mut Parts) -> Result<Arc<T>, Response> {
    let context = Context::of(parts).map_err(Error::into_response)?.clone();
    let provider = context.value::<Provider<T>, Current<T>>().map_err(Error::into_response)?;
    let memo = context.with_local(|memo: &mut Memo<T>| match memo {
        Memo::Unasked => std::mem::replace(memo, Memo::Running),
        _ => memo.clone(),
    });
    let outcome = match memo {
        Memo::Done(outcome) => outcome,
        Memo::Running => {
            let name = type_name::<T>();
            let cause =
                format!("the request helper for `{name}` depends on itself, or was interrupted");
            return Err(Error::other(cause).into_response());
        }
        Memo::Unasked => {
            let computed = context.call_from(provider.origin, &*provider.compute, parts).await;
            let outcome = match computed {
                Ok(value) => Ok(Arc::new(value)),
                Err(refusal) => {
                    let (head, body) = refusal.into_parts();
                    let body = to_bytes(body, usize::MAX).await.unwrap_or_default();
                    Err(Box::new(Response::from_parts(head, body)))
                }
            };
            context.with_local(|memo| *memo = Memo::Done(outcome.clone()));
            outcome
        }
    };
    outcome.map_err(|refusal| refusal.map(Body::from))
}
