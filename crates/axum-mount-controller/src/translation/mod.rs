//! What handlers, views, forms and menus need in order to translate. The messages themselves come
//! from an add-on, such as the feature `i18n`.

mod text;

use std::{fmt, sync::Arc};

use axum::{extract::FromRequestParts, http::request::Parts};
use axum_mount_core::{Error, Scope, Urls};

pub use self::text::{Argument, Text};
use crate::Current;

/// A language tag, such as `de-AT`. Extract the request's language as `Current<Language>`.
///
/// ```
/// use axum_mount::translation::Language;
///
/// assert_eq!(Language::new("de-AT").as_str(), "de-AT");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Language(Arc<str>);

impl Language {
    /// Creates a language from its tag. A language that has no messages uses the default language's
    /// messages.
    pub fn new(tag: &str) -> Self {
        Self(tag.into())
    }

    /// The tag.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// A source of translations, which a scope has as its `Helper<dyn Messages>`.
///
/// The feature `i18n` provides one, on Project Fluent. Implement this to use another library.
pub trait Messages: Send + Sync + 'static {
    /// Writes the message `key`, looked up from `scope`. If `language` is `None`, uses the default
    /// language.
    ///
    /// Returns `None`, and writes nothing, if no language has the message.
    fn write(
        &self,
        out: &mut dyn fmt::Write,
        scope: Scope<'_>,
        language: Option<&Language>,
        key: &str,
        arguments: &[(&str, Argument)],
    ) -> Option<fmt::Result>;

    /// Whether any language has the message `key`, looked up from `scope`.
    fn has(&self, scope: Scope<'_>, key: &str) -> bool;
}

/// Extracts the messages of the handler's scope, in the request's language.
///
/// ```
/// # use axum_mount::{prelude::*, testing::Client};
/// use axum_mount::{i18n::{ConfigureTranslations, Locales}, translation::Translator};
///
/// # #[tokio::main(flavor = "current_thread")]
/// # async fn main() -> Result<(), axum_mount::BuildError> {
/// let mut app: App = App::new();
/// app.translations(Locales::new([("en/main.ftl", "saved = Saved { $title }.")]));
/// app.get("/", async |translator: Translator| translator.t("saved").arg("title", "A walk").to_string());
///
/// assert_eq!(Client::new(app.build()?).get("/").await.text(), "Saved A walk.");
/// # Ok(()) }
/// ```
#[derive(Clone, Debug)]
pub struct Translator {
    urls: Urls,
    language: Option<Arc<Language>>,
}

impl Translator {
    /// Creates a translator without a request, for example for a mail that a task sends. It uses the
    /// messages of the scope that `urls` belongs to.
    ///
    /// ```
    /// # use axum_mount::prelude::*;
    /// use axum_mount::i18n::{ConfigureTranslations, Locales};
    /// use axum_mount::translation::{Language, Translator};
    ///
    /// let mut app: App = App::new();
    /// app.translations(Locales::new([("en/a.ftl", "yes = Yes"), ("de/a.ftl", "yes = Ja")]));
    ///
    /// let translator = Translator::new(app.resolve()?.urls(), Language::new("de"));
    /// assert_eq!(translator.t("yes").to_string(), "Ja");
    /// assert_eq!(translator.t("maybe").get(), None);
    /// # Ok::<(), axum_mount::BuildError>(())
    /// ```
    pub fn new(urls: Urls, language: Language) -> Self {
        Self { urls, language: Some(language.into()) }
    }

    /// Returns the message `key`, which is translated when it is printed.
    pub fn t<'a>(&'a self, key: &'a str) -> Text<'a> {
        Text::new(Some(self.urls.scope()), self.language.as_deref(), key)
    }
}

impl<S: Sync> FromRequestParts<S> for Translator {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Error> {
        let urls = Urls::from_request_parts(parts, state).await?;
        Ok(Self { urls, language: language_of(parts).await })
    }
}

/// The request's language. `None` if the scope has no request helper for it, or that request helper
/// failed.
pub(crate) async fn language_of(parts: &mut Parts) -> Option<Arc<Language>> {
    Some(Option::<Current<Language>>::from_request_parts(parts, &()).await.ok()??.0)
}
