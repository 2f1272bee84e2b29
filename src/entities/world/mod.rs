//! What a game's world is made of.

mod sound;

pub use sound::{Music, Sound};
