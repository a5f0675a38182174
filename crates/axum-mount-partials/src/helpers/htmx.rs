//! What templates write for htmx and Turbo.

use askama::filters::Safe;

use crate::{
    base::{Action, Dialect},
    render::Content,
    render::View,
    render::content::{Html, WriteHtml, html},
    render::slots::TITLE,
};

/// htmx 2's default response rules, plus a rule that swaps a 422. htmx 4 ignores this setting, and swaps
/// every error response.
const HTMX_CONFIG: &str = concat!(
    r#""responseHandling":["#,
    r#"{"code":"204","swap":false},{"code":"[23]..","swap":true},"#,
    r#"{"code":"422","swap":true,"error":true},{"code":"[45]..","swap":false,"error":true}]"#,
);

impl View {
    /// A `<meta>` element for a layout's `<head>`. It makes htmx 2 show a 422 response, as htmx 4 and
    /// Turbo do by default. It also gives htmx the request's nonce, if there is one.
    ///
    /// ```
    /// # use axum_mount::{Renderer, prelude::*};
    /// #[derive(Page)]
    /// #[page(source = "<head>{{ view.htmx_config() }}</head>")]
    /// struct Home;
    ///
    /// assert!(Renderer::new().page(&Home)?.contains(r#"{"code":"422","swap":true,"error":true}"#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn htmx_config(&self) -> Safe<impl Html> {
        html(self, |out| {
            write!(out, r#"<meta name="htmx-config" content='{{{HTMX_CONFIG}"#)?;
            if let Some(nonce) = Some(self.nonce()).filter(|nonce| !nonce.is_empty()) {
                write!(out, r#","inlineScriptNonce":"{nonce}","inlineStyleNonce":"{nonce}""#)?;
            }
            Ok(out.write_str("}'>")?)
        })
    }

    /// In a fragment layout, puts `content` into the element `id` of the page that is open in the
    /// browser. Elsewhere it prints nothing. See
    /// [`fragment_layout`](crate::ConfigureViews::fragment_layout) for an example.
    pub fn update(&self, id: &str, content: impl Content) -> Safe<impl Html> {
        html(self, move |out| match self.dialect() {
            Some(dialect) => Ok(dialect.write(out, Action::Update, id, &content.to_html()?)?),
            None => Ok(()),
        })
    }

    /// In a fragment layout, sets the [`title`](Self::title) of the page that is open in the browser to
    /// `Page · Site`. It prints nothing if the fragment has set no title. See
    /// [`fragment_layout`](crate::ConfigureViews::fragment_layout) for an example.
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
