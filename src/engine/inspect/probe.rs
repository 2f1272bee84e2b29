//! What the loop notes down while the inspector is open. Otherwise each call tests one flag.

use std::any::type_name;
use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::panic::Location;
use std::rc::Rc;

use crate::engine::world::World;
use crate::graph::NodeId;
use crate::platform::{DrawCommand, DrawKind, Rect};
use crate::sort::sort_by_key;
use crate::state::unless_rolled_back;

/// A signal's type, and the line that sent it.
type Sent = (&'static str, &'static Location<'static>);

#[derive(Default)]
pub(crate) struct Probe {
    /// Gives seconds. It is there only while the inspector is open.
    clock: Cell<Option<fn() -> f64>>,
    lap_start: Cell<f64>,
    laps: RefCell<Vec<(&'static str, f64)>>,
    pub signals: RefCell<Tally<Sent>>,
    /// A box in design pixels for each thing in the last picture, back to front.
    pub(super) drawn: RefCell<Vec<(NodeId, Rect)>>,
}

impl Probe {
    pub fn switch_on(&self, clock: fn() -> f64) {
        self.clock.set(Some(clock));
    }

    pub fn switch_off(&self) {
        self.clock.set(None);
        self.laps.take();
        self.signals.take();
        self.drawn.take();
    }

    /// Leaves the time since the last lap out of the next.
    pub fn begin_lap(&self) {
        if let Some(now) = self.clock.get() {
            self.lap_start.set(now());
        }
    }

    /// Puts the time since the last lap down to `phase`.
    pub fn lap(&self, phase: &'static str) {
        let Some(now) = self.clock.get().map(|now| now()) else {
            return;
        };
        let took = (now - self.lap_start.replace(now)).max(0.0);
        let mut laps = self.laps.borrow_mut();
        match laps.iter_mut().find(|lap| lap.0 == phase) {
            Some(lap) => lap.1 += took,
            None => laps.push((phase, took)),
        }
    }

    /// The seconds that each phase has taken since the last call.
    pub fn take_laps(&self) -> Vec<(&'static str, f64)> {
        self.laps.take()
    }

    /// Whether it wants to hear of this picture, through [`drew`](Self::drew).
    pub fn begin_picture(&self) -> bool {
        self.drawn.borrow_mut().clear();
        self.clock.get().is_some()
    }

    pub fn drew(&self, node: NodeId, commands: &[DrawCommand]) {
        // Nothing is known of where a custom command draws.
        let placed = (commands.iter()).filter(|one| !matches!(one.kind, DrawKind::Custom(_)));
        let boxes = placed.filter_map(|one| match one.clip {
            Some(clip) => (clip.overlaps(one.bounds)).then(|| clip.intersection(one.bounds)),
            None => Some(one.bounds),
        });
        (self.drawn.borrow_mut()).extend(boxes.map(|area| (node, area)));
    }
}

impl World {
    #[inline]
    #[track_caller]
    pub(in crate::engine) fn note_signal<E>(self: &Rc<Self>) {
        if self.probe.clock.get().is_some() {
            let (world, sent) = (self.clone(), (type_name::<E>(), Location::caller()));
            unless_rolled_back(move || {
                let frame = world.clock.frame();
                world.probe.signals.borrow_mut().add(sent, frame);
            });
        }
    }
}

/// The things that happened last. Each has one entry, so that one which happens in every frame
/// does not drown the rest.
pub(crate) struct Tally<K>(BTreeMap<K, Count>);

#[derive(Clone, Copy, Default)]
pub(crate) struct Count {
    pub times: u64,
    pub last_frame: u64,
}

impl<K> Default for Tally<K> {
    fn default() -> Self {
        Self(BTreeMap::new())
    }
}

impl<K: Ord + Clone> Tally<K> {
    const KEPT: usize = 200;

    pub fn add(&mut self, key: K, frame: u64) {
        if self.0.len() == 2 * Self::KEPT {
            let latest = self.latest();
            self.0.clear();
            self.0.extend(latest);
        }
        let count = self.0.entry(key).or_default();
        count.times += 1;
        count.last_frame = frame;
    }

    /// The newest first.
    pub fn latest(&self) -> Vec<(K, Count)> {
        let mut all: Vec<_> = (self.0.iter().map(|(key, count)| (key.clone(), *count))).collect();
        sort_by_key(&mut all, |(_, count)| std::cmp::Reverse(count.last_frame));
        all.truncate(Self::KEPT);
        all
    }
}
