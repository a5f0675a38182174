//! A store of files with its options, and finding the file for a path.

use std::sync::Arc;

use axum::{extract::Request, http::HeaderMap, response::Response};
use axum_mount_core::internal::{FilePath, Files, accepted_ranges};
use futures_util::future::BoxFuture;

use super::{
    Backend, Store,
    found::{Found, source_of},
    names::{self, INDEX},
    serve::serve,
};

pub(super) struct Set {
    pub(super) store: Arc<Store>,
    pub(super) options: Options,
}

type HasHash = dyn Fn(&str) -> bool + Send + Sync;

#[derive(Clone, Default)]
pub(super) struct Options {
    pub(super) is_public: bool,
    /// The names of the filters and layers to skip.
    pub(super) skipped: Vec<String>,
    pub(super) is_single_page_app: bool,
    pub(super) immutable: Vec<Arc<HasHash>>,
}

/// Why a file answers a path.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Itself,
    DirectoryIndex,
    SinglePageApp,
}

impl Set {
    pub(super) fn is_immutable(&self, name: &str) -> bool {
        self.options.immutable.iter().any(|has_hash| has_hash(name))
    }

    /// Whether a single-page app should get the path `name`, for which there is no file.
    pub(super) fn may_be_a_page(&self, name: &str) -> bool {
        self.options.is_single_page_app && !names::looks_like_a_file(name)
    }

    /// Finds the file to serve for `name`. For a folder on disk, this function blocks.
    pub(super) fn look_up(
        &self,
        name: &str,
        is_navigation: bool,
        is_guarded: &dyn Fn(&str) -> bool,
    ) -> Option<(Found, Role)> {
        let find = |name: &str, role| {
            let found = match &self.store.backend {
                Backend::Embedded(files) => files.find(name)?,
                Backend::Folder(folder) => folder.find(name)?,
            };
            // A route at `/index.html` takes over only that path. The file is still served for `/` and
            // for a single-page app.
            let is_front_page = role != Role::Itself && name == INDEX;
            let is_guarded = !is_front_page
                && found
                    .names()
                    .any(|name| is_guarded(name) || source_of(name).is_some_and(is_guarded));
            (!is_guarded).then_some((found, role))
        };
        let found = find(name, Role::Itself);
        found.or_else(|| find(&names::index_of(name), Role::DirectoryIndex)).or_else(|| {
            (is_navigation && self.may_be_a_page(name)).then(|| find(INDEX, Role::SinglePageApp))?
        })
    }

    /// Whether this is a single-page app and the request is a browser navigation. A navigation lists
    /// `text/html` in `Accept` with the highest weight. A request for a script or an image, or from
    /// `fetch`, does not.
    pub(super) fn is_navigation(&self, headers: &HeaderMap) -> bool {
        self.options.is_single_page_app
            && accepted_ranges(headers).is_ok_and(|ranges| {
                let best = ranges.iter().map(|range| range.weight).max().filter(|&best| best > 0);
                ranges.iter().any(|range| {
                    Some(range.weight) == best
                        && range.kind.eq_ignore_ascii_case("text")
                        && range.subtype.eq_ignore_ascii_case("html")
                })
            })
    }
}

impl Files for Set {
    fn paths(&self) -> Vec<FilePath> {
        let mut paths = Vec::new();
        for (name, &content_hash) in &self.store.fingerprints {
            let directory =
                name.strip_suffix(INDEX).filter(|it| it.is_empty() || it.ends_with('/'));
            let unslashed = directory.and_then(|directory| directory.strip_suffix('/'));
            let all = [Some(&**name), directory, unslashed].into_iter().flatten();
            paths.extend(all.map(|path| FilePath {
                path: path.into(),
                name: name.clone(),
                content_hash,
            }));
        }
        paths
    }

    fn has(&self, path: &str, headers: &HeaderMap, is_guarded: &dyn Fn(&str) -> bool) -> bool {
        names::requested(path).is_some_and(|name| {
            self.look_up(&name, self.is_navigation(headers), is_guarded).is_some()
        })
    }

    fn takes_unknown_paths(&self) -> bool {
        self.options.is_single_page_app
    }

    fn is_public(&self) -> bool {
        self.options.is_public
    }

    fn serve(self: Arc<Self>, request: Request) -> BoxFuture<'static, Response> {
        Box::pin(serve(self, request.into_parts().0))
    }
}
