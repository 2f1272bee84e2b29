//! The container and the state, which need no engine.

mod container;
mod state;
