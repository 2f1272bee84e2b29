//! Everything that happens before a game builds its first service.

use std::cell::RefCell;
use std::rc::Rc;

use crate::container::{Binder, Declaration, Wiring};
use crate::diagnostic::{Diagnostic, Diagnostics, Source as Text};
use crate::engine::built_in::BuiltIn;
use crate::engine::compile::{Argument, Compiler, Install, Setup, Source, Target};
use crate::engine::context::Context;
use crate::engine::engine_state::EngineState;
use crate::engine::game_engine::Config;
use crate::engine::scenes::{Load, Mode};
use crate::engine::signal::Signal;
use crate::engine::world::World;

/// What the thing that drives the loop adds to a game's own description.
#[derive(Default)]
pub(crate) struct Host {
    /// Bindings that beat all others of their keys.
    pub mocks: Vec<Install>,
    /// Files from outside the root, known by their paths.
    pub outside: Vec<std::sync::Arc<Text>>,
    /// For the first scene, in place of its own default.
    pub argument: Option<FirstArgument>,
}

pub(crate) struct FirstArgument {
    kind: Argument,
    load: Box<dyn FnOnce(Rc<Target>, Rc<Context>) -> Load>,
}

impl FirstArgument {
    pub fn new<A: Clone + 'static>(argument: A) -> Self {
        Self {
            kind: Argument::of::<A>(),
            load: Box::new(|target, project| Load::new(target, Mode::Replace, project, argument)),
        }
    }
}

/// A game that has passed the check.
pub(crate) struct Blueprints {
    pub built_in: BuiltIn,
    pub wiring: Wiring,
    project: Rc<Target>,
    first: Option<(Rc<Target>, FirstArgument)>,
    unstarted: Unstarted,
}

/// Empties the world of a game that never starts, as its entity stores point back at it.
struct Unstarted(Option<Rc<World>>);

impl Drop for Unstarted {
    fn drop(&mut self) {
        self.0.iter().for_each(|world| world.clear());
    }
}

impl Blueprints {
    /// Compiles the project, the first scene, and whatever `more` adds.
    pub fn compile(
        config: &Config,
        host: Host,
        first: Option<&str>,
        more: impl FnOnce(&mut Compiler),
    ) -> Result<Self, Diagnostics> {
        let world = World::new(Rc::new(EngineState::default()));
        let unstarted = Unstarted(Some(world.clone()));
        let setup = Setup::new(config.files(), config.limits, config.overlays.clone());
        #[cfg(feature = "dev")]
        setup.again.outside.replace(host.outside.clone());
        host.outside
            .into_iter()
            .for_each(|source| setup.library().add(source));
        let tree = (config.make_tree)(world.state.clone())?;
        let built_in = BuiltIn {
            tree: Rc::new(tree.save_format(config.saves.format.clone())),
            devices: Rc::default(),
            input_events: Signal::new(&world),
            setup: setup.clone(),
            config: config.clone(),
            world,
        };

        let mocks = Rc::new(RefCell::new(Rc::default()));
        let mut project = Target::new(Source::Project, None);
        let (services, declared) = (built_in.clone(), mocks.clone());
        project.installers.push(Rc::new(move |binder| {
            services.install(binder);
            let mut stand_ins = Binder::new(None);
            host.mocks
                .iter()
                .for_each(|install| install(&mut stand_ins));
            declared.replace(binder.set_mocks(stand_ins));
        }));
        project.installers.push(config.bind_state.clone());
        project.installers.extend(config.installers.iter().cloned());
        let project = Rc::new(project);

        let mut compiler = Compiler::new(&built_in.world, &setup, None);
        compiler.compile(&project);
        let plan = compiler.session.project();
        let argument = host.argument.unwrap_or_else(|| FirstArgument::new(()));
        let first = first.and_then(|path| {
            let target = Target {
                argument: Some(argument.kind),
                ..Target::new(Source::Scene(path.to_owned()), Some(&plan))
            };
            Some((compiler.declare(target)?, argument))
        });
        more(&mut compiler);
        let wiring = compiler.finish()?;
        if first.is_some() {
            unused(&mocks.borrow())?;
        }
        if let Some(save) = &config.saves.initial {
            crate::engine::saves::load(&built_in.tree, save)?;
        }
        Ok(Self {
            built_in,
            wiring,
            project,
            first,
            unstarted,
        })
    }

    /// Builds and starts the project context, and then the first scene if there is one.
    pub(super) fn open(mut self) -> Result<(), Diagnostic> {
        self.unstarted.0 = None;
        let world = &self.built_in.world;
        world.open_project(&self.project)?;
        match self.first.zip(world.scenes.project()) {
            Some(((target, argument), project)) if !world.has_failed() => {
                world.load((argument.load)(target, project))
            }
            _ => Ok(()),
        }
    }
}

fn unused(mocks: &[Rc<Declaration>]) -> Result<(), Diagnostics> {
    let mut faults = Diagnostics::default();
    for mock in mocks.iter().filter(|mock| !mock.asked_for.get()) {
        for key in mock.keys() {
            let fault = Diagnostic::new(format!("nothing in the scene uses the mock of {key}"));
            faults.push(
                mock.site
                    .explain(fault)
                    .help("mock the type that the game injects, or remove the mock"),
            );
        }
    }
    faults.into_result()
}
