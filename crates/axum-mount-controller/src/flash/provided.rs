//! The extractor. The module's name has `build` check that its scope has a key.

use axum::{
    extract::FromRequestParts,
    http::{header::SET_COOKIE, request::Parts},
    response::Response,
};
use axum_mount_core::{
    Error,
    internal::{Context, ScopeAccess},
};

use super::{
    FlashKey, FlashMessage,
    audience::Audience,
    caching,
    cookie::{self, Received},
};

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
/// The visitor can read the cookie but not change it: one that was altered is dropped. Mounts with
/// different secrets each keep their own. When the messages outgrow its 4 KiB, the oldest go first, and a lone message is
/// cut short. `Cookie` headers longer than 32 KiB in all get a 431.
#[derive(Clone, Debug)]
pub struct Flash(Context);

#[derive(Clone, Default)]
struct Messages {
    loaded: bool,
    all: Vec<FlashMessage>,
    /// How many of `all` are kept from a prefetch. Its page would show them late, or a second time.
    withheld: usize,
    /// How many of `all` have been read.
    shown: usize,
    /// Whether `all` differs from what the visitor's cookie holds.
    changed: bool,
    /// Whether some came in the cookie that this scope reads and does not write.
    adopted: bool,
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
    /// They then count as shown if a person will read the response: not for a redirect, a 5xx, or
    /// a request for an image or the like. A response that has any is kept out of shared caches.
    pub fn messages(&self) -> Vec<FlashMessage> {
        self.0.with_local(|messages: &mut Messages| {
            messages.shown = messages.all.len();
            messages.all[messages.withheld..].to_vec()
        })
    }
}

impl<S: Sync> FromRequestParts<S> for Flash {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Error> {
        let context = Context::of(parts)?;
        if !context.with_local(|messages: &mut Messages| messages.loaded) {
            let key = context.value::<FlashKey, Self>()?;
            let names = key.names(context.site_wide_value());
            let [own, other] = cookie::read(&parts.headers, key, names)?;
            let mut messages = Messages {
                loaded: true,
                changed: matches!(own, Received::Invalid),
                adopted: matches!(other, Received::Valid(_)),
                ..Messages::default()
            };
            for received in [other, own] {
                if let Received::Valid(all) = received {
                    messages.all.extend(all);
                }
            }
            let audience = Audience::of(parts);
            if audience == Audience::Prefetch {
                messages.withheld = messages.all.len();
            }
            context.with_local(|local| *local = messages);
            let key = key.clone();
            context.on_response(move |context, response| store(context, &key, audience, response));
        }
        Ok(Self(context.clone()))
    }
}

fn store(context: &Context, key: &FlashKey, audience: Audience, response: &mut Response) {
    let Messages { all, withheld, shown, changed, adopted, .. } =
        context.with_local(std::mem::take);
    let used_up = if shown > 0 && audience.reads(response) { shown } else { 0 };
    let writes = changed || used_up > 0;
    let headers = response.headers_mut();
    if shown > withheld || (writes && caching::has_policy(headers)) {
        caching::make_private(headers);
    }
    if writes {
        let (urls, [own, other]) = (context.urls(), key.names(context.site_wide_value()));
        let removal = adopted.then_some((other, &[][..]));
        for (name, messages) in removal.into_iter().chain([(own, &all[used_up..])]) {
            if let Some(value) = cookie::write(name, messages, key, urls.cookie_scope()) {
                headers.append(SET_COOKIE, value);
            }
        }
    }
}
