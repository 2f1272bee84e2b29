//! Factories, which make things from typed arguments, and their pools.

mod binding;
mod link;
mod nodes;
mod pool;
mod product;
mod spawn;

pub use binding::FactoryBinding;
pub(crate) use nodes::spawn_instance;
pub(crate) use pool::PoolState;
pub use pool::{Pool, PoolCounts};
pub(crate) use product::link_erased;
pub use product::{Product, link_entity};
pub use spawn::{Factory, SpawnError, Spawning};
