//! Before and after filters: their names, their limits, and what they may return.

use std::{any::type_name, borrow::Cow, marker::PhantomData, sync::Arc};

use axum::{
    extract::FromRequestParts,
    http::{Method, request::Parts},
    response::{IntoResponse, Response},
};
use axum_mount_core::internal::{Item, Reads, StepOptions};

use crate::{
    Loaded,
    function::{AfterFunction, Function, erase, extract},
};

/// A filter with a name of your choosing, or one that covers only part of its scope.
///
/// ```
/// # use axum_mount::{prelude::*, testing::Client};
/// use axum::http::{Method, StatusCode};
/// use axum_mount::Filter;
///
/// # #[tokio::main(flavor = "current_thread")]
/// # async fn main() -> Result<(), axum_mount::BuildError> {
/// let deny = async || Err::<(), _>(StatusCode::FORBIDDEN);
///
/// let mut app: App = App::new();
/// app.before(Filter::new(deny).name("read only").methods([Method::POST]).except(["login"]));
/// app.get("/posts", async || "posts");
/// app.post("/posts", async || "saved");
/// app.post("/login", async || "welcome").name("login");
///
/// let client = Client::new(app.build()?);
/// assert_eq!(client.get("/posts").await.status(), 200);
/// assert_eq!(client.post("/posts").await.status(), 403);
/// assert_eq!(client.post("/login").await.status(), 200);
/// # Ok(()) }
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Filter<F> {
    function: F,
    options: StepOptions,
}

impl<F: 'static> Filter<F> {
    /// A filter that covers its whole scope, and is named after the function.
    pub fn new(function: F) -> Self {
        Self { function, options: StepOptions::of::<F>() }
    }

    /// The name for [`skip`](crate::Configure::skip) and the route table.
    pub fn name(self, name: impl Into<Cow<'static, str>>) -> Self {
        Self { options: self.options.named(name), ..self }
    }

    /// Runs the filter only for the routes with these names. The build fails if the scope has no such
    /// route.
    ///
    /// ```
    /// # use axum_mount::{prelude::*, testing::Client};
    /// use axum::http::StatusCode;
    /// use axum_mount::Filter;
    ///
    /// # #[tokio::main(flavor = "current_thread")]
    /// # async fn main() -> Result<(), axum_mount::BuildError> {
    /// let mut app: App = App::new();
    /// app.before(Filter::new(async || Err::<(), _>(StatusCode::FORBIDDEN)).only(["edit"]));
    /// app.get("/show", async || "post");
    /// app.get("/edit", async || "form").name("edit");
    ///
    /// let client = Client::new(app.build()?);
    /// assert_eq!(client.get("/show").await.status(), 200);
    /// assert_eq!(client.get("/edit").await.status(), 403);
    /// # Ok(()) }
    /// ```
    pub fn only(mut self, routes: impl IntoIterator<Item: Into<String>>) -> Self {
        self.options.limits.only.get_or_insert_default().extend(routes.into_iter().map(Into::into));
        self
    }

    /// Runs the filter for every request except those to the routes with these names. It also runs for
    /// unknown paths. [`Filter`] has an example.
    pub fn except(mut self, routes: impl IntoIterator<Item: Into<String>>) -> Self {
        self.options.limits.except.extend(routes.into_iter().map(Into::into));
        self
    }

    /// Runs the filter only for these methods. `GET` includes `HEAD`. A request with a method override
    /// counts both as `POST` and as the new method.
    pub fn methods(mut self, methods: impl IntoIterator<Item = Method>) -> Self {
        self.options.limits.methods.get_or_insert_default().extend(methods);
        self
    }
}

/// The return type of a before filter.
///
/// `()` lets the request continue. [`Loaded`] lets it continue and passes a value to the handler. A
/// filter can also return a `Result` of either type: an `Err` rejects the request, and is sent as the
/// response.
#[diagnostic::on_unimplemented(
    message = "a before filter cannot return `{Self}`",
    note = "return `()`, `Loaded<T>`, or a `Result` of either whose error is the response to halt with"
)]
pub trait FilterOutcome: Halt {}
impl FilterOutcome for () {}
impl<T: Clone + Send + Sync + 'static> FilterOutcome for Loaded<T> {}
impl<T: FilterOutcome, E> FilterOutcome for Result<T, E> where Result<(), E>: IntoResponse {}

pub trait Halt {
    fn loads() -> Option<&'static str>;
    fn halt(self, parts: &mut Parts) -> Option<Response>;
}

impl Halt for () {
    fn loads() -> Option<&'static str> {
        None
    }

    fn halt(self, _: &mut Parts) -> Option<Response> {
        None
    }
}

impl<T: Clone + Send + Sync + 'static> Halt for Loaded<T> {
    fn loads() -> Option<&'static str> {
        Some(type_name::<Self>())
    }

    fn halt(self, parts: &mut Parts) -> Option<Response> {
        parts.extensions.insert(self);
        None
    }
}

// This bound also accepts the error type of `axum::response::Result`, which does not implement
// `IntoResponse` itself.
impl<T: Halt, E> Halt for Result<T, E>
where
    Result<(), E>: IntoResponse,
{
    fn loads() -> Option<&'static str> {
        T::loads()
    }

    fn halt(self, parts: &mut Parts) -> Option<Response> {
        self.map_or_else(
            |halt| Some(Err::<(), E>(halt).into_response()),
            |outcome| outcome.halt(parts),
        )
    }
}

/// A function whose arguments are described by the marker `T`, or a [`Filter`] around such a function.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a before filter",
    note = "it must be an async function of extractors that do not consume the body, with a future that is `Send`",
    note = "or a plain function of `&Parts`"
)]
pub trait BeforeFilter<T, const WRAPPED: bool> {
    type Function;
    type Output;

    fn into_filter(self) -> Filter<Self::Function>;
}

/// Marks a filter that takes the extractors in the tuple `T`.
#[derive(Debug)]
pub struct Extracted<T>(PhantomData<T>);

/// Marks a filter that takes `&Parts`.
#[derive(Debug)]
pub enum Borrowed {}

/// How a before filter `F`, which returns `R`, gets its arguments.
pub trait Arguments<S, F, R> {
    /// The type name of the tuple of arguments.
    fn names() -> &'static str;

    fn into_item(filter: Filter<F>) -> Item;
}

impl<S, T, F, R> Arguments<S, F, R> for Extracted<T>
where
    S: Sync + 'static,
    T: FromRequestParts<S> + Send + 'static,
    F: Function<T, Output = R>,
    R: FilterOutcome,
{
    fn names() -> &'static str {
        type_name::<T>()
    }

    fn into_item(Filter { function, options }: Filter<F>) -> Item {
        let halt = |outcome: Result<R, Response>, parts: &mut _| outcome.halt(parts).map(Box::new);
        Item::before(options, Reads::of::<T>(), R::loads(), erase::<S, T, _, _>(function, halt))
    }
}

impl<S, F, R: FilterOutcome> Arguments<S, F, R> for Borrowed
where
    F: Fn(&Parts) -> R + Send + Sync + 'static,
{
    fn names() -> &'static str {
        "()"
    }

    fn into_item(Filter { function, options }: Filter<F>) -> Item {
        Item::before_borrowing(options, R::loads(), move |parts| {
            function(parts).halt(parts).map(Box::new)
        })
    }
}

/// A function with the arguments `T` and a response, or a [`Filter`] around one.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an after filter",
    note = "it must be an async function that takes extractors and then a `Response`, and returns a response"
)]
pub trait AfterFilter<T, const WRAPPED: bool> {
    type Function: AfterFunction<T>;

    fn into_filter(self) -> Filter<Self::Function>;
}

/// Implements a trait for the functions `F` that meet a bound, and for a [`Filter`] around each.
macro_rules! bare_and_wrapped {
    (impl[$($generics:tt)*] $filter:ident<$arguments:ty> { $($items:tt)* }) => {
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> $filter<$arguments, false> for F {
            type Function = F;
            $($items)*

            fn into_filter(self) -> Filter<F> {
                Filter::new(self)
            }
        }

        #[diagnostic::do_not_recommend]
        impl<$($generics)*> $filter<$arguments, true> for Filter<F> {
            type Function = F;
            $($items)*

            fn into_filter(self) -> Self {
                self
            }
        }
    };
}
bare_and_wrapped!(impl[T, F: Function<T>] BeforeFilter<Extracted<T>> { type Output = F::Output; });
bare_and_wrapped!(impl[R, F: Fn(&Parts) -> R + 'static] BeforeFilter<Borrowed> { type Output = R; });
bare_and_wrapped!(impl[T, F: AfterFunction<T>] AfterFilter<T> {});

pub(crate) fn after<S, T, F>(Filter { function, options }: Filter<F>) -> Item
where
    S: Sync + 'static,
    T: FromRequestParts<S> + Send + 'static,
    F: AfterFunction<T>,
{
    let function = Arc::new(function);
    Item::after(options, Reads::of::<T>(), move |parts, state, response| {
        let function = function.clone();
        Box::pin(async move {
            match extract::<S, T>(parts, state).await {
                Ok(arguments) => function.call(arguments, response).await,
                Err(rejection) => rejection,
            }
        })
    })
}
