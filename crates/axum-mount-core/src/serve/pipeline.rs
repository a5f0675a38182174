//! Running a plan: its filters on the way in, a layer or the endpoint, and its filters on the way out.

use axum::{
    body::Body,
    http::{Method, request::Parts},
    response::Response,
};
use futures_util::future::BoxFuture;

use super::{
    endpoint,
    head::Head,
    panic::{catch, catch_now, panicked},
    replacing::{cookies_of, keep_cookies},
    settle,
    step::{call_layer, enter},
};
use crate::{
    base::{Error, Reads},
    declare::{
        functions::{After, Before},
        item::StepKind,
    },
    request::{Context, current},
    site::Step,
};

/// Runs the steps from `first` on. It stops at a layer, whose inner service starts another run.
#[inline]
pub(super) fn run(
    context: Context,
    mut parts: Parts,
    body: Body,
    first: usize,
) -> BoxFuture<'static, Response> {
    Box::pin(async move {
        let (context, mut position) = (&context, context.position);
        let routing = context.routing();
        let (steps, method) = (&routing.plan().steps, parts.method.clone());
        // A guard on POST still applies to a POST that asked to be a DELETE.
        let applies = |step: &Step| {
            step.covers_method(&method) || (routing.overridden && step.covers_method(&Method::POST))
        };
        // The parts of the head needed by the after filters passed so far, and by their scopes'
        // error handlers.
        let mut wanted = Reads::NOTHING;

        let mut at = first;
        let (mut response, mut head) = loop {
            let Some(step) = steps.get(at) else {
                if endpoint::needs_view_values(routing) {
                    let load = endpoint::load_view_values(context, position, &mut parts);
                    if let Err(panic) = catch(Box::pin(load)).await {
                        break (panicked(panic), Head::whole(parts, position));
                    }
                }
                let (future, head) = endpoint::call(context, position, (parts, body), wanted);
                let response = catch(future).await.unwrap_or_else(panicked);
                break (endpoint::review(context, &method, response), head);
            };
            match &step.kind {
                _ if !applies(step) => {}
                StepKind::After(_) => {
                    wanted = wanted | step.reads | routing.site().scopes[step.scope].late_reads;
                }
                StepKind::Before { filter, .. } => {
                    enter(context, step, &mut position, &mut parts);
                    current::move_to(position);
                    let outcome = match filter {
                        Before::Borrowing(filter) => catch_now(|| filter(&mut parts)),
                        Before::Extracting(filter) => {
                            let state = routing.instance.state_at(step.viewpoint);
                            catch(filter.call(&mut parts, state)).await
                        }
                    };
                    if let Some(halt) = outcome.unwrap_or_else(|panic| Some(panicked(panic).into()))
                    {
                        break (*halt, Head::whole(parts, position));
                    }
                }
                StepKind::Layer(_) => {
                    let (future, head) =
                        call_layer(context, step, &mut position, (parts, body), wanted, None);
                    current::move_to(position);
                    break (catch(future).await.unwrap_or_else(panicked), head);
                }
            }
            at += 1;
        };

        let passed = steps[first..at].iter().rev().filter(|step| applies(step));
        let mut afters = passed.filter_map(|step| match &step.kind {
            StepKind::After(filter) => Some((&**step, &**filter)),
            _ => None,
        });
        loop {
            if settle::may_need_it(context, &response) {
                response = Box::pin(settle::settle(context, &mut head, response)).await;
            }
            let Some((step, filter)) = afters.next() else { return response };
            response = Box::pin(call_after(context, step, filter, &mut head, response)).await;
        }
    })
}

async fn call_after(
    context: &Context,
    step: &Step,
    filter: &After,
    head: &mut Head,
    response: Response,
) -> Response {
    let (parts, position) = head.open(context);
    enter(context, step, position, parts);
    current::move_to(*position);
    let (state, cookies) =
        (context.routing().instance.state_at(step.viewpoint), cookies_of(&response));
    let mut response = catch(filter(parts, state, response)).await.unwrap_or_else(panicked);
    if response.extensions().get::<Error>().is_some_and(|error| !error.is_settled) {
        keep_cookies(cookies, &mut response);
    }
    response
}
