//! Rewriting for an application that compresses its responses.
//!
//! `Accept-Encoding` is reduced to gzip or identity for every request, because the response's content
//! type is not known in advance. A gzipped page or stylesheet is decompressed, rewritten and compressed
//! again.

use std::{
    io::{self, Write},
    mem,
};

use axum::{
    body::Bytes,
    http::{HeaderMap, HeaderValue, header},
};
use flate2::{
    Compression,
    write::{GzEncoder, MultiGzDecoder},
};

pub(crate) fn accept_gzip_at_most(headers: &mut HeaderMap) {
    if !headers.contains_key(header::ACCEPT_ENCODING) {
        return;
    }
    let accepts = |wanted: &str| {
        let lists = headers.get_all(header::ACCEPT_ENCODING).iter();
        let mut codings = lists.filter_map(|list| list.to_str().ok()).flat_map(|l| l.split(','));
        codings.find_map(|coding| {
            let (name, weight) = coding.split_once(';').unwrap_or((coding, "q=1"));
            let weight = weight.split_once('=').and_then(|(_, q)| q.trim().parse::<f32>().ok());
            name.trim().eq_ignore_ascii_case(wanted).then_some(weight.is_some_and(|q| q > 0.0))
        })
    };
    let takes_gzip = accepts("gzip").or_else(|| accepts("*")) == Some(true);
    let offer = if takes_gzip { "gzip" } else { "identity" };
    headers.insert(header::ACCEPT_ENCODING, HeaderValue::from_static(offer));
}

pub(super) struct Gzip {
    decoder: MultiGzDecoder<Vec<u8>>,
    encoder: GzEncoder<Vec<u8>>,
}

impl Gzip {
    /// `None` for a body that is not compressed. The error is an encoding that we cannot read.
    pub(super) fn of(headers: &HeaderMap) -> Result<Option<Self>, &HeaderValue> {
        let Some(encoding) = headers.get(header::CONTENT_ENCODING) else { return Ok(None) };
        match &encoding.as_bytes().to_ascii_lowercase()[..] {
            b"identity" => Ok(None),
            b"gzip" | b"x-gzip" => Ok(Some(Self {
                decoder: MultiGzDecoder::new(Vec::new()),
                encoder: GzEncoder::new(Vec::new(), Compression::default()),
            })),
            _ => Err(encoding),
        }
    }

    /// Unpacks the start of `packed`. One write fills the decoder's buffer once at most, so a small
    /// input never becomes a huge output.
    pub(super) fn unpack(&mut self, packed: &mut Bytes, is_last: bool) -> io::Result<Vec<u8>> {
        if is_last {
            self.decoder.try_finish()?;
        } else {
            match self.decoder.write(packed)? {
                0 => return Err(io::ErrorKind::InvalidData.into()),
                read => _ = packed.split_to(read),
            }
            self.decoder.flush()?;
        }
        Ok(mem::take(self.decoder.get_mut()))
    }

    /// Compresses and flushes, so that a streamed page still arrives piece by piece.
    pub(super) fn pack(&mut self, text: &[u8], is_last: bool) -> io::Result<Vec<u8>> {
        self.encoder.write_all(text)?;
        if is_last {
            self.encoder.try_finish()?;
        } else if !text.is_empty() {
            self.encoder.flush()?;
        }
        Ok(mem::take(self.encoder.get_mut()))
    }
}
