//! Widgets, layouts, plain shapes and the camera.

mod button;
mod layers;
mod look;
mod shapes;
mod stack;
mod text;

pub use button::{Button, ButtonState};
pub use layers::{Background, ScreenLayer};
pub use shapes::{Circle, Rectangle};
pub use stack::{Align, Column, Row};
pub use text::Text;
