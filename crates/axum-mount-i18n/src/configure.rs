//! The methods that scopes and controllers gain.

use std::sync::Arc;

use axum_mount_controller::{
    Configure, Contribute,
    translation::{Language, Messages},
};

use crate::{Languages, Locales, catalog::Declared, check, languages, messages::Fluent};

/// Declares a scope's messages and languages.
pub trait ConfigureTranslations: Configure {
    /// Gives this scope its messages. A key is sought here first, and then in each scope above. So two
    /// mounted modules can use the same key.
    ///
    /// `build` fails if two calls on one scope define the same key in the same language.
    #[track_caller]
    fn translations(self, locales: Locales) -> Self {
        declare(self, Declared { locales, replaces: false })
    }

    /// On a mount, replaces some of its module's messages or terms, or adds a language.
    ///
    /// ```
    /// use axum_mount::{i18n::{ConfigureTranslations, Locales}, prelude::*};
    ///
    /// fn blog(app: &mut App) {
    ///     app.translations(Locales::new([("en/blog.ftl", "title = Blog")]));
    /// }
    ///
    /// let mut app = App::new();
    /// app.mount("/news", blog).replace_translations(Locales::new([("en/news.ftl", "title = News")]));
    /// ```
    #[track_caller]
    fn replace_translations(self, locales: Locales) -> Self {
        declare(self, Declared { locales, replaces: true })
    }

    /// Chooses a language for each request, and offers it to handlers and views as `Current<Language>`.
    ///
    /// To choose in another way, declare a `request_helper` that returns a `Language` after this call.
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
