//! The format of a recording, and playing one.
//!
//! It is one RON value, written a line at a time: a heading, a line for each frame, and the closing
//! brackets. So a file that a crash has cut off needs only its last line replaced.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use glam::Vec2;
use serde::{Deserialize, Serialize};

use super::answers::{Answer, Repeating};
use crate::diagnostic::{Diagnostic, Diagnostics, Source};
use crate::document::{Value, parse};
use crate::engine::{self, Arrival, Config, Game, Ticks};
use crate::platform::{InputEvent, MemoryStorage, Viewport};

pub(super) const NAME: &str = "Recording";
pub(super) const VERSION: u32 = 1;
pub(super) const ENDING: &str = "])";

#[derive(Serialize, Deserialize)]
pub(crate) struct Recording {
    pub(super) version: u32,
    pub(super) seed: u64,
    #[serde(default)]
    pub(super) scene: Option<String>,
    /// The text of the save that `--load` gave.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) load: Option<String>,
    /// Those given before the first frame.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) saves: Vec<Answer>,
    /// The last field, as the writer adds to it.
    pub(super) frames: Vec<Frame>,
    #[serde(skip)]
    pub(super) played: usize,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Frame {
    /// Left out if it is a sixtieth of a second, which is no whole number of them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub nanos: Option<u64>,
    /// Only where it changes, and so too `dpi`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub window: Option<Vec2>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dpi: Option<f32>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub input: Vec<InputEvent>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub arrived: Vec<u64>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub saves: Vec<Answer>,
}

impl Recording {
    /// Reads the whole frames of a file that does not parse, if that is for lack of its end.
    pub(super) fn mend(source: &Source) -> Option<Arc<Source>> {
        let text = &source.text;
        if !text.starts_with(NAME) || text.trim_end().lines().next_back() == Some(ENDING) {
            return None;
        }
        let whole_lines = &text[..=text.rfind('\n')?];
        Some(Source::new(&source.path, format!("{whole_lines}{ENDING}")))
    }

    pub(super) fn read_cut_off(mended: &Arc<Source>) -> Result<Self, Diagnostics> {
        let recording = Self::read(&parse(mended)?)?;
        let (path, frames) = (&mended.path, recording.frames.len());
        log::warn!("`{path}` is cut off; playing the {frames} frames that are whole");
        Ok(recording)
    }

    pub(super) fn read(file: &Value) -> Result<Self, Diagnostics> {
        let mut faults = Diagnostics::default();
        let fields = file.as_item().map(|item| item.fields(&mut faults));
        let fields = fields.unwrap_or_default();
        let field = |name| fields.iter().find(|field| field.name == name);
        faults.into_result()?;
        // A newer version may have fields that this one does not know, so its number comes first.
        if let Some(version) = field("version")
            && version.value.read::<u32>(&mut Vec::new())? != VERSION
        {
            let fault = Diagnostic::new("this recording is in a version that the game cannot play");
            let label = format!("this game plays version {VERSION}");
            return Err(fault.at(version.value.place()).label(label).into());
        }
        let recording: Self = file.read(&mut Vec::new())?;
        if let Some(index) = recording.frames.iter().position(|frame| !frame.is_sound()) {
            let place =
                field("frames").and_then(|all| Some(all.value.each_item()?.nth(index)?.place()));
            let fault = Diagnostic::new("this frame has a size or a position that cannot be");
            return Err(fault.at(place).into());
        }
        Ok(recording)
    }

    /// Gives a game the seed and the saved data that the recorded one had.
    pub(super) fn set_up(&mut self, config: &mut Config) {
        if let Some(other) = config
            .seed
            .replace(self.seed)
            .filter(|&seed| seed != self.seed)
        {
            log::warn!("the recording's seed, {}, replaces {other}", self.seed);
        }
        let load = self.load.take();
        config.saves.initial = load.map(|text| Source::new("the recording's save", text));
        let later = (self.frames.iter_mut()).flat_map(|frame| frame.saves.drain(..));
        config.saves.storage = Some(Rc::new(Repeating {
            answers: RefCell::new(self.saves.drain(..).chain(later).collect()),
            memory: MemoryStorage::default(),
        }));
    }

    pub(super) fn has_more(&self) -> bool {
        self.played < self.frames.len()
    }

    pub(super) fn next(&mut self, game: &Game) -> engine::Frame<'_> {
        let frame = &mut self.frames[self.played];
        self.played += 1;
        let arrival = Arrival::Recorded(std::mem::take(&mut frame.arrived));
        game.world.tasks.threads.arrival.replace(arrival);
        engine::Frame {
            passed: (frame.nanos).map_or(Ticks::FRAME, |nanos| Duration::from_nanos(nanos).into()),
            viewport: Viewport {
                window: frame.window.unwrap_or(game.viewport.window),
                dpi: frame.dpi.unwrap_or(game.viewport.dpi),
                ..game.viewport
            },
            events: &frame.input,
        }
    }
}

impl Frame {
    fn is_sound(&self) -> bool {
        let is_finite = |event: &InputEvent| match *event {
            InputEvent::PointerMoved(point)
            | InputEvent::PointerDown(_, point)
            | InputEvent::PointerUp(_, point)
            | InputEvent::Wheel(point)
            | InputEvent::Touch {
                position: point, ..
            } => point.is_finite(),
            InputEvent::GamepadMoved(.., value) => value.is_finite(),
            _ => true,
        };
        let is_side = |side: &f32| (0.0..=1e6).contains(side);
        (self.window).is_none_or(|size| size.to_array().iter().all(is_side))
            && self.dpi.is_none_or(|dpi| (0.01..=100.0).contains(&dpi))
            && self.input.iter().all(is_finite)
    }
}
