//! Contexts, entities, factories and the loop.

mod lifecycle;
mod spawning;
mod trace;
mod wiring;
