//! The scenes that are loaded, and changing them.

mod loader;

use std::cell::RefCell;
use std::rc::{Rc, Weak};

pub use loader::{SceneBinding, SceneLoader};

use super::compile::{Argument, Compiler, Setup, Source, Target};
use super::context::Context;
use super::instance::{Instance, Placement};
use super::node::Node;
use super::world::World;
use crate::container::Scope;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::graph::NodeId;
use crate::state::Event;

#[derive(Default)]
pub(crate) struct Scenes {
    project: RefCell<Option<Rc<Context>>>,
    /// In the order loaded. Some may have ended since.
    loaded: RefCell<Vec<(NodeId, Load)>>,
    pub(super) queued: RefCell<Vec<Load>>,
    /// What `engine.scene` was last set to by a load.
    current: RefCell<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Mode {
    Replace,
    Beside,
    Child,
}

type BuildScene =
    Rc<dyn Fn(&Rc<Instance>, &Rc<World>, &Rc<Context>, Placement) -> Result<(), Diagnostic>>;

#[derive(Clone)]
pub(crate) struct Load {
    pub target: Rc<Target>,
    pub mode: Mode,
    pub context: Rc<Context>,
    pub scope: Scope,
    /// Builds an instance with the load's argument.
    pub build: BuildScene,
    pub failed: Event<Diagnostic>,
    /// The root of the copy that this load starts again.
    pub restarts: Option<NodeId>,
}

impl Load {
    pub fn new<A: Clone + 'static>(
        target: Rc<Target>,
        mode: Mode,
        context: Rc<Context>,
        argument: A,
    ) -> Self {
        let build: BuildScene = Rc::new(move |instance, world, context, placement| {
            instance.build(world, Some(context), placement, argument.clone())
        });
        Self {
            target,
            mode,
            scope: context.scope.clone(),
            context,
            build,
            failed: Event::default(),
            restarts: None,
        }
    }
}

impl Scenes {
    /// The node that all scenes are under.
    pub fn project_root(&self) -> NodeId {
        self.project
            .borrow()
            .as_ref()
            .map(|project| project.node)
            .unwrap_or_default()
    }

    pub fn set_project(&self, project: Option<Rc<Context>>) {
        self.project.replace(project);
    }

    pub fn project(&self) -> Option<Rc<Context>> {
        self.project.borrow().clone()
    }

    pub fn clear(&self) {
        drop((self.project.take(), self.loaded.take(), self.queued.take()));
    }
}

impl Node {
    /// Loads its scene again at the end of the frame, in the same way and with the same argument.
    /// The state stays as it is; see [`StateTree::reset`](crate::StateTree::reset).
    ///
    /// A node that is in no scene ignores this.
    pub fn restart_scene(&self) {
        let (root, loaded) = (self.scene().id, self.world.loaded_scenes());
        if let Some((_, load)) = loaded.into_iter().find(|(one, _)| *one == root) {
            self.world.scenes.queued.borrow_mut().push(Load {
                restarts: Some(root),
                ..load
            });
        }
    }
}

impl World {
    /// Builds and starts the project context.
    pub(super) fn open_project(self: &Rc<Self>, target: &Target) -> Result<(), Diagnostic> {
        let instance = Instance::new(&target.blueprint(), None, Weak::new());
        self.build_then(
            || instance.build(self, None, Placement::default(), ()),
            |built| built.inspect(|()| self.sync_later(instance.node(0))),
        )
    }

    /// Builds the new scene before the old ones stop, so that a failure leaves them running.
    pub(crate) fn load(self: &Rc<Self>, load: Load) -> Result<(), Diagnostic> {
        let instance = Instance::new(&load.target.blueprint(), Some(&load.scope), Weak::new());
        let placement = Placement {
            parent: Some(self.scenes.project_root()),
            ..Placement::default()
        };
        self.build_then(
            || (load.build)(&instance, self, &load.context, placement),
            |built| {
                let root = instance.node(0);
                built.inspect_err(|_| self.despawn(root))?;
                if load.mode == Mode::Replace {
                    self.loaded_scenes()
                        .iter()
                        .rev()
                        .for_each(|(old, _)| self.despawn(*old));
                    let path = load.target.path().unwrap_or_default().to_owned();
                    self.scenes.current.replace(path.clone());
                    self.state.scene.set(path);
                } else if let Some(old) = load.restarts {
                    self.despawn(old);
                }
                self.sync_later(root);
                self.scenes.loaded.borrow_mut().push((root, load.clone()));
                Ok(())
            },
        )
    }

    /// The roots of the living scenes, oldest first, and how each was loaded.
    pub(crate) fn loaded_scenes(self: &Rc<Self>) -> Vec<(NodeId, Load)> {
        let mut loaded = self.scenes.loaded.take();
        loaded.retain(|(root, _)| Node::new(self, *root).is_alive());
        self.scenes.loaded.replace(loaded.clone());
        loaded
    }

    /// Carries out the loads that this frame asked for, by a loader or by writing `engine.scene`.
    pub(super) fn change_scenes(self: &Rc<Self>, setup: &Rc<Setup>) {
        if self
            .state
            .scene
            .with(|wanted| *wanted != *self.scenes.current.borrow())
            && let Err(faults) = self.load_by_path(setup, self.state.scene.get())
        {
            log::error!("{faults}");
            let current = self.scenes.current.borrow().clone();
            self.state.scene.set(current);
        }
        for load in self.scenes.queued.take() {
            let failed = load.failed.clone();
            if !load.context.doomed.get()
                && (load.restarts).is_none_or(|old| Node::new(self, old).is_alive())
                && let Err(fault) = self.load(load)
            {
                log::error!("{fault}");
                failed.emit(fault);
            }
        }
        if self
            .scenes
            .loaded
            .borrow()
            .iter()
            .any(|(root, _)| !self.graph.borrow().contains(*root))
        {
            self.loaded_scenes();
        }
    }

    fn load_by_path(self: &Rc<Self>, setup: &Rc<Setup>, path: String) -> Result<(), Diagnostics> {
        let Some(project) = self.scenes.project() else {
            return Ok(());
        };
        let mut compiler = Compiler::new(self, setup, Some(project.scope.plan()));
        let target = compiler.declare(Target {
            argument: Some(Argument::of::<()>()),
            ..Target::new(Source::Scene(path), Some(project.scope.plan()))
        });
        compiler.finish()?;
        Ok(target.map_or(Ok(()), |target| {
            self.load(Load::new(target, Mode::Replace, project, ()))
        })?)
    }
}
