#[doc(hidden)]
pub mod private {}
