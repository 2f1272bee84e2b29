//! A running game: the one loop that a window, a headless run and a test all drive.

mod compile;
mod frame;
mod on_demand;

use std::cell::RefCell;
use std::rc::Rc;

pub(crate) use compile::{Blueprints, FirstArgument, Host};
pub(crate) use frame::Frame;

use super::built_in::BuiltIn;
use super::compile::Setup;
use super::node::Node;
use super::time::Ticks;
use super::world::World;
use crate::container::Plan;
use crate::diagnostic::Diagnostic;
use crate::platform::Viewport;
use crate::state::queue;

pub(crate) struct Game {
    pub world: Rc<World>,
    pub setup: Rc<Setup>,
    pub built_in: BuiltIn,
    pub viewport: Viewport,
    fixed_step: Ticks,
    /// Game time that no fixed step has covered yet.
    unstepped: Ticks,
    had_focus: bool,
    /// Plans behind facades that were first asked for from outside.
    linked_later: RefCell<Vec<Rc<Plan>>>,
    /// The sum of all frame times, with none clamped.
    pub elapsed: Ticks,
    #[cfg(feature = "dev")]
    pub unfinished: super::reload::Unfinished,
}

impl Game {
    /// Builds and starts the project context, and then the first scene if there is one. If that
    /// fails, the game is over.
    pub fn start(blueprints: Blueprints) -> Self {
        let built_in = blueprints.built_in.clone();
        let config = &built_in.config;
        let game = Self {
            world: built_in.world.clone(),
            setup: built_in.setup.clone(),
            viewport: Viewport {
                pixel_art: config.view.pixel_art,
                ..Viewport::new(config.size, config.size)
            },
            fixed_step: config.fixed_step,
            unstepped: Ticks::default(),
            had_focus: true,
            linked_later: RefCell::default(),
            elapsed: Ticks::default(),
            #[cfg(feature = "dev")]
            unfinished: Default::default(),
            built_in,
        };
        game.guard(|world| blueprints.open().unwrap_or_else(|fault| world.fail(fault)));
        game.guard(World::lay_out);
        game
    }

    /// Runs something that may call the game's code. An endless loop of changes fails the game.
    pub fn guard<R>(&self, run: impl FnOnce(&Rc<World>) -> R) -> R {
        let (result, endless) = queue::catch(|| run(&self.world));
        endless.into_iter().for_each(|fault| self.world.fail(fault));
        result
    }

    /// The node that all scenes are under.
    pub fn root(&self) -> Node {
        Node::new(&self.world, self.world.scenes.project_root())
    }

    /// Whether it has quit or failed.
    pub fn is_over(&self) -> bool {
        self.world.state.quitting.get() || self.world.has_failed()
    }

    /// Stops and drops everything, and gives the first failure. Stopping twice is harmless.
    pub fn stop(&mut self) -> Result<(), Diagnostic> {
        self.guard(|world| world.despawn(world.scenes.project_root()));
        self.linked_later.take();
        #[cfg(feature = "dev")]
        std::mem::take(&mut self.unfinished);
        self.world.clear();
        self.world.take_failure().map_or(Ok(()), Err)
    }
}

impl Drop for Game {
    fn drop(&mut self) {
        // A second panic, from a hook or a mock, would abort and hide the first.
        if !std::thread::panicking()
            && let Err(fault) = self.stop()
        {
            log::error!("{fault}");
        }
    }
}
