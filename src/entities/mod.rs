//! The built-in entities, written against the public API alone.

mod ui;
mod world;

pub use ui::*;
pub use world::*;
