//! The factory that a game is injected with.

use std::fmt;
use std::rc::Rc;

use glam::Vec2;

use super::nodes::Nodes;
use super::pool::{PoolCounts, PoolState};
use super::product::Product;
use crate::container::Bound;
use crate::diagnostic::{Diagnostic, short_name};
use crate::engine::instance::Placement;
use crate::engine::node::Node;
use crate::state::queue;

/// Makes a [`Product`] from an argument, and injects the rest. Declare it with
/// [`Binder::factory`](crate::Binder::factory).
///
/// Everything in the product can ask for the argument as an [`Arg<A>`](crate::Arg). A spawn is
/// built at once, and starts as soon as the hook that spawned it returns.
///
/// ```
/// use zenquad::prelude::*;
///
/// #[derive(Clone)]
/// struct Shot {
///     speed: f32,
/// }
///
/// #[derive(Entity)]
/// struct Arrow {
///     shot: Arg<Shot>,
/// }
///
/// impl Entity for Arrow {}
///
/// let bed = TestBed::new()
///     .install(|binder: &mut Binder| {
///         binder.factory::<Shot, Arrow>().from_entity::<Arrow>().pooled(8);
///     })
///     .start();
/// let arrows: Factory<Shot, Arrow> = bed.resolve();
/// let arrow = arrows.at((40.0, 80.0)).spawn(Shot { speed: 600.0 });
/// assert_eq!(arrow.with(|arrow| arrow.shot.speed), Some(600.0));
/// assert_eq!(arrows.pool().idle, 7);
/// ```
pub struct Factory<A, P: Product + ?Sized>(Rc<Maker<A, P::Output>>);

/// Gives `None` once its context has ended.
type MakePlain<A, Out> = Box<dyn Fn(A) -> Option<Result<Out, Diagnostic>>>;

pub(super) enum Maker<A, Out> {
    Plain(MakePlain<A, Out>),
    Nodes(Nodes<A>),
}

/// Why a spawn made nothing.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum SpawnError {
    /// Everything in a pool of a fixed size is in use.
    Exhausted,
    /// Each of the factory's sources has a `when` test, and the argument passes none.
    NoMatch,
    /// The context that declared the factory has ended.
    Ended,
    /// A constructor failed, or the entity could not be added to the node.
    Failed(Diagnostic),
}

/// A spawn with its place being chosen. Whatever is left unsaid comes from the prefab.
#[must_use = "nothing is made until `spawn` is called"]
pub struct Spawning<'a, A, P: Product + ?Sized> {
    factory: &'a Factory<A, P>,
    placement: Placement,
}

impl<A: Clone + 'static, P: Product + ?Sized> Factory<A, P> {
    pub(super) fn new(maker: Maker<A, P::Output>) -> Self {
        Self(Rc::new(maker))
    }

    fn spawning(&self) -> Spawning<'_, A, P> {
        Spawning {
            factory: self,
            placement: Placement::default(),
        }
    }

    /// Makes one.
    ///
    /// # Panics
    /// If [`try_spawn`](Self::try_spawn) fails.
    #[track_caller]
    pub fn spawn(&self, argument: A) -> P::Output {
        self.spawning().spawn(argument)
    }

    /// Makes one, or says why not. Use it with a pool of a fixed size, or a constructor that can fail.
    pub fn try_spawn(&self, argument: A) -> Result<P::Output, SpawnError> {
        self.spawning().try_spawn(argument)
    }

    /// Begins a spawn at a position, relative to its parent.
    pub fn at(&self, position: impl Into<Vec2>) -> Spawning<'_, A, P> {
        self.spawning().at(position)
    }

    /// Begins a spawn under `parent`, in place of the factory's default.
    pub fn under(&self, parent: &Node) -> Spawning<'_, A, P> {
        self.spawning().under(parent)
    }

    /// Puts the entities on `node` itself, and makes no node. The source must be a single node
    /// without installers, and `node` must not have entities of the same types.
    ///
    /// They end with `node`, with the factory's context, or at [`remove_from`](Self::remove_from).
    pub fn add_to(&self, node: &Node, argument: A) -> Result<P::Output, SpawnError> {
        let mut spawning = self.under(node);
        spawning.placement.onto_parent = true;
        spawning.try_spawn(argument)
    }

    /// Despawns the entities that this factory [added](Self::add_to) to `node`, which stays.
    pub fn remove_from(&self, node: &Node) {
        if let Maker::Nodes(nodes) = &*self.0 {
            nodes.remove_from(node);
        }
    }

    /// How much of its pool is in use. Both counts are zero if it has none.
    pub fn pool(&self) -> PoolCounts {
        self.pool_state()
            .map(|pool| pool.counts())
            .unwrap_or_default()
    }

    /// Makes or drops idle items until the pool holds `size` in all, counting those in use.
    /// For a pool of a fixed size, that is its new limit.
    pub fn resize_pool(&self, size: usize) {
        if let Some(pool) = self.pool_state() {
            pool.resize(size);
        }
    }

    fn pool_state(&self) -> Option<&Rc<PoolState>> {
        match &*self.0 {
            Maker::Nodes(nodes) => nodes.pool.as_ref(),
            Maker::Plain(_) => None,
        }
    }
}

impl<A: Clone + 'static, P: Product + ?Sized> Spawning<'_, A, P> {
    /// Its position, relative to its parent.
    pub fn at(mut self, position: impl Into<Vec2>) -> Self {
        self.placement.position = Some(position.into());
        self
    }

    /// Its rotation, in degrees.
    pub fn rotated(mut self, degrees: f32) -> Self {
        self.placement.rotation = Some(degrees);
        self
    }

    /// Its scale.
    pub fn scaled(mut self, scale: impl Into<Vec2>) -> Self {
        self.placement.scale = Some(scale.into());
        self
    }

    /// Its parent. Under a despawned one it is despawned at once, and never starts.
    pub fn under(mut self, parent: &Node) -> Self {
        self.placement.parent = Some(parent.id);
        self
    }

    /// See [`Factory::spawn`].
    #[track_caller]
    pub fn spawn(self, argument: A) -> P::Output {
        match self.try_spawn(argument) {
            Ok(product) => product,
            Err(error) => panic!(
                "`{}` could not spawn: {error}",
                short_name::<Factory<A, P>>()
            ),
        }
    }

    /// See [`Factory::try_spawn`].
    pub fn try_spawn(self, argument: A) -> Result<P::Output, SpawnError> {
        match &*self.factory.0 {
            Maker::Plain(make) => queue::hold(|| make(argument))
                .ok_or(SpawnError::Ended)?
                .map_err(SpawnError::Failed),
            Maker::Nodes(nodes) => nodes.spawn(self.placement, argument),
        }
    }
}

impl<A, P: Product + ?Sized> Clone for Factory<A, P> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<A: 'static, P: Product + ?Sized> fmt::Debug for Factory<A, P> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&short_name::<Self>())
    }
}

impl<A: 'static, P: Product + ?Sized> Bound for Factory<A, P> {
    fn how_to_bind() -> String {
        format!(
            "add `binder.factory::<{}, {}>()` and a source to an installer",
            short_name::<A>(),
            short_name::<P>()
        )
    }
}

impl fmt::Display for SpawnError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Exhausted => f.write_str(
                "its pool has a fixed size and is all in use; `try_spawn` gives this as a value",
            ),
            Self::NoMatch => {
                f.write_str("the argument passes the `when` test of none of its sources")
            }
            Self::Ended => f.write_str("the context that declared it has ended"),
            Self::Failed(fault) => write!(f, "\n{fault}"),
        }
    }
}

impl std::error::Error for SpawnError {}
