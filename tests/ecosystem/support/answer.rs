//! A response in a form that can be compared.

use axum::body::Bytes;
use axum_mount::testing::Call;

/// All that a client sees, but for `Allow`, which differs by design.
#[derive(Debug, PartialEq)]
pub(crate) struct Answer {
    pub(crate) status: u16,
    headers: Vec<(String, String)>,
    pub(crate) body: Bytes,
}

pub(crate) async fn answer(call: Call) -> Answer {
    let reply = call.await;
    let headers = reply.headers().iter().filter(|(name, _)| *name != "allow");
    let mut headers = Vec::from_iter(
        headers.map(|(name, value)| (name.to_string(), steady(value.to_str().unwrap()))),
    );
    headers.sort_by(|a, b| a.0.cmp(&b.0));
    Answer { status: reply.status().as_u16(), headers, body: reply.bytes().to_vec().into() }
}

/// Blanks out a session's random id, and a cookie's expiry, which follows the clock.
fn steady(header: &str) -> String {
    let pieces = header.split("; ").map(|piece| match piece.split_once('=') {
        Some((name @ ("id" | "Expires"), value)) if !value.is_empty() => format!("{name}=.."),
        _ => piece.to_owned(),
    });
    Vec::from_iter(pieces).join("; ")
}

impl Answer {
    pub(crate) fn header(&self, name: &str) -> Option<&str> {
        self.headers.iter().find(|header| header.0 == name).map(|header| &*header.1)
    }

    /// The status and the body, as in `200 ok`.
    pub(crate) fn line(&self) -> String {
        format!("{} {}", self.status, String::from_utf8_lossy(&self.body)).trim_end().to_owned()
    }
}

pub(crate) fn lines(answers: &[Answer]) -> Vec<String> {
    answers.iter().map(Answer::line).collect()
}
