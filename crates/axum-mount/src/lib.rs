//! Write a piece of a web application once, and mount it anywhere in any Axum service, with every
//! link, redirect and error page still right.
//!
//! ```
//! use axum::{Router, routing::get};
//! use axum_mount::prelude::*;
//!
//! struct Title(&'static str);
//!
//! // A module, which does not know where it will be mounted.
//! fn blog(app: &mut App) {
//!     app.set_default(Title("Blog"));
//!     app.get("/", async |Setting(title): Setting<Title>| title.0).name("index");
//!     app.post("/posts", async |urls: Urls| urls.redirect("index"));
//! }
//!
//! let mut app = App::new();
//! app.mount("/blog", blog);
//! app.mount("/news", blog).set(Title("News"));
//!
//! let router: Router = Router::new().route("/", get(async || "home")).merge(app.build()?);
//! # Ok::<(), axum_mount::BuildError>(())
//! ```
//!
//! | To | Start at |
//! |---|---|
//! | write a module, or mount one | [`Extension`], [`App`], [`RouterExt`] |
//! | share settings, helpers, filters and error handlers | [`BaseController`], [`Configure`] |
//! | link, redirect and read captures | [`Urls`], [`Target`], [`Path`] |
//! | list routes, or see what is miswired | [`RouteTable`], [`BuildError`] |
//! | write an add-on | [`Contribute::note`], [`Contribute::check`], [`Scope`] |
//! | build a menu from the modules | [`MenuEntry`], [`Menu`] |
//! | version an API | [`App::version`], [`Versioning`], [`App::resources`] |
#![cfg_attr(
    feature = "views",
    doc = "| render HTML | [`Page`](trait@Page), [`Partial`](trait@Partial), [`Layout`](trait@Layout), [`View`], [`ConfigureViews`] |"
)]
#![cfg_attr(
    all(doc, not(doctest), feature = "views"),
    doc = "
# The manual

These pages are the reference. The [manual] explains each topic: start with its
[tutorial](manual::tutorial) and its [concepts](manual::concepts).

Optional parts of the library are [Cargo features](manual::features), and each item shows the feature that it needs."
)]
#![cfg_attr(docsrs, feature(doc_cfg))]

/// The manual. Start with the [tutorial](manual::tutorial). This module exists only in the documentation.
#[cfg(all(doc, not(doctest), feature = "views"))]
#[cfg_attr(docsrs, doc(auto_cfg = false))]
pub mod manual {
    axum_mount_macros::manual_pages!();
}

#[cfg(feature = "forms")]
pub mod forms;

#[cfg(feature = "config")]
pub use axum_mount_controller::Config;
#[cfg(feature = "problem-details")]
pub use axum_mount_controller::problem_details;
#[cfg(feature = "testing")]
pub use axum_mount_controller::testing;
#[cfg(feature = "negotiate")]
pub use axum_mount_controller::{Accept, Format};
pub use axum_mount_controller::{
    BaseController, Caught, Configure, Contribute, Current, Environment, Filter, FilterOutcome,
    Helper, Inherit, Loaded, Menu, MenuEntry, MenuItem, Setting, UnknownEnvironment, Vary,
    translation,
};
#[cfg(feature = "flash")]
pub use axum_mount_controller::{Flash, FlashMessage};
#[cfg(feature = "anyhow")]
pub use axum_mount_core::AnyhowError;
pub use axum_mount_core::{
    App, BuildError, Captures, Error, ErrorHandler, Extension, Link, Navigation, NextService,
    Nonce, Note, Path, Place, Problem, RequiredVersion, Resolved, Resources, Route, RouteInfo,
    RouteKind, RouteTable, RouterExt, SavedMount, Scope, ScopeInfo, Severity, Step, Target,
    UrlError, UrlErrorKind, Urls, Version, VersionedBy, Versioning, check_every_app, with_state,
};
#[cfg(feature = "tasks")]
pub use axum_mount_core::{Shutdown, TaskError, Tasks};
#[cfg(feature = "development")]
pub use axum_mount_development::{Inspector, LiveReload};
#[cfg(feature = "i18n")]
#[doc(inline)]
pub use axum_mount_i18n as i18n;
#[cfg(any(feature = "assets", feature = "i18n"))]
#[doc(hidden)]
pub use axum_mount_macros::embed_folder as __embed_folder;
#[cfg(feature = "views")]
pub use axum_mount_macros::{Layout, Page, Partial, views};
#[cfg(feature = "openapi")]
#[doc(inline)]
pub use axum_mount_openapi as openapi;
#[cfg(feature = "assets")]
pub use axum_mount_partials::Assets;
#[cfg(feature = "fast-escape")]
pub use axum_mount_partials::FastHtml;
#[cfg(feature = "views")]
#[doc(hidden)]
pub use axum_mount_partials::internal as __private;
/// The Askama that compiles the templates, for writing filters and naming its types.
#[cfg(feature = "views")]
pub use axum_mount_partials::internal::askama;
#[cfg(feature = "views")]
pub use axum_mount_partials::{
    CollectionOptions, ConfigureViews, Content, Fragment, Iteration, Layout, OwnedRenderer, Page,
    Partial, Renderer, Updates, View, WithLocals, unchecked_templates,
};
#[cfg(feature = "relocate")]
pub use axum_mount_relocate::{Relocate, Relocation};
#[cfg(feature = "csrf")]
pub use tower_http::csrf::CsrfLayer;

/// The traits, and the types that most files need.
pub mod prelude {
    // axum-extra has a trait of this name, whose import would hide ours.
    #[cfg(feature = "relocate")]
    #[doc(no_inline)]
    pub use crate::Relocate as _;
    #[doc(no_inline)]
    pub use crate::RouterExt as _;
    #[cfg(feature = "assets")]
    #[doc(no_inline)]
    pub use crate::embed_assets;
    #[doc(no_inline)]
    pub use crate::{
        App, BaseController, Caught, Configure, Current, Error, Extension, Helper, Inherit, Loaded,
        Path, Setting, Target, Urls,
    };
    #[cfg(feature = "views")]
    #[doc(no_inline)]
    pub use crate::{ConfigureViews, Fragment, Layout, Page, Partial};
}

/// Compiles a folder, named from the crate's root, into the binary as [`Assets`].
///
/// Use it as `app.assets("/assets", embed_assets!("assets"))`. Cargo rebuilds when one of the files
/// changes, but notices a new file only if a `build.rs` prints `cargo::rerun-if-changed=assets`.
///
/// A symbolic link that leads out of the folder is left out, and `build` warns of it.
/// `embed_assets!("assets", insecure_follow_links)` compiles in whatever such links lead to.
#[cfg(feature = "assets")]
#[macro_export]
macro_rules! embed_assets {
    ($folder:tt $(, $option:ident)? $(,)?) => {
        $crate::__private::embedded(
            ::core::env!("CARGO_PKG_NAME"),
            $crate::__embed_folder!($folder $($option)?),
        )
    };
}

/// Compiles a folder of `<language>/*.ftl` files, named from the crate's root, into the binary as
/// [`Locales`](i18n::Locales).
///
/// Use it as `app.translations(embed_locales!("locales"))`. Cargo rebuilds when one of the files
/// changes, but notices a new file only if a `build.rs` prints `cargo::rerun-if-changed=locales`.
#[cfg(feature = "i18n")]
#[macro_export]
macro_rules! embed_locales {
    ($folder:tt) => {{
        let (files, _): (&[(&str, u64, bool, &[u8])], &[&str]) = $crate::__embed_folder!($folder);
        $crate::i18n::Locales::new(
            files.iter().map(|(name, _, _, text)| (::std::format!("{}/{name}", $folder), *text)),
        )
    }};
}
