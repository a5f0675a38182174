//! Wrapping a page in its layouts. The views crate provides the function that does it.

#![allow(missing_docs, reason = "only the sibling crates see these items")]

use axum::{http::request::Parts, response::Response};
use futures_util::future::BoxFuture;

use super::{
    head::Head,
    panic::{catch, panicked},
    replacing::{cookies_of, keep_cookies},
};
use crate::request::Context;

type Finishing<'a> = BoxFuture<'a, Result<Response, Box<UnfinishedPage>>>;

/// A scope's value that puts pages in their layouts.
#[derive(Clone, Copy, Debug)]
pub struct PageFinisher {
    pub is_page: fn(&Response) -> bool,
    pub finish: for<'a> fn(&'a Context, &'a mut Parts, Response) -> Finishing<'a>,
}

/// A page that could not be put in a layout.
#[derive(Debug)]
pub struct UnfinishedPage {
    /// The page, without the layout that failed.
    pub page: Response,
    pub failure: Response,
}

pub(super) fn finisher<'a>(context: &'a Context, response: &Response) -> Option<&'a PageFinisher> {
    let finisher = context.routing().scope().values.get::<PageFinisher>();
    finisher.filter(|finisher| (finisher.is_page)(response))
}

pub(super) async fn finish_page(
    context: &Context,
    head: &mut Head,
    response: Response,
) -> Result<Response, Box<UnfinishedPage>> {
    let Some(finisher) = finisher(context, &response) else { return Ok(response) };
    let cookies = cookies_of(&response);
    let (parts, position) = head.open(context);
    catch((finisher.finish)(&context.at(*position), parts, response)).await.unwrap_or_else(
        |panic| {
            let mut failure = panicked(panic);
            keep_cookies(cookies, &mut failure);
            Err(Box::new(UnfinishedPage { page: Response::default(), failure }))
        },
    )
}
