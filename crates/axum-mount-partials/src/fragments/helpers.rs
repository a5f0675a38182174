//! What templates write for htmx and Turbo.

use askama::filters::Safe;

use super::{Dialect, dialect::Action};
use crate::{
    Content, View,
    content::{Html, WriteHtml, html},
    slots::TITLE,
};

/// htmx 2's default rules, and one more for a 422. htmx 4 swaps every error, and ignores them.
const HTMX_CONFIG: &str = concat!(
    r#"<meta name="htmx-config" content='{"responseHandling":["#,
    r#"{"code":"204","swap":false},{"code":"[23]..","swap":true},"#,
    r#"{"code":"422","swap":true,"error":true},{"code":"[45]..","swap":false,"error":true}]}'>"#,
);

impl View {
    /// For a layout's `<head>`: has htmx 2 show a 422, as htmx 4 and Turbo do by themselves.
    pub fn htmx_config(&self) -> Safe<impl Html> {
        html(self, |out| Ok(out.write_str(HTMX_CONFIG)?))
    }

    /// In a [fragment layout](crate::ConfigureViews::fragment_layout), puts `content` in the element
    /// `id` of the page that the visitor is on. Elsewhere it prints nothing.
    pub fn update(&self, id: &str, content: impl Content) -> Safe<impl Html> {
        html(self, move |out| match self.dialect() {
            Some(dialect) => Ok(dialect.write(out, Action::Update, id, &content.to_html()?)?),
            None => Ok(()),
        })
    }

    /// In a [fragment layout](crate::ConfigureViews::fragment_layout), gives that page the
    /// [`title`](Self::title) `Page · Site`, if the fragment has set one.
    pub fn update_title(&self, site: impl Content) -> Safe<impl Html> {
        html(self, move |out| match self.dialect().filter(|_| self.has_slot(TITLE)) {
            Some(dialect) => Ok(dialect.write_title(out, &self.title(&site).to_html()?)?),
            None => Ok(()),
        })
    }

    fn dialect(&self) -> Option<Dialect> {
        self.gathered.borrow().dialect
    }
}
