//! A body that is rewritten as it is read.
//!
//! It takes one piece of the application's body at a time, and holds back only a tag or a URL that
//! the piece leaves unfinished.

use std::{
    io,
    pin::Pin,
    task::{Context, Poll, ready},
};

use axum::{
    BoxError,
    body::{Body, Bytes, HttpBody},
    http::HeaderMap,
};
use http_body::Frame;

use super::gzip::Gzip;
use crate::{edits::Edits, html::Scanner, prefix::Prefix};

/// A larger frame is split, so that an edited copy of the whole frame is never in memory.
const PIECE_BYTES: usize = 16 * 1024;

pub(super) struct Rewritten {
    /// The application's body, or `None` after it has ended.
    source: Option<Body>,
    /// What is left of the source's last frame.
    unread: Bytes,
    trailers: Option<HeaderMap>,
    gzip: Option<Gzip>,
    scanner: Scanner,
    /// The text that the scanner is not done with.
    held: Vec<u8>,
    prefix: Prefix,
}

impl Rewritten {
    pub(super) fn new(source: Body, gzip: Option<Gzip>, scanner: Scanner, prefix: Prefix) -> Self {
        let (unread, trailers, held) = Default::default();
        Self { source: Some(source), unread, trailers, gzip, scanner, held, prefix }
    }

    fn next_piece(&mut self) -> io::Result<Vec<u8>> {
        let is_last = self.source.is_none();
        match &mut self.gzip {
            Some(gzip) => self.held.extend(gzip.unpack(&mut self.unread, is_last)?),
            None => {
                let piece = self.unread.split_to(self.unread.len().min(PIECE_BYTES));
                self.held.extend_from_slice(&piece);
            }
        }
        let mut edits = Edits::for_body(&self.prefix);
        let done = self.scanner.scan(&self.held, is_last, &mut edits);
        let edited = edits.apply(&self.held[..done]);
        self.held.drain(..done);
        match &mut self.gzip {
            Some(gzip) => gzip.pack(&edited, is_last),
            None => Ok(edited),
        }
    }

    fn poll_data(&mut self, context: &mut Context<'_>) -> Poll<Result<Option<Bytes>, BoxError>> {
        while let Some(source) = &mut self.source {
            if self.unread.is_empty() {
                match ready!(Pin::new(source).poll_frame(context))
                    .transpose()?
                    .map(Frame::into_data)
                {
                    Some(Ok(data)) if data.is_empty() => continue,
                    Some(Ok(data)) => self.unread = data,
                    Some(Err(frame)) => {
                        (self.source, self.trailers) = (None, frame.into_trailers().ok());
                    }
                    None => self.source = None,
                }
            }
            let piece = self.next_piece()?;
            if !piece.is_empty() {
                return Poll::Ready(Ok(Some(piece.into())));
            }
        }
        Poll::Ready(Ok(None))
    }
}

impl HttpBody for Rewritten {
    type Data = Bytes;
    type Error = BoxError;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, BoxError>>> {
        Poll::Ready(match ready!(self.poll_data(context)) {
            Ok(Some(data)) => Some(Ok(Frame::data(data))),
            Ok(None) => self.trailers.take().map(|trailers| Ok(Frame::trailers(trailers))),
            Err(error) => {
                (self.source, self.trailers) = (None, None);
                Some(Err(error))
            }
        })
    }
}
