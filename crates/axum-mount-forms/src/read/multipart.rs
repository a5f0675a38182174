//! Reading `multipart/form-data`.
//!
//! The body limit applies to the text fields together. Each file field has its own limit in addition. A
//! file that is too large is read to its end and discarded. This keeps the fields after the file. It also
//! lets the browser see the response, which a browser reads only after it has sent the whole request.

use std::{
    borrow::Cow,
    collections::HashMap,
    pin::Pin,
    sync::atomic::{AtomicUsize, Ordering::Relaxed},
    task::{Context, Poll, ready},
};

use axum::{
    BoxError,
    body::{Body, BodyDataStream, Bytes},
};
use futures_util::{Stream, StreamExt};
use http_body::Body as _;
use multer::{Constraints, Multipart, SizeLimit};

use super::{
    ADD_ROW, REMOVE_ROW,
    collector::{CHARSET, Collector},
    disposition::Disposition,
    rejection::{Rejection, charset_of, check_charset},
};
use crate::{Field, FieldError, Input, Upload};

/// How many bytes beyond its limits are read, and discarded, from a form that has a file field.
const MAX_DISCARDED: usize = 64 << 20;
/// How many bytes the parser is given at a time.
const PIECE: usize = 16 << 10;
/// How many bytes the parser may take without producing a field or content. The limit is needed because
/// the parser searches all those bytes again for each new piece.
const MAX_UNPARSED: usize = 64 << 10;

pub(super) async fn read(
    body: Body,
    boundary: String,
    (body_limit, for_files): (usize, Option<usize>),
    collector: &mut Collector<'_, '_>,
) -> Result<(), Rejection> {
    let whole_limit = for_files.map_or(0, |it| it.saturating_add(MAX_DISCARDED));
    let whole_limit = whole_limit.saturating_add(body_limit) as u64;
    let has_an_end_in_reach = body.size_hint().lower() <= whole_limit;
    if !has_an_end_in_reach && for_files.is_none() {
        return Err(Rejection::TooLarge);
    }

    let unparsed = AtomicUsize::new(0);
    let pieces = Pieces::new(body, &unparsed);
    let limits = Constraints::new().size_limit(SizeLimit::new().whole_stream(whole_limit));
    let parts = Multipart::with_constraints(pieces, boundary, limits);
    let mut reader = Reader {
        collector,
        unparsed: &unparsed,
        room_for_text: body_limit,
        file_bytes: HashMap::new(),
        has_an_end_in_reach,
        is_discarding: false,
    };
    match reader.all(parts).await {
        Err(Rejection::TooLarge) if reader.is_discarding => {
            // Reading stopped early. A missing field, such as a checkbox, may be in the unread part, so
            // it gets an error and does not count as blank.
            let mut refuse = |field: &mut Field| {
                if field.spec.nested.is_none() && field.is_unheard() || field.input() == Input::Rows
                {
                    field.refuse(FieldError::NotReceived);
                }
            };
            collector.fields.iter_mut().for_each(|field| field.visit(&mut refuse));
            Ok(())
        }
        outcome => outcome,
    }
}

struct Reader<'r, 'a, 'f> {
    collector: &'r mut Collector<'a, 'f>,
    unparsed: &'r AtomicUsize,
    room_for_text: usize,
    /// How many bytes each file field has received, over all rows. The key is the field's full name
    /// without row numbers.
    file_bytes: HashMap<String, usize>,
    has_an_end_in_reach: bool,
    is_discarding: bool,
}

impl Reader<'_, '_, '_> {
    async fn all(&mut self, mut parts: Multipart<'_>) -> Result<(), Rejection> {
        while let Some(mut part) = parts.next_field().await? {
            self.collector.count()?;
            self.unparsed.store(0, Relaxed);
            let Disposition { name, file_name } = Disposition::of(part.headers());
            let is_file = file_name.is_some() || part.content_type().is_some();
            match self.collector.field(&name)? {
                Some(field) if field.input() == Input::File && is_file => {
                    let is_number = |part: &&str| part.parse::<u64>().is_ok();
                    let parts = field.full_name().split(['[', ']']).filter(|part| !is_number(part));
                    let budget = (Vec::from_iter(parts).join("/"), field.spec.limit);
                    self.file(&name, budget, &file_name.unwrap_or_default(), &mut part).await?;
                }
                None if ![CHARSET, ADD_ROW, REMOVE_ROW].contains(&&*name) => {
                    self.discard(&mut part).await?
                }
                _ => self.text(&name, &mut part).await?,
            }
        }
        Ok(())
    }

    async fn text(&mut self, name: &str, part: &mut multer::Field<'_>) -> Result<(), Rejection> {
        let own_charset =
            part.content_type().and_then(charset_of).map(check_charset).transpose()?;
        let bytes = self.up_to(self.room_for_text, part).await?.ok_or(Rejection::TooLarge)?;
        self.room_for_text -= bytes.len();
        match own_charset {
            _ if bytes.is_ascii() => {}
            Some(Some(ascii_only)) => return Err(Rejection::Charset(ascii_only)),
            Some(None) => {}
            None => self.collector.has_other_text = true,
        }
        let text = String::from_utf8_lossy(&bytes);
        let is_mended = matches!(text, Cow::Owned(_));
        self.collector.text(name, text, is_mended)
    }

    async fn file(
        &mut self,
        name: &str,
        (key, limit): (String, usize),
        sent_name: &str,
        part: &mut multer::Field<'_>,
    ) -> Result<(), Rejection> {
        let received = self.file_bytes.get(&key).copied().unwrap_or_default();
        let bytes = self.up_to(limit.saturating_sub(received), part).await?;
        let Some(field) = self.collector.field(name)? else { return Ok(()) };
        let Some(bytes) = bytes else {
            field.refuse(FieldError::FileTooLarge(limit));
            self.is_discarding = true;
            if !self.has_an_end_in_reach {
                return Err(Rejection::TooLarge);
            }
            self.discard(part).await?;
            self.is_discarding = false;
            return Ok(());
        };
        self.file_bytes.insert(key, received + bytes.len());
        // With no file chosen, a browser sends a part that has neither a name nor content.
        if !sent_name.is_empty() || !bytes.is_empty() {
            let content_type = part.content_type().map_or("", AsRef::as_ref);
            field.rare().files.push(Upload::new(sent_name, content_type, bytes));
        }
        Ok(())
    }

    /// The part's content, unless it has more than `room` bytes.
    async fn up_to(
        &self,
        room: usize,
        part: &mut multer::Field<'_>,
    ) -> Result<Option<Vec<u8>>, Rejection> {
        let mut bytes = Vec::new();
        while let Some(chunk) = part.chunk().await? {
            self.unparsed.store(0, Relaxed);
            if chunk.len() > room - bytes.len() {
                return Ok(None);
            }
            bytes.extend_from_slice(&chunk);
        }
        Ok(Some(bytes))
    }

    async fn discard(&self, part: &mut multer::Field<'_>) -> Result<(), Rejection> {
        while part.chunk().await?.is_some() {
            self.unparsed.store(0, Relaxed);
        }
        Ok(())
    }
}

impl From<multer::Error> for Rejection {
    fn from(error: multer::Error) -> Self {
        match error {
            multer::Error::StreamSizeExceeded { .. } => Self::TooLarge,
            multer::Error::StreamReadFailed(cause) if cause.is::<axum::Error>() => {
                Self::of_body(&*cause)
            }
            multer::Error::StreamReadFailed(cause) => Self::Malformed(cause.to_string()),
            error => Self::Malformed(error.to_string()),
        }
    }
}

/// The body as a stream of small pieces. The parser buffers all data that is ready. So the stream returns
/// `Pending` after each piece, which makes the parser hand over what it has.
struct Pieces<'a> {
    body: BodyDataStream,
    rest: Bytes,
    is_pausing: bool,
    unparsed: &'a AtomicUsize,
}

impl<'a> Pieces<'a> {
    fn new(body: Body, unparsed: &'a AtomicUsize) -> Self {
        Self { body: body.into_data_stream(), rest: Bytes::new(), is_pausing: false, unparsed }
    }
}

impl Stream for Pieces<'_> {
    type Item = Result<Bytes, BoxError>;

    fn poll_next(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        if std::mem::take(&mut self.is_pausing) {
            cx.waker().wake_by_ref();
            return Poll::Pending;
        }
        if self.rest.is_empty() {
            match ready!(self.body.poll_next_unpin(cx)) {
                Some(Ok(data)) => self.rest = data,
                end => return Poll::Ready(end.map(|failure| failure.map_err(Into::into))),
            }
        }
        let length = self.rest.len().min(PIECE);
        if self.unparsed.fetch_add(length, Relaxed) > MAX_UNPARSED {
            return Poll::Ready(Some(Err("a part's headers do not end".into())));
        }
        self.is_pausing = true;
        Poll::Ready(Some(Ok(self.rest.split_to(length))))
    }
}
