//! The services that every project context starts with.

use std::rc::Rc;

use super::compile::Setup;
use super::game_engine::Config;
use super::input::{self, Devices};
use super::random::{Random, Seeded};
use super::signal::Signal;
use super::time::Time;
use super::world::World;
use super::{audio, saves, triggers, view};
use crate::container::{Binder, Declaration, Rank, Site};
use crate::platform::{Files, InputEvent};
use crate::state::StateTree;

/// The engine's side of those services.
#[derive(Clone)]
pub(crate) struct BuiltIn {
    pub world: Rc<World>,
    pub tree: Rc<StateTree>,
    pub devices: Rc<Devices>,
    pub input_events: Signal<InputEvent>,
    pub setup: Rc<Setup>,
    pub config: Config,
}

impl BuiltIn {
    pub fn install(&self, binder: &mut Binder) {
        provide(binder, self.world.state.clone());
        provide(binder, self.tree.clone());
        provide(binder, self.input_events.clone());
        provide::<Rc<dyn Files>>(binder, self.setup.files.clone());
        provide::<Rc<dyn Time>>(binder, self.world.clock.clone());
        provide::<Rc<dyn Random>>(binder, Rc::new(Seeded::new(self.config.seed.unwrap_or(0))));
        for install in [
            input::install,
            view::install,
            triggers::install,
            audio::install,
            saves::install,
        ] {
            install(binder, self);
        }
    }
}

/// Binds a value so that any binding of the game's own replaces it.
pub(super) fn provide<V: Clone + 'static>(binder: &mut Binder, value: V) {
    binder.declare(Declaration {
        rank: Rank::BuiltIn,
        ..Declaration::constant(Site::default(), value)
    });
}
