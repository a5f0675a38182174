//! A page that is already a response, but is not yet wrapped in its layouts.
//!
//! Loading a layout is async, and `IntoResponse` is not. So the rendered page is stored in the response's
//! extensions until the scope can add the layouts. If other code replaces the body before then, the new
//! body is kept.

use std::{
    pin::Pin,
    sync::{Arc, Mutex, PoisonError, Weak},
    task::{self, Poll, ready},
};

use axum::{
    body::{Body, HttpBody},
    http::{HeaderMap, Method, header, request::Parts},
    response::{Html, IntoResponse, Response},
};
use axum_mount_core::internal::{Asked, Context, PageFinisher, UnfinishedPage, add_vary};
use bytes::Bytes;
use futures_util::{
    FutureExt,
    future::{BoxFuture, Shared},
};
use http_body::{Frame, SizeHint};

use crate::{
    respond::Page,
    respond::layout::{Failure, FragmentLayout, Layouts, in_layouts},
    respond::page::{Draft, reply},
};

pub(crate) const FINISHER: PageFinisher = PageFinisher {
    is_page: |response| response.extensions().get::<Pending>().is_some(),
    finish: |context, parts, response| Box::pin(finish(context, parts, response)),
};

#[derive(Clone)]
#[allow(clippy::large_enum_variant, reason = "a response's extensions box it already")]
enum Pending {
    /// The body is the page without layouts. The scope will replace the body.
    Bare(Draft),
    /// Middleware may read the body before the scope does, for example to compress or redact it. So the
    /// body itself loads the layouts when it is read, and yields the whole page. The body holds the
    /// `Arc`, so the `Weak` tells whether the body still exists.
    Promised(Promise, Weak<()>),
}

/// The future of the whole page, shared by the body and the scope. A `Failure` cannot be cloned, so it is
/// taken out of a `Mutex`.
type Promise = Shared<BoxFuture<'static, Result<Bytes, Arc<Mutex<Option<Box<Failure>>>>>>>;

/// The implementation of a page's `IntoResponse`.
pub fn respond(page: &impl Page) -> Response {
    let context = Context::current();
    let draft = Draft::new(page, context.as_ref().map(Context::urls), Default::default());
    let has_layouts = |context: &Context| {
        !Layouts::of(context).is_empty() || !FragmentLayout::of(context).is_empty()
    };
    match (draft, context.filter(has_layouts)) {
        (Ok(draft), Some(context)) => pending(draft, context),
        (draft, _) => reply(draft.and_then(Draft::finish)),
    }
}

pub(crate) fn pending(draft: Draft, context: Context) -> Response {
    struct Text(Arc<String>);
    impl AsRef<[u8]> for Text {
        fn as_ref(&self) -> &[u8] {
            self.0.as_bytes()
        }
    }

    let (body, pending) = match Context::lent_head() {
        None => (Bytes::from_owner(Text(draft.html.clone())).into(), Pending::Bare(draft)),
        Some(head) => {
            let whole = async move {
                let html = in_layouts(&context, &mut Arc::unwrap_or_clone(head), draft).await;
                html.map(Bytes::from).map_err(|failure| Arc::new(Mutex::new(Some(failure))))
            };
            let (promise, alive) = (whole.boxed().shared(), Arc::new(()));
            let pending = Pending::Promised(promise.clone(), Arc::downgrade(&alive));
            (Body::new(PromisedBody { promise: Some(promise), _alive: alive }), pending)
        }
    };
    let mut response = Html(body).into_response();
    response.extensions_mut().insert(pending);
    response
}

async fn finish(
    context: &Context,
    parts: &mut Parts,
    mut response: Response,
) -> Result<Response, Box<UnfinishedPage>> {
    let length = response.body().size_hint().exact();
    let finished = match response.extensions_mut().remove() {
        Some(Pending::Bare(draft))
            if (Arc::strong_count(&draft.html) > 1 || draft.html.is_empty())
                && length == Some(draft.html.len() as u64) =>
        {
            *response.body_mut() = Body::empty();
            response.headers_mut().remove(header::CONTENT_LENGTH);
            in_layouts(context, parts, draft).await.map(|html| Some(html.into()))
        }
        Some(Pending::Promised(promise, body)) => {
            let is_unread = body.strong_count() == 0 && promise.peek().is_none();
            // A router drops the body of a response to `HEAD`, and could not know its length. Restore the
            // body, so that `Content-Length` can be set.
            let is_dropped = parts.method == Method::HEAD && response.body().is_end_stream();
            let restore = is_unread && is_dropped && lacks_length(response.headers());
            if is_unread && !restore {
                return Ok(response);
            }
            match promise.await {
                Ok(html) => Ok(restore.then_some(html)),
                Err(failure) => failure
                    .lock()
                    .unwrap_or_else(PoisonError::into_inner)
                    .take()
                    .map_or(Ok(None), Err),
            }
        }
        _ => return Ok(response),
    };
    match finished {
        Ok(html) => {
            if let Some(html) = html {
                *response.body_mut() = html.into();
            }
            add_vary(response.headers_mut(), Asked::headers());
            Ok(response)
        }
        Err(failure) => {
            let Failure { response: mut failure, so_far } = *failure;
            // A layout's function may return a page as its error. That page gets no layout.
            failure.extensions_mut().remove::<Pending>();
            *response.body_mut() = so_far.into();
            Err(Box::new(UnfinishedPage { page: response, failure }))
        }
    }
}

fn lacks_length(headers: &HeaderMap) -> bool {
    !headers.contains_key(header::CONTENT_LENGTH) && !headers.contains_key(header::CONTENT_ENCODING)
}

struct PromisedBody {
    promise: Option<Promise>,
    _alive: Arc<()>,
}

impl HttpBody for PromisedBody {
    type Data = Bytes;
    type Error = &'static str;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        cx: &mut task::Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, &'static str>>> {
        let Some(promise) = &mut self.promise else { return Poll::Ready(None) };
        let html = ready!(promise.poll_unpin(cx));
        self.promise = None;
        Poll::Ready(Some(html.map(Frame::data).map_err(|_| "the page's layout failed")))
    }

    fn is_end_stream(&self) -> bool {
        self.promise.is_none()
    }

    fn size_hint(&self) -> SizeHint {
        match self.promise.as_ref().map(Shared::peek) {
            Some(Some(Ok(html))) => SizeHint::with_exact(html.len() as u64),
            Some(_) => SizeHint::new(),
            None => SizeHint::with_exact(0),
        }
    }
}
