use axum_mount::prelude::*;

pub(crate) fn add_tools(_: &mut App<crate::AppState>) {}
