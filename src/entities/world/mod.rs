//! What a game's world is made of.

mod animation;
mod lines;
mod particles;
mod sheet;
mod sound;
mod sprite;
mod tile_map;

pub use animation::Animation;
pub use lines::{Line, Polygon};
pub use particles::Particles;
pub use sound::{Music, Sound};
pub use sprite::Sprite;
pub use tile_map::TileMap;
