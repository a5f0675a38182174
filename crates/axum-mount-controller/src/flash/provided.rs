//! The extractor. The module's name has `build` check that its scope has a key.

use axum::{
    extract::FromRequestParts,
    http::{Method, header::SET_COOKIE, request::Parts},
    response::Response,
};
use axum_mount_core::{
    Error,
    internal::{Context, ScopeAccess},
};

use super::{FlashKey, FlashMessage, cookie};

/// Extracts the flash: messages that last, in a signed cookie, until a page shows them.
///
/// ```
/// use axum::response::Redirect;
/// use axum_mount::{Flash, UrlError, prelude::*};
///
/// async fn save(flash: Flash, urls: Urls) -> Result<Redirect, UrlError> {
///     flash.push("notice", "Saved.");
///     urls.redirect("index")
/// }
/// ```
///
/// The visitor can read the cookie but not change it: one that was altered, or signed with another
/// key, is dropped. When the messages outgrow its 4 KiB, the oldest go first, and a lone message is
/// cut short. `Cookie` headers longer than 32 KiB in all get a 431.
#[derive(Clone, Debug)]
pub struct Flash(Context);

#[derive(Clone, Default)]
struct Messages {
    loaded: bool,
    all: Vec<FlashMessage>,
    /// How many of `all` have been read.
    shown: usize,
    /// Whether `all` differs from what the visitor's cookie holds.
    changed: bool,
}

impl Flash {
    /// Adds a message.
    pub fn push(&self, kind: impl Into<String>, text: impl Into<String>) {
        let message = FlashMessage { kind: kind.into(), text: text.into() };
        self.0.with_local(|messages: &mut Messages| {
            messages.all.push(message);
            messages.changed = true;
        });
    }

    /// The messages so far, oldest first, however often it is called.
    ///
    /// They then count as shown, unless the response is a redirect, a 5xx or the answer to `HEAD`.
    pub fn messages(&self) -> Vec<FlashMessage> {
        self.0.with_local(|messages: &mut Messages| {
            messages.shown = messages.all.len();
            messages.all.clone()
        })
    }
}

impl<S: Sync> FromRequestParts<S> for Flash {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Error> {
        let context = Context::of(parts)?;
        if !context.with_local(|messages: &mut Messages| messages.loaded) {
            let key = context.value::<FlashKey, Self>()?;
            let (all, changed) = match cookie::read(&parts.headers, key)? {
                cookie::Received::Valid(all) => (all, false),
                cookie::Received::Invalid => (Vec::new(), true),
            };
            context.with_local(|messages| {
                *messages = Messages { loaded: true, all, shown: 0, changed }
            });
            let (key, head) = (key.clone(), parts.method == Method::HEAD);
            context.on_response(move |context, response| store(context, &key, head, response));
        }
        Ok(Self(context.clone()))
    }
}

fn store(context: &Context, key: &FlashKey, head: bool, response: &mut Response) {
    let Messages { all, shown, changed, .. } = context.with_local(std::mem::take);
    let unseen = head || response.status().is_redirection() || response.status().is_server_error();
    let shown = if unseen { 0 } else { shown };
    if changed || shown > 0 {
        let urls = context.urls();
        let value = cookie::write(&all[shown..], key, urls.cookie_scope());
        if let Some(value) = value {
            response.headers_mut().append(SET_COOKIE, value);
        }
    }
}
