//! Translations, on [Project Fluent](https://projectfluent.org). A module brings its own messages, and
//! its host chooses the language.
//!
//! ```
//! use axum_mount::{
//!     i18n::{ConfigureTranslations, Languages, Locales},
//!     prelude::*,
//!     testing::Client,
//! };
//!
//! #[derive(Page)]
//! #[page(source = r#"{{ view.t("hello").arg("name", "Ann") }}"#)]
//! struct Greeting;
//!
//! fn greeter(app: &mut App) {
//!     // A real module has files, and writes `embed_locales!("locales")`.
//!     app.translations(Locales::new([
//!         ("en/main.ftl", "hello = Hello, { $name }"),
//!         ("de/main.ftl", "hello = Hallo, { $name }"),
//!     ]));
//!     app.get("/", async || Greeting);
//! }
//!
//! #[tokio::main]
//! async fn main() -> Result<(), axum_mount::BuildError> {
//!     let mut app = App::new();
//!     app.languages(Languages::new(["en", "de"])).mount("/hi", greeter);
//!
//!     let client = Client::new(app.build()?);
//!     assert_eq!(client.get("/hi").header("accept-language", "de-AT").await.text(), "Hallo, Ann");
//!     Ok(())
//! }
//! ```

mod catalog;
mod check;
mod configure;
mod languages;
mod locales;
mod messages;

pub use self::{
    check::{MissingMessage, missing_messages},
    configure::ConfigureTranslations,
    languages::Languages,
    locales::Locales,
};
