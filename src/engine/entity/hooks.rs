//! The trait that a game's entities implement.

use super::described::Described;
use crate::engine::cx::EntityCx;
use crate::engine::view::Canvas;
use crate::engine::world::Phase;

/// A struct on a node. [Derive `Entity`](derive@crate::Entity) to describe its fields, then
/// implement this trait with the hooks that it needs. One that is left out costs nothing.
///
/// ```
/// use zenquad::prelude::*;
///
/// #[derive(Entity)]
/// struct Spin {
///     /// Degrees per second.
///     #[setting(default = 90.0)]
///     speed: f32,
/// }
///
/// impl Entity for Spin {
///     fn update(&mut self, cx: &EntityCx<Self>) {
///         cx.node().rotate(self.speed * cx.delta());
///     }
/// }
///
/// let mut bed = TestBed::new().start();
/// let spin = bed.spawn::<Spin>(());
/// bed.advance(Duration::from_secs(1));
/// assert_eq!(spin.node().rotation().round(), 90.0);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an entity",
    note = "an entity needs both `#[derive(Entity)]` and `impl Entity for {Self} {{}}`"
)]
#[allow(unused_variables)]
pub trait Entity: Described {
    /// Lower goes first in each phase. At equal priority services go first, then entity types in
    /// the order of their full Rust names.
    const PRIORITY: i32 = 0;

    /// Whether `update` and `late_update` also run while the game is paused.
    const WHILE_PAUSED: bool = false;

    /// Runs once, when the node is first active, after all of its scene or prefab has been built.
    fn start(&mut self, cx: &EntityCx<Self>) {}

    /// Runs at a fixed rate, 60 times a game second by default: none or several times in a frame.
    fn fixed_update(&mut self, cx: &EntityCx<Self>) {
        cx.mark_unused(Phase::Fixed);
    }

    /// Runs once a frame, beginning with the frame after `start`.
    fn update(&mut self, cx: &EntityCx<Self>) {
        cx.mark_unused(Phase::Update);
    }

    /// Runs once a frame, after all updates, timers and tasks.
    fn late_update(&mut self, cx: &EntityCx<Self>) {
        cx.mark_unused(Phase::Late);
    }

    /// Draws, each time a picture is made while the node is active and visible: by `z`, then in
    /// tree order, also while paused. A headless run makes none, so it must change nothing.
    fn draw(&self, canvas: &mut Canvas) {
        canvas.unused = true;
    }

    /// Runs each time the node becomes inactive, or active again, after `start`.
    fn active_changed(&mut self, cx: &EntityCx<Self>, active: bool) {}

    /// Runs once if `start` did, when the node is despawned or its scene ends. Everything that is
    /// going with it can still be reached.
    fn stop(&mut self, cx: &EntityCx<Self>) {}
}
