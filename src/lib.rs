//! A 2D game framework with dependency injection, RON scenes and one observable state.

extern crate self as zenquad;

mod container;
mod diagnostic;
#[cfg(feature = "engine")]
mod document;
#[cfg(feature = "engine")]
mod graph;
#[cfg(feature = "engine")]
mod platform;
mod state;
#[cfg(feature = "window")]
mod window;

pub use container::*;
pub use diagnostic::{Diagnostic, Diagnostics};
#[cfg(feature = "engine")]
pub use document::*;
#[cfg(feature = "engine")]
pub use graph::*;
#[cfg(feature = "engine")]
pub use platform::*;
pub use state::*;
#[cfg(feature = "window")]
pub use window::*;
pub use zenquad_macros::{State, data};

#[doc(hidden)]
pub mod __private {
    #[cfg(feature = "engine")]
    pub use crate::document::private as document;
    pub use crate::state::private as state;
    pub use crate::{__engine_only as engine_only, __register_data as register_data};
    pub use inventory;
    pub use serde;
}

/// Keeps derived code that needs the engine out of a build without it.
#[doc(hidden)]
#[macro_export]
#[cfg(feature = "engine")]
macro_rules! __engine_only {
    ($($item:tt)*) => { $($item)* };
}

#[doc(hidden)]
#[macro_export]
#[cfg(not(feature = "engine"))]
macro_rules! __engine_only {
    ($($item:tt)*) => {};
}

#[doc(hidden)]
#[macro_export]
macro_rules! __register_data {
    ($name:ident) => {};
}
