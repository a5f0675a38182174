//! Pages, partials, layouts, slots and assets for `axum-mount`, compiled by Askama. Depend on
//! `axum-mount`, which re-exports all of it.

#[cfg(feature = "assets")]
mod assets;
mod blocks;
mod checks;
mod collection;
mod configure;
mod content;
#[cfg(feature = "fast-escape")]
mod escape;
mod failure;
mod helpers;
mod layout;
mod page;
mod partial;
mod pending;
mod renderer;
mod replace;
mod slots;
mod source;
mod view;

#[cfg(feature = "assets")]
pub use assets::Assets;
pub use collection::{CollectionOptions, Iteration};
pub use configure::ConfigureViews;
pub use content::Content;
#[cfg(feature = "fast-escape")]
pub use escape::FastHtml;
pub use layout::Layout;
pub use page::{Fragment, Page};
pub use partial::Partial;
pub use renderer::Renderer;
pub use view::View;

/// What the derives expand to. It is not public API, and changes in any release.
#[doc(hidden)]
pub mod internal {
    pub use askama;
    pub use axum::response::{IntoResponse, Response};
    pub use axum_mount_core::Target;
    #[cfg(feature = "assets")]
    pub use {crate::assets::embedded, rust_embed};

    pub use crate::{
        CollectionOptions, Iteration, Layout, Page, Partial, View,
        checks::facts,
        page::SizeHint,
        partial::Block,
        pending::respond,
        replace::{AsPage, Replaceable, Replacement, replacement},
        source::Source,
        view::render,
    };

    /// The filters that templates know as `view::..`.
    pub mod blocks {
        pub use crate::blocks::{content_for, content_for_once, replace_content, wrap};
    }
}
