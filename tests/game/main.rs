//! What players see and do: drawing, widgets, input, sound, saves, replays and flags.

mod runs;
mod view;
mod world;
