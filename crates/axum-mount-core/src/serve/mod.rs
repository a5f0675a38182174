//! Answering a request. The request enters through a `door`, and `choose` picks its plan.
//! `pipeline` runs the plan's filters and layers and then its `endpoint`. `settle` applies layouts
//! and error handlers to each response.

mod arrive;
mod axum_path;
mod candidates;
mod choose;
mod door;
mod door_match;
mod endpoint;
mod explain;
mod files;
mod head;
mod mounted;
mod next;
mod page;
mod panic;
mod pipeline;
mod policy;
mod replacing;
mod rescue;
mod rewritten;
mod run;
mod settle;
mod slashes;
mod step;
mod vary;

pub(crate) use self::{
    door::{Door, Instances},
    door_match::{DoorMatch, Matched},
};
pub use self::{
    next::NextService,
    page::{PageFinisher, UnfinishedPage},
    vary::add_vary,
};
