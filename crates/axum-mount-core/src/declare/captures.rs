//! Saying which captures Axum's own `Path` is shown.

use super::{
    item::Item,
    values::{Precedence, Rule},
};
use crate::base::ViewpointId;

/// The value of a scope in which `hide_prefix_captures` is in force, with the place of that call.
pub(crate) struct HidePrefixCaptures(pub(crate) ViewpointId);

/// The declaration that `hide_prefix_captures` makes.
pub fn hide_prefix_captures() -> Item {
    Item::Rule(Rule::new(Precedence::Set, |resolver, _| {
        Ok(HidePrefixCaptures(resolver.viewpoint()))
    }))
}
