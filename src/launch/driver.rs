//! One run of a game, from its first frame to its teardown. It knows nothing of the command line,
//! of threads or of the wall clock: whoever has a frame to give calls it.

use std::path::PathBuf;
use std::time::Duration;

use super::{output, paths};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::engine::{Blueprints, Config, Frame, Game, Host, Ticks};
use crate::platform::write_atomically;
use crate::testing::script::Playback;

/// Where a run's input comes from, when it ends, and what it leaves behind.
#[derive(Default)]
pub(super) struct RunOptions {
    pub headless: bool,
    pub frames: Option<u64>,
    pub time: Option<Duration>,
    pub play: Option<PathBuf>,
    pub record: Option<PathBuf>,
    pub load: Option<PathBuf>,
    pub save: Option<PathBuf>,
    pub dump: bool,
    pub screenshot: Option<PathBuf>,
}

/// A run that has passed the check and read its files, but has run none of the game's hooks.
pub(super) struct Prepared {
    blueprints: Blueprints,
    playback: Option<Playback>,
    options: RunOptions,
}

impl Prepared {
    pub fn new(
        mut config: Config,
        host: Host,
        first: &str,
        options: RunOptions,
    ) -> Result<Self, Diagnostics> {
        let playback = (options.play.as_deref())
            .map(|path| Playback::read(&paths::read_text(&config, path)?))
            .transpose()?;
        if !options.headless && playback.is_none() {
            config.seed.get_or_insert_with(fresh_seed);
        }
        let blueprints = Blueprints::compile(&config, host, Some(first), |_| ())?;
        if let Some(path) = &options.load {
            let save = paths::read_text(&config, path)?;
            blueprints.built_in.tree.load_source(&save)?;
        }
        Ok(Self {
            blueprints,
            playback,
            options,
        })
    }

    pub fn start(self) -> Driver {
        Driver {
            game: Game::start(self.blueprints),
            playback: self.playback,
            options: self.options,
            frames: 0,
            faults: Diagnostics::default(),
        }
    }
}

fn fresh_seed() -> u64 {
    std::hash::BuildHasher::hash_one(&std::hash::RandomState::new(), ())
}

pub(super) struct Driver {
    pub game: Game,
    playback: Option<Playback>,
    options: RunOptions,
    frames: u64,
    /// The run's own, such as a failed expectation. The game keeps those of its code.
    faults: Diagnostics,
}

impl Driver {
    pub fn run_headless(mut self) -> Result<(), Diagnostics> {
        let frame = Frame {
            passed: Ticks::FRAME,
            viewport: self.game.viewport,
            events: &[],
        };
        while self.goes_on() {
            self.frame(&frame);
        }
        self.finish()
    }

    /// Whether there is another frame to run. A script's expectations that are due are checked first.
    pub fn goes_on(&mut self) -> bool {
        if !self.faults.is_empty() || self.game.world.has_failed() {
            return false;
        }
        let has_input = self.playback.as_mut().is_none_or(|playback| {
            let more = playback.settle(&self.game);
            more.map_err(|fault| self.faults.push(fault)) == Ok(true)
        });
        let time_left = |time| Ticks::from(time).minus(self.game.elapsed);
        has_input
            && !self.game.is_over()
            && (self.options.frames).is_none_or(|frames| self.frames < frames)
            && (self.options.time).is_none_or(|time| time_left(time).frames() > 0)
    }

    /// Runs one frame: `live`, unless a script or a recording is playing.
    pub fn frame(&mut self, live: &Frame) {
        let played = self.playback.as_mut().map(|play| play.next(&self.game));
        match played.transpose() {
            Ok(played) => self.game.frame(played.as_ref().unwrap_or(live)),
            Err(fault) => self.faults.push(fault),
        }
        self.frames += 1;
    }

    /// Makes the run fail if `result` did.
    pub fn report(&mut self, result: Result<(), Diagnostic>) {
        result.unwrap_or_else(|fault| self.faults.push(fault));
    }

    /// Dumps, tears down and saves.
    pub fn finish(mut self) -> Result<(), Diagnostics> {
        if self.options.dump {
            self.report(output::print(&self.game.dump().to_string()));
        }
        let stopped = self.game.stop();
        self.report(stopped);
        // After teardown, so that what `stop` hooks put in the state is in it.
        if let Some(path) = &self.options.save
            && self.faults.is_empty()
        {
            let save = self.game.built_in.tree.to_save()?;
            write_atomically(path, save.as_bytes())?;
        }
        self.faults.into_result()
    }
}
