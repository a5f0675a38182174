//! Choosing a representation by the `Accept` header, as RFC 9110 says.

use axum::{
    extract::FromRequestParts,
    http::{HeaderMap, StatusCode, header::ACCEPT, request::Parts},
};
use axum_mount_core::{
    Error,
    internal::{Context, MediaRange, accepted_ranges, add_vary},
};

/// Extracts whether the client prefers HTML or JSON. A client with no preference gets HTML. A client
/// that accepts neither gets a 406 error. The response gets `Vary: accept`.
///
/// ```
/// # use axum_mount::{prelude::*, testing::Client};
/// use axum::{Json, response::{Html, IntoResponse}};
/// use axum_mount::Format;
///
/// # #[tokio::main(flavor = "current_thread")]
/// # async fn main() -> Result<(), axum_mount::BuildError> {
/// let mut app: App = App::new();
/// app.get("/count", async |format: Format| match format {
///     Format::Html => Html("<b>3</b>").into_response(),
///     Format::Json => Json(3).into_response(),
/// });
///
/// let client = Client::new(app.build()?);
/// assert_eq!(client.get("/count").await.text(), "<b>3</b>");
/// assert_eq!(client.get("/count").header("accept", "application/json").await.text(), "3");
/// # Ok(()) }
/// ```
///
/// This enum will never have a third variant. For other media types or another order, use [`Accept`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// `text/html`
    Html,
    /// `application/json`
    Json,
}

/// Extracts the `Accept` header, for content negotiation. The response gets `Vary: accept`.
///
/// ```
/// # use axum_mount::{prelude::*, testing::Client};
/// use axum_mount::Accept;
///
/// # #[tokio::main(flavor = "current_thread")]
/// # async fn main() -> Result<(), axum_mount::BuildError> {
/// let mut app: App = App::new();
/// app.get("/", async |accept: Accept| accept.choose(&["text/csv", "application/xml"]));
///
/// let client = Client::new(app.build()?);
/// assert_eq!(client.get("/").header("accept", "application/*").await.text(), "application/xml");
/// assert_eq!(client.get("/").header("accept", "image/png").await.status(), 406);
/// # Ok(()) }
/// ```
#[derive(Clone, Debug)]
pub struct Accept(HeaderMap);

impl Accept {
    /// Returns the offered media type with the greatest weight (`q` value). At equal weight, a type that
    /// the client names wins over a type that only matches a wildcard. In any other tie, the first offer
    /// wins.
    ///
    /// Each offer takes the weight of the most specific range that covers it. A header that is
    /// absent, or has no well-formed range, accepts anything. The error is a 406 that lists the
    /// offers, or a 431 for a header longer than 8 KiB.
    pub fn choose<'a>(&self, offers: &[&'a str]) -> Result<&'a str, Error> {
        let ranges = accepted_ranges(&self.0)?;
        let weighed = offers.iter().map(|&offer| {
            (offer, if ranges.is_empty() { (1, false) } else { preference(&ranges, offer) })
        });
        let best =
            weighed.rev().filter(|&(_, (weight, _))| weight > 0).max_by_key(|&(_, rank)| rank);
        best.map(|(offer, _)| offer).ok_or_else(|| {
            Error::new(StatusCode::NOT_ACCEPTABLE)
                .with_detail(format!("this is available as {}", offers.join(", ")))
        })
    }
}

/// The offer's weight, and whether that weight comes from an exact match and not from a wildcard.
fn preference(ranges: &[MediaRange<'_>], offer: &str) -> (u16, bool) {
    let (kind, subtype) = offer.split_once('/').unwrap_or((offer, ""));
    let covers = |range: &str, offered: &str| range == "*" || range.eq_ignore_ascii_case(offered);
    let covering =
        ranges.iter().filter(|range| covers(range.kind, kind) && covers(range.subtype, subtype));
    // Offers have no parameters, so a range that asks for some counts only if nothing else does.
    let best = covering.max_by_key(|range| {
        (!range.narrowed, range.kind != "*", range.subtype != "*", range.weight)
    });
    best.map_or((0, false), |range| (range.weight, range.subtype != "*"))
}

impl<S: Sync> FromRequestParts<S> for Accept {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Error> {
        Context::of(parts)?.on_response(|_, response| add_vary(response.headers_mut(), &[ACCEPT]));
        Ok(Self(
            parts.headers.get_all(ACCEPT).iter().map(|value| (ACCEPT, value.clone())).collect(),
        ))
    }
}

impl<S: Sync> FromRequestParts<S> for Format {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Error> {
        let chosen = Accept::from_request_parts(parts, state)
            .await?
            .choose(&["text/html", "application/json"])?;
        Ok(if chosen == "text/html" { Self::Html } else { Self::Json })
    }
}
