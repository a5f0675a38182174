//! An application that was written for the root of a site, mounted unchanged.

use axum_mount::prelude::*;

use crate::AppState;

pub(crate) fn mount(app: &mut App<AppState>) {
    app.mount("/guestbook", guestbook::router()).relocate();
}
