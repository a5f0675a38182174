//! Running a plan: its layers and filters on the way in, its endpoint, and the way out.

use std::sync::Arc;

use axum::{
    body::Body,
    extract::Request,
    http::{Method, StatusCode, request::Parts},
    response::{IntoResponse, Response},
};
use futures_util::future::BoxFuture;

use super::{
    context::{Context, Cursor},
    panic::{catch, catch_now, panicked},
    rebind, settle,
    strip::Stripper,
};
use crate::{
    declare::item::{After, StepKind},
    site::{Route, Step},
};

/// Runs the steps from `first` on. It stops at a layer, whose inner service starts another run.
#[inline]
pub(super) fn run(
    context: Context,
    request: Request,
    first: usize,
) -> BoxFuture<'static, Response> {
    let (mut parts, body) = request.into_parts();
    Box::pin(async move {
        let context = &context;
        let plan = context.plan();
        let method = parts.method.clone();
        // A guard on POST still applies to a POST that asked to be a DELETE.
        let applies = |step: &Step| {
            step.covers_method(&method)
                || (context.arrival().overridden && step.covers_method(&Method::POST))
        };
        let outer_layer = first.checked_sub(1).map(|layer| &plan.steps[layer]);
        let mut uri =
            Stripper::at(outer_layer.map_or(context.entry().nest_depth, |layer| layer.depth));

        let mut at = first;
        let mut kept;
        let mut response = loop {
            let Some(step) = plan.steps.get(at) else {
                context.stand_at(plan.origin, plan.scope);
                uri.strip_to(context.scope().prefix.len(), &mut parts.uri, context);
                kept = plan.keeps_parts.then(|| Box::new(parts.clone()));
                break catch(endpoint(context, parts, body)).await.unwrap_or_else(panicked);
            };
            match (&step.kind, &step.service) {
                _ if !applies(step) => {}
                (StepKind::Before { filter, .. }, _) => {
                    enter(context, step, &mut uri, &mut parts);
                    let outcome = catch(filter.call(&mut parts, context.state())).await;
                    if let Some(halt) = outcome.unwrap_or_else(|panic| Some(panicked(panic).into()))
                    {
                        kept = Some(Box::new(parts));
                        break *halt;
                    }
                }
                (_, Some(layer)) => {
                    enter(context, step, &mut uri, &mut parts);
                    if let Some(cursor) = parts.extensions.get_mut::<Cursor>() {
                        cursor.next = at + 1;
                    }
                    kept = plan.keeps_parts.then(|| Box::new(parts.clone()));
                    let response =
                        catch(catch_now(|| layer(Request::from_parts(parts, body)))).await;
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
            enter(context, step, &mut uri, parts);
            response =
                catch(filter(parts, context.state(), response)).await.unwrap_or_else(panicked);
        }
        if let Some(layer) = outer_layer {
            context.stand_at(layer.origin, layer.scope);
        }
        response
    })
}

/// The route, if the request needs nothing but its handler.
#[inline]
pub(super) fn bare_route(context: &Context) -> Option<&Route> {
    let plan = context.plan();
    let route = &context.site().routes[plan.route?];
    let bare = plan.steps.is_empty()
        && !plan.keeps_parts
        && context.arrival().refusal.is_none()
        && context.entry().nest_depth == context.scope().prefix.len()
        && rebind::matcher(context, route).is_none();
    bare.then_some(route)
}

#[inline]
pub(super) fn call_handler(
    context: &Context,
    route: &Route,
    request: Request,
) -> BoxFuture<'static, Response> {
    catch_now(|| (route.endpoint.call)(request, context.state()))
}

fn next_after<'a>(
    steps: &mut impl Iterator<Item = &'a Arc<Step>>,
) -> Option<(&'a Step, &'a After)> {
    steps.find_map(|step| match &step.kind {
        StepKind::After(filter) => Some((&**step, &**filter)),
        _ => None,
    })
}

#[inline]
fn enter(context: &Context, step: &Step, uri: &mut Stripper, parts: &mut Parts) {
    context.stand_at(step.origin, step.scope);
    uri.strip_to(step.depth, &mut parts.uri, context);
}

#[inline]
fn endpoint(context: &Context, mut parts: Parts, body: Body) -> BoxFuture<'static, Response> {
    let response = if let Some(refusal) = &context.arrival().refusal {
        refusal.respond(&parts.method)
    } else if let Some(route) = context.plan().route {
        let route = &context.site().routes[route];
        if let Some(matcher) = rebind::matcher(context, route) {
            rebind::own_captures_only(matcher, &mut parts);
        }
        return call_handler(context, route, Request::from_parts(parts, body));
    } else if let Some(opaque) = &context.scope().opaque {
        return catch_now(|| opaque.call(context, parts, body));
    } else {
        StatusCode::NOT_FOUND.into_response()
    };
    Box::pin(async { response })
}
