//! Identifies the template being rendered, so that its stylesheet and its script can be linked.

/// A template's file.
#[derive(Debug, PartialEq, Eq)]
pub struct TemplateFile {
    /// The crate that has it.
    pub package: &'static str,
    /// The template's path without the extension. It is empty for an inline template.
    pub stem: &'static str,
}

/// The order in which stylesheets are linked, so that a page's rules can override a layout's.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Tier {
    /// Numbered from the outermost.
    Layout(usize),
    Partial,
    Page,
}
