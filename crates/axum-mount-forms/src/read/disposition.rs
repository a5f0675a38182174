//! Parsing the `Content-Disposition` of a part. multer's parser is not used: it mistakes `filename=` for
//! `name=` if `filename=` comes first, is case-sensitive, and does not support `filename*`.

use axum::http::{HeaderMap, header::CONTENT_DISPOSITION};
use percent_encoding::percent_decode_str;

#[derive(Default)]
pub(super) struct Disposition {
    pub(super) name: String,
    pub(super) file_name: Option<String>,
}

impl Disposition {
    pub(super) fn of(headers: &HeaderMap) -> Self {
        let header = headers.get(CONTENT_DISPOSITION).map_or(&[][..], |value| value.as_bytes());
        let (header, mut found) = (String::from_utf8_lossy(header), Self::default());
        let mut rest = &*header;
        while let Some((before, after)) = rest.split_once('=') {
            let value;
            (value, rest) = split_value(after.trim_start());
            match &*before.rsplit(';').next().unwrap_or_default().trim().to_ascii_lowercase() {
                "name" => found.name = value,
                "filename" => _ = found.file_name.get_or_insert(value),
                "filename*" => found.file_name = extended(&value).or(found.file_name),
                _ => {}
            }
        }
        found
    }
}

/// Splits a parameter's value from the rest of the header. Browsers do not escape backslashes, so a quote
/// ends the value only if a `;` or the end of the header follows it. Other clients write a quote as `\"`,
/// so such a quote ends the value only if no other quote does.
fn split_value(text: &str) -> (String, &str) {
    let Some(quoted) = text.strip_prefix('"') else {
        let (value, rest) = text.split_once(';').unwrap_or((text, ""));
        return (value.trim_end().into(), rest);
    };
    let quotes = quoted.match_indices('"').map(|(at, _)| (&quoted[..at], &quoted[at + 1..]));
    let mut ends =
        quotes.filter(|(_, rest)| rest.trim_start().chars().next().is_none_or(|next| next == ';'));
    let end = ends.clone().find(|(value, _)| !value.ends_with('\\')).or_else(|| ends.next());
    let (value, rest) = end.unwrap_or((quoted, ""));
    (value.replace("\\\"", "\""), rest)
}

/// Decodes an RFC 8187 value, such as `utf-8''caf%C3%A9.txt`.
fn extended(value: &str) -> Option<String> {
    let (charset, rest) = value.split_once('\'')?;
    let text = percent_decode_str(rest.split_once('\'')?.1).decode_utf8().ok()?;
    charset.eq_ignore_ascii_case("utf-8").then(|| text.into())
}
