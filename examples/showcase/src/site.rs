//! What every page has in common.

use axum::response::Response;
use axum_mount::{
    CsrfLayer, Flash, FlashMessage, Menu,
    i18n::{ConfigureTranslations, Languages},
    prelude::*,
    translation::Language,
};
use tower_sessions::{MemoryStore, SessionManagerLayer, cookie::SameSite};

use crate::{
    AppState, Options,
    login::{self, Visitor},
};

pub(crate) const POLICY: &str = "default-src 'self'";

struct SiteName(&'static str);

pub(crate) fn controller(options: &Options) -> BaseController<AppState> {
    // The showcase is served over plain HTTP, where a browser would not keep a secure cookie.
    let sessions = SessionManagerLayer::new(MemoryStore::default())
        .with_secure(false)
        .with_same_site(SameSite::Lax)
        .with_path(options.base_path.clone());
    BaseController::new()
        .set(SiteName("Mountain Notes"))
        .view_setting::<SiteName>()
        .languages(Languages::new(["en", "de"]).in_prefix("lang"))
        .content_security_policy(POLICY)
        .csrf(CsrfLayer::new())
        .layer(sessions)
        .method_override()
        .flash(&options.secret)
        .request_helper(login::visitor)
        .layout(layout)
        .fragment_layout(async |flash: Flash| SiteFragment { messages: flash.messages() })
        .not_found(error_page)
        .rescue_all(error_page)
        .restyle_plain_errors()
}

pub(crate) fn assets(app: &mut App<AppState>) {
    app.assets("/assets", embed_assets!("assets"));
}

#[derive(Layout)]
pub(crate) struct Site {
    is_admin: bool,
    menu: Menu,
    messages: Vec<FlashMessage>,
}

impl Site {
    pub(crate) fn for_anyone(menu: Menu) -> Self {
        Self { is_admin: false, menu, messages: Vec::new() }
    }
}

async fn layout(visitor: Result<Current<Visitor>, Response>, menu: Menu, flash: Flash) -> Site {
    let is_admin = login::is_admin(visitor).await;
    Site { is_admin, menu, messages: flash.messages() }
}

/// What htmx gets along with each fragment.
#[derive(Layout)]
#[layout(path = "layouts/fragment.html")]
struct SiteFragment {
    messages: Vec<FlashMessage>,
}

#[derive(Partial)]
#[partial(local = "message")]
struct Message<'a>(&'a FlashMessage);

/// The news shows its posts more briefly than the blog module would.
#[derive(Partial)]
#[partial(replaces = blog::Post)]
pub(crate) struct Headline;

#[derive(Page)]
#[page(path = "error.html")]
struct ErrorPage {
    error: Error,
}

async fn error_page(error: Error) -> ErrorPage {
    ErrorPage { error }
}
