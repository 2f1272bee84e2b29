//! A container with a lifetime: the project's, a scene's, or a node's.

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

use slotmap::{DefaultKey, SlotMap};

use super::factory::PoolState;
use super::instance::Instance;
use super::service::Running;
use super::world::World;
use crate::container::Scope;
use crate::graph::NodeId;

pub(crate) struct Context {
    /// It ends when this node is despawned.
    pub node: NodeId,
    pub scope: Scope,
    /// In the order built, which is the order that they start in.
    pub services: RefCell<Vec<Rc<Running>>>,
    /// What was built from it but need not be under its node: products of its factories, child
    /// scenes, and nodes that were moved. They end with it.
    pub dependents: RefCell<SlotMap<DefaultKey, Piece>>,
    pub pools: RefCell<Vec<Weak<PoolState>>>,
    pub started: Cell<bool>,
    pub doomed: Cell<bool>,
}

/// Something that can be despawned.
#[derive(Clone)]
pub(crate) enum Piece {
    Node(NodeId),
    /// Entities that a factory added to a node, which may outlive them.
    Guests(NodeId, Weak<Instance>),
}

impl Context {
    pub fn new(node: NodeId, scope: Scope) -> Rc<Self> {
        Rc::new(Self {
            node,
            scope,
            services: RefCell::default(),
            dependents: RefCell::default(),
            pools: RefCell::default(),
            started: Cell::new(false),
            doomed: Cell::new(false),
        })
    }

    pub fn add_service(&self, world: &Rc<World>, service: Rc<Running>) {
        if self.doomed.get() {
            service.doom();
        }
        self.services.borrow_mut().push(service);
        if self.started.get() {
            world.sync_later(self.node);
        }
    }

    /// Drops all that it holds, once everything in it has stopped.
    pub fn close(&self) {
        let services = self.services.take();
        services.iter().rev().for_each(|service| service.end());
        drop(services);
        // An idle entity may hold the factory of its own pool.
        let pools = self.pools.take();
        let pools = pools.iter().filter_map(Weak::upgrade);
        pools.for_each(|pool| pool.close());
        self.scope.close();
    }

    /// A cursor rather than a borrow, since a hook may cause another service to be built.
    pub fn each_service(&self) -> impl Iterator<Item = Rc<Running>> {
        (0..).map_while(|index| self.services.borrow().get(index).cloned())
    }
}

/// An entry among a context's dependents. Dropping it takes the entry out.
pub(crate) struct Tie {
    context: Rc<Context>,
    key: DefaultKey,
}

impl Tie {
    pub fn new(context: &Rc<Context>, piece: Piece) -> Self {
        Self {
            key: context.dependents.borrow_mut().insert(piece),
            context: context.clone(),
        }
    }

    pub fn is_to(&self, context: &Rc<Context>) -> bool {
        Rc::ptr_eq(&self.context, context)
    }
}

impl Drop for Tie {
    fn drop(&mut self) {
        self.context.dependents.borrow_mut().remove(self.key);
    }
}
