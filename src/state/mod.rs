//! Properties, events, the queue, paths and saves.

// What only the engine calls goes unused without it.
#![cfg_attr(not(feature = "engine"), allow(dead_code))]

mod bubble;
mod channel;
mod collection;
mod computed;
mod event;
mod format;
mod leaves;
mod node;
mod observed;
mod part;
#[doc(hidden)]
pub mod private;
mod property;
pub(crate) mod queue;
mod subscription;
mod transaction;
mod tree;

pub use bubble::StatePath;
pub use collection::{Edit, List, Map};
pub use computed::Computed;
pub use event::{Changes, Event};
pub use part::{State, StatePart};
pub use property::{Change, Property};
pub(crate) use subscription::Sealed;
pub use subscription::{Listen, Subscription, Watch};
pub use transaction::transaction;
#[cfg(feature = "engine")]
pub(crate) use transaction::unless_rolled_back;
#[cfg(all(feature = "dev", feature = "window"))]
pub(crate) use tree::Leaf;
pub use tree::{History, SaveFormat, Snapshot, StateTree};
