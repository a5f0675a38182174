//! Links to static files.

use askama::filters::Safe;

use crate::{
    assets::asset_url,
    render::{
        View,
        content::{Html, html},
    },
};

/// These methods need the feature `assets`.
impl View {
    /// The fingerprinted URL of a file, from the nearest [`Assets`](crate::Assets) that have the file.
    ///
    /// `file` is the text that would follow the folder's name in an `href`: `./app.css`,
    /// `icons.svg#home`, `font.woff2?a=1`, `my%20file.pdf`, or `guide/` for that directory's
    /// `index.html`.
    ///
    /// ```
    /// # use axum_mount::{Assets, Renderer, prelude::*};
    /// # let folder = std::env::temp_dir().join(format!("axum-mount-example-{}", std::process::id()));
    /// # std::fs::create_dir_all(&folder)?;
    /// # std::fs::write(folder.join("logo.svg"), "<svg/>")?;
    /// #[derive(Page)]
    /// #[page(source = r#"<img src="{{ view.asset("logo.svg")? }}">"#)]
    /// struct Home;
    ///
    /// let mut app: App = App::new();
    /// app.assets("/assets", Assets::folder(&folder));
    /// let html = Renderer::new().urls(app.resolve()?.urls()).page(&Home)?;
    /// assert!(html.starts_with(r#"<img src="/assets/logo.svg?v="#));
    /// # std::fs::remove_dir_all(&folder)?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn asset(&self, file: &str) -> askama::Result<String> {
        asset_url(self.app()?, file)
    }

    /// Links the stylesheet of each template in this response, if the [assets](crate::Assets) have one.
    /// For `blog/index.html`, the stylesheet is `blog/index.css` or else `css/blog/index.css`. A template
    /// with an inline `source` has no stylesheet.
    ///
    /// Each stylesheet is linked once, even if its partial is rendered after this call. The order is: the
    /// layouts (outermost first), then the partials (by name), then the page.
    ///
    /// ```jinja
    /// <head>{{ view.stylesheets() }} {{ view.import_map() }} {{ view.scripts() }}</head>
    /// ```
    pub fn stylesheets(&self) -> Safe<impl Html> {
        html(self, |out| Ok(out.write_str(self.gathered.borrow_mut().rendered.mark_stylesheets())?))
    }

    /// Like [`stylesheets`](Self::stylesheets), for `blog/index.js` or else `js/blog/index.js`. Each
    /// script is loaded as a JavaScript module, so it runs after the page has been parsed.
    pub fn scripts(&self) -> Safe<impl Html> {
        html(self, |out| Ok(out.write_str(self.gathered.borrow_mut().rendered.mark_scripts())?))
    }

    /// An import map from the plain URL of each script among the [assets](crate::Assets) to its
    /// fingerprinted URL. With the map, a JavaScript module that is both linked and imported runs only
    /// once. Print the map before every `<script type="module">`.
    ///
    /// ```
    /// # use axum_mount::{Assets, Renderer, prelude::*};
    /// # let folder = std::env::temp_dir().join(format!("axum-mount-example-{}", std::process::id()));
    /// # std::fs::create_dir_all(&folder)?;
    /// # std::fs::write(folder.join("app.js"), "")?;
    /// #[derive(Page)]
    /// #[page(source = "{{ view.import_map() }}")]
    /// struct Home;
    ///
    /// let mut app: App = App::new();
    /// app.assets("/js", Assets::folder(&folder));
    /// let html = Renderer::new().urls(app.resolve()?.urls()).page(&Home)?;
    /// assert!(html.starts_with(r#"<script type="importmap">{"imports":{"/js/app.js":"/js/app.js?v="#));
    /// # std::fs::remove_dir_all(&folder)?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn import_map(&self) -> Safe<impl Html> {
        html(self, |out| {
            let urls = self.app()?.clone();
            Ok(out.write_str(self.gathered.borrow_mut().rendered.mark_import_map(urls))?)
        })
    }
}
