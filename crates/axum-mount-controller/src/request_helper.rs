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

pub(crate) fn rule<S, A, T, E>(helper: impl Function<A, Output = Result<T, E>>) -> Rule
where
    S: Sync + 'static,
    A: FromRequestParts<S> + Send + 'static,
    T: Send + Sync + 'static,
    E: IntoResponse,
{
    let compute = erase::<S, A, _, _>(helper, |output, _| output?.map_err(E::into_response));
    let place = move |origin| Provider { compute: compute.clone(), origin };
    Rule::new(Precedence::Set, move |resolver, _| Ok(place(resolver.origin())))
        .provides::<Current<T>>()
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
            let _there = context.visit(provider.origin);
            let computed = provider.compute.call(parts, context.state()).await;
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
