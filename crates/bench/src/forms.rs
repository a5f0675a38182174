//! Reading a typed form, beside `axum::Form` and at ten times the size.

use std::{
    pin::pin,
    task::{Context, Poll, Waker},
};

use axum::{
    body::{Body, Bytes},
    extract::{FromRequest, Request},
    http::{HeaderValue, Method, header::CONTENT_TYPE},
};
use axum_mount::forms::{Choice, Fields, Form, Upload};
use serde::Deserialize;

use crate::{browser::navigation, measure::Case};

const URL_ENCODED: &str = "application/x-www-form-urlencoded";

/// Extracts a `T` from a browser's request with this body. A multipart form yields, but never waits.
fn extractor<T: FromRequest<()>>(content_type: &'static str, body: Bytes) -> impl Fn() -> T {
    let request = navigation("/books");
    move || {
        let mut request: Request = request().map(|_| Body::from(body.clone()));
        *request.method_mut() = Method::POST;
        request.headers_mut().insert(CONTENT_TYPE, HeaderValue::from_static(content_type));
        let mut reading = pin!(T::from_request(request, &()));
        loop {
            if let Poll::Ready(read) =
                reading.as_mut().poll(&mut Context::from_waker(Waker::noop()))
            {
                return read.ok().expect("the form was refused");
            }
        }
    }
}

pub(crate) fn five_fields() -> Case {
    #[derive(Debug, PartialEq, Deserialize, Fields)]
    struct Book {
        title: String,
        pages: u16,
        genre: Genre,
        notes: Option<String>,
        read: bool,
    }

    #[derive(Debug, PartialEq, Deserialize, Choice)]
    #[serde(rename_all = "snake_case")]
    enum Genre {
        Fiction,
        History,
    }

    let body = Bytes::from(
        "title=A+walk+above+the+trees&pages=212&genre=history&read=true&\
         notes=We+left+early%2C+took+the+path+by+the+river%2C+and+were+back+for+a+long+lunch.",
    );
    let ours = extractor::<Form<Book>>(URL_ENCODED, body.clone());
    let theirs = extractor::<axum::Form<Book>>(URL_ENCODED, body);
    Case::new(move || ours().into_result().unwrap(), move || theirs().0)
}

/// The most values that a form may have, against a tenth of them.
pub(crate) fn many_values() -> Case {
    #[derive(Fields)]
    struct Tags {
        tag: Vec<String>,
    }

    let side = |times: usize| {
        let read = extractor::<Form<Tags>>(URL_ENCODED, "tag=a+walk&".repeat(1000 * times).into());
        move || read().into_result().unwrap().tag.len() / times
    };
    Case::new(side(10), side(1))
}

/// A file of 2 MB against one of 200 kB.
pub(crate) fn upload() -> Case {
    #[derive(Fields)]
    struct Photo {
        file: Upload,
    }

    let side = |times: usize| {
        let head = "--B\r\nContent-Disposition: form-data; name=\"file\"; filename=\"a.txt\"";
        let body = format!("{head}\r\n\r\n{}\r\n--B--\r\n", "a line\r\n".repeat(25_000 * times));
        let read = extractor::<Form<Photo>>("multipart/form-data; boundary=B", body.into());
        move || read().into_result().unwrap().file.bytes().len() / times
    };
    Case::new(side(10), side(1))
}

/// The most rows that a form may have, against a tenth of them.
pub(crate) fn rows() -> Case {
    #[derive(Fields)]
    struct Line {
        text: String,
        count: u32,
    }
    #[derive(Fields)]
    struct Invoice {
        #[field(nested)]
        lines: Vec<Line>,
    }

    let side = |times: usize| {
        let row = |row| format!("lines%5B{row}%5D%5Btext%5D=Tea&lines%5B{row}%5D%5Bcount%5D=2&");
        let body = String::from_iter((0..100 * times).map(row));
        let read = extractor::<Form<Invoice>>(URL_ENCODED, body.into());
        move || read().into_result().unwrap().lines.len() / times
    };
    Case::new(side(10), side(1))
}
