//! Everything that one running game owns.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::audio::Mixer;
use super::engine_state::EngineState;
use super::entity::Stores;
use super::inspect::Probe;
use super::lifecycle::Lifecycle;
use super::node::NodeRecord;
use super::scenes::Scenes;
use super::service::Schedule;
use super::tasks::Tasks;
use super::time::{Clock, Timers};
use super::triggers::Sensors;
use super::tweens::Tweens;
use super::view::View;
use crate::diagnostic::Diagnostic;
use crate::graph::Graph;

/// Handles, nodes and factories all point here. Teardown empties it, which breaks those cycles.
///
/// No cell in it is ever borrowed across a call to the game's own code.
pub(crate) struct World {
    pub graph: RefCell<Graph<NodeRecord>>,
    pub stores: Stores,
    pub services: Schedule,
    pub lifecycle: Lifecycle,
    pub scenes: Scenes,
    pub clock: Rc<Clock>,
    pub timers: Timers,
    pub tasks: Tasks,
    pub tweens: Tweens,
    pub triggers: Sensors,
    pub view: View,
    pub probe: Probe,
    pub mixer: Rc<Mixer>,
    pub state: Rc<EngineState>,
    /// Work for the start of the next frame.
    pub next_frame: RefCell<Vec<Box<dyn FnOnce()>>>,
    failure: RefCell<Option<Diagnostic>>,
    serial: Cell<u64>,
}

impl World {
    pub fn new(state: Rc<EngineState>) -> Rc<Self> {
        Rc::new(Self {
            graph: RefCell::new(Graph::new()),
            stores: Stores::default(),
            services: Schedule::default(),
            lifecycle: Lifecycle::default(),
            scenes: Scenes::default(),
            clock: Rc::default(),
            timers: Timers::default(),
            tasks: Tasks::default(),
            tweens: Tweens::default(),
            triggers: Sensors::default(),
            view: View::default(),
            probe: Probe::default(),
            mixer: Rc::default(),
            state,
            next_frame: RefCell::default(),
            failure: RefCell::default(),
            serial: Cell::new(0),
        })
    }

    /// A number above all that it gave before, to order things by when they happened.
    pub fn serial(&self) -> u64 {
        self.serial.update(|serial| serial + 1);
        self.serial.get()
    }

    /// Stops the game at the end of this phase. The first fault is the one that is reported.
    pub fn fail(&self, fault: Diagnostic) {
        self.failure.borrow_mut().get_or_insert(fault);
    }

    /// Lets go of all that points back here. Every node must be gone already.
    pub fn clear(&self) {
        self.scenes.clear();
        self.services.clear();
        self.stores.clear();
        self.tasks.clear();
        self.tweens.clear();
        self.triggers.clear();
        self.view.clear();
        self.mixer.clear();
        self.next_frame.take();
    }

    pub fn has_failed(&self) -> bool {
        self.failure.borrow().is_some()
    }

    pub fn take_failure(&self) -> Option<Diagnostic> {
        self.failure.take()
    }
}

/// The hooks that the loop calls.
#[derive(Clone, Copy, PartialEq)]
pub enum Phase {
    Fixed,
    Update,
    Late,
}

impl Phase {
    pub(crate) const ALL: [Self; 3] = [Self::Fixed, Self::Update, Self::Late];
}

/// Which of its hooks a type has left as the default.
///
/// A derive cannot see that, so each default hook says so the first time it is called, and is
/// never called again.
#[derive(Default)]
pub(crate) struct Unused([Cell<bool>; 3]);

impl Unused {
    pub fn mark(&self, phase: Phase) {
        self.0[phase as usize].set(true);
    }

    #[inline]
    pub fn has(&self, phase: Phase) -> bool {
        self.0[phase as usize].get()
    }
}
