//! The trait that a game's services implement to get hooks.

use crate::engine::cx::Cx;
use crate::engine::world::Phase;

/// A service with hooks. Bind it with [`Binder::service`](crate::Binder::service).
///
/// It is built when its context is, starts after the services that it depends on, and stops
/// before them. A hook that is left out costs nothing.
///
/// ```
/// use zenquad::prelude::*;
///
/// #[derive(State, Default)]
/// struct Game {
///     gold: Property<u32>,
/// }
///
/// #[derive(Inject)]
/// struct Income {
///     game: Rc<Game>,
/// }
///
/// impl Service for Income {
///     fn start(&self, cx: &Cx<Self>) {
///         cx.every(Duration::from_secs(2), |this| this.game.gold.update(|gold| *gold += 5));
///     }
/// }
///
/// let mut bed = TestBed::with_state(Game::default()).service::<Income>().start();
/// bed.advance(Duration::from_secs(10));
/// assert_eq!(bed.state().gold.get(), 25);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no hooks",
    note = "write `impl Service for {Self} {{ .. }}`, or bind it with `bind` if it needs none"
)]
#[allow(unused_variables)]
pub trait Service: Sized + 'static {
    /// Whether `update` and `late_update` also run while the game is paused.
    const WHILE_PAUSED: bool = false;

    /// Runs once, when its context starts, after all of the scene or prefab has been built.
    fn start(&self, cx: &Cx<Self>) {}

    /// Runs at a fixed rate, 60 times a game second by default: none or several times in a frame.
    fn fixed_update(&self, cx: &Cx<Self>) {
        cx.mark_unused(Phase::Fixed);
    }

    /// Runs once a frame, beginning with the frame after `start`.
    fn update(&self, cx: &Cx<Self>) {
        cx.mark_unused(Phase::Update);
    }

    /// Runs once a frame, after all updates, timers and tasks.
    fn late_update(&self, cx: &Cx<Self>) {
        cx.mark_unused(Phase::Late);
    }

    /// Runs each time it is paused or resumed, by its context's node or by its
    /// [`run_while`](crate::Binding::run_while) condition.
    fn active_changed(&self, cx: &Cx<Self>, active: bool) {}

    /// Runs once if `start` did, when its context ends.
    fn stop(&self, cx: &Cx<Self>) {}
}
