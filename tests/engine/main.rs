//! Contexts, entities, factories and the loop.

mod lifecycle;
mod spawning;
mod wiring;
