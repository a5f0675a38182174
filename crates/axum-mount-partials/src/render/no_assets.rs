//! With no assets there is nothing to link.

use crate::base::{TemplateFile, Tier};

#[derive(Clone, Default)]
pub(crate) struct Rendered(());

impl Rendered {
    pub(crate) fn note(
        &mut self,
        _: &'static TemplateFile,
        _: Tier,
        _: Option<&axum_mount_core::Urls>,
    ) {
    }

    pub(crate) fn link(self, html: String) -> askama::Result<String> {
        Ok(html)
    }
}
