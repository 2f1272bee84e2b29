//! The node tree and its transforms.

#[cfg(test)]
mod tests;
mod transform;
mod tree;
mod walk;
mod world;

pub use transform::{Keep, Transform};
pub(crate) use tree::{Graph, NodeId};
