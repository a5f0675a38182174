//! Answering a request. It comes in by a `door`, where `choose` picks its plan. The `pipeline` runs
//! the plan's steps and its `endpoint`, and `settle` makes each response final.

mod arrive;
mod axum_path;
mod choose;
mod door;
mod endpoint;
mod explain;
mod head;
mod layer;
mod mounted;
mod panic;
mod pipeline;
mod replacing;
mod run;
mod settle;
mod vary;

pub(crate) use self::{
    arrive::Via,
    door::{Door, Instances},
};
pub use self::{
    layer::{NextService, erase_layer},
    settle::{PageFinisher, RestylePlainErrors, UnfinishedPage},
    vary::add_vary,
};
