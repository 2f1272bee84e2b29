//! The rows of the benchmark, each with its target.

use crate::{
    containers, drawing, events, loading, scaling, spawning, threads::Threads, transforms, updates,
};
use measure::Timing;

/// Whom a row's target is measured against: the fastest of those whose names pass.
type Baseline = (&'static str, fn(&str) -> bool);

const HAND: Baseline = ("by hand", |name| name == "by hand");
const CONTAINER: Baseline = ("the best container", |name| {
    !["by hand", "zenquad"].contains(&name)
});
const BEVY: Baseline = ("Bevy", |name| name.starts_with("Bevy"));
const HECS: Baseline = ("hecs", |name| name == "hecs");
const RON: Baseline = ("ron", |name| name == "ron");
const MACROQUAD: Baseline = ("macroquad", |name| name == "macroquad");
const TENTH: Baseline = ("a tenth as many", |name| name == "a tenth");

pub struct Row {
    pub work: &'static str,
    /// Our time may be at most this many times the baseline's.
    pub target: f64,
    pub baseline: Baseline,
    pub time: fn(&mut Threads) -> Vec<Timing>,
}

impl Row {
    pub fn ratio(&self, timings: &[Timing]) -> f64 {
        let best = |counts: &dyn Fn(&str) -> bool| {
            let times = timings.iter().filter(|timing| counts(&timing.name));
            times
                .map(|timing| timing.nanos)
                .reduce(f64::min)
                .expect("a row times both sides")
        };
        best(&|name| name == "zenquad") / best(&self.baseline.1)
    }
}

const fn row(
    work: &'static str,
    target: f64,
    baseline: Baseline,
    time: fn(&mut Threads) -> Vec<Timing>,
) -> Row {
    Row {
        work,
        target,
        baseline,
        time,
    }
}

#[rustfmt::skip]
pub const ROWS: &[Row] = &[
    row("Get a built single", 0.5, CONTAINER, |_| containers::time(|jobs| jobs.single)),
    row("Build a chain of five transients", 1.5, HAND, |_| containers::time(|jobs| jobs.chain)),
    row("Build a graph of three singles and three transients", 1.5, HAND, |_| containers::time(|jobs| jobs.graph)),
    row("Make a child context, get a scoped service, drop it", 0.5, CONTAINER, |_| containers::time(|jobs| jobs.scoped)),
    row("An event to one listener", 0.5, BEVY, events::event),
    row("A property change to one watcher", 0.5, BEVY, events::property),
    row("100,000 entities each move their node", 10.0, HAND, updates::time),
    row("World transforms of 100,000 nodes, all roots move", 2.0, HAND, |threads| transforms::time(threads, 1000)),
    row("World transforms, 1% move", 0.1, BEVY, |threads| transforms::time(threads, 10)),
    row("World transforms, none move", 0.02, BEVY, |threads| transforms::time(threads, 0)),
    row("Spawn and despawn a three-node prefab", 0.33, BEVY, spawning::plain),
    row("Spawn and despawn from a pool", 1.0, HECS, spawning::pooled),
    row("Spawn and despawn with a sub-container of three services", 0.6, BEVY, spawning::with_services),
    row("Load a scene of 100,000 nodes", 3.0, RON, |_| loading::time()),
    row("Draw 10,000 sprites of two textures", 1.5, MACROQUAD, |_| drawing::time()),
    row("Ten times the nodes (100,000)", 14.0, TENTH, |_| scaling::nodes()),
    row("Ten times the bindings (10,000)", 14.0, TENTH, |_| scaling::bindings()),
    row("Ten times the subscribers (10,000)", 14.0, TENTH, |_| scaling::subscribers()),
    row("Ten times the spawns (10,000)", 14.0, TENTH, |_| scaling::spawns()),
    // No cost per node means a ratio of 1. The rest allows for noise.
    row("An idle frame with ten times the nodes (100,000)", 1.2, TENTH, |_| scaling::idle()),
];
