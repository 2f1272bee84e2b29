//! What the inspector reads from a running game.

mod contexts;
mod nodes;
mod probe;

pub(crate) use probe::{Probe, Tally};
