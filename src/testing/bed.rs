//! A game under test: reaching into it, and moving its time on.

use std::rc::Rc;
use std::time::Duration;

use super::builder::TestBedBuilder;
use crate::container::{Dependency, Interface};
use crate::diagnostic::{Diagnostic, Diagnostics, Place, Source, short_name};
use crate::document::{NodeRef, parse};
use crate::engine::{EngineState, Entity, Frame, Game, GameEngine, Handle, Node, Product, Ticks};
use crate::platform::{InputEvent, Viewport};
use crate::state::State;

/// Runs services, one entity or a whole scene on the game's own loop, with no window.
///
/// Any service can be mocked. A fault panics at the test's line, with the diagnostic. Dropping the
/// bed stops everything in order, which is when mockall checks its expectations.
///
/// ```
/// use zenquad::prelude::*;
///
/// #[interface]
/// #[mockall::automock]
/// trait Score {
///     fn add(&self, points: u32);
/// }
///
/// #[derive(Entity)]
/// struct Coin {
///     #[setting(default = 10)]
///     worth: u32,
///     score: Rc<dyn Score>,
///     node: Node,
/// }
///
/// impl Entity for Coin {}
///
/// impl Coin {
///     fn collect(&mut self) {
///         self.score.add(self.worth);
///         self.node.despawn();
///     }
/// }
///
/// let mut score = MockScore::new();
/// score.expect_add().withf(|&points| points == 10).times(1).return_const(());
/// let mut bed = TestBed::new().mock::<dyn Score>(score).start();
/// let coin = bed.spawn::<Coin>(());
/// coin.with(Coin::collect);
/// assert!(!coin.is_alive());
/// ```
pub struct TestBed<S = ()> {
    pub(super) game: Game,
    state: Rc<S>,
    pub(super) viewport: Viewport,
    /// For the next frame.
    pub(super) events: Vec<InputEvent>,
    #[cfg(feature = "dev")]
    pub(super) watcher: Option<crate::engine::Watcher>,
}

impl TestBed {
    /// Starts setting up a bed for a game with no state.
    #[expect(clippy::new_ret_no_self, reason = "a bed is always set up first")]
    pub fn new() -> TestBedBuilder {
        TestBed::with_state(())
    }
}

impl<S: State> TestBed<S> {
    /// How much frame time [`until`](Self::until) waits at the most.
    const PATIENCE: Duration = Duration::from_secs(60);

    /// Starts setting up a bed for a game with this state.
    pub fn with_state(state: S) -> TestBedBuilder<S> {
        Self::with_engine(GameEngine::new(state))
    }

    /// Starts setting up a bed for the game as `main` describes it, project installers and all.
    pub fn with_engine(engine: GameEngine<S>) -> TestBedBuilder<S> {
        TestBedBuilder::new(engine)
    }

    pub(super) fn running(
        game: Game,
        state: Rc<S>,
        #[cfg(feature = "dev")] watcher: Option<crate::engine::Watcher>,
    ) -> Self {
        Self {
            viewport: game.viewport,
            game,
            state,
            events: Vec::new(),
            #[cfg(feature = "dev")]
            watcher,
        }
    }

    /// The game's state.
    pub fn state(&self) -> &Rc<S> {
        &self.state
    }

    /// The `engine` branch of the state.
    pub fn engine(&self) -> &Rc<EngineState> {
        &self.game.world.state
    }

    /// The service bound as `I`, as the scene that was loaded last sees it.
    #[track_caller]
    pub fn get<I: ?Sized + 'static>(&self) -> Rc<I> {
        self.resolve()
    }

    /// Any [`Dependency`], such as a `Factory`, a `Signal` or a `Query`.
    #[track_caller]
    pub fn resolve<D: Dependency>(&self) -> D {
        or_panic(self.game.resolve(Place::caller()))
    }

    /// Spawns and starts one entity on a node of its own, with this argument, or `()`.
    #[track_caller]
    pub fn spawn<T: Entity + Product<Output = Handle<T>>>(
        &mut self,
        argument: impl Clone + 'static,
    ) -> Handle<T> {
        self.spawn_with("", argument)
    }

    /// Like [`spawn`](Self::spawn), with settings as a scene file would write them: `"worth: 25"`.
    #[track_caller]
    pub fn spawn_with<T>(&mut self, settings: &str, argument: impl Clone + 'static) -> Handle<T>
    where
        T: Entity + Product<Output = Handle<T>>,
    {
        let place = Place::caller();
        let text = Source::new("settings", format!("{}({settings})", T::NAME));
        let written = or_panic(parse(&text))
            .as_item()
            .filter(|_| !settings.is_empty());
        let handle = or_panic(self.game.spawn_entity(place, written, argument));
        self.check();
        handle
    }

    /// Spawns and starts a prefab that the test writes out, for an entity that needs others beside
    /// it: `"Prefab(entities: [Brick(worth: 25), Rectangle])"`. `Prefab(prefab: "path")` spawns a file.
    #[track_caller]
    pub fn spawn_prefab(&mut self, text: &str, argument: impl Clone + 'static) -> Node {
        let node = or_panic(self.game.spawn_prefab(Place::caller(), text, argument));
        self.check();
        node
    }

    /// The node with this name or path, in any loaded scene.
    #[track_caller]
    pub fn node(&self, reference: impl Into<NodeRef>) -> Node {
        or_panic(self.game.root().find(reference))
    }

    /// The entity of this type or interface on a node.
    #[track_caller]
    pub fn entity<T: Interface + ?Sized>(&self, reference: impl Into<NodeRef>) -> Handle<T> {
        let node = self.node(reference);
        or_panic(
            node.get()
                .ok_or_else(|| Diagnostic::new(format!("{node:?} has no `{}`", short_name::<T>()))),
        )
    }

    /// Runs one frame of a sixtieth of a second.
    #[track_caller]
    pub fn step(&mut self) {
        self.frame(Ticks::FRAME);
    }

    /// Runs one frame of this length, as on a slower or a faster machine.
    #[track_caller]
    pub fn step_by(&mut self, frame_time: Duration) {
        self.frame(frame_time.into());
    }

    /// Runs as many frames as it takes to cover `time`.
    #[track_caller]
    pub fn advance(&mut self, time: Duration) {
        for _ in 0..Ticks::from(time).frames() {
            self.step();
        }
    }

    /// Runs frames until `condition` holds, and panics if it does not within a minute of frame time.
    #[track_caller]
    pub fn until(&mut self, condition: impl FnMut(&Self) -> bool) {
        self.until_within(Self::PATIENCE, condition);
    }

    /// Like [`until`](Self::until), with another cap.
    #[track_caller]
    pub fn until_within(&mut self, cap: Duration, mut condition: impl FnMut(&Self) -> bool) {
        let mut frames_left = Ticks::from(cap).frames();
        while !condition(self) {
            assert!(
                !self.has_stopped(),
                "the game stopped before the condition held"
            );
            assert!(frames_left > 0, "the condition did not hold within {cap:?}");
            frames_left -= 1;
            self.step();
        }
    }

    /// Whether the game has quit. It has then been torn down, and frames do nothing.
    pub fn has_stopped(&self) -> bool {
        !self.game.root().is_alive()
    }

    /// Runs one frame, and gives the error if the game fails in it. It is then torn down.
    pub fn try_step(&mut self) -> Result<(), Diagnostic> {
        self.try_frame(Ticks::FRAME)
    }

    /// The JSON that `--dump` would print now.
    pub fn dump(&self) -> String {
        self.game.dump().to_string()
    }

    #[track_caller]
    pub(super) fn frame(&mut self, passed: Ticks) {
        or_panic(self.try_frame(passed));
    }

    fn try_frame(&mut self, passed: Ticks) -> Result<(), Diagnostic> {
        #[cfg(feature = "dev")]
        if let Some(watcher) = &mut self.watcher {
            watcher.poll(&mut self.game, passed);
        }
        if !self.has_stopped() {
            self.game.frame(&Frame {
                passed,
                viewport: self.viewport,
                events: &self.events,
            });
        }
        self.events.clear();
        self.stop_if_over()
    }

    #[track_caller]
    fn check(&mut self) {
        or_panic(self.stop_if_over());
    }

    fn stop_if_over(&mut self) -> Result<(), Diagnostic> {
        if self.game.is_over() {
            self.game.stop()
        } else {
            Ok(())
        }
    }
}

impl<S> Drop for TestBed<S> {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            or_panic(self.game.stop());
        }
    }
}

impl<S> std::fmt::Debug for TestBed<S> {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("TestBed")
            .field("frame", &self.game.world.clock.frame())
            .finish_non_exhaustive()
    }
}

#[track_caller]
pub(super) fn or_panic<T>(result: Result<T, impl Into<Diagnostics>>) -> T {
    match result {
        Ok(value) => value,
        Err(faults) => panic!("{:?}", faults.into()),
    }
}
