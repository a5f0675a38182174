//! Finding the template lines at which a render failed.
//!
//! A compiled template has no line numbers, but its recorded needs do. So each need is evaluated again,
//! and the needs that fail with the same message give the lines. A target that is computed at run time is
//! not recorded as a need, so its line cannot be found.

use axum_mount_core::{Target, Urls};

use super::{
    Destination, Link, Template, Wanted,
    registry::{TemplateId, plain_path},
};

/// The facts for the type that Askama compiled. This is either the user's type, or the struct that the
/// derive generates next to it, whose name contains the user's type name after a double underscore.
pub(crate) fn facts_of(compiled_type: &str) -> Option<&'static Template> {
    let path = plain_path(compiled_type);
    let words = path.rsplit("::").next()?.split("__");
    let entries = TemplateId::all().map(TemplateId::entry).filter(|entry| entry.is_beside(&path));
    let named =
        Vec::from_iter(entries.filter(|it| words.clone().any(|word| word == it.facts.name)));
    let nearest = named.iter().max_by_key(|entry| entry.path.len())?;
    let namesakes = named.iter().filter(|entry| entry.path == nearest.path);
    (namesakes.count() == 1).then_some(nearest.facts)
}

/// The `file:line` of each need that fails with the message `cause`.
pub(crate) fn locations(template: &Template, urls: &Urls, cause: &str) -> Vec<String> {
    let failing = template.needs.iter().filter(|need| fails_with(&need.wanted, urls, cause));
    let mut locations = Vec::from_iter(failing.map(|need| format!("{}:{}", need.file, need.line)));
    locations.dedup();
    locations
}

fn fails_with(wanted: &Wanted, urls: &Urls, cause: &str) -> bool {
    let is_cause = |error: askama::Error| error.to_string() == cause;
    // A lookup by type cannot be repeated here, but its error message contains the type's name.
    let is_named = |name: &str| cause.contains(&format!("`{name}`"));
    match wanted {
        Wanted::Link(link @ Link { to: Destination::Text(text), .. }) => {
            follow(urls, link, text).is_err_and(is_cause)
        }
        Wanted::Link(Link { to: Destination::Typed(key), .. }) => {
            key().is_some_and(|(_, name)| is_named(name))
        }
        Wanted::Setting(offered) | Wanted::Helper(offered) | Wanted::Current(offered) => {
            is_named((offered.name)())
        }
        #[cfg(feature = "assets")]
        Wanted::Asset(file) => crate::assets::asset_url(urls, file).is_err_and(is_cause),
        _ => false,
    }
}

fn follow(urls: &Urls, link: &Link, text: &str) -> askama::Result<String> {
    let urls = link.within.iter().try_fold(urls.clone(), |urls, name| urls.within(name));
    let params = link.params.unwrap_or_default().iter();
    let target = params.fold(text.fragment(""), |target, name| target.param(name, "any"));
    urls.and_then(|urls| urls.url(target)).map_err(askama::Error::custom)
}
