use axum_mount::prelude::*;

pub(crate) fn mount(_: &mut App<crate::AppState>) {}
