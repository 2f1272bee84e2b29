//! Game time, real time and timers.

mod clock;
mod timers;

pub use clock::Time;
pub(crate) use clock::{Clock, Ticks, TimeBase};
pub(crate) use timers::Timers;
