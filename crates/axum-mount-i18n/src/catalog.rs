//! The messages of one scope, in all their languages.

use std::{borrow::Cow, sync::Arc};

use axum_mount_controller::Setting;
use axum_mount_core::Scope;
use fluent_bundle::{FluentResource, concurrent::FluentBundle};
use fluent_langneg::{NegotiationStrategy, negotiate_languages};
use fluent_syntax::ast::Pattern;
use unic_langid::LanguageIdentifier;

use crate::{Languages, Locales};

pub(crate) type Bundle = FluentBundle<Arc<FluentResource>>;

/// The note that `translations` and `replace_translations` leave.
pub(crate) struct Declared {
    pub(crate) locales: Locales,
    pub(crate) replaces: bool,
}

pub(crate) struct Catalog {
    /// The language of each pair of bundles.
    pub(crate) languages: Vec<LanguageIdentifier>,
    /// For each language, one bundle with the replacements and one without. The second bundle supplies
    /// the attributes that a replacement does not define.
    bundles: Vec<[Bundle; 2]>,
    /// For the tag of each of the site's languages, the order in which to try the bundles. The
    /// default language is first, and there is always one.
    orders: Vec<(String, Vec<usize>)>,
    default: LanguageIdentifier,
}

impl Catalog {
    /// `None` if the scope has no messages of its own.
    pub(crate) fn of(scope: Scope<'_>) -> Option<&Arc<Self>> {
        let scope = scope.original();
        scope.cached(|| Self::new(scope).map(Arc::new)).as_ref()
    }

    fn new(scope: Scope<'_>) -> Option<Self> {
        let mut declared = Vec::from_iter(scope.own_notes::<Declared>().map(|note| note.value));
        declared.first()?;
        // Lowest precedence first, because a later file overrides the messages of an earlier file.
        declared.reverse();
        declared.sort_by_key(|declared| declared.replaces);
        let mut languages = Vec::new();
        for file in declared.iter().flat_map(|declared| &declared.locales.files) {
            if !languages.contains(&file.language) {
                languages.push(file.language.clone());
            }
        }
        let originals = &declared[..declared.partition_point(|declared| !declared.replaces)];
        let both = |language| [bundle(language, &declared), bundle(language, originals)];
        let bundles = languages.iter().map(both).collect();
        let offered = scope.value::<Setting<Languages>>().map_or(&[][..], |it| &it.ids);
        let default = offered.first().cloned().or_else(|| "en".parse().ok())?;
        let mut catalog = Self { languages, bundles, orders: Vec::new(), default };
        let known = [&catalog.default].into_iter().chain(offered).chain(&catalog.languages);
        catalog.orders = known.map(|id| (id.to_string(), catalog.order_for(id))).collect();
        Some(catalog)
    }

    /// The bundles that fit `language`, then those that fit the default, and then all the others.
    fn order_for(&self, language: &LanguageIdentifier) -> Vec<usize> {
        let fitting = self.fitting(&[language, &self.default]);
        let others = (0..self.bundles.len()).filter(|at| !fitting.contains(at));
        fitting.iter().copied().chain(others).collect()
    }

    fn fitting(&self, wanted: &[&LanguageIdentifier]) -> Vec<usize> {
        let found =
            negotiate_languages(wanted, &self.languages, None, NegotiationStrategy::Filtering);
        // Negotiation also returns other regions, but `zh-CN` must not be used for `zh-TW`.
        let found =
            found.into_iter().filter(|id| wanted.iter().any(|it| id.matches(it, true, true)));
        found.filter_map(|id| self.languages.iter().position(|it| it == id)).collect()
    }

    /// The message in the language that is nearest to `tag`.
    #[inline]
    pub(crate) fn find(&self, tag: Option<&str>, key: &str) -> Option<(&Bundle, &Pattern<&str>)> {
        let known = self.orders.iter().find(|(known, _)| tag.is_none_or(|tag| tag == known));
        let order = known.map_or_else(
            || {
                let language = tag.and_then(|tag| tag.parse().ok());
                Cow::Owned(self.order_for(language.as_ref().unwrap_or(&self.default)))
            },
            |(_, order)| Cow::Borrowed(order),
        );
        order.iter().find_map(|&at| self.find_in(at, key))
    }

    #[inline]
    fn find_in(&self, at: usize, key: &str) -> Option<(&Bundle, &Pattern<&str>)> {
        self.bundles[at].iter().find_map(|bundle| Some((bundle, pattern(bundle, key)?)))
    }

    /// Whether `language` or a matching language, such as `de` for `de-AT`, has the message.
    pub(crate) fn has_in(&self, language: &LanguageIdentifier, key: &str) -> bool {
        self.fitting(&[language]).into_iter().any(|at| self.find_in(at, key).is_some())
    }
}

fn bundle(language: &LanguageIdentifier, declared: &[&Declared]) -> Bundle {
    let mut bundle = Bundle::new_concurrent(vec![language.clone()]);
    // Fluent's invisible Unicode isolation marks would end up in attributes, URLs and mail subjects.
    bundle.set_use_isolating(false);
    bundle.add_builtins().expect("a new bundle has no functions");
    for file in
        declared.iter().flat_map(|it| &it.locales.files).filter(|it| it.language == *language)
    {
        bundle.add_resource_overriding(file.resource.clone());
    }
    bundle
}

#[inline]
fn pattern<'a>(bundle: &'a Bundle, key: &str) -> Option<&'a Pattern<&'a str>> {
    match bundle.get_message(key) {
        Some(message) => message.value(),
        None => {
            let (message, attribute) = key.split_once('.')?;
            Some(bundle.get_message(message)?.get_attribute(attribute)?.value())
        }
    }
}
