//! The factory that a game is injected with.

use std::fmt;
use std::rc::{Rc, Weak};

use glam::Vec2;

use super::link::Choice;
use super::pool::{PoolCounts, PoolState};
use super::product::Product;
use crate::container::{Bound, Scope};
use crate::diagnostic::{Diagnostic, short_name};
use crate::engine::compile::Blueprint;
use crate::engine::context::{Context, Piece};
use crate::engine::entity::Stage;
use crate::engine::instance::{Instance, Placement};
use crate::engine::node::Node;
use crate::engine::random::Random;
use crate::engine::world::World;
use crate::graph::NodeId;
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
/// struct Bullet {
///     shot: Arg<Shot>,
/// }
///
/// impl Entity for Bullet {}
///
/// let bed = TestBed::new()
///     .install(|binder: &mut Binder| {
///         binder.factory::<Shot, Bullet>().from_entity::<Bullet>().pooled(8);
///     })
///     .start();
/// let bullets: Factory<Shot, Bullet> = bed.resolve();
/// let bullet = bullets.at((40.0, 80.0)).spawn(Shot { speed: 600.0 });
/// assert_eq!(bullet.with(|bullet| bullet.shot.speed), Some(600.0));
/// assert_eq!(bullets.pool().idle, 7);
/// ```
pub struct Factory<A, P: Product + ?Sized>(Rc<Maker<A, P::Output>>);

/// Gives `None` once its context has ended.
type MakePlain<A, Out> = Box<dyn Fn(A) -> Option<Result<Out, Diagnostic>>>;

pub(super) enum Maker<A, Out> {
    Plain(MakePlain<A, Out>),
    Nodes(Nodes<A>),
}

pub(super) struct Nodes<A> {
    pub world: Rc<World>,
    pub context: Rc<Context>,
    pub scope: Scope,
    pub parent: NodeId,
    pub choices: Rc<[Choice<A>]>,
    /// Only if there is a choice to make.
    pub random: Option<Rc<dyn Random>>,
    pub pool: Option<Rc<PoolState>>,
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

impl<A: Clone + 'static> Nodes<A> {
    fn spawn<Out: 'static>(
        &self,
        mut placement: Placement,
        argument: A,
    ) -> Result<Out, SpawnError> {
        let choice = self.choose(&argument).ok_or(SpawnError::NoMatch)?;
        let target = self.choices[choice]
            .target
            .upgrade()
            .filter(|_| !self.scope.is_closed());
        let blueprint = target.ok_or(SpawnError::Ended)?.blueprint();
        let parent = *placement.parent.get_or_insert(self.parent);
        if placement.onto_parent {
            refuse_adding(&blueprint, &Node::new(&self.world, parent), &self.context)
                .map_err(SpawnError::Failed)?;
        }
        let instance = match &self.pool {
            Some(pool) => pool.take(choice, &blueprint).ok_or(SpawnError::Exhausted)?,
            None => Instance::new(&blueprint, Some(&self.scope), Weak::new()),
        };
        spawn_instance(&self.world, &self.context, instance, placement, argument)
            .map_err(SpawnError::Failed)
    }

    fn remove_from(&self, node: &Node) {
        let _hold = queue::Hold::new();
        let is_source_of = |instance: &Instance| {
            let mut targets = self
                .choices
                .iter()
                .filter_map(|choice| choice.target.upgrade());
            targets.any(|target| Rc::ptr_eq(&target.blueprint(), &instance.blueprint))
        };
        let instances =
            (0..).map_while(|index| node.read(|node| node.instances.get(index).cloned())?);
        for guests in instances.filter(|one| one.is_guest_from(&self.context) && is_source_of(one))
        {
            node.world
                .despawn_piece(Piece::Guests(node.id, Rc::downgrade(&guests)));
        }
    }

    fn choose(&self, argument: &A) -> Option<usize> {
        let passes = |choice: &Choice<A>| choice.test.as_ref().map(|test| test(argument));
        let wanted = self
            .choices
            .iter()
            .any(|choice| choice.weight > 0.0 && passes(choice) == Some(true))
            .then_some(true);
        let candidates = self
            .choices
            .iter()
            .enumerate()
            .filter(|(_, choice)| choice.weight > 0.0 && passes(choice) == wanted);
        let (Some(random), Some(_)) = (&self.random, candidates.clone().nth(1)) else {
            return candidates.clone().next().map(|(index, _)| index);
        };
        let total: f64 = candidates
            .clone()
            .map(|(_, choice)| f64::from(choice.weight))
            .sum();
        let mut left = random.fraction() * total;
        let picked = candidates.clone().find(|(_, choice)| {
            left -= f64::from(choice.weight);
            left < 0.0
        });
        picked.or(candidates.last()).map(|(index, _)| index)
    }
}

/// Builds an instance in `context`, has it start, and gives its product.
pub(crate) fn spawn_instance<A: Clone + 'static, Out: 'static>(
    world: &Rc<World>,
    context: &Rc<Context>,
    instance: Rc<Instance>,
    mut placement: Placement,
    argument: A,
) -> Result<Out, Diagnostic> {
    let parent_is_alive = placement.parent.is_some_and(|parent| {
        world
            .graph
            .borrow()
            .get(parent)
            .is_some_and(|node| !node.doomed)
    });
    if !parent_is_alive {
        placement.parent = None;
    }
    let build = || {
        instance
            .build(world, Some(context), placement, argument)
            .and_then(|()| instance.blueprint.product(&instance))
    };
    world.build_then(build, |product| {
        let root = instance.node(0);
        if product.is_err() && placement.onto_parent {
            instance.clone().withdraw(world, root);
        } else if product.is_err() || !parent_is_alive || context.doomed.get() {
            world.despawn(root);
        } else if world
            .graph
            .borrow()
            .get(root)
            .is_some_and(|node| node.active)
        {
            // An inactive one waits for what activates it, which starts its ancestors first.
            world.sync_later(root);
        }
        product
    })
}

fn refuse_adding(blueprint: &Blueprint, node: &Node, context: &Context) -> Result<(), Diagnostic> {
    let present = |name| {
        node.read(|node| {
            node.entities
                .iter()
                .any(|entity| entity.kind().name == name && entity.stage() == Stage::Live)
        })
    };
    let repeated = blueprint
        .entities
        .iter()
        .map(|plan| plan.kind.name)
        .find(|&name| present(name) == Some(true));
    let why = if !node.is_alive() || context.doomed.get() {
        "the node or the factory's context has been despawned".to_owned()
    } else if blueprint.entities.is_empty() {
        "the factory's source has no entities".to_owned()
    } else if blueprint.nodes.len() > 1
        || blueprint.layers.iter().any(|layer| layer.context.is_some())
    {
        "the factory's source has children or installers, so it needs a node of its own".to_owned()
    } else if let Some(name) = repeated {
        format!("it has a `{name}` already, and a node has one entity of each type")
    } else {
        return Ok(());
    };
    Err(Diagnostic::new(format!("nothing can be added to {}", node.describe())).note(why))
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
