//! One render: its state, its slots, and its partials.

pub(crate) mod blocks;
pub(crate) mod collection;
pub(crate) mod content;
mod failure;
#[cfg(not(feature = "assets"))]
mod no_assets;
pub(crate) mod partial;
pub(crate) mod replace;
pub(crate) mod slots;
pub(crate) mod view;

#[cfg(not(feature = "assets"))]
use self::no_assets::Rendered;
pub use self::{collection::Iteration, content::Content, partial::Partial, view::View};
#[cfg(feature = "assets")]
use crate::assets::Rendered;
