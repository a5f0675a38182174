//! Functions of any number of arguments: async ones of extractors, and plain ones of settings.

use std::{any::Any, marker::PhantomData, sync::Arc};

use axum::{
    extract::FromRequestParts,
    http::request::Parts,
    response::{IntoResponse, Response},
};
use axum_mount_core::internal::{Erased, Resolver, Unresolved};
use futures_util::future::BoxFuture;

use crate::Setting;

/// An async function whose arguments are the tuple `T`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an async function of extractors",
    note = "it must be `Send + Sync`, take at most 12 extractors, and return a future that is `Send`"
)]
pub trait Function<T>: Send + Sync + 'static {
    /// The output of the function's future.
    type Output;

    /// Calls the function.
    fn call(&self, arguments: T) -> impl Future<Output = Self::Output> + Send;
}

/// An async function whose arguments are the tuple `T` and then a response.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an after filter",
    note = "it must be an async function that takes extractors and then a `Response`, and returns a response"
)]
pub trait AfterFunction<T>: Send + Sync + 'static {
    fn call(&self, arguments: T, response: Response) -> impl Future<Output = Response> + Send;
}

/// A function from references to the settings in the tuple `T`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot compute a setting",
    note = "it must take one to six settings by reference, with their types written out"
)]
pub trait Computation<T>: Send + Sync + 'static {
    type Output: Send + Sync + 'static;

    fn compute(&self, resolver: &mut Resolver<'_>) -> Result<Self::Output, Unresolved>;
}

/// The type-erased state of the application or module that declared a function.
type State = dyn Any + Send + Sync;

pub(crate) fn state_as<S: 'static>(state: &State) -> &S {
    state.downcast_ref().expect("an `App<S>` takes functions of `S`, and is served with an `S`")
}

/// Extracts a function's arguments.
pub(crate) async fn extract<S: Sync + 'static, T: FromRequestParts<S>>(
    parts: &mut Parts,
    state: &State,
) -> Result<T, Response> {
    T::from_request_parts(parts, state_as::<S>(state)).await.map_err(IntoResponse::into_response)
}

/// Erases the type of `function`. Calling the result extracts the arguments, calls `function`, and
/// passes its output or the extractor's rejection to `finish`.
pub fn erase<S, T, F, R>(
    function: F,
    finish: impl Fn(Result<F::Output, Response>, &mut Parts) -> R + Send + Sync + 'static,
) -> Arc<dyn Erased<R>>
where
    S: Sync + 'static,
    T: FromRequestParts<S> + Send + 'static,
    F: Function<T>,
{
    Arc::new(Typed { function, finish, types: PhantomData })
}

struct Typed<S, T, F, Finish> {
    function: F,
    finish: Finish,
    types: PhantomData<fn(S, T)>,
}

impl<S, T, F, Finish, R> Erased<R> for Typed<S, T, F, Finish>
where
    S: Sync + 'static,
    T: FromRequestParts<S> + Send + 'static,
    F: Function<T>,
    Finish: Fn(Result<F::Output, Response>, &mut Parts) -> R + Send + Sync,
{
    fn call<'a>(&'a self, parts: &'a mut Parts, state: &'a State) -> BoxFuture<'a, R> {
        Box::pin(async move {
            // Calling `extract` here would add one more nested future to every filter call.
            let arguments = match T::from_request_parts(parts, state_as::<S>(state)).await {
                Ok(arguments) => arguments,
                Err(rejection) => return (self.finish)(Err(rejection.into_response()), parts),
            };
            (self.finish)(Ok(self.function.call(arguments).await), parts)
        })
    }
}

macro_rules! for_each_suffix {
    ($each:ident:) => {};
    ($each:ident: $first:ident $($rest:ident)*) => {
        $each!($first $($rest)*);
        for_each_suffix!($each: $($rest)*);
    };
}

#[cfg(feature = "tasks")]
pub(crate) use for_each_suffix;

macro_rules! async_functions {
    ($($T:ident)*) => {
        #[diagnostic::do_not_recommend]
        #[allow(non_snake_case, reason = "arguments are named after their types")]
        impl<F, Fut: Future + Send, $($T),*> Function<($($T,)*)> for F
        where
            F: Fn($($T),*) -> Fut + Send + Sync + 'static,
        {
            type Output = Fut::Output;

            fn call(&self, ($($T,)*): ($($T,)*)) -> impl Future<Output = Fut::Output> + Send {
                self($($T),*)
            }
        }

        #[diagnostic::do_not_recommend]
        #[allow(non_snake_case, reason = "arguments are named after their types")]
        impl<F, Fut: Future<Output: IntoResponse> + Send, $($T),*> AfterFunction<($($T,)*)> for F
        where
            F: Fn($($T,)* Response) -> Fut + Send + Sync + 'static,
        {
            fn call(&self, ($($T,)*): ($($T,)*), response: Response) -> impl Future<Output = Response> + Send {
                let future = self($($T,)* response);
                async { future.await.into_response() }
            }
        }
    };
}
async_functions!();
for_each_suffix!(async_functions: T1 T2 T3 T4 T5 T6 T7 T8 T9 T10 T11 T12);

macro_rules! computations {
    ($($T:ident)*) => {
        #[diagnostic::do_not_recommend]
        impl<F, R: Send + Sync + 'static, $($T: Send + Sync + 'static),*> Computation<($($T,)*)> for F
        where
            F: Fn($(&$T),*) -> R + Send + Sync + 'static,
        {
            type Output = R;

            fn compute(&self, resolver: &mut Resolver<'_>) -> Result<R, Unresolved> {
                Ok(self($(&resolver.get::<Setting<$T>>()?.0),*))
            }
        }
    };
}
for_each_suffix!(computations: T1 T2 T3 T4 T5 T6);
