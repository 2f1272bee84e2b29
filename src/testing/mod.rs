//! `TestBed` and play scripts, on the same loop as the game.

mod actions;
mod bed;
mod builder;
mod controls;
mod recorder;
#[cfg(feature = "dev")]
mod reload;
mod screen;
pub(crate) mod script;
mod sound;

pub use actions::FakeActions;
pub use bed::TestBed;
pub use builder::TestBedBuilder;
pub use recorder::Recorder;
