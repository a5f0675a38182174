//! Running a plan: its layers and filters on the way in, its endpoint, and the way out.

use std::{any::Any, panic::AssertUnwindSafe, sync::Arc};

use axum::{
    body::Body,
    extract::Request,
    http::{Method, StatusCode, request::Parts},
    response::{IntoResponse, Response},
};
use futures_util::{FutureExt, future::BoxFuture};

use super::{
    context::{CURRENT, Context, Cursor},
    rebind, settle,
    strip::strip_to,
    vary::add_vary,
};
use crate::{
    Error,
    declare::item::{After, StepKind},
    site::Step,
};

pub(super) fn serve(context: Context, parts: Parts, body: Body) -> BoxFuture<'static, Response> {
    Box::pin(CURRENT.scope(context.clone(), run(context, parts, body, 0)))
}

/// Runs the steps from `first` on. It stops at a layer, whose inner service starts another run.
async fn run(context: Context, mut parts: Parts, body: Body, first: usize) -> Response {
    let context = &context;
    let plan = context.plan();
    let method = parts.method.clone();
    // A guard on POST still applies to a POST that asked to be a DELETE.
    let applies = |step: &Step| {
        step.covers_method(&method)
            || (context.arrival().overridden && step.covers_method(&Method::POST))
    };

    let mut at = first;
    let mut kept;
    let mut response = loop {
        let Some(step) = plan.steps.get(at) else {
            context.stand_at(plan.origin, plan.scope);
            strip_to(context, &mut parts, context.scope().prefix.len());
            kept = plan.keeps_parts.then(|| Box::new(parts.clone()));
            let call = catch_now(|| endpoint(context, parts, body));
            break catch(call).await.unwrap_or_else(panicked);
        };
        match (&step.kind, &step.service) {
            _ if !applies(step) => {}
            (StepKind::Before(filter), _) => {
                enter(context, step, &mut parts);
                let outcome = catch(filter(&mut parts, context.state())).await;
                if let Some(halt) = outcome.unwrap_or_else(|panic| Some(panicked(panic))) {
                    kept = Some(Box::new(parts));
                    break halt;
                }
            }
            (_, Some(layer)) => {
                enter(context, step, &mut parts);
                if let Some(cursor) = parts.extensions.get_mut::<Cursor>() {
                    cursor.next = at + 1;
                }
                kept = plan.keeps_parts.then(|| Box::new(parts.clone()));
                let call = catch_now(|| layer(Request::from_parts(parts, body)));
                let response = catch(call).await;
                // The layer may have dropped the inner run midway, as a timeout does.
                context.stand_at(step.origin, step.scope);
                break response.unwrap_or_else(panicked);
            }
            _ => {}
        }
        at += 1;
    };

    let mut ahead = plan.steps[first..at].iter().rev().filter(|step| applies(step));
    loop {
        if settle::may_need_it(&response) {
            response = Box::pin(settle::settle(context, kept.as_deref_mut(), response)).await;
        }
        let Some(parts) = kept.as_deref_mut() else { break };
        let Some((step, filter)) = next_after(&mut ahead) else { break };
        enter(context, step, parts);
        response = catch(filter(parts, context.state(), response)).await.unwrap_or_else(panicked);
    }

    match first.checked_sub(1).map(|layer| &plan.steps[layer]) {
        Some(layer) => context.stand_at(layer.origin, layer.scope),
        None => {
            if !response.extensions().is_empty() {
                settle::forget(&mut response);
            }
            for name in &context.entry().vary {
                add_vary(response.headers_mut(), name.clone());
            }
            context.finish(&mut response);
        }
    }
    response
}

fn next_after<'a>(
    steps: &mut impl Iterator<Item = &'a Arc<Step>>,
) -> Option<(&'a Step, &'a After)> {
    steps.find_map(|step| match &step.kind {
        StepKind::After(filter) => Some((&**step, &**filter)),
        _ => None,
    })
}

/// Goes on from the layer that called its inner service.
pub(super) fn resume(request: Request) -> BoxFuture<'static, Response> {
    let (parts, body) = request.into_parts();
    let cursor = parts.extensions.get::<Cursor>();
    let Some((context, next)) = cursor.map(|cursor| (cursor.context.clone(), cursor.next)) else {
        let error =
            Error::other("a layer dropped the request's extensions, and with them its route");
        return Box::pin(async { error.into_response() });
    };
    // The layer may have moved the request to another task.
    Box::pin(CURRENT.scope(context.clone(), run(context, parts, body, next)))
}

fn enter(context: &Context, step: &Step, parts: &mut Parts) {
    context.stand_at(step.origin, step.scope);
    strip_to(context, parts, context.site().scopes[step.scope].prefix.len());
}

fn endpoint(context: &Context, mut parts: Parts, body: Body) -> BoxFuture<'static, Response> {
    let response = if let Some(refusal) = &context.arrival().refusal {
        refusal.respond(&parts.method)
    } else if let Some(route) = context.plan().route {
        let route = &context.site().routes[route];
        if route.typed.is_some() {
            rebind::own_captures_only(context, route, &mut parts);
        }
        return (route.endpoint.call)(Request::from_parts(parts, body), context.state());
    } else if let Some(opaque) = &context.scope().opaque {
        return opaque.call(context, parts, body);
    } else {
        StatusCode::NOT_FOUND.into_response()
    };
    Box::pin(async { response })
}

type Panic = Box<dyn Any + Send>;

/// A caught panic ends the request, and what is shared beyond it is immutable or behind a lock.
pub(super) fn catch<F: Future>(future: F) -> impl Future<Output = Result<F::Output, Panic>> {
    AssertUnwindSafe(future).catch_unwind()
}

fn catch_now(call: impl FnOnce() -> BoxFuture<'static, Response>) -> BoxFuture<'static, Response> {
    let call = std::panic::catch_unwind(AssertUnwindSafe(call));
    call.unwrap_or_else(|panic| Box::pin(async { panicked(panic) }))
}

pub(super) fn panicked(panic: Panic) -> Response {
    Error::other(format!("panicked: {}", panic_message(&panic))).into_response()
}

pub(crate) fn panic_message(panic: &Panic) -> &str {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    text.or_else(|| panic.downcast_ref().copied()).unwrap_or("no message")
}
