//! The game and the checks that the tests use, for the fuzzers.

#[path = "../../tests/game/files/harbour.rs"]
pub mod harbour;
#[path = "../../tests/game/files/readers.rs"]
pub mod readers;
