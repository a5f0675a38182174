//! The request values that a scope offers to its views. Rendering is not async, so `axum-mount-core`
//! loads them before it calls a handler, an error handler or a layout.

use std::{any::Any, marker::PhantomData, sync::Arc};

use axum_mount_core::internal::{Context, Item, Precedence, Rule};

use crate::request_helper;

/// A request's value, of any type.
pub type ViewValue = Arc<dyn Any + Send + Sync>;

/// For each offered type, the function that gives its value if that has been loaded.
#[derive(Clone, Default)]
struct Offered(Vec<fn(&Context) -> Option<ViewValue>>);

/// A marker that tells the template checks that a scope offers `T`.
#[derive(Debug)]
pub struct IsOffered<T>(PhantomData<fn() -> T>);

/// The declarations that offer `Current<T>`.
pub(crate) fn offer<T: Send + Sync + 'static>() -> [Item; 3] {
    let offered = Rule::new(Precedence::Update, |_, above: Option<&Offered>| {
        let mut all = above.cloned().unwrap_or_default();
        all.0.push(|context| Some(request_helper::loaded::<T>(context)?));
        Ok(all)
    });
    // An error is cached. It is reported only if a view or a handler asks for the value.
    let load =
        Item::view_loader(|parts| Box::pin(async { _ = request_helper::get::<T>(parts).await }));
    [
        Item::Rule(offered),
        Item::Rule(Rule::constant(Precedence::Set, IsOffered::<T>(PhantomData))),
        load,
    ]
}

/// The offered values that have been loaded for this request.
pub fn loaded(context: &Context) -> impl Iterator<Item = ViewValue> {
    let offered = context.value::<Offered, Offered>().ok().into_iter().flat_map(|it| &it.0);
    offered.filter_map(|get| get(context))
}
