//! The argument and return types of background tasks. `axum-mount-core` starts and stops the tasks.

use std::{any::Any, sync::Arc};

use axum::extract::{FromRef, State};
use axum_mount_core::{Error, Shutdown, Urls, internal::Item};

use crate::{
    Helper, Setting,
    function::{Function, for_each_suffix, state_as},
};

/// An argument of a task, or the tuple of all its arguments.
#[diagnostic::on_unimplemented(
    message = "a task cannot take `{Self}`",
    note = "a task has no request; it can take `Setting`, `Helper`, `State`, `Urls` and `Shutdown`"
)]
pub trait TaskArgument<S>: Sized + Send + 'static {
    fn get(urls: &Urls, state: &S, shutdown: &Shutdown) -> Result<Self, Error>;
}

impl<S> TaskArgument<S> for Urls {
    fn get(urls: &Urls, _: &S, _: &Shutdown) -> Result<Self, Error> {
        Ok(urls.clone())
    }
}

impl<S> TaskArgument<S> for Shutdown {
    fn get(_: &Urls, _: &S, shutdown: &Shutdown) -> Result<Self, Error> {
        Ok(shutdown.clone())
    }
}

impl<S, T: FromRef<S> + Send + 'static> TaskArgument<S> for State<T> {
    fn get(_: &Urls, state: &S, _: &Shutdown) -> Result<Self, Error> {
        Ok(Self(T::from_ref(state)))
    }
}

macro_rules! values {
    ($($name:ident<T $(: ?$sized:ident)?>),*) => {$(
        impl<S, T: Send + Sync + 'static $(+ ?$sized)?> TaskArgument<S> for $name<T> {
            fn get(urls: &Urls, _: &S, _: &Shutdown) -> Result<Self, Error> {
                let missing = || Error::other(format!("`{}` is missing", std::any::type_name::<Self>()));
                urls.scope().value().cloned().ok_or_else(missing)
            }
        }

        impl<S, T: Send + Sync + 'static $(+ ?$sized)?> TaskArgument<S> for Option<$name<T>> {
            fn get(urls: &Urls, _: &S, _: &Shutdown) -> Result<Self, Error> {
                Ok(urls.scope().value().cloned())
            }
        }
    )*};
}
values!(Setting<T>, Helper<T: ?Sized>);

macro_rules! tuples {
    ($($T:ident)*) => {
        impl<S, $($T: TaskArgument<S>),*> TaskArgument<S> for ($($T,)*) {
            #[allow(unused_variables, reason = "a task may take no arguments")]
            fn get(urls: &Urls, state: &S, shutdown: &Shutdown) -> Result<Self, Error> {
                Ok(($($T::get(urls, state, shutdown)?,)*))
            }
        }
    };
}
tuples!();
for_each_suffix!(tuples: T1 T2 T3 T4 T5 T6 T7 T8 T9 T10 T11 T12);

/// What a task returns.
#[diagnostic::on_unimplemented(
    message = "a task cannot return `{Self}`",
    note = "return `()`, or `Result<(), E>` with an error that converts to `axum_mount::Error`"
)]
pub trait TaskOutcome {
    fn into_result(self) -> Result<(), Error>;
}

impl TaskOutcome for () {
    fn into_result(self) -> Result<(), Error> {
        Ok(())
    }
}

impl<E: Into<Error>> TaskOutcome for Result<(), E> {
    fn into_result(self) -> Result<(), Error> {
        self.map_err(Into::into)
    }
}

pub(crate) fn item<S: 'static, T: TaskArgument<S>>(
    name: &str,
    task: impl Function<T, Output: TaskOutcome>,
) -> Item {
    let task = Arc::new(task);
    Item::task(name, move |urls, state: &(dyn Any + Send + Sync), shutdown| {
        let (task, arguments) = (task.clone(), T::get(&urls, state_as(state), &shutdown));
        Box::pin(async move { task.call(arguments?).await.into_result() })
    })
}
