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
///
/// A factory with several prefabs shares the initial size among them, and grows the share that
/// runs out.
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
    pub(super) fn initial(self) -> usize {
        self.initial
    }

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
    /// The most nodes that it makes room for at a time.
    most_nodes: usize,
    world: Rc<World>,
    scope: Scope,
    /// The factory's choices, and the idle instances of each.
    pub targets: Vec<Weak<Target>>,
    idle: RefCell<Vec<Vec<Rc<Instance>>>>,
    active: Cell<usize>,
}

impl PoolState {
    pub(super) fn new(
        rules: Pool,
        most_nodes: usize,
        world: &Rc<World>,
        scope: &Scope,
        targets: Vec<Weak<Target>>,
    ) -> Rc<Self> {
        let pool = Rc::new(Self {
            rules,
            limit: Cell::new(rules.initial),
            most_nodes,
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
        let ran_out = self.idle.borrow()[choice].is_empty();
        match self.rules.growth {
            Growth::Never if active >= self.limit.get() => return None,
            // The size is for all its prefabs together, so an idle one of another kind makes way.
            Growth::Never if ran_out => drop(self.remove_one()),
            Growth::By(count) if ran_out => self.add(choice, count),
            Growth::Double if ran_out && idle == 0 => self.add(choice, active),
            _ => {}
        }
        let taken = self.idle.borrow_mut()[choice].pop();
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
            .filter(|_| idle < self.rules.max_idle && !over_limit && !self.scope.is_closed())
        {
            self.idle.borrow_mut()[choice].push(instance);
        }
    }

    pub(super) fn resize(self: &Rc<Self>, size: usize) {
        self.limit.set(size);
        let PoolCounts { active, idle } = self.counts();
        let wanted = size.saturating_sub(active);
        (wanted..idle).for_each(|_| drop(self.remove_one()));
        let (missing, choices) = (wanted.saturating_sub(idle), self.targets.len());
        for choice in 0..choices {
            self.add(choice, missing.saturating_sub(choice).div_ceil(choices));
        }
    }

    /// Replaces what is idle after a reload, so that the pool holds `size` in all.
    #[cfg(feature = "dev")]
    pub fn renew(self: &Rc<Self>, size: usize) {
        let limit = self.limit.get();
        self.close();
        self.resize(size);
        self.limit.set(limit);
    }

    /// Drops what is idle, as its context is ending.
    pub fn close(&self) {
        while self.remove_one().is_some() {}
    }

    /// Makes idle instances of one prefab, and room for their nodes and entities.
    fn add(self: &Rc<Self>, choice: usize, count: usize) {
        let target = self.targets[choice].upgrade();
        let Some(target) = target.filter(|_| count > 0 && !self.scope.is_closed()) else {
            return;
        };
        let blueprint = target.blueprint();
        let count = count.min(self.most_nodes / blueprint.nodes.len());
        let made =
            (0..count).map(|_| Instance::new(&blueprint, Some(&self.scope), Rc::downgrade(self)));
        self.idle.borrow_mut()[choice].extend(made);
        self.world
            .graph
            .borrow_mut()
            .reserve(count * blueprint.nodes.len());
        for entity in &blueprint.entities {
            entity.placer.make_room(count);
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
