//! The life of one service with hooks, whatever its type.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use crate::engine::entity::Hook;
use crate::engine::owner::Owner;
use crate::engine::world::{Phase, Unused, World};
use crate::graph::NodeId;
use crate::state::{Computed, Subscription, Watch};

#[derive(Clone, Copy)]
pub(super) enum Call {
    Phase(Phase),
    Hook(Hook),
}

type Hooks = Rc<dyn Fn(Call)>;

pub(crate) struct Running {
    pub(super) priority: i32,
    pub(super) while_paused: bool,
    pub(super) owner: Rc<Owner>,
    pub(super) unused: Unused,
    /// Whether the loop calls its hooks.
    pub(super) armed: Cell<bool>,
    /// Whether the schedule's list for each phase has it.
    pub(super) listed: [Cell<bool>; 3],
    hooks: RefCell<Option<Hooks>>,
    condition: RefCell<Option<Computed<bool>>>,
    watching_condition: RefCell<Option<Subscription>>,
    started: Cell<u64>,
    /// The node of its context.
    node: NodeId,
    suspended: Cell<bool>,
    told_inactive: Cell<bool>,
    doomed: Cell<bool>,
}

impl Running {
    pub(super) fn new(
        node: NodeId,
        priority: i32,
        while_paused: bool,
        condition: Option<Computed<bool>>,
    ) -> Rc<Self> {
        Rc::new(Self {
            priority,
            while_paused,
            owner: Owner::new(false),
            unused: Unused::default(),
            armed: Cell::new(false),
            listed: Default::default(),
            hooks: RefCell::default(),
            condition: RefCell::new(condition),
            watching_condition: RefCell::default(),
            started: Cell::new(0),
            node,
            suspended: Cell::new(false),
            told_inactive: Cell::new(false),
            doomed: Cell::new(false),
        })
    }

    pub(super) fn set_hooks(&self, hooks: Hooks) {
        self.hooks.replace(Some(hooks));
    }

    /// When it started, if it has.
    pub fn started(&self) -> Option<u64> {
        Some(self.started.get()).filter(|&serial| serial > 0)
    }

    pub(super) fn is_doomed(&self) -> bool {
        self.doomed.get()
    }

    pub(super) fn may_run(&self) -> bool {
        !self.doomed.get() && !self.suspended.get()
    }

    /// Brings it in line with its context's node and its condition, calling the hooks that are due.
    pub fn sync(self: &Rc<Self>, world: &Rc<World>) {
        let node_active = world
            .graph
            .borrow()
            .get(self.node)
            .is_some_and(|node| node.active);
        if self.doomed.get() {
            return;
        }
        if self.started().is_none() {
            if !node_active {
                return;
            }
            self.started.set(world.serial());
            self.set_suspended(false);
            self.call(Call::Hook(Hook::Start));
            self.watch_condition(world);
            // Its own `start` may have deactivated or despawned the node.
            return self.sync(world);
        }
        let condition = self.condition.borrow().clone();
        let active = node_active && condition.is_none_or(|condition| condition.get());
        self.set_suspended(!active);
        if active {
            world.services.enlist(self.clone());
        }
        if self.told_inactive.replace(!active) == active {
            self.call(Call::Hook(Hook::ActiveChanged(active)));
        }
    }

    fn watch_condition(self: &Rc<Self>, world: &Rc<World>) {
        let Some(condition) = self.condition.borrow().clone() else {
            return;
        };
        let (this, world) = (Rc::downgrade(self), world.clone());
        self.watching_condition
            .replace(Some(condition.watch(move |_| {
                if let Some(this) = this.upgrade() {
                    this.sync(&world);
                }
            })));
    }

    /// Pauses it at once. Its hook hears of that later, from [`sync`](Self::sync).
    pub fn deactivate(&self) {
        self.set_suspended(true);
    }

    fn set_suspended(&self, suspended: bool) {
        self.suspended.set(suspended);
        self.armed.update(|armed| armed && !suspended);
        self.owner.set_suspended(suspended);
    }

    pub fn doom(&self) {
        self.doomed.set(true);
        self.armed.set(false);
    }

    pub fn stop(&self) {
        self.call(Call::Hook(Hook::Stop));
    }

    /// Lets go of the service and of all that it owns.
    pub fn end(&self) {
        self.doom();
        self.owner.end();
        drop((
            self.watching_condition.take(),
            self.condition.take(),
            self.hooks.take(),
        ));
    }

    pub(super) fn call(&self, call: Call) {
        let hooks = self.hooks.borrow().clone();
        if let Some(hooks) = hooks {
            hooks(call);
        }
    }
}
