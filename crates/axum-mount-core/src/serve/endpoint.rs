//! The end of a plan: a handler, a plain router or service, or a built-in response such as a 404.

use std::sync::Arc;

use axum::{
    body::Body,
    http::{Method, StatusCode, header::ALLOW, request::Parts},
    response::{IntoResponse, Response},
};
use futures_util::future::BoxFuture;

use super::{axum_path, head::Head, mounted, page::PageFinisher, panic::catch_start, slashes};
use crate::{
    base::Reads,
    request::{Answer, Context, Position, Routing, current},
};

/// Whether the scope offers request values to views, and the endpoint may render a view.
#[inline]
pub(super) fn needs_view_values(routing: &Routing) -> bool {
    !routing.scope().view_loaders.0.is_empty()
        && match routing.answer {
            Answer::Handler => true,
            Answer::Mounted { .. } => routing.site().files_of(routing.plan().scope).is_none(),
            _ => false,
        }
}

pub(super) async fn load_view_values(context: &Context, position: Position, parts: &mut Parts) {
    let position = Position { reached: context.routing().plan().scope, ..position };
    context.put_in(parts, position);
    context.at(position).load_view_values(parts).await;
}

/// Calls the endpoint. It first copies the `wanted` parts of the head, and the parts that layouts
/// and error handlers read.
#[inline]
pub(super) fn call(
    context: &Context,
    mut position: Position,
    (mut parts, body): (Parts, Body),
    wanted: Reads,
) -> (BoxFuture<'static, Response>, Head) {
    let (routing, plan) = (context.routing(), context.routing().plan());
    (position.viewpoint, position.reached, position.in_step) = (plan.viewpoint, plan.scope, false);
    current::move_to(position);
    let route = match (&routing.answer, routing.route()) {
        (Answer::Handler, Some(route)) => Some(route),
        (Answer::Mounted { .. }, _) => None,
        _ => {
            let response = refusal(routing, &parts.method);
            return (Box::pin(async { response }), Head::whole(parts, position));
        }
    };
    routing.strip_to(plan.scope, &mut position, &mut parts);
    context.put_in(&mut parts, position);

    let mut head = Head::copy(context, &mut parts, position, wanted);
    if route.is_none_or(|route| route.may_have_layers)
        && routing.scope().values.get::<PageFinisher>().is_some()
    {
        current::lend_head(Some(Arc::new(head.open(context).0.clone())));
    }
    let future = catch_start(|| match route {
        Some(route) => axum_path::call(context, route, parts, body),
        None => call_router(context, parts, body),
    });
    (future, head)
}

fn call_router(context: &Context, parts: Parts, body: Body) -> BoxFuture<'static, Response> {
    let routing = context.routing();
    let may_be_unrouted = matches!(routing.answer, Answer::Mounted { part: None, beside: None });
    let redirect = may_be_unrouted.then(|| slashes::after_router(routing, &parts)).flatten();
    let answer = mounted::call(context, parts, body);
    let Some(redirect) = redirect else { return answer };
    Box::pin(async {
        let response = answer.await;
        if response.status() == StatusCode::NOT_FOUND { redirect } else { response }
    })
}

fn refusal(routing: &Routing, method: &Method) -> Response {
    match &routing.answer {
        Answer::Allow(allow) if method == Method::OPTIONS => {
            (StatusCode::NO_CONTENT, [(ALLOW, allow.clone())]).into_response()
        }
        Answer::Allow(allow) => {
            (StatusCode::METHOD_NOT_ALLOWED, [(ALLOW, allow.clone())]).into_response()
        }
        Answer::Refusal(error) => error.clone().into_response(),
        Answer::OtherSlash => {
            slashes::redirect(routing).ok_or(StatusCode::NOT_FOUND).into_response()
        }
        _ => StatusCode::NOT_FOUND.into_response(),
    }
}

/// Adjusts the endpoint's response before `settle` sees it.
#[inline]
pub(super) fn review(context: &Context, method: &Method, mut response: Response) -> Response {
    let routing = context.routing();
    match (&routing.answer, routing.route()) {
        (Answer::Handler, Some(route)) if route.may_have_layers => {
            current::lend_head(None);
            mounted::answer_options(method, &mut response);
        }
        (Answer::Mounted { .. }, _) => {
            current::lend_head(None);
            mounted::review(context, method, &mut response);
        }
        _ => {}
    }
    response
}
