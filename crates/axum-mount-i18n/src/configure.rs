//! The translation methods of scopes and controllers.

use std::sync::Arc;

use axum_mount_controller::{
    Configure, Contribute,
    translation::{Language, Messages},
};

use crate::{Languages, Locales, catalog::Declared, check, languages, messages::Fluent};

/// Declares a scope's messages and languages.
pub trait ConfigureTranslations: Configure {
    /// Adds messages to this scope. A key is looked up here first, and then in each scope above. So two
    /// mounted modules can use the same key. [`Locales`] has an example.
    ///
    /// `build` fails if two calls on one scope define the same key in the same language.
    #[track_caller]
    fn translations(self, locales: Locales) -> Self {
        declare(self, Declared { locales, replaces: false })
    }

    /// On a mount, replaces some of its module's messages or terms, or adds a language.
    ///
    /// ```
    /// # use axum_mount::{prelude::*, testing::Client};
    /// use axum_mount::{i18n::{ConfigureTranslations, Locales}, translation::Translator};
    ///
    /// # #[tokio::main(flavor = "current_thread")]
    /// # async fn main() -> Result<(), axum_mount::BuildError> {
    /// fn blog(app: &mut App) {
    ///     app.translations(Locales::new([("en/blog.ftl", "title = Blog")]));
    ///     app.get("/", async |translator: Translator| translator.t("title").to_string());
    /// }
    ///
    /// let mut app = App::new();
    /// app.mount("/news", blog).replace_translations(Locales::new([("en/news.ftl", "title = News")]));
    ///
    /// assert_eq!(Client::new(app.build()?).get("/news").await.text(), "News");
    /// # Ok(()) }
    /// ```
    #[track_caller]
    fn replace_translations(self, locales: Locales) -> Self {
        declare(self, Declared { locales, replaces: true })
    }

    /// Chooses a language for each request, and offers it to handlers and views as `Current<Language>`.
    ///
    /// To choose in another way, declare a `request_helper` that returns a `Language` after this call.
    ///
    /// ```
    /// # use axum_mount::{prelude::*, testing::Client};
    /// use axum_mount::{i18n::{ConfigureTranslations, Languages}, translation::Language};
    ///
    /// # #[tokio::main(flavor = "current_thread")]
    /// # async fn main() -> Result<(), axum_mount::BuildError> {
    /// let mut app: App = App::new();
    /// app.languages(Languages::new(["en", "de"]));
    /// app.get("/", async |language: Current<Language>| language.to_string());
    ///
    /// let client = Client::new(app.build()?);
    /// assert_eq!(client.get("/").await.text(), "en");
    /// assert_eq!(client.get("/").header("accept-language", "de-AT").await.text(), "de");
    /// # Ok(()) }
    /// ```
    #[track_caller]
    fn languages(self, languages: Languages) -> Self {
        let scope = match languages.prefix.is_some() {
            true => self.request_helper(languages::by_prefix),
            false => self.request_helper(languages::by_header),
        };
        scope
            .note(languages.clone())
            .check(check::languages)
            .set(languages)
            .view_current::<Language>()
    }
}

impl<C: Configure> ConfigureTranslations for C {}

#[track_caller]
fn declare<C: Configure>(scope: C, declared: Declared) -> C {
    scope.note(declared).check(check::files).helper::<dyn Messages>(Arc::new(Fluent))
}
