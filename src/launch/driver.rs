//! One run of a game, from its first frame to its teardown. It knows nothing of the command line,
//! of threads or of the wall clock: whoever has a frame to give calls it.

use std::fs::File;
use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Duration;

use super::{output, paths};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::engine::{Arrival, Blueprints, Config, Frame, Game, Ticks};
use crate::platform::{DiskStorage, read_file, write_atomically};
use crate::testing::script::{BlankTape, Playback, Tape};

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
    pub watch: Option<bool>,
}

#[cfg(feature = "dev")]
impl RunOptions {
    /// A recording holds no edits, so it could not be played back.
    fn watches(&self) -> bool {
        let is_on_tape = self.play.is_some() || self.record.is_some();
        if is_on_tape && self.watch == Some(true) {
            log::warn!("`--watch` is off while recording or playing back");
        }
        !is_on_tape
            && self
                .watch
                .unwrap_or(cfg!(debug_assertions) && !self.headless)
    }
}

/// A run that has passed the check and read its files, but has run none of the game's hooks.
pub(super) struct Prepared {
    blueprints: Blueprints,
    playback: Option<Playback>,
    tape: Option<BlankTape>,
    #[cfg(feature = "dev")]
    watch: Option<super::reload::Watch>,
    options: RunOptions,
}

impl Prepared {
    /// `scene` is the game's own first scene, and `chosen` one that the player asks for instead.
    pub fn new(
        mut config: Config,
        scene: &str,
        chosen: Option<&Path>,
        options: RunOptions,
    ) -> Result<Self, Diagnostics> {
        let outputs = [&options.record, &options.save, &options.screenshot];
        (outputs.into_iter().flatten()).try_for_each(|path| paths::check_output(path))?;
        let mut playback = None;
        if let Some(path) = &options.play {
            let bytes = read_file(path, config.limits.file_bytes)?;
            let read = Playback::read(&path.to_string_lossy(), &bytes)?;
            playback.insert(read).set_up(&mut config);
        }
        if let Some(path) = &options.load {
            config.saves.initial = Some(paths::read_text(&config, path)?);
        }
        let has_player = !options.headless && playback.is_none();
        if has_player {
            suit_a_player(&mut config);
        }
        let recorded = playback.as_ref().and_then(Playback::scene).map(Path::new);
        let (host, first) = paths::first_scene(&config, scene, chosen.or(recorded))?;
        let tape = (options.record.is_some()).then(|| BlankTape::new(&mut config, &first));
        #[cfg(feature = "dev")]
        let watch = options
            .watches()
            .then(|| super::reload::Watch::new(&mut config, &host));
        let blueprints = Blueprints::compile(&config, host, Some(&first), |_| ())?;
        if has_player {
            let threads = &blueprints.built_in.world.tasks.threads;
            threads.arrival.replace(Arrival::WhenReady);
        }
        Ok(Self {
            blueprints,
            playback,
            tape,
            #[cfg(feature = "dev")]
            watch,
            options,
        })
    }

    pub fn start(self) -> Driver {
        let mut driver = Driver {
            game: Game::start(self.blueprints),
            playback: self.playback,
            tape: None,
            #[cfg(feature = "dev")]
            watch: self.watch,
            options: self.options,
            frames: 0,
            faults: Diagnostics::default(),
        };
        if let Some((tape, path)) = self.tape.zip(driver.options.record.as_ref()) {
            match File::create(path) {
                Ok(file) => driver.tape = Some(tape.begin(Box::new(file))),
                Err(error) => driver.faults.push(unwritable(path, &error)),
            }
        }
        driver
    }
}

/// Only a game that someone plays has a new seed and the player's own saves.
fn suit_a_player(config: &mut Config) {
    #[cfg(feature = "window")]
    if crate::window::page::IS_BROWSER {
        return super::browser::suit_a_player(config);
    }
    let fresh_seed = || RandomState::new().hash_one(());
    config.seed.get_or_insert_with(fresh_seed);
    // Games with no title must not share a folder.
    let program = std::env::current_exe().ok();
    let program = program.as_deref().and_then(Path::file_stem);
    let name = match program.filter(|_| config.title == "zenquad") {
        Some(program) => program.to_string_lossy(),
        None => config.title.as_str().into(),
    };
    let slots = DiskStorage::new(config.saves.folder.clone(), &name, config.limits.file_bytes);
    config.saves.storage.get_or_insert(Rc::new(slots));
}

fn unwritable(path: &Path, error: &std::io::Error) -> Diagnostic {
    Diagnostic::new(format!("cannot write `{}`", path.display())).note(error.to_string())
}

pub(super) struct Driver {
    pub game: Game,
    playback: Option<Playback>,
    tape: Option<Tape>,
    #[cfg(feature = "dev")]
    watch: Option<super::reload::Watch>,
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
            self.watch(frame.passed);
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
        let played = match played.transpose() {
            Ok(played) => played,
            Err(fault) => return self.faults.push(fault),
        };
        let frame = played.as_ref().unwrap_or(live);
        match &mut self.tape {
            Some(tape) => tape.run(&mut self.game, frame),
            None => self.game.frame(frame),
        }
        self.frames += 1;
    }

    /// Reloads, if files are being watched and one has changed. Call it between frames.
    #[cfg_attr(not(feature = "dev"), expect(unused_variables))]
    pub fn watch(&mut self, passed: Ticks) {
        #[cfg(feature = "dev")]
        if let Some(watch) = &mut self.watch {
            watch.poll(&mut self.game, passed);
        }
    }

    /// The game's picture, under the faults of a broken edit.
    #[cfg(feature = "window")]
    pub fn draw(&self) -> std::cell::Ref<'_, crate::platform::DrawList> {
        #[cfg(feature = "dev")]
        if let Some(watch) = &self.watch {
            return self
                .game
                .draw_under(|list| watch.draw(list, &self.game.viewport));
        }
        self.game.draw()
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
            let save = self.game.built_in.tree.to_save();
            self.report(save.and_then(|save| write_atomically(path, save.as_bytes())));
        }
        if let Some((tape, path)) = self.tape.take().zip(self.options.record.take()) {
            self.report(tape.finish().map_err(|error| unwritable(&path, &error)));
        }
        self.faults.into_result()
    }
}
