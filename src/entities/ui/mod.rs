//! Widgets, layouts, plain shapes and the camera.

mod anchor;
mod button;
mod camera;
mod check_box;
mod image;
mod layers;
mod look;
mod panel;
mod progress_bar;
mod shapes;
mod slider;
mod stack;
mod text;
mod text_field;

pub use anchor::{Anchor, AnchorPoint};
pub use button::{Button, ButtonState};
pub use camera::{Camera, CameraShake};
pub use check_box::CheckBox;
pub use image::Image;
pub use layers::{Background, ScreenLayer};
pub use panel::Panel;
pub use progress_bar::ProgressBar;
pub use shapes::{Circle, Rectangle};
pub use slider::Slider;
pub use stack::{Align, Column, Row};
pub use text::Text;
pub use text_field::TextField;
