//! Contexts, scenes, nodes and time.

mod nodes;
mod order;
mod scenes;
mod time;
