//! Linking the stylesheets that are named after the templates of a response.

use askama::filters::Safe;
use axum_mount_core::{Urls, internal::ScopeAccess};

use super::{Mounted, Sets};
use crate::{
    View,
    content::{Html, WriteHtml, html},
    source::{Source, Tier},
};

/// Stands for the links until the last layout is done. No escaped text can spell it.
const MARK: &str = "<!--axum-mount:stylesheets-->";

#[derive(Clone, Default)]
pub(crate) struct Rendered {
    templates: Vec<(Tier, &'static Source, Urls)>,
    marked: bool,
}

impl Rendered {
    pub(crate) fn note(&mut self, source: &'static Source, tier: Tier, urls: Option<&Urls>) {
        if !source.stem.is_empty() && self.templates.iter().all(|&(_, noted, _)| noted != source) {
            self.templates.extend(urls.map(|urls| (tier, source, urls.clone())));
        }
    }

    /// Puts the links where `view.stylesheets()` left its mark.
    pub(crate) fn link(mut self, mut page: String) -> askama::Result<String> {
        if !self.marked {
            return Ok(page);
        }
        self.templates.sort_by_key(|&(tier, source, _)| (tier, source.stem, source.package));
        let mut links = Vec::new();
        for (_, source, urls) in &self.templates {
            if let Some(url) = stylesheet_url(urls, source) {
                let link = format!(r#"<link rel="stylesheet" href="{}">"#, url.to_html()?);
                links.extend(Some(link).filter(|link| !links.contains(link)));
            }
        }
        let marks = Vec::from_iter(memchr::memmem::find_iter(page.as_bytes(), MARK));
        for (nth, &at) in marks.iter().enumerate().rev() {
            page.replace_range(
                at..at + MARK.len(),
                &if nth == 0 { links.join("\n") } else { String::new() },
            );
        }
        Ok(page)
    }
}

impl View {
    /// Links the stylesheet of each template in this response that has one among the
    /// [assets](crate::Assets): `blog/index.css` for `blog/index.html`, `_card.css` for `_card.html`.
    ///
    /// Each is linked once, even if its partial is rendered after this call: first the layouts',
    /// outermost first, then the partials', by name, then the page's.
    pub fn stylesheets(&self) -> Safe<impl Html> {
        html(self, |out| {
            self.gathered.borrow_mut().rendered.marked = true;
            Ok(out.write_str(MARK)?)
        })
    }
}

/// Embedded assets count only if they are the template's own crate's, as two crates may each have
/// an `index.html`. They count wherever they are mounted, as a host may render a module's partial.
fn stylesheet_url(urls: &Urls, source: &Source) -> Option<String> {
    let file = format!("{}.css", source.stem);
    let is_own = |set: &&Mounted| set.store.package == Some(source.package);
    let above = Sets::nearest_first(urls).filter(|set| is_own(set) || set.store.package.is_none());
    let elsewhere = urls.values_everywhere::<Sets>().flat_map(|sets| &sets.0).filter(is_own);
    above.chain(elsewhere).find_map(|set| set.url(urls, &file)?.ok())
}
