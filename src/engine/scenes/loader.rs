//! Declaring a scene, and the loader that a game is injected with.

use std::cell::Cell;
use std::fmt;
use std::marker::PhantomData;
use std::rc::{Rc, Weak};

use super::{Load, Mode};
use crate::container::{Binder, Bound, Declaration, Scope, Type};
use crate::diagnostic::{Diagnostic, short_name};
use crate::document::ScenePath;
use crate::engine::compile::{Argument, ContextSeed, Session, Source, Target};
use crate::engine::context::Context;
use crate::engine::node::Node;
use crate::engine::world::World;
use crate::graph::NodeId;
use crate::state::Event;

impl Binder {
    /// Binds the [`SceneLoader<A>`] of a scene whose argument has the type `A`. That type also
    /// tells loaders apart, so a scene that needs no argument takes a unit struct.
    ///
    /// By default the scene replaces all that are loaded, and sees only the project context.
    #[track_caller]
    pub fn scene<A: Clone + 'static>(&mut self, path: impl Into<ScenePath>) -> SceneBinding<'_> {
        let (path, mode) = (path.into(), Rc::new(Cell::new(Mode::Replace)));
        let chosen = mode.clone();
        let declaration = Declaration::linked::<SceneLoader<A>>(self.site(), move |request| {
            let (session, mode) = (Session::required(request, "a scene loader")?, chosen.get());
            let parent = if mode == Mode::Child {
                request.plan.clone()
            } else {
                session.project()
            };
            let written = session
                .mention(path.mention(), path.as_str())
                .map(|(_, place)| place);
            let bound = request.site().suffix();
            let target = Target {
                place: written.or(request.site().place.clone()),
                reached_by: Some(format!(
                    "loaded by `{}`, bound{}",
                    request.asker(),
                    bound.trim_start_matches(',')
                )),
                argument: Some(Argument::of::<A>()),
                ..Target::new(Source::Scene(path.as_str().to_owned()), Some(&parent))
            };
            let target = session
                .declare(target)
                .map_err(|fault| request.fault(fault))
                .ok()?;
            let (world, context) = (session.world.clone(), request.attached::<ContextSeed>()?);
            Some(Box::new(move |scope| {
                let declarer = (context.0.get(scope)?, scope.clone());
                let inner = Inner {
                    world: world.clone(),
                    target: target.clone(),
                    mode,
                    declarer,
                    failed: Event::default(),
                };
                Ok(SceneLoader(Rc::new(inner), PhantomData))
            }))
        });
        SceneBinding {
            declaration: self.declare(declaration),
            mode,
        }
    }
}

/// The binding of a [`SceneLoader`]. It is complete as it is.
pub struct SceneBinding<'a> {
    declaration: &'a mut Declaration,
    mode: Rc<Cell<Mode>>,
}

impl SceneBinding<'_> {
    /// Loads it beside the scenes that are there. It sees only the project context.
    pub fn beside(self) -> Self {
        self.mode.set(Mode::Beside);
        self
    }

    /// Loads it as a child of this context, whose services and entities it can inject, and with
    /// which it ends.
    pub fn as_child(self) -> Self {
        self.mode.set(Mode::Child);
        self
    }

    /// Gives it an id, which is any type. Only a [`Named<Id, _>`](crate::Named) finds it then.
    pub fn named<Id: 'static>(self) -> Self {
        self.declaration.id = Some(Type::of::<Id>());
        self
    }
}

/// Loads one scene, with an argument that everything in it can ask for as an [`Arg<A>`](crate::Arg).
/// Declare it with [`Binder::scene`].
pub struct SceneLoader<A>(Rc<Inner>, PhantomData<fn(A)>);

struct Inner {
    world: Rc<World>,
    target: Weak<Target>,
    mode: Mode,
    declarer: (Rc<Context>, Scope),
    failed: Event<Diagnostic>,
}

impl<A: Clone + 'static> SceneLoader<A> {
    /// Loads the scene at the end of this frame.
    pub fn load(&self, argument: A) {
        let Inner {
            world,
            target,
            mode,
            declarer,
            failed,
        } = &*self.0;
        let Some((target, project)) = target.upgrade().zip(world.scenes.project()) else {
            return;
        };
        let load = match mode {
            Mode::Child => Load {
                scope: declarer.1.clone(),
                ..Load::new(target, *mode, declarer.0.clone(), argument)
            },
            Mode::Replace | Mode::Beside => Load::new(target, *mode, project, argument),
        };
        world.scenes.queued.borrow_mut().push(Load {
            failed: failed.clone(),
            ..load
        });
    }

    /// Ends each loaded copy of the scene, its children first, and cancels loads that are waiting.
    pub fn unload(&self) {
        let world = &self.0.world;
        let mut queued = world.scenes.queued.take();
        queued.retain(|load| !self.is_ours(load));
        world.scenes.queued.replace(queued);
        self.roots()
            .into_iter()
            .rev()
            .for_each(|root| world.despawn(root));
    }

    /// Whether the scene is loaded, or will be at the end of this frame.
    pub fn is_loaded(&self) -> bool {
        let world = &self.0.world;
        let is_alive = |root| Node::new(world, root).is_alive();
        let (loaded, queued) = (world.scenes.loaded.borrow(), world.scenes.queued.borrow());
        loaded
            .iter()
            .any(|(root, load)| is_alive(*root) && self.is_ours(load))
            || queued.iter().any(|load| self.is_ours(load))
    }

    /// Happens when a constructor in the scene fails. The running scenes are then left as they
    /// were, and the error is logged.
    pub fn failed(&self) -> &Event<Diagnostic> {
        &self.0.failed
    }

    fn is_ours(&self, load: &Load) -> bool {
        match self.0.mode {
            Mode::Child => {
                Rc::as_ptr(&load.target) == self.0.target.as_ptr()
                    && Rc::ptr_eq(&load.context, &self.0.declarer.0)
            }
            // By path, since the game's first scene was not loaded by any loader.
            _ => {
                load.mode != Mode::Child
                    && self
                        .0
                        .target
                        .upgrade()
                        .is_some_and(|own| own.path() == load.target.path())
            }
        }
    }

    fn roots(&self) -> Vec<NodeId> {
        let loaded = self.0.world.loaded_scenes().into_iter();
        loaded
            .filter(|(_, load)| self.is_ours(load))
            .map(|(root, _)| root)
            .collect()
    }
}

impl<A> Clone for SceneLoader<A> {
    fn clone(&self) -> Self {
        Self(self.0.clone(), PhantomData)
    }
}

impl<A: 'static> fmt::Debug for SceneLoader<A> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&short_name::<Self>())
    }
}

impl<A: 'static> Bound for SceneLoader<A> {
    fn how_to_bind() -> String {
        format!(
            "add `binder.scene::<{}>(\"scenes/...\")` to an installer",
            short_name::<A>()
        )
    }
}
