//! Input from a file: play scripts and recordings.

mod steps;

use std::sync::Arc;

use super::bed::{TestBed, or_panic};
use crate::diagnostic::{Diagnostic, Diagnostics, Source};
use crate::document::{decode, parse};
use crate::engine::{Frame, Game};
use crate::state::State;
use steps::Script;

/// Gives a game its frames.
pub(crate) enum Playback {
    Script(Script),
}

impl Playback {
    pub fn read(source: &Arc<Source>) -> Result<Self, Diagnostics> {
        Script::read(&parse(source)?).map(Self::Script)
    }

    /// Checks the expectations that are due, and tells whether a frame comes after them.
    pub fn settle(&mut self, game: &Game) -> Result<bool, Diagnostic> {
        match self {
            Self::Script(script) => script.settle(game),
        }
    }

    /// The frame that [`settle`](Self::settle) promised.
    pub fn next(&mut self, game: &Game) -> Result<Frame<'_>, Diagnostic> {
        match self {
            Self::Script(script) => script.next(game),
        }
    }
}

impl<S: State> TestBed<S> {
    /// Runs a play script, as `--play` does.
    ///
    /// ```
    /// use zenquad::prelude::*;
    ///
    /// let mut bed = TestBed::new().start();
    /// bed.play(r#"[Press("Space"), Wait(2.0), Expect("engine.paused", false)]"#);
    /// ```
    ///
    /// # Panics
    /// If the script has a mistake, or one of its expectations fails.
    #[track_caller]
    pub fn play(&mut self, script: &str) {
        let source = or_panic(decode("script", script.as_bytes()));
        let script = or_panic(Script::read(&or_panic(parse(&source))));
        self.play_back(Playback::Script(script));
    }

    #[track_caller]
    fn play_back(&mut self, mut playback: Playback) {
        self.game.viewport = self.viewport;
        while !self.game.world.has_failed() && or_panic(playback.settle(&self.game)) {
            let frame = or_panic(playback.next(&self.game));
            self.events.extend(frame.events);
            self.game.frame(&Frame {
                events: &self.events,
                ..frame
            });
            self.events.clear();
        }
        self.viewport = self.game.viewport;
        if self.game.is_over() {
            or_panic(self.game.stop());
        }
    }
}
