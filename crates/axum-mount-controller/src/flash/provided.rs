//! The `Flash` extractor. This Rust module must be named `provided`: `build` looks for that name in
//! argument types, and then checks that the scope has a flash secret.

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

/// Extracts flash messages, which are kept in a signed cookie until a page shows them. Enable them with
/// [`flash`](crate::Configure::flash).
///
/// ```
/// # use axum_mount::{prelude::*, testing::Client};
/// use axum_mount::Flash;
///
/// # #[tokio::main(flavor = "current_thread")]
/// # async fn main() -> Result<(), axum_mount::BuildError> {
/// # let secret = [0; 32];
/// let mut app: App = App::new();
/// app.flash(secret);
/// app.post("/save", async |flash: Flash, urls: Urls| {
///     flash.push("notice", "Saved.");
///     urls.redirect("/")
/// });
/// app.get("/", async |flash: Flash| String::from_iter(flash.messages().into_iter().map(|m| m.text)));
///
/// let client = Client::new(app.build()?);
/// client.post("/save").await;
/// assert_eq!(client.get("/").await.text(), "Saved.");
/// assert_eq!(client.get("/").await.text(), "");
/// # Ok(()) }
/// ```
///
/// The visitor can read the cookie but cannot change it: an altered cookie is dropped. Mounts with
/// different secrets have separate cookies.
///
/// The cookie holds 4 KiB. If the messages do not fit, the oldest are dropped, and a single message that
/// is too long is truncated. A request whose `Cookie` headers are longer than 32 KiB in total gets a 431
/// error.
#[derive(Clone, Debug)]
pub struct Flash(Context);

#[derive(Clone, Default)]
struct Messages {
    loaded: bool,
    all: Vec<FlashMessage>,
    /// How many of `all` are hidden from a prefetch request. A prefetched page would show them late, or
    /// twice.
    withheld: usize,
    /// How many of `all` have been read.
    shown: usize,
    /// Whether `all` differs from what the visitor's cookie holds.
    changed: bool,
    /// Whether some messages came from the other cookie, which this scope reads but does not write.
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

    /// Returns the messages, oldest first. Calling it again in the same request returns them again.
    ///
    /// The messages are then removed from the cookie, if a person will read the response. They are kept
    /// after a redirect, a 5xx response, or a request for an asset such as an image. A response that
    /// shows messages is kept out of shared caches.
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
