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
    /// Prints the URL of a [`Target`]. The target is resolved from the scope that declared the page's
    /// handler or, in a layout, from the scope that declared the layout.
    ///
    /// ```
    /// # use axum_mount::{Renderer, prelude::*};
    /// #[derive(Page)]
    /// #[page(source = r#"<a href="{{ view.link("post".param("id", 7)) }}">Read</a>"#)]
    /// struct Home;
    ///
    /// let mut app: App = App::new();
    /// app.get("/posts/{id}", async || "").name("post");
    /// let html = Renderer::new().urls(app.resolve()?.urls()).page(&Home)?;
    /// assert_eq!(html, r#"<a href="/posts/7">Read</a>"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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

    /// The URL that [`link`](Self::link) prints, as a `String` that you can pass to a function or an
    /// Askama filter.
    ///
    /// ```
    /// # use axum_mount::{Renderer, prelude::*};
    /// #[derive(Page)]
    /// #[page(source = r#"{{ view.url("about")? }} {{ view.urls()?.absolute().url("about")? }}"#)]
    /// struct Home;
    ///
    /// let mut app: App = App::new();
    /// app.origin("https://example.org").get("/about", async || "").name("about");
    /// let html = Renderer::new().urls(app.resolve()?.urls()).page(&Home)?;
    /// assert_eq!(html, "/about https://example.org/about");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn url<M>(&self, target: impl Target<M>) -> askama::Result<String> {
        self.app()?.url(target).map_err(askama::Error::custom)
    }

    /// A link to the page that is being served, whose query you can change. See [`Link::this_page`].
    ///
    /// ```
    /// # use axum_mount::{prelude::*, testing::Client};
    /// # futures_util::FutureExt::now_or_never(async {
    /// #[derive(Page)]
    /// #[page(source = r#"{{ view.link(view.this_page().set_query("page", 2)) }}"#)]
    /// struct Posts;
    ///
    /// let mut app = App::new();
    /// app.get("/posts", async || Posts);
    /// assert_eq!(Client::new(app.build()?).get("/posts?page=1").await.text(), "/posts?page=2");
    /// # Ok::<(), Box<dyn std::error::Error>>(()) }).unwrap().unwrap();
    /// ```
    pub fn this_page(&self) -> Link {
        Link::this_page()
    }

    /// The view's [`Urls`]. Use it to link into another mount, or to make an absolute URL. See
    /// [`url`](Self::url) for an example.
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

    /// Whether `target` is the page that is being served. Queries and a trailing slash are ignored.
    ///
    /// ```
    /// # use axum_mount::{prelude::*, testing::Client};
    /// # futures_util::FutureExt::now_or_never(async {
    /// #[derive(Page)]
    /// #[page(source = r#"{% if view.is_current("posts")? %}You are here{% endif %}"#)]
    /// struct Posts;
    ///
    /// let mut app = App::new();
    /// app.get("/posts", async || Posts).name("posts");
    /// assert_eq!(Client::new(app.build()?).get("/posts?page=2").await.text(), "You are here");
    /// # Ok::<(), Box<dyn std::error::Error>>(()) }).unwrap().unwrap();
    /// ```
    pub fn is_current<M>(&self, target: impl Target<M>) -> askama::Result<bool> {
        fn path(url: &str) -> Option<&str> {
            Some(url.split(['?', '#']).next()?.trim_end_matches('/'))
        }
        let target = self.url(target)?;
        Ok(self.app()?.current().is_some_and(|current| path(&current) == path(&target)))
    }

    /// The hidden `_method` field that turns a `POST` form into a `"put"`, `"patch"` or `"delete"`. For
    /// `"post"` it prints nothing. Put it first in the form.
    ///
    /// ```
    /// # use axum_mount::{Renderer, prelude::*};
    /// #[derive(Page)]
    /// #[page(source = r#"{{ view.method_field("put") }}"#)]
    /// struct Edit;
    ///
    /// assert_eq!(Renderer::new().page(&Edit)?, r#"<input type="hidden" name="_method" value="PUT">"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn method_field(&self, method: &str) -> Safe<impl Html> {
        html(self, move |out| match &*method.to_ascii_uppercase() {
            "POST" => Ok(()),
            method @ ("PUT" | "PATCH" | "DELETE") => {
                Ok(write!(out, r#"<input type="hidden" name="_method" value="{method}">"#)?)
            }
            _ => Err(failure(format!("a form cannot ask for the method {method:?}"))),
        })
    }

    /// A form with one button, which sends a `method` request to `target`. The form has the class
    /// `button-to`.
    ///
    /// ```
    /// # use axum_mount::{Renderer, prelude::*};
    /// #[derive(Page)]
    /// #[page(source = r#"{{ view.button_to("Log out", "post", "logout") }}"#)]
    /// struct Home;
    ///
    /// let mut app: App = App::new();
    /// app.post("/logout", async || "").name("logout");
    /// let html = Renderer::new().urls(app.resolve()?.urls()).page(&Home)?;
    /// assert!(html.ends_with(r#"action="/logout"><button type="submit">Log out</button></form>"#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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

    /// A value as JSON that is safe inside a `<script>` element. Do not use it in an attribute.
    ///
    /// ```
    /// # use axum_mount::{Renderer, prelude::*};
    /// #[derive(Page)]
    /// #[page(source = "<script>const tags = {{ view.script_json(tags) }}</script>")]
    /// struct Post { tags: Vec<&'static str> }
    ///
    /// let html = Renderer::new().page(&Post { tags: vec!["</script>"] })?;
    /// assert_eq!(html, r#"<script>const tags = ["\u003c/script\u003e"]</script>"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn script_json(&self, value: impl Serialize) -> Safe<impl Html> {
        html(self, move |out| {
            let json = serde_json::to_string(&value).map_err(askama::Error::custom)?;
            let mut written = 0;
            // In JSON these characters occur only inside strings, where a `\u` escape is equivalent.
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
