//! A base controller: settings and error pages for the whole site, and a guard for one part.
//!
//! `cargo run -p guide --example controller`

use axum::http::{StatusCode, request::Parts};
use axum_mount::{BuildError, prelude::*, testing::Client};

struct SiteName(&'static str);

async fn error_page(Setting(name): Setting<SiteName>, error: Error) -> String {
    format!("{}: {}", name.0, error.title())
}

/// A real guard would look at a session.
fn require_admin(request: &Parts) -> Result<(), StatusCode> {
    request.headers.contains_key("x-admin").then_some(()).ok_or(StatusCode::FORBIDDEN)
}

fn home(app: &mut App) {
    app.get("/", async |Setting(name): Setting<SiteName>| name.0);
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), BuildError> {
    let base = BaseController::new().set(SiteName("Acme")).rescue_all(error_page);
    let admin = base.inherit().set(SiteName("Acme admin")).before(require_admin);

    let mut app = App::with(base);
    app.deny_warnings();
    app.register(home);
    app.mount("/admin", home).controller(admin);
    let app = app.resolve()?;
    print!("{}", app.routes());

    let client = Client::new(app.into_router());
    assert_eq!(client.get("/").await.text(), "Acme");
    assert_eq!(client.get("/admin").header("x-admin", "1").await.text(), "Acme admin");
    // The guard covers unknown paths too, so a stranger cannot tell which exist.
    assert_eq!(client.get("/admin/secret").await.text(), "Acme admin: Forbidden");
    Ok(())
}
