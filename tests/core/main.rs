//! The container and the state, which need no engine.

mod compile_errors;
mod container;
mod state;
