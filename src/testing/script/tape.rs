//! Writing a recording.

use std::cell::RefCell;
use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::rc::Rc;
use std::time::Duration;

use ron::extensions::Extensions;

use super::answers::{Answer, Noting};
use super::recording::{ENDING, Frame, NAME, Recording, VERSION};
use crate::engine::{self, Config, Game, Ticks};
use crate::platform::MemoryStorage;

/// A recording that has not begun: it has only heard what the slots said.
pub(crate) struct BlankTape {
    heading: Recording,
    answers: Rc<RefCell<Vec<Answer>>>,
}

impl BlankTape {
    /// Listens to the slots of the game that `config` describes, which must otherwise be complete.
    pub fn new(config: &mut Config, scene: &str) -> Self {
        let answers = Rc::<RefCell<_>>::default();
        let slots = config.saves.storage.take();
        config.saves.storage = Some(Rc::new(Noting {
            slots: slots.unwrap_or_else(|| Rc::new(MemoryStorage::default())),
            answers: answers.clone(),
        }));
        let heading = Recording {
            version: VERSION,
            seed: config.seed.unwrap_or(0),
            scene: Some(scene.to_owned()),
            load: config.saves.initial.as_ref().map(|save| save.text.clone()),
            saves: Vec::new(),
            frames: Vec::new(),
            played: 0,
        };
        Self { heading, answers }
    }

    /// Writes the heading, once the game has started.
    pub fn begin(mut self, out: Box<dyn Write>) -> Tape {
        self.heading.saves = self.answers.take();
        let mut tape = Tape {
            out: Ok(out),
            answers: self.answers,
            ron: ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME),
            line: String::new(),
        };
        tape.write(NAME, &self.heading, |line| {
            line.truncate(line.len() - ENDING.len());
        });
        tape
    }
}

pub(crate) struct Tape {
    /// The first error ends the recording, but not the game.
    out: io::Result<Box<dyn Write>>,
    answers: Rc<RefCell<Vec<Answer>>>,
    ron: ron::Options,
    line: String,
}

impl Tape {
    /// Runs a frame and writes it down, even if it panics: that is the one that a bug report needs.
    pub fn run(&mut self, game: &mut Game, frame: &engine::Frame) {
        let (before, now) = (game.viewport, frame.viewport);
        game.world.tasks.threads.arrived.borrow_mut().clear();
        let ran = catch_unwind(AssertUnwindSafe(|| game.frame(frame)));
        let nanos = Duration::from(frame.passed).as_nanos() as u64;
        let entry = Frame {
            nanos: (frame.passed != Ticks::FRAME).then_some(nanos),
            window: (now.window != before.window).then_some(now.window),
            dpi: (now.dpi != before.dpi).then_some(now.dpi),
            input: frame.events.to_vec(),
            arrived: game.world.tasks.threads.arrived.take(),
            saves: self.answers.take(),
        };
        self.write("Frame", &entry, |line| line.push(','));
        ran.unwrap_or_else(|panic| resume_unwind(panic));
    }

    pub fn finish(self) -> io::Result<()> {
        writeln!(self.out?, "{ENDING}")
    }

    /// Unbuffered, so that a killed game loses no frame but the one that it is in.
    fn write(&mut self, name: &str, value: &impl serde::Serialize, end: impl FnOnce(&mut String)) {
        let Ok(out) = &mut self.out else { return };
        name.clone_into(&mut self.line);
        let text = self.ron.to_writer(&mut self.line, value);
        let written = text.map_err(io::Error::other).and_then(|()| {
            end(&mut self.line);
            self.line.push('\n');
            out.write_all(self.line.as_bytes())
        });
        if let Err(error) = written {
            log::warn!("the recording has stopped: {error}");
            self.out = Err(error);
        }
    }
}
