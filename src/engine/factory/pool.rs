//! Keeping despawned instances for the next spawn.

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

use crate::container::Scope;
use crate::engine::compile::{Blueprint, Target};
use crate::engine::instance::Instance;
use crate::engine::world::World;

/// How a factory's pool grows and shrinks.
///
/// A pool keeps an instance's memory, so that spawning allocates nothing. What is spawned from it
/// is built afresh and cannot be told from a new one, except for an entity's `#[keep]` fields.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pool {
    initial: usize,
    growth: Growth,
    max_idle: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Growth {
    By(usize),
    Double,
    Never,
}

impl Pool {
    /// Starts with this many, and grows by one whenever all are in use.
    pub fn new(initial: usize) -> Self {
        Self {
            initial,
            growth: Growth::By(1),
            max_idle: usize::MAX,
        }
    }

    /// Has this many and never grows. A spawn beyond that is [`Exhausted`](crate::SpawnError::Exhausted).
    pub fn fixed(size: usize) -> Self {
        Self {
            growth: Growth::Never,
            ..Self::new(size)
        }
    }

    /// Grows by this many at a time.
    #[must_use]
    pub fn grow_by(self, count: usize) -> Self {
        Self {
            growth: Growth::By(count.max(1)),
            ..self
        }
    }

    /// Grows to twice its size each time.
    #[must_use]
    pub fn doubling(self) -> Self {
        Self {
            growth: Growth::Double,
            ..self
        }
    }

    /// Drops what is despawned while this many are idle.
    #[must_use]
    pub fn max_idle(self, count: usize) -> Self {
        Self {
            max_idle: count,
            ..self
        }
    }
}

impl From<usize> for Pool {
    fn from(initial: usize) -> Self {
        Self::new(initial)
    }
}

/// How much of a pool is in use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct PoolCounts {
    /// Spawned, and not yet stopped.
    pub active: usize,
    /// Ready for the next spawn.
    pub idle: usize,
}

pub(crate) struct PoolState {
    rules: Pool,
    /// The most that may be active in a pool that never grows.
    limit: Cell<usize>,
    world: Rc<World>,
    scope: Scope,
    /// The factory's choices, and the idle instances of each.
    targets: Vec<Weak<Target>>,
    idle: RefCell<Vec<Vec<Rc<Instance>>>>,
    active: Cell<usize>,
}

impl PoolState {
    pub(super) fn new(
        rules: Pool,
        world: &Rc<World>,
        scope: &Scope,
        targets: Vec<Weak<Target>>,
    ) -> Rc<Self> {
        let pool = Rc::new(Self {
            rules,
            limit: Cell::new(rules.initial),
            world: world.clone(),
            scope: scope.clone(),
            idle: RefCell::new(targets.iter().map(|_| Vec::new()).collect()),
            targets,
            active: Cell::new(0),
        });
        pool.resize(rules.initial);
        pool
    }

    pub fn counts(&self) -> PoolCounts {
        PoolCounts {
            active: self.active.get(),
            idle: self.idle.borrow().iter().map(Vec::len).sum(),
        }
    }

    pub(super) fn take(
        self: &Rc<Self>,
        choice: usize,
        blueprint: &Rc<Blueprint>,
    ) -> Option<Rc<Instance>> {
        let PoolCounts { active, idle } = self.counts();
        match self.rules.growth {
            Growth::Never if active >= self.limit.get() => return None,
            Growth::By(count) if idle == 0 => self.add(count - 1),
            Growth::Double if idle == 0 => self.add(active.saturating_sub(1)),
            _ => {}
        }
        let own = self.idle.borrow_mut()[choice].pop();
        // The pool has one size for all its prefabs, so an idle one of another kind makes way.
        let taken = own.or_else(|| (idle > 0).then(|| self.remove_one())?);
        self.active.set(active + 1);
        let reusable = taken.filter(|instance| Rc::ptr_eq(&instance.blueprint, blueprint));
        Some(
            reusable.unwrap_or_else(|| {
                Instance::new(blueprint, Some(&self.scope), Rc::downgrade(self))
            }),
        )
    }

    pub fn give_back(&self, instance: Rc<Instance>) {
        self.active.update(|active| active - 1);
        let PoolCounts { active, idle } = self.counts();
        let over_limit = self.rules.growth == Growth::Never && active + idle >= self.limit.get();
        let current = |target: &Weak<Target>| {
            target
                .upgrade()
                .is_some_and(|target| Rc::ptr_eq(&target.blueprint(), &instance.blueprint))
        };
        if let Some(choice) = self
            .targets
            .iter()
            .position(current)
            .filter(|_| idle < self.rules.max_idle && !over_limit)
        {
            self.idle.borrow_mut()[choice].push(instance);
        }
    }

    pub(super) fn resize(self: &Rc<Self>, size: usize) {
        self.limit.set(size);
        let PoolCounts { active, idle } = self.counts();
        let wanted = size.saturating_sub(active);
        (wanted..idle).for_each(|_| drop(self.remove_one()));
        self.add(wanted.saturating_sub(idle));
    }

    /// Shares the new instances among the prefabs, and makes room for their nodes and entities.
    fn add(self: &Rc<Self>, count: usize) {
        for (choice, target) in self.targets.iter().enumerate() {
            let Some(blueprint) = target.upgrade().map(|target| target.blueprint()) else {
                continue;
            };
            let share = count.saturating_sub(choice).div_ceil(self.targets.len());
            let made = (0..share)
                .map(|_| Instance::new(&blueprint, Some(&self.scope), Rc::downgrade(self)));
            self.idle.borrow_mut()[choice].extend(made);
            self.world
                .graph
                .borrow_mut()
                .reserve(share * blueprint.nodes.len());
            blueprint
                .entities
                .iter()
                .for_each(|entity| entity.placer.make_room(share));
        }
    }

    fn remove_one(&self) -> Option<Rc<Instance>> {
        self.idle
            .borrow_mut()
            .iter_mut()
            .max_by_key(|idle| idle.len())?
            .pop()
    }
}
