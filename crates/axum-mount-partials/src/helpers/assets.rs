//! Links to static files.

use askama::filters::Safe;

use crate::{
    assets::asset_url,
    render::{
        View,
        content::{Html, html},
    },
};

impl View {
    /// The fingerprinted URL of a file among the nearest [`Assets`](crate::Assets) that have it.
    ///
    /// `file` is whatever would follow the folder's name in an `href`: `./app.css`,
    /// `icons.svg#home`, `font.woff2?a=1`, `my%20file.pdf`, or `guide/` for its `index.html`.
    pub fn asset(&self, file: &str) -> askama::Result<String> {
        asset_url(self.app()?, file)
    }

    /// Links the stylesheet of each template in this response that has one among the
    /// [assets](crate::Assets): for `blog/index.html`, `blog/index.css` or else `css/blog/index.css`.
    ///
    /// Each is linked once, even if its partial is rendered after this call: first the layouts',
    /// outermost first, then the partials', by name, then the page's.
    pub fn stylesheets(&self) -> Safe<impl Html> {
        html(self, |out| Ok(out.write_str(self.gathered.borrow_mut().rendered.mark_stylesheets())?))
    }

    /// Like [`stylesheets`](Self::stylesheets), for `blog/index.js` or else `js/blog/index.js`.
    /// Each is loaded as a module, and so runs when the page has been parsed.
    pub fn scripts(&self) -> Safe<impl Html> {
        html(self, |out| Ok(out.write_str(self.gathered.borrow_mut().rendered.mark_scripts())?))
    }

    /// An import map from the plain URL of each script among the [assets](crate::Assets) to its
    /// fingerprinted one, so that a module which is both linked and imported runs once. Print it
    /// ahead of every module.
    pub fn import_map(&self) -> Safe<impl Html> {
        html(self, |out| {
            let urls = self.app()?.clone();
            Ok(out.write_str(self.gathered.borrow_mut().rendered.mark_import_map(urls))?)
        })
    }
}
