//! Which template is being rendered, as the linking of stylesheets needs to know.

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
