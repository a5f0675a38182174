//! Logging in and out, and the guard of the admin area.

use axum::{
    extract::Query,
    response::{self, IntoResponse, Redirect, Response},
};
use axum_mount::{
    Flash, Navigation,
    forms::{Fields, Form},
    prelude::*,
};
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

/// A request that is refused ahead of the session layer has no visitor, and still gets a page.
pub(crate) async fn is_admin(visitor: Result<Current<Visitor>, Response>) -> bool {
    visitor.is_ok_and(|visitor| visitor.is_admin)
}

pub(crate) async fn require_admin(
    visitor: Current<Visitor>,
    navigation: Navigation,
) -> Result<(), Response> {
    if visitor.is_admin {
        return Ok(());
    }
    Err(navigation.to("login".query([("return_to", navigation.page())])).into_response())
}

pub(crate) struct Login {
    pub(crate) password: String,
}

impl Extension<AppState> for Login {
    fn register(self, app: &mut App<AppState>) {
        app.get("/login", ask).name("login");
        app.post("/login", log_in).set(self);
        app.delete("/login", log_out);
    }
}

#[derive(Deserialize)]
struct Sent {
    return_to: Option<String>,
}

#[derive(Fields)]
struct Attempt {
    #[field(password)]
    password: String,
    #[field(hidden)]
    return_to: Option<String>,
}

#[derive(Page)]
#[page(path = "login.html")]
struct LoginPage {
    form: Form<Attempt>,
}

async fn ask(Query(Sent { return_to }): Query<Sent>) -> LoginPage {
    LoginPage { form: Form::from(&Attempt { password: String::new(), return_to }) }
}

async fn log_in(
    login: Setting<Login>,
    session: Session,
    urls: Urls,
    Query(sent): Query<Sent>,
    mut form: Form<Attempt>,
) -> response::Result<Redirect> {
    let is_wrong =
        |it: &Attempt| bool::from(it.password.as_bytes().ct_ne(login.password.as_bytes()));
    if form.valid().is_some_and(is_wrong) {
        form.password.add_error("That is not the password.");
    }
    let return_to = form.valid_or(|form| LoginPage { form })?.return_to.or(sent.return_to);
    session.cycle_id().await.map_err(Error::from)?;
    session.insert(IS_ADMIN, true).await.map_err(Error::from)?;
    Ok(urls.return_to(return_to.as_deref(), "admin.index")?)
}

async fn log_out(session: Session, flash: Flash, urls: Urls) -> Result<Redirect, Error> {
    session.flush().await?;
    flash.push("notice", "You are logged out.");
    Ok(urls.redirect("login")?)
}
