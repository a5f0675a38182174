//! Logging in and out, and the guard of the admin area.

use axum::{
    Form,
    extract::Query,
    http::{Method, StatusCode},
    response::{IntoResponse, Redirect, Response},
};
use axum_mount::{Flash, prelude::*};
use serde::Deserialize;
use subtle::ConstantTimeEq;
use tower_sessions::Session;

use crate::AppState;

const IS_ADMIN: &str = "is_admin";

pub(crate) struct Visitor {
    pub(crate) is_admin: bool,
}

pub(crate) async fn visitor(session: Session) -> Result<Visitor, Error> {
    Ok(Visitor { is_admin: session.get(IS_ADMIN).await?.unwrap_or(false) })
}

pub(crate) async fn require_admin(
    visitor: Current<Visitor>,
    method: Method,
    urls: Urls,
) -> Result<(), Response> {
    if visitor.is_admin {
        return Ok(());
    }
    // Only a page can be returned to.
    let return_to = urls.current().filter(|_| method.is_safe());
    Err(urls.redirect("login".query([("return_to", return_to)])).into_response())
}

pub(crate) struct Login {
    pub(crate) password: String,
}

impl Extension<AppState> for Login {
    fn register(self, app: &mut App<AppState>) {
        app.get("/login", async |Query(form): Query<Attempt>| form.into_page(false)).name("login");
        app.post("/login", log_in).set(self);
        app.delete("/login", log_out);
    }
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Attempt {
    password: String,
    return_to: Option<String>,
}

#[derive(Page)]
#[page(path = "login.html")]
struct LoginPage {
    return_to: Option<String>,
    refused: bool,
}

impl Attempt {
    fn into_page(self, refused: bool) -> LoginPage {
        LoginPage { return_to: self.return_to, refused }
    }
}

async fn log_in(
    login: Setting<Login>,
    session: Session,
    urls: Urls,
    Query(query): Query<Attempt>,
    Form(mut attempt): Form<Attempt>,
) -> Result<Response, Error> {
    attempt.return_to = attempt.return_to.or(query.return_to);
    if !bool::from(attempt.password.as_bytes().ct_eq(login.password.as_bytes())) {
        return Ok((StatusCode::UNPROCESSABLE_ENTITY, attempt.into_page(true)).into_response());
    }
    session.cycle_id().await?;
    session.insert(IS_ADMIN, true).await?;
    Ok(urls.return_to(attempt.return_to.as_deref(), "admin.index")?.into_response())
}

async fn log_out(session: Session, flash: Flash, urls: Urls) -> Result<Redirect, Error> {
    session.flush().await?;
    flash.push("notice", "You are logged out.");
    Ok(urls.redirect("login")?)
}
