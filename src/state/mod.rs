//! Properties, events, the queue, paths and saves.

mod channel;
mod computed;
mod event;
mod observed;
mod property;
pub(crate) mod queue;
mod subscription;
mod transaction;
mod tree;

pub use computed::Computed;
pub use event::{Changes, Event};
pub use property::{Change, Property};
pub(crate) use subscription::Sealed;
pub use subscription::{Listen, Subscription, Watch};
pub use transaction::transaction;
pub use tree::{State, StateTree};

#[doc(hidden)]
pub mod private {}
