//! Traits and data for the outside world: input, the draw list, sound and files.

mod color;
mod files;
mod input;
mod key;
mod rect;
mod viewport;

pub use color::Color;
pub use files::*;
pub use input::{GamepadAxis, GamepadButton, InputEvent, PointerButton, TouchPhase};
pub use key::Key;
pub(crate) use key::with_key_names;
pub use rect::Rect;
pub(crate) use viewport::Viewport;
