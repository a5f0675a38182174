//! What handlers, views, forms and menus need in order to translate. The messages themselves come
//! from an add-on, such as the feature `i18n`.

mod text;

use std::{fmt, sync::Arc};

use axum::{extract::FromRequestParts, http::request::Parts};
use axum_mount_core::{Error, Scope, Urls};

pub use self::text::{Argument, Text};
use crate::Current;

/// A language tag, such as `de-AT`. A request's is `Current<Language>`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Language(Arc<str>);

impl Language {
    /// The language with this tag. A tag that has no messages gets those of the default language.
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
    /// Writes the message `key`, as `scope` sees it. With no `language`, it takes the default one.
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

    /// Whether any language has the message `key`, as `scope` sees it.
    fn has(&self, scope: Scope<'_>, key: &str) -> bool;
}

/// Extracts the messages of the handler's scope, in the request's language.
///
/// ```
/// use axum_mount::{Flash, prelude::*, translation::Translator};
///
/// async fn save(translator: Translator, flash: Flash) {
///     flash.push("notice", translator.t("saved").arg("title", "A walk"));
/// }
/// ```
#[derive(Clone, Debug)]
pub struct Translator {
    urls: Urls,
    language: Option<Arc<Language>>,
}

impl Translator {
    /// The messages of the scope of `urls` in any language, as for a mail that a task sends.
    pub fn new(urls: Urls, language: Language) -> Self {
        Self { urls, language: Some(language.into()) }
    }

    /// The message `key`.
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

/// `None` if the scope chooses no language, or has failed to.
pub(crate) async fn language_of(parts: &mut Parts) -> Option<Arc<Language>> {
    Some(Option::<Current<Language>>::from_request_parts(parts, &()).await.ok()??.0)
}
