//! Pages, partials, layouts, slots and assets for `axum-mount`, compiled by Askama. Depend on
//! `axum-mount`, which re-exports all of it.
//!
//! Each folder uses only those above it in this list:
//!
//! | Folder | Holds |
//! |---|---|
//! | `base` | the shared vocabulary |
//! | `assets` | static files: storing, serving and linking them |
//! | `facts` | what the derives record about each template |
//! | `render` | one render: `View`, slots and partials |
//! | `helpers`, `forms` | the other methods of `View` |
//! | `respond` | pages, layouts, fragments and the `Renderer` |
//! | `checks` | checking the facts against an application |
//! | `configure` | what a scope declares |

#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(feature = "assets")]
mod assets;
mod base;
mod checks;
mod configure;
#[cfg(feature = "fast-escape")]
mod escape;
#[doc(hidden)]
pub mod facts;
#[cfg(feature = "forms")]
mod forms;
mod helpers;
mod render;
mod respond;

#[cfg(feature = "assets")]
pub use assets::Assets;
pub use checks::unchecked_templates;
pub use configure::ConfigureViews;
#[cfg(feature = "fast-escape")]
pub use escape::FastHtml;
#[cfg(feature = "forms")]
pub use forms::{Attributes, FieldRow};
pub use render::{
    Content, Iteration, Partial, View, collection::CollectionOptions, partial::WithLocals,
};
pub use respond::{
    Layout, Page, Renderer, page::Fragment, renderer::OwnedRenderer, updates::Updates,
};

/// Items for the code that the derives generate. They are not public API, and may change in any release.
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
        base::TemplateFile,
        facts,
        render::partial::Block,
        render::replace::{AsPage, Replaceable, Replacement, replacement},
        render::view::render,
        respond::page::SizeHint,
        respond::pending::respond,
    };

    /// The traits whose methods templates call.
    pub mod methods {
        pub use axum_mount_core::Target as _;

        #[cfg(feature = "forms")]
        pub use crate::Attributes as _;
        pub use crate::CollectionOptions as _;
    }

    /// The Askama filters that templates call as `view::..`.
    pub mod blocks {
        pub use crate::render::blocks::{
            content_for, content_for_once, part, replace_content, wrap,
        };
    }
}
