//! An extension that is registered, and so has no prefix.

use axum::extract::State;
use axum_mount::prelude::*;

use crate::AppState;

pub(crate) struct Health;

impl Extension<AppState> for Health {
    fn register(self, app: &mut App<AppState>) {
        app.get("/health", check).name("health");
    }
}

async fn check(State(state): State<AppState>) -> Result<&'static str, Error> {
    state.db.call(|db| db.query_row("SELECT 1", [], |_| Ok(()))).await?;
    Ok("ok")
}
