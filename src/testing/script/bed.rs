//! Scripts, recordings and save slots in a test.

use std::path::Path;
use std::rc::Rc;

use super::Playback;
use super::steps::Script;
use crate::document::{decode, parse};
use crate::engine::Frame;
use crate::platform::{MemoryStorage, read_file};
use crate::state::State;
use crate::testing::bed::{TestBed, or_panic};
use crate::testing::builder::TestBedBuilder;

impl<S: State> TestBedBuilder<S> {
    /// Starts with this save in a slot of [`Saves`](crate::Saves), such as one from an old release.
    #[track_caller]
    pub fn slot(mut self, name: &str, save: impl AsRef<[u8]>) -> Self {
        let storage = &mut self.engine.config.saves.storage;
        let storage = storage.get_or_insert_with(|| Rc::new(MemoryStorage::default()));
        or_panic(storage.write(name, save.as_ref()));
        self
    }

    /// Starts the bed, and plays a recording or a script to its end, as `--play` does.
    ///
    /// A recording brings its seed and its saved data, and its first scene unless one was given. The
    /// path is an ordinary one: cargo runs tests in the package's folder.
    ///
    /// # Panics
    /// If the file has a mistake, the game fails, or an expectation does.
    #[track_caller]
    pub fn replay(mut self, path: impl AsRef<Path>) -> TestBed<S> {
        let (path, config) = (path.as_ref(), &mut self.engine.config);
        let bytes = or_panic(read_file(path, config.limits.file_bytes));
        let mut playback = or_panic(Playback::read(&path.to_string_lossy(), &bytes));
        playback.set_up(config);
        self.scene = self.scene.or(playback.scene().map(str::to_owned));
        let mut bed = self.start();
        bed.play_back(playback);
        bed
    }
}

impl<S: State> TestBed<S> {
    /// Runs the text of a play script. For a file, see [`replay`](TestBedBuilder::replay).
    ///
    /// ```
    /// use zenquad::prelude::*;
    ///
    /// let mut bed = TestBed::new().start();
    /// bed.play(r#"[Press("Space"), Wait(2.0), Expect("engine.paused", false)]"#);
    /// ```
    ///
    /// # Panics
    /// If the script has a mistake, the game fails, or an expectation does.
    #[track_caller]
    pub fn play(&mut self, script: &str) {
        let source = or_panic(decode("script", script.as_bytes()));
        let script = or_panic(Script::read(&or_panic(parse(&source))));
        self.play_back(Playback::Script(script));
    }

    #[track_caller]
    fn play_back(&mut self, mut playback: Playback) {
        while !self.game.world.has_failed() && or_panic(playback.settle(&self.game)) {
            // A resize that is waiting for the next frame must be in place before a click is aimed.
            self.game.viewport = self.viewport;
            let frame = or_panic(playback.next(&self.game));
            self.viewport = frame.viewport;
            self.events.extend(frame.events);
            self.game.frame(&Frame {
                events: &self.events,
                ..frame
            });
            self.events.clear();
        }
        self.game.world.tasks.threads.arrival.take();
        if self.game.is_over() {
            or_panic(self.game.stop());
        }
    }
}
