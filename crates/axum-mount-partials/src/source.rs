//! Which template is being rendered, as the linking of stylesheets needs to know.

#[cfg(feature = "assets")]
pub(crate) use crate::assets::Rendered;

/// A template's file.
#[derive(Debug, PartialEq, Eq)]
pub struct Source {
    /// The crate that has it.
    pub package: &'static str,
    /// Its path without the extension, or nothing if it is written inline.
    pub stem: &'static str,
}

/// The order of stylesheets, in which the more particular can override the more general.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Tier {
    /// Numbered from the outermost.
    Layout(usize),
    Partial,
    Page,
}

/// With no assets there is nothing to link.
#[cfg(not(feature = "assets"))]
#[derive(Clone, Default)]
pub(crate) struct Rendered(());

#[cfg(not(feature = "assets"))]
impl Rendered {
    pub(crate) fn note(&mut self, _: &'static Source, _: Tier, _: Option<&axum_mount_core::Urls>) {}

    pub(crate) fn link(self, html: String) -> askama::Result<String> {
        Ok(html)
    }
}
