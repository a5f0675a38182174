//! Keeping a request's credentials out of a report.
//!
//! A report shows no header and no query. An error's text may quote one, though, so whatever the
//! request holds of cookies, authorization, keys and query values is blanked out of that text.

use axum::http::{HeaderMap, HeaderName, Uri, header};
use percent_encoding::percent_decode_str;

const BLANK: &str = "[hidden]";
/// A shorter value, such as the `1` of `page=1`, is blanked only where its name comes with it.
const MIN_BYTES: usize = 4;

pub(super) struct Secrets(Vec<String>);

impl Secrets {
    pub(super) fn of(uri: &Uri, headers: &HeaderMap) -> Self {
        let mut secrets = Self(Vec::new());
        for (name, value) in headers {
            let text = String::from_utf8_lossy(value.as_bytes());
            if name == header::COOKIE {
                text.split(';').for_each(|pair| secrets.add_pair(pair.trim()));
            } else if name == header::REFERER {
                text.split_once('?').into_iter().for_each(|(_, query)| secrets.add_query(query));
            } else if value.is_sensitive() || names_a_credential(name) {
                // The scheme, such as `Bearer`, is no secret.
                secrets.add(text.split_once(' ').map_or(&text, |(_, credentials)| credentials));
                secrets.add(&text);
            }
        }
        secrets.add_query(uri.query().unwrap_or_default());
        secrets.0.sort_unstable();
        secrets.0.dedup();
        secrets
    }

    /// `text` with each run of secrets replaced.
    pub(super) fn blank(&self, text: &str) -> String {
        let mut hidden = vec![false; text.len()];
        for (at, secret) in self.0.iter().flat_map(|secret| text.match_indices(secret)) {
            hidden[at..at + secret.len()].fill(true);
        }
        let mut shown = String::new();
        for (at, c) in text.char_indices() {
            if !hidden[at] {
                shown.push(c);
            } else if at == 0 || !hidden[at - 1] {
                shown.push_str(BLANK);
            }
        }
        shown
    }

    fn add_query(&mut self, query: &str) {
        query.split('&').for_each(|pair| self.add_pair(pair));
    }

    fn add_pair(&mut self, pair: &str) {
        let value = pair.split_once('=').map_or(pair, |(_, value)| value).trim_matches('"');
        if pair.contains('=') && (1..MIN_BYTES).contains(&value.len()) {
            self.0.push(pair.into());
        }
        self.add(value);
        self.add(&percent_decode_str(value).decode_utf8_lossy());
        self.add(&percent_decode_str(&value.replace('+', " ")).decode_utf8_lossy());
    }

    /// Adds a value as it is, and as `{:?}` prints it.
    fn add(&mut self, value: &str) {
        if value.len() >= MIN_BYTES {
            self.0.extend([value.into(), format!("{value:?}").trim_matches('"').into()]);
        }
    }
}

fn names_a_credential(name: &HeaderName) -> bool {
    let words = ["auth", "key", "password", "secret", "session", "signature", "token"];
    words.iter().any(|word| name.as_str().contains(word))
}
