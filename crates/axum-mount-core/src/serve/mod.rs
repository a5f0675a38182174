//! Answering a request. It comes in by a `door`, where `choose` picks its plan. The `pipeline` runs
//! the plan's steps and its `endpoint`, and `settle` makes each response final.

mod arrive;
mod axum_path;
mod candidates;
mod choose;
mod door;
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
mod via;

pub(crate) use self::{
    door::{Door, Instances},
    via::{Matched, Via},
};
pub use self::{
    next::NextService,
    page::{PageFinisher, UnfinishedPage},
    vary::add_vary,
};
