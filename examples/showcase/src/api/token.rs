//! The bearer token that guards the API's writes.

use axum::{
    http::{
        HeaderMap, StatusCode,
        header::{AUTHORIZATION, WWW_AUTHENTICATE},
    },
    response::IntoResponse,
};
use axum_mount::{
    openapi::{ConfigureOpenApi, Guard},
    prelude::*,
};
use subtle::ConstantTimeEq;
use utoipa::openapi::security::{HttpAuthScheme, HttpBuilder, SecurityScheme};

use crate::AppState;

/// As an extension, it gives [`require_token`] its setting and its description.
pub(super) struct Token(pub(super) String);

impl Extension<AppState> for Token {
    fn register(self, app: &mut App<AppState>) {
        let scheme = HttpBuilder::new()
            .scheme(HttpAuthScheme::Bearer)
            .description(Some("The admin password."));
        app.set(self)
            .security_scheme("token", SecurityScheme::Http(scheme.build()))
            .describe_guard(
                Guard::named("require_token")
                    .enforces("token")
                    .refuses(StatusCode::UNAUTHORIZED, "The token is missing or wrong."),
            );
    }
}

pub(super) async fn require_token(
    Setting(token): Setting<Token>,
    headers: HeaderMap,
) -> Result<(), impl IntoResponse> {
    let given = headers
        .get(AUTHORIZATION)
        .and_then(|value| value.as_bytes().split_at_checked("Bearer ".len()));
    let is_right = given.is_some_and(|(scheme, given)| {
        scheme.eq_ignore_ascii_case(b"Bearer ") && given.ct_eq(token.0.as_bytes()).into()
    });
    is_right
        .then_some(())
        .ok_or_else(|| ([(WWW_AUTHENTICATE, "Bearer")], Error::new(StatusCode::UNAUTHORIZED)))
}
