//! Setting up a test.

use std::rc::Rc;

use super::bed::TestBed;
use crate::container::{Binder, ImplementedBy, Implements, Inject, Installer, Interface, Site};
use crate::diagnostic::{Diagnostics, Place};
use crate::document::{ScenePath, decode};
use crate::engine::{
    Blueprints, FirstArgument, Game, GameEngine, Host, Install, Service, shared, stand_in,
};
use crate::platform::Files;
use crate::state::State;

/// Says what a [`TestBed`] holds. Finish with [`start`](Self::start).
#[must_use = "a test bed does nothing until `start` is called"]
pub struct TestBedBuilder<S = ()> {
    pub(super) engine: GameEngine<S>,
    pub(super) host: Host,
    pub(super) scene: Option<String>,
    overlays: Vec<Install>,
    faults: Diagnostics,
    #[cfg(feature = "dev")]
    pub(super) watch: bool,
}

impl<S: State> TestBedBuilder<S> {
    pub(super) fn new(engine: GameEngine<S>) -> Self {
        Self {
            engine,
            host: Host::default(),
            scene: None,
            overlays: Vec::new(),
            faults: Diagnostics::default(),
            #[cfg(feature = "dev")]
            watch: false,
        }
    }

    /// Loads this scene, which is checked with all that it can reach.
    pub fn scene(mut self, path: impl Into<ScenePath>) -> Self {
        self.scene = Some(path.into().as_str().to_owned());
        self
    }

    /// Loads a scene from the test's own text. Errors call it `test.ron`.
    pub fn scene_text(self, text: &str) -> Self {
        self.file("test.ron", text).scene("test.ron")
    }

    /// Gives the scene its argument, as its loader would.
    pub fn argument<A: Clone + 'static>(mut self, argument: A) -> Self {
        self.host.argument = Some(FirstArgument::new(argument));
        self
    }

    /// Adds a scene, a prefab or a data file, which hides any real one of that path.
    pub fn file(mut self, path: &str, contents: impl AsRef<[u8]>) -> Self {
        match decode(path, contents.as_ref()) {
            Ok(source) => self.host.outside.push(source),
            Err(fault) => self.faults.push(fault),
        }
        self
    }

    /// Replaces all of the game's files, for the engine and for whoever injects [`Files`].
    pub fn files(mut self, files: impl Files + 'static) -> Self {
        self.engine = self.engine.files(files);
        self
    }

    /// Seeds the [`Random`](crate::Random) service. The default is 0.
    pub fn seed(mut self, seed: u64) -> Self {
        self.engine = self.engine.seed(seed);
        self
    }

    /// Adds an installer to the project context.
    pub fn install(mut self, installer: impl Installer) -> Self {
        self.engine = self.engine.install(installer);
        self
    }

    /// Binds a service with hooks in the project context.
    #[track_caller]
    pub fn service<T: Service + Inject>(mut self) -> Self {
        self.engine
            .config
            .installers
            .push(at_caller(|binder| _ = binder.service::<T>()));
        self
    }

    /// Runs an installer in the scene's context, after the scene's own.
    pub fn overlay(mut self, installer: impl Installer) -> Self {
        self.overlays.push(shared(installer));
        self
    }

    /// Puts `mock` in place of every binding of `I`, in every context. The real one is never built.
    ///
    /// With a scene, a mock that nothing uses is an error.
    #[track_caller]
    pub fn mock<I: ?Sized + 'static>(self, mock: impl Implements<I>) -> Self {
        self.mock_shared::<I>(mock.into_box().into())
    }

    /// Like [`mock`](Self::mock), for a fake that the test keeps a hold on.
    #[track_caller]
    pub fn mock_shared<I: ?Sized + 'static>(mut self, mock: Rc<I>) -> Self {
        self.host.mocks.push(at_caller(move |binder| {
            _ = binder
                .bind::<I>()
                .to_value::<_, crate::container::Shared>(mock.clone())
        }));
        self
    }

    /// Like [`mock`](Self::mock), for a fake with injected dependencies of its own. It is built
    /// wherever the real one would have been.
    #[track_caller]
    pub fn mock_with<I: ImplementedBy<T> + ?Sized, T: Inject>(mut self) -> Self {
        self.host
            .mocks
            .push(at_caller(|binder| _ = binder.bind::<I>().to::<T>()));
        self
    }

    /// Makes a mock of each binding that `installer` declares, for ids, lifetimes and functions.
    pub fn mocks(mut self, installer: impl Installer) -> Self {
        self.host.mocks.push(shared(installer));
        self
    }

    /// Gives every `Handle<I>` to `mock`, whether it is injected, a setting or found nearby.
    /// Repeat it to fill a `Vec` of handles.
    #[track_caller]
    pub fn mock_entity<I: Interface + ?Sized>(mut self, mock: impl Implements<I>) -> Self {
        let declaration = stand_in(
            Site {
                place: Some(Place::caller()),
                context: None,
            },
            mock.into_box(),
        );
        self.host.mocks.push(Rc::new(move |binder| {
            _ = binder.declare(declaration.clone())
        }));
        self
    }

    /// Checks the wiring, then builds and starts everything. No frame has run yet.
    ///
    /// # Panics
    /// With the diagnostics, if [`try_start`](Self::try_start) fails.
    #[track_caller]
    pub fn start(self) -> TestBed<S> {
        super::bed::or_panic(self.try_start())
    }

    /// Like [`start`](Self::start), for a test of the errors themselves.
    pub fn try_start(self) -> Result<TestBed<S>, Diagnostics> {
        let Self {
            engine: GameEngine { state, mut config },
            host,
            scene,
            overlays,
            faults,
            #[cfg(feature = "dev")]
            watch,
        } = self;
        faults.into_result()?;
        match &scene {
            Some(scene) => config
                .overlays
                .extend(overlays.into_iter().map(|overlay| (scene.clone(), overlay))),
            None => config.installers.extend(overlays),
        }
        #[cfg(feature = "dev")]
        let watcher = watch.then(|| crate::engine::Watcher::new(&mut config, &host));
        let blueprints = Blueprints::compile(&config, host, scene.as_deref(), |_| ())?;
        let mut game = Game::start(blueprints);
        if game.world.has_failed() {
            game.stop()?;
        }
        Ok(TestBed::running(
            game,
            state,
            #[cfg(feature = "dev")]
            watcher,
        ))
    }
}

/// An installer whose bindings point at the test's line, and not at this file.
#[track_caller]
fn at_caller(install: impl Fn(&mut Binder) + 'static) -> Install {
    let place = Place::caller();
    Rc::new(move |binder| {
        binder.origin.place = Some(place.clone());
        install(binder);
        binder.origin.place = None;
    })
}
