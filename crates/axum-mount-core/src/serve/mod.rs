//! Answering a request: choosing its plan, running its steps, and settling its response.

mod context;
mod dispatch;
mod layer;
mod opaque;
mod panic;
mod pipeline;
mod rebind;
mod run;
mod settle;
mod strip;
mod vary;

pub use context::{Context, State, state_as};
pub(crate) use dispatch::Dispatch;
pub use dispatch::MethodOverride;
pub use layer::{NextService, erase_layer};
pub(crate) use opaque::{MountedOpaque, Opaque, StatefulRouters, call_method_router};
pub(crate) use panic::panic_message;
pub(crate) use rebind::Rebound;
pub use settle::{Dresser, RestylePlainErrors};
pub use vary::add_vary;
