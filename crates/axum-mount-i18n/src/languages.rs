//! The languages that a site offers, and choosing one for a request.

use axum::http::{HeaderMap, header::ACCEPT_LANGUAGE};
use axum_mount_controller::{Setting, Vary, translation::Language};
use axum_mount_core::{Captures, Error};
use fluent_langneg::{NegotiationStrategy, negotiate_languages};
use unic_langid::LanguageIdentifier;

/// How many entries of `Accept-Language` are read. Browsers send fewer, and the limit bounds the work.
const MOST_ACCEPTED: usize = 32;

/// The languages of a site, for [`languages`](crate::ConfigureTranslations::languages). It is also
/// the scope's `Setting<Languages>`.
///
/// ```
/// use axum_mount::i18n::Languages;
///
/// let languages = Languages::new(["en", "de"]);
/// assert_eq!(languages.all()[0].as_str(), "en");
/// assert_eq!(languages.choose("fr, de-AT;q=0.8").as_str(), "de");
/// assert_eq!(languages.choose("ja").as_str(), "en");
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Languages {
    pub(crate) ids: Vec<LanguageIdentifier>,
    tags: Vec<Language>,
    pub(crate) invalid: Vec<String>,
    pub(crate) prefix: Option<String>,
}

impl Languages {
    /// Creates the list from language tags. The first language is the default. A request gets the
    /// language that best matches its `Accept-Language` header.
    pub fn new(tags: impl IntoIterator<Item: AsRef<str>>) -> Self {
        let (mut ids, mut invalid) = (Vec::<LanguageIdentifier>::new(), Vec::new());
        for tag in tags {
            match tag.as_ref().parse() {
                Ok(id) => ids.push(id),
                Err(_) => invalid.push(tag.as_ref().into()),
            }
        }
        let tags = ids.iter().map(|id| Language::new(&id.to_string())).collect();
        Self { ids, tags, invalid, prefix: None }
    }

    /// Takes the language from this optional prefix or capture, and never from `Accept-Language`. A
    /// URL that has no such prefix gets the default language.
    ///
    /// ```
    /// # use axum_mount::{prelude::*, testing::Client};
    /// use axum_mount::{i18n::{ConfigureTranslations, Languages}, translation::Language};
    ///
    /// # #[tokio::main(flavor = "current_thread")]
    /// # async fn main() -> Result<(), axum_mount::BuildError> {
    /// let mut app: App = App::new();
    /// app.languages(Languages::new(["en", "de"]).in_prefix("lang"));
    /// app.optional_prefix("lang", ["de"], |app| {
    ///     app.get("/about", async |language: Current<Language>| language.to_string());
    /// });
    ///
    /// let client = Client::new(app.build()?);
    /// assert_eq!(client.get("/about").await.text(), "en");
    /// assert_eq!(client.get("/de/about").await.text(), "de");
    /// # Ok(()) }
    /// ```
    pub fn in_prefix(self, name: &str) -> Self {
        Self { prefix: Some(name.into()), ..self }
    }

    /// All the languages, the default first.
    pub fn all(&self) -> &[Language] {
        &self.tags
    }

    /// Returns the language that best matches `wanted`, or else the default language. `wanted` is one
    /// tag, or a list in the format of `Accept-Language`.
    pub fn choose(&self, wanted: &str) -> Language {
        let weighted = wanted.split(',').take(MOST_ACCEPTED).filter_map(|range| {
            let (tag, weight) = range.split_once(';').unwrap_or((range, "q=1"));
            let weight: f32 = weight.split_once('=')?.1.trim().parse().ok()?;
            (weight > 0.0).then_some((weight, tag.trim().parse::<LanguageIdentifier>().ok()?))
        });
        let mut weighted = Vec::from_iter(weighted);
        weighted.sort_by(|a, b| b.0.total_cmp(&a.0));
        let wanted = Vec::from_iter(weighted.iter().map(|(_, id)| id));
        let best = negotiate_languages(&wanted, &self.ids, None, NegotiationStrategy::Lookup);
        let at = self.ids.iter().position(|id| best.first() == Some(&id)).unwrap_or_default();
        self.tags.get(at).cloned().unwrap_or_else(|| Language::new("en"))
    }
}

pub(crate) async fn by_prefix(
    Setting(languages): Setting<Languages>,
    captures: Result<Captures, Error>,
) -> Result<Language, Error> {
    let (captures, name) = (captures.ok(), languages.prefix.as_deref());
    let value = captures.as_ref().zip(name).and_then(|(captures, name)| captures.get(name));
    Ok(languages.choose(value.unwrap_or_default()))
}

pub(crate) async fn by_header(
    Setting(languages): Setting<Languages>,
    headers: HeaderMap,
    vary: Vary,
) -> Result<Language, Error> {
    vary.add(ACCEPT_LANGUAGE);
    let lists = headers.get_all(ACCEPT_LANGUAGE).iter().filter_map(|value| value.to_str().ok());
    Ok(languages.choose(&Vec::from_iter(lists).join(",")))
}
