//! What templates write for htmx and Turbo.

use askama::filters::Safe;

use crate::{
    base::{Action, Dialect},
    render::Content,
    render::View,
    render::content::{Html, WriteHtml, html},
    render::slots::TITLE,
};

/// htmx 2's default rules, and one more for a 422. htmx 4 swaps every error, and ignores them.
const HTMX_CONFIG: &str = concat!(
    r#""responseHandling":["#,
    r#"{"code":"204","swap":false},{"code":"[23]..","swap":true},"#,
    r#"{"code":"422","swap":true,"error":true},{"code":"[45]..","swap":false,"error":true}]"#,
);

impl View {
    /// For a layout's `<head>`: has htmx 2 show a 422, as htmx 4 and Turbo do by themselves. It also
    /// gives htmx the request's nonce, if there is one.
    pub fn htmx_config(&self) -> Safe<impl Html> {
        html(self, |out| {
            write!(out, r#"<meta name="htmx-config" content='{{{HTMX_CONFIG}"#)?;
            if let Some(nonce) = Some(self.nonce()).filter(|nonce| !nonce.is_empty()) {
                write!(out, r#","inlineScriptNonce":"{nonce}","inlineStyleNonce":"{nonce}""#)?;
            }
            Ok(out.write_str("}'>")?)
        })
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
