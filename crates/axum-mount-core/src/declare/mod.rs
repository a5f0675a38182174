//! Recording what an application declares. Nothing is checked or resolved here, which is why the
//! order of declarations does not matter.

mod app;
mod extension;
mod hooks;
pub(crate) mod item;
mod resources;
mod routes;
mod scopes;

pub use app::{App, Declare, adopt};
pub use extension::{Extension, with_state};
pub use resources::Resources;
pub use routes::Route;
