//! The assets that a scope can link to, and their URLs.

use std::{
    borrow::Cow,
    sync::{Arc, OnceLock},
};

use axum_mount_core::{
    UrlError, Urls,
    internal::{Item, Precedence, Rule, ScopeAccess, ViewpointId},
};
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

use super::{
    Backend,
    folder::Folder,
    names::{Href, index_of},
    set::Set,
};
use crate::base::failure;

/// The assets of a scope and of those above it, outermost first.
#[derive(Clone, Default)]
pub(super) struct Sets(pub(super) Vec<Mounted>);

#[derive(Clone)]
pub(super) struct Mounted {
    /// Identifies the `assets` call and its scope. URLs are built relative to that scope.
    pub(super) viewpoint: ViewpointId,
    prefix: Arc<str>,
    pub(super) set: Arc<Set>,
    scripts: Arc<OnceLock<Vec<String>>>,
}

/// Adds `set` to the scope's [`Sets`].
pub(super) fn offered(prefix: &str, set: Arc<Set>) -> Item {
    let prefix: Arc<str> = format!("/{}", prefix.trim_matches('/')).trim_end_matches('/').into();
    Item::Rule(Rule::new(Precedence::Update, move |resolver, above: Option<&Sets>| {
        let mut sets = above.cloned().unwrap_or_default();
        let viewpoint = resolver.viewpoint();
        sets.0.push(Mounted {
            viewpoint,
            prefix: prefix.clone(),
            set: set.clone(),
            scripts: Arc::default(),
        });
        Ok(sets)
    }))
}

impl Sets {
    pub(super) fn nearest_first(urls: &Urls) -> impl Iterator<Item = &Mounted> {
        urls.scope().value::<Self>().into_iter().flat_map(|sets| sets.0.iter().rev())
    }

    /// Finds the nearest assets that have the file `text`, and the file's fingerprint. `text` is tried as
    /// an exact file name first, and is then parsed as an `href`.
    pub(super) fn resolve<'a>(&self, text: &'a str) -> Option<(&Mounted, Href<'a>, u64)> {
        let holder =
            |name: &str| self.0.iter().rev().find_map(|it| Some((it, it.fingerprint(name)?)));
        let name = text.trim_start_matches('/');
        if let Some((mounted, fingerprint)) = holder(name) {
            return Some((
                mounted,
                Href { name: name.into(), query: "", fragment: "" },
                fingerprint,
            ));
        }
        let mut href = Href::parse(text)?;
        let (mounted, fingerprint) = holder(&href.name).or_else(|| {
            if !href.name.is_empty() && !href.name.ends_with('/') {
                href.name.push('/');
            }
            holder(&index_of(&href.name))
        })?;
        Some((mounted, href, fingerprint))
    }
}

impl Mounted {
    fn fingerprint(&self, name: &str) -> Option<u64> {
        self.set.store.fingerprints.get(name).copied()
    }

    /// The folder, if links must check its files for changes. That is so in development, where files are
    /// edited while the server runs.
    fn watched(&self, urls: &Urls) -> Option<&Folder> {
        let Backend::Folder(folder) = &self.set.store.backend else { return None };
        urls.context()?.in_development().then_some(folder)
    }

    /// The URL of the assets' folder, and the sorted fingerprinted URLs of the scripts, relative to that
    /// folder. Outside development the list is cached, as it is the same for every request.
    pub(super) fn scripts(&self, urls: &Urls) -> Option<(String, Cow<'_, [String]>)> {
        let mut folder = urls.url_below(self.viewpoint, &format!("{}/x", self.prefix)).ok()?;
        folder.truncate(folder.split('?').next()?.len() - "x".len());
        let list = || {
            let names = self.set.store.fingerprints.keys();
            let scripts = names.filter(|name| name.ends_with(".js") || name.ends_with(".mjs"));
            let found = scripts.filter_map(|name| {
                Some(self.file_url(urls, name)?.strip_prefix(&folder)?.to_owned())
            });
            let mut found = Vec::from_iter(found.filter(|url| url.contains('?')));
            found.sort_by(|a, b| a.split('?').cmp(b.split('?')));
            found
        };
        let scripts = match self.watched(urls) {
            Some(_) => list().into(),
            None => self.scripts.get_or_init(list).into(),
        };
        Some((folder, scripts))
    }

    /// The fingerprinted URL of the file with exactly this name.
    pub(super) fn file_url(&self, urls: &Urls, name: &str) -> Option<String> {
        let fingerprint = self.fingerprint(name)?;
        self.url(urls, &Href { name: name.into(), query: "", fragment: "" }, fingerprint).ok()
    }

    fn url(&self, urls: &Urls, href: &Href<'_>, fingerprint: u64) -> Result<String, UrlError> {
        // `url_below` encodes the other special characters.
        const NOT_IN_A_PATH: &AsciiSet =
            &CONTROLS.add(b'%').add(b'?').add(b'#').add(b'^').add(b'|');
        let Href { name, query, fragment } = href;
        let fingerprint = self.watched(urls).and_then(|it| it.edition(name)).unwrap_or(fingerprint);
        // An immutable file gets no fingerprint, because a bundler's chunks import each other without
        // one.
        let query = match (self.set.is_immutable(name), query.is_empty()) {
            (true, true) => String::new(),
            (true, false) => format!("?{query}"),
            (false, true) => format!("?v={fingerprint:016x}"),
            (false, false) => format!("?v={fingerprint:016x}&{query}"),
        };
        let name = utf8_percent_encode(name, NOT_IN_A_PATH);
        urls.url_below(self.viewpoint, &format!("{}/{name}{query}{fragment}", self.prefix))
    }
}

/// The implementation of `view.asset`.
pub(crate) fn asset_url(urls: &Urls, file: &str) -> askama::Result<String> {
    let found = urls.scope().value::<Sets>().and_then(|sets| sets.resolve(file));
    let (mounted, href, fingerprint) = found
        .ok_or_else(|| failure(format!("no assets of this scope, or above it, have {file:?}")))?;
    mounted.url(urls, &href, fingerprint).map_err(askama::Error::custom)
}
