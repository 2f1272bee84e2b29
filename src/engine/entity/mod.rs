//! Entities: their hooks, their storage by type, and the handles that reach them.

mod described;
mod erased;
mod handle;
mod hooks;
mod page;
mod query;
mod role;
mod stand_in;
mod store;

pub use described::{Build, Described, Interfaces};
pub(crate) use described::{EntityType, Placer};
pub(crate) use erased::EntityRef;
pub use handle::{AccessError, Handle};
pub use hooks::Entity;
pub(crate) use page::{Hook, Stage};
pub use query::Query;
pub use role::OfEntity;
pub(crate) use stand_in::stand_in;
pub(crate) use store::Stores;
