use axum::http::StatusCode;
use axum_mount::prelude::*;
use tower_sessions::{MemoryStore, Session, SessionManagerLayer};

use crate::support::{assert_gets, page, serve};

#[derive(Layout)]
#[layout(source = "{{ user|fmt(\"{:?}\") }} {{ view.content() }}")]
struct Site {
    user: Option<u8>,
}

#[tokio::test]
async fn a_session_layer_is_inherited_and_visible_to_filters_and_layouts() {
    let base = BaseController::new()
        .layout(async |session: Session| Ok::<_, Error>(Site { user: session.get("user").await? }))
        .layer(SessionManagerLayer::new(MemoryStore::default()));
    let admin = base.inherit().before(async |session: Session| {
        session.get::<u8>("user").await?.map(drop).ok_or(Error::new(StatusCode::UNAUTHORIZED))
    });
    let client = serve(|app| {
        app.controller(base).get("/login", async |session: Session| {
            Ok::<_, Error>(session.insert("user", 7).await?)
        });
        app.group("/admin", |app| _ = app.controller(admin).get("/", async || page!("admin")));
    });
    assert_gets(
        &client,
        &[("/admin", "401 Unauthorized"), ("/login", "200"), ("/admin", "200 Some(7) admin")],
    )
    .await;
}
