//! Errors with a place, a cause chain and a hint.

mod names;
mod place;
mod render;
mod report;

pub(crate) use names::{nearest, short_name, shorten};
pub(crate) use place::{Place, Source};
pub use report::{Diagnostic, Diagnostics};
