//! The only code that calls macroquad: the window, its input, and the pixels and sound that it
//! puts out.

mod app;
mod atlas;
mod batch;
mod bitmap;
mod events;
#[cfg(all(feature = "gamepad", not(target_arch = "wasm32")))]
mod gamepads;
mod gpu;
mod hush;
#[cfg(feature = "audio")]
mod mixer;
pub(crate) mod page;
mod painter;
#[cfg(feature = "dev")]
mod panel;
mod screen;
mod shapes;
mod speaker;
#[cfg(test)]
mod tests;
mod triangulate;
#[cfg(feature = "dev")]
mod ui;

pub(crate) use app::{App, Flow, Frame, WindowOptions, run};
#[cfg(feature = "dev")]
pub(crate) use macroquad::miniquad::date::now as seconds;
pub(crate) use speaker::WindowSpeaker;
#[cfg(feature = "dev")]
pub(crate) use ui::{Click, List, Row, Tone, Ui, beside_panel};
