//! Contexts, entities, factories and the loop.

mod lifecycle;
#[rustfmt::skip]
#[path = "../fixtures/v1/program.rs"]
mod released;
mod spawning;
mod trace;
mod wiring;
