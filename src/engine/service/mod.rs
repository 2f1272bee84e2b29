//! Services with hooks.

mod hooks;
mod link;
mod running;
mod schedule;

pub use hooks::Service;
pub use link::{HasHooks, HasNoHooks, OfService, Probe};
pub(crate) use running::Running;
pub(crate) use schedule::Schedule;
