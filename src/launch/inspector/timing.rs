//! The time that each phase of a frame takes.

use crate::window::{List, Row, Tone, Ui};

/// Figures stand for this many seconds, so that they can be read.
const PERIOD: f64 = 0.5;

#[derive(Default)]
pub(super) struct Timing {
    shown: Vec<Phase>,
    frames_per_second: Option<f64>,
    gathering: Vec<Phase>,
    frames: u32,
    since: Option<f64>,
}

#[derive(Clone, Copy)]
struct Phase {
    name: &'static str,
    total: f64,
    worst: f64,
    runs: u32,
}

impl Phase {
    fn mean(&self) -> f64 {
        self.total / f64::from(self.runs)
    }
}

impl Timing {
    /// Takes one frame's laps. `now` is in seconds.
    pub fn add(&mut self, laps: Vec<(&'static str, f64)>, now: f64) {
        for (name, took) in laps {
            let phase = entry(&mut self.gathering, name);
            (phase.total, phase.worst) = (phase.total + took, phase.worst.max(took));
            phase.runs += 1;
        }
        let passed = now - *self.since.get_or_insert(now);
        if passed >= PERIOD {
            // While paused, the game's phases keep the figures of the last frames that ran.
            for phase in self.gathering.drain(..) {
                *entry(&mut self.shown, phase.name) = phase;
            }
            self.frames_per_second = Some(f64::from(self.frames) / passed);
            (self.frames, self.since) = (0, Some(now));
        }
        self.frames += 1;
    }

    pub fn rate(&self) -> String {
        (self.frames_per_second).map_or("… fps".into(), |rate| format!("{rate:.0} fps"))
    }

    pub fn show(&self, ui: &mut dyn Ui) {
        let all: f64 = self.shown.iter().map(Phase::mean).sum();
        let list = List {
            share: 0.64,
            ..List::new(
                "Milliseconds a frame: mean (worst)",
                self.shown.len(),
                "Measuring…",
            )
        };
        ui.list(list, &|index| {
            let phase = self.shown[index];
            let figures = format!("{:.2} ({:.2})", 1e3 * phase.mean(), 1e3 * phase.worst);
            Row {
                bar: (phase.mean() / all.max(f64::EPSILON)) as f32,
                ..Row::new(0, phase.name, Tone::Plain).value(figures, Tone::Value)
            }
        });
    }
}

fn entry<'a>(phases: &'a mut Vec<Phase>, name: &'static str) -> &'a mut Phase {
    let index = phases.iter().position(|phase| phase.name == name);
    let index = index.unwrap_or_else(|| {
        phases.push(Phase {
            name,
            total: 0.0,
            worst: 0.0,
            runs: 0,
        });
        phases.len() - 1
    });
    &mut phases[index]
}
