//! Traits and data for the outside world: input, the draw list, sound and files.

mod files;

pub use files::*;
