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
#[cfg(feature = "forms")]
mod forms;
mod fragments;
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
#[cfg(feature = "forms")]
pub use forms::{Attributes, FieldRow};
pub use fragments::Updates;
pub use layout::Layout;
pub use page::{Fragment, Page};
pub use partial::Partial;
pub use renderer::{OwnedRenderer, Renderer};
pub use view::View;

/// What the derives expand to. It is not public API, and changes in any release.
#[doc(hidden)]
pub mod internal {
    pub use askama;
    pub use axum::response::{IntoResponse, Response};
    #[cfg(feature = "forms")]
    pub use axum_mount_forms::internal as forms;

    #[cfg(feature = "assets")]
    pub use crate::assets::embedded;
    pub use crate::{
        Iteration, Layout, Page, Partial, View,
        checks::facts,
        page::SizeHint,
        partial::Block,
        pending::respond,
        replace::{AsPage, Replaceable, Replacement, replacement},
        source::Source,
        view::render,
    };

    /// The traits whose methods templates call.
    pub mod methods {
        pub use axum_mount_core::Target as _;

        #[cfg(feature = "forms")]
        pub use crate::Attributes as _;
        pub use crate::CollectionOptions as _;
    }

    /// The filters that templates know as `view::..`.
    pub mod blocks {
        pub use crate::blocks::{content_for, content_for_once, replace_content, wrap};
    }
}
