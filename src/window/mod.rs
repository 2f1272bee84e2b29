//! The only code that calls macroquad: the window, its input, and the pixels and sound that it
//! puts out.

mod app;
mod atlas;
mod batch;
mod bitmap;
mod events;
#[cfg(feature = "gamepad")]
mod gamepads;
mod gpu;
mod hush;
#[cfg(feature = "audio")]
mod mixer;
mod painter;
mod screen;
mod shapes;
mod speaker;
#[cfg(test)]
mod tests;
mod triangulate;

pub(crate) use app::{App, Flow, Frame, WindowOptions, run};
pub(crate) use speaker::WindowSpeaker;
