//! Input of the largest size allowed, against a tenth of it: a ratio of 10 or less is linear.

use axum::{
    body::{Body, Bytes},
    extract::Request,
    http::{HeaderValue, Method},
};
use axum_mount::{Flash, Format, prelude::*};

use crate::{browser::send, measure::Case, routing::built};

/// Repeats `piece` up to `limit` bytes, and has `request` carry that.
fn scaled(piece: &str, limit: usize, request: fn(Bytes) -> Request) -> Case {
    let side = |size: usize| {
        let input = Bytes::from(piece.repeat(size / piece.len()));
        let mut router = built(|app| {
            app.flash([0; 32]).method_override();
            app.get("/accept", async |format: Format| format!("{format:?}"));
            app.get("/cookie", async |flash: Flash| flash.messages().len().to_string());
            app.put("/form", async |method: Method| method.to_string());
        });
        move || send(&mut router, request(input.clone()))
    };
    Case::new(side(limit), side(limit / 10))
}

fn with_header(name: &str, value: Bytes) -> Request {
    let request = Request::get(format!("/{name}"))
        .header(name, HeaderValue::from_maybe_shared(value).unwrap());
    request.body(Body::empty()).unwrap()
}

pub(crate) fn accept() -> Case {
    scaled("text/*;q=0.5,", 8 << 10, |value| with_header("accept", value))
}

pub(crate) fn cookie() -> Case {
    scaled("a=b; flash=x; ", 32 << 10, |value| with_header("cookie", value))
}

pub(crate) fn form() -> Case {
    // No field has the name, so all are read before the header decides.
    scaled("a%20b=%20&", 64 << 10, |body| {
        Request::post("/form")
            .header("x-http-method-override", "PUT")
            .header("content-type", "application/x-www-form-urlencoded")
            .body(body.into())
            .unwrap()
    })
}
