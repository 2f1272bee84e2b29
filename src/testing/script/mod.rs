//! Input from a file: play scripts and recordings.

mod answers;
mod bed;
mod recording;
mod steps;
mod tape;

use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::document::{decode, parse};
use crate::engine::{Config, Frame, Game};
use recording::Recording;
use steps::Script;
pub(crate) use tape::{BlankTape, Tape};

/// Gives a game its frames.
pub(crate) enum Playback {
    Script(Script),
    Recording(Recording),
}

impl Playback {
    pub fn read(path: &str, bytes: &[u8]) -> Result<Self, Diagnostics> {
        let bytes = match str::from_utf8(bytes) {
            // A crash can cut a character in half.
            Err(error)
                if error.error_len().is_none() && bytes.starts_with(recording::NAME.as_bytes()) =>
            {
                &bytes[..error.valid_up_to()]
            }
            _ => bytes,
        };
        let source = decode(path, bytes)?;
        match parse(&source) {
            Ok(file) if file.head() == Some(recording::NAME) => {
                Recording::read(&file).map(Self::Recording)
            }
            Ok(file) => Script::read(&file).map(Self::Script),
            Err(fault) => {
                let mended = Recording::mend(&source).ok_or(fault)?;
                Recording::read_cut_off(&mended).map(Self::Recording)
            }
        }
    }

    /// The scene that a recording began in.
    pub fn scene(&self) -> Option<&str> {
        match self {
            Self::Script(_) => None,
            Self::Recording(recording) => recording.scene.as_deref(),
        }
    }

    /// Call it once, before the game is compiled.
    pub fn set_up(&mut self, config: &mut Config) {
        if let Self::Recording(recording) = self {
            recording.set_up(config);
        }
    }

    /// Checks the expectations that are due, and tells whether a frame comes after them.
    pub fn settle(&mut self, game: &Game) -> Result<bool, Diagnostic> {
        match self {
            Self::Script(script) => script.settle(game),
            Self::Recording(recording) => Ok(recording.has_more() && !game.is_over()),
        }
    }

    /// The frame that [`settle`](Self::settle) promised.
    pub fn next(&mut self, game: &Game) -> Result<Frame<'_>, Diagnostic> {
        match self {
            Self::Script(script) => script.next(game),
            Self::Recording(recording) => Ok(recording.next(game)),
        }
    }
}
