//! Between typed values and RON text.

mod capture;
mod compare;
mod strict;
mod text;
mod token;
mod value;

pub(super) use capture::{capture, too_deep};
pub use text::Text;
pub use value::Value;

/// How many brackets deep a value may go, which bounds every recursion over one.
pub(super) const MAX_DEPTH: usize = 128;
