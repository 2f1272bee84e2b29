//! The behaviour of the public API, in one binary to keep builds short.

mod state;
