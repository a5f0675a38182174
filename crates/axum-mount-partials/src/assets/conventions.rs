//! Linking the stylesheets and scripts that are named after the templates of a response.
//!
//! The list of templates is complete only after the last layout is rendered. Until then, an HTML comment
//! marks the place of the links. Escaped text cannot contain such a marker.

use askama::filters::{Html, escape};
use axum_mount_core::{Urls, internal::ScopeAccess};

use super::links::{Mounted, Sets};
use crate::base::{TemplateFile, Tier};

struct Convention {
    mark: &'static str,
    /// The file extension. It is also the name of the folder that is searched second, as in
    /// `css/index.css`.
    extension: &'static str,
    /// The HTML before the URL, and the HTML after the attributes.
    element: [&'static str; 2],
}

const STYLESHEETS: Convention = Convention {
    mark: "<!--axum-mount:stylesheets-->",
    extension: "css",
    element: [r#"<link rel="stylesheet" href=""#, ">"],
};
const SCRIPTS: Convention = Convention {
    mark: "<!--axum-mount:scripts-->",
    extension: "js",
    element: [r#"<script type="module" src=""#, "></script>"],
};
const IMPORT_MAP: &str = "<!--axum-mount:import-map-->";

#[derive(Clone, Default)]
pub(crate) struct Rendered {
    templates: Vec<(Tier, &'static TemplateFile, Urls)>,
    wants_stylesheets: bool,
    wants_scripts: bool,
    /// The `Urls` of the template that called `view.import_map()`.
    import_map_urls: Option<Box<Urls>>,
}

impl Rendered {
    pub(crate) fn note(&mut self, source: &'static TemplateFile, tier: Tier, urls: Option<&Urls>) {
        if !source.stem.is_empty() && self.templates.iter().all(|&(_, noted, _)| noted != source) {
            self.templates.extend(urls.map(|urls| (tier, source, urls.clone())));
        }
    }

    pub(crate) fn mark_stylesheets(&mut self) -> &'static str {
        self.wants_stylesheets = true;
        STYLESHEETS.mark
    }

    pub(crate) fn mark_scripts(&mut self) -> &'static str {
        self.wants_scripts = true;
        SCRIPTS.mark
    }

    pub(crate) fn mark_import_map(&mut self, urls: Urls) -> &'static str {
        self.import_map_urls = Some(urls.into());
        IMPORT_MAP
    }

    /// Replaces the markers in `page` with the links.
    pub(crate) fn link(mut self, mut page: String) -> askama::Result<String> {
        for (is_wanted, convention) in
            [(self.wants_stylesheets, &STYLESHEETS), (self.wants_scripts, &SCRIPTS)]
        {
            if is_wanted {
                self.templates
                    .sort_by_key(|&(tier, source, _)| (tier, source.stem, source.package));
                replace_marks(&mut page, convention.mark, &self.elements(convention)?);
            }
        }
        if let Some(urls) = &self.import_map_urls {
            replace_marks(&mut page, IMPORT_MAP, &self.import_map(urls));
        }
        Ok(page)
    }

    fn elements(&self, convention: &Convention) -> askama::Result<String> {
        let Convention { extension, element: [before, after], .. } = convention;
        let mut elements = Vec::new();
        for (_, source, urls) in &self.templates {
            let in_folder = format!("{extension}/{}.{extension}", source.stem);
            let names = [&in_folder[extension.len() + 1..], &in_folder];
            let url = sets_for(urls, source)
                .find_map(|set| names.iter().find_map(|name| set.file_url(urls, name)));
            if let Some(url) = url {
                let element =
                    format!(r#"{before}{}"{}{after}"#, escape(url, Html)?, nonce_attribute(urls));
                elements.extend(Some(element).filter(|element| !elements.contains(element)));
            }
        }
        Ok(elements.join("\n"))
    }

    /// The import map. It covers the scripts of the scope that declared the layout, of the module that
    /// serves the page, and of every module that has a partial on the page.
    fn import_map(&self, urls: &Urls) -> String {
        let serving = urls.value::<Sets>().into_iter().flat_map(|sets| sets.0.iter().rev());
        let rendered = self.templates.iter().flat_map(|(_, source, urls)| sets_for(urls, source));
        let (mut folders, mut seen) = (Vec::new(), Vec::new());
        for mounted in serving.chain(Sets::nearest_first(urls)).chain(rendered) {
            if !seen.contains(&mounted.viewpoint) {
                seen.push(mounted.viewpoint);
                folders.extend(mounted.scripts(urls));
            }
        }
        // If a URL has two entries, the browser uses the last. So the nearest assets must come last.
        folders.reverse();
        folders.sort_by(|a, b| a.0.cmp(&b.0));
        let mut map =
            format!(r#"<script type="importmap"{}>{{"imports":{{"#, nonce_attribute(urls));
        // A URL has its `"`, `\` and `<` encoded, so it needs no escaping here.
        for (folder, scripts) in &folders {
            for script in scripts.iter() {
                let plain = script.split('?').next().unwrap_or_default();
                urls.note_link(|| [folder, plain].concat());
                map.extend(["\"", folder, plain, "\":\"", folder, script, "\","]);
            }
        }
        map.truncate(map.trim_end_matches(',').len());
        map + "}}</script>"
    }
}

fn nonce_attribute(urls: &Urls) -> String {
    urls.nonce().map(|nonce| format!(r#" nonce="{nonce}""#)).unwrap_or_default()
}

/// Replaces the first marker with `html`, and removes the other markers.
fn replace_marks(page: &mut String, mark: &str, html: &str) {
    let marks = Vec::from_iter(memchr::memmem::find_iter(page.as_bytes(), mark));
    for (nth, &at) in marks.iter().enumerate().rev() {
        page.replace_range(at..at + mark.len(), if nth == 0 { html } else { "" });
    }
}

/// The assets in which to look for a template's stylesheet or script.
///
/// Embedded assets count only if they come from the template's crate, because two crates may each have an
/// `index.html`. They count wherever they are mounted, because a host may render a module's partial.
fn sets_for<'a>(
    urls: &'a Urls,
    source: &'static TemplateFile,
) -> impl Iterator<Item = &'a Mounted> {
    let is_own = move |it: &&Mounted| it.set.store.package == Some(source.package);
    let above =
        Sets::nearest_first(urls).filter(move |it| is_own(it) || it.set.store.package.is_none());
    above.chain(urls.values_everywhere::<Sets>().flat_map(|sets| &sets.0).filter(is_own))
}
