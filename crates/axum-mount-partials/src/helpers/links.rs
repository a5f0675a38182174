//! Links, buttons and JSON.

use std::fmt::Write;

use askama::filters::Safe;
use axum_mount_core::{Link, Target, Urls};
use serde::Serialize;

use crate::{
    base::failure,
    render::Content,
    render::View,
    render::content::{Html, WriteHtml, html},
};

impl View {
    /// Prints the URL of a [`Target`], sought from where the page's handler, or the layout, was
    /// declared: `<a href="{{ view.link("about") }}">`.
    ///
    /// Askama borrows the fields of a struct literal, so copy or clone them:
    /// `view.link(PostPath { id: *post.id })`.
    pub fn link<M>(&self, target: impl Target<M>) -> Safe<impl Html> {
        html(self, move |out| self.write_link(out, &target))
    }

    #[inline]
    fn write_link<M>(&self, out: &mut dyn Write, target: impl Target<M>) -> askama::Result<()> {
        let mut url = self.spare.take();
        url.clear();
        url.reserve(128);
        self.app()?.write_url(&mut url, target).map_err(askama::Error::custom)?;
        match needs_escaping(&url) {
            true => url.write_html(out)?,
            false => out.write_str(&url)?,
        }
        self.spare.set(url);
        Ok(())
    }

    /// What [`link`](Self::link) prints, as a string to pass on or to filter.
    pub fn url<M>(&self, target: impl Target<M>) -> askama::Result<String> {
        self.app()?.url(target).map_err(askama::Error::custom)
    }

    /// The page that is being served, as a target to change:
    /// `view.link(view.this_page().set_query("page", 2))`. See [`Link::this_page`].
    pub fn this_page(&self) -> Link {
        Link::this_page()
    }

    /// The [`Urls`] behind [`url`](Self::url), to pick another mount or to be absolute.
    pub fn urls(&self) -> askama::Result<Urls> {
        self.app().cloned()
    }

    #[inline]
    pub(crate) fn app(&self) -> askama::Result<&Urls> {
        let missing = || {
            failure("this template is rendered outside any `App`; give the `Renderer` its `urls`")
        };
        self.urls.as_ref().ok_or_else(missing)
    }

    /// Whether `target` is the page being served, leaving aside queries and a trailing slash.
    pub fn is_current<M>(&self, target: impl Target<M>) -> askama::Result<bool> {
        fn path(url: &str) -> Option<&str> {
            Some(url.split(['?', '#']).next()?.trim_end_matches('/'))
        }
        let target = self.url(target)?;
        Ok(self.app()?.current().is_some_and(|current| path(&current) == path(&target)))
    }

    /// The hidden field that makes a `POST` form a `"put"`, `"patch"` or `"delete"`; for `"post"`,
    /// nothing. Put it first in the form.
    pub fn method_field(&self, method: &str) -> Safe<impl Html> {
        html(self, move |out| match &*method.to_ascii_uppercase() {
            "POST" => Ok(()),
            method @ ("PUT" | "PATCH" | "DELETE") => {
                Ok(write!(out, r#"<input type="hidden" name="_method" value="{method}">"#)?)
            }
            _ => Err(failure(format!("a form cannot ask for the method {method:?}"))),
        })
    }

    /// A form of one button, of the class `button-to`, that sends `method` to `target`.
    pub fn button_to<M>(
        &self,
        label: impl Content,
        method: &str,
        target: impl Target<M>,
    ) -> Safe<impl Html> {
        html(self, move |out| {
            out.write_str(r#"<form class="button-to" method="post" action=""#)?;
            self.write_link(out, &target)?;
            out.write_str(r#"">"#)?;
            self.method_field(method).write_html(out)?;
            out.write_str(r#"<button type="submit">"#)?;
            label.write_html(out)?;
            Ok(out.write_str("</button></form>")?)
        })
    }

    /// A value as JSON that cannot end or derail a `<script>` element. It is not for attributes.
    pub fn script_json(&self, value: impl Serialize) -> Safe<impl Html> {
        html(self, move |out| {
            let json = serde_json::to_string(&value).map_err(askama::Error::custom)?;
            let mut written = 0;
            // JSON has these only inside strings, where an escape means the same.
            for (at, c) in json.char_indices().filter(|(_, c)| "<>&'\u{2028}\u{2029}".contains(*c))
            {
                write!(out, "{}\\u{:04x}", &json[written..at], u32::from(c))?;
                written = at + c.len_utf8();
            }
            Ok(out.write_str(&json[written..])?)
        })
    }
}

#[inline]
fn needs_escaping(url: &str) -> bool {
    // With a fixed length and no early exit, this compiles to a few vector instructions.
    let is_special = |byte: &u8| (*byte == b'"') | (byte | 1 == b'\'') | (byte | 2 == b'>');
    let has_some =
        |chunk: &[u8; 16]| chunk.iter().fold(false, |found, byte| found | is_special(byte));
    match url.as_bytes().last_chunk() {
        Some(last) => has_some(last) || url.as_bytes().as_chunks().0.iter().any(has_some),
        None => url.as_bytes().iter().any(is_special),
    }
}
