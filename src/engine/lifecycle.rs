//! Starting, pausing and ending nodes.
//!
//! A spawn, a despawn or a change of `active` shows at once, but its hooks wait on the
//! notification queue until no entity is borrowed. So all three are legal in any hook.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

use super::context::Piece;
use super::entity::{EntityRef, Hook, Stage};
use super::service::Running;
use super::world::World;
use crate::diagnostic::Diagnostic;
use crate::graph::{Keep, NodeId};
use crate::state::queue::{self, Job};

/// A chain of hooks that each spawn, despawn or toggle something is endless beyond these.
const LONGEST_CHAIN: u32 = 10_000;
const MOST_KNOCK_ON_STEPS: u32 = 1_000_000;
/// Up to this far down a chain, any number of steps is a burst: a level that fills itself.
const LONGEST_BURST: u32 = 3;

#[derive(Default)]
pub(crate) struct Lifecycle {
    steps: RefCell<VecDeque<(Step, u32)>>,
    /// The pieces of each `Step::End`, parents first.
    doomed: RefCell<VecDeque<Piece>>,
    /// While steps run, how many led to the current one.
    chain: Cell<Option<u32>>,
    stopping: Cell<bool>,
    /// Buffers, kept so that a spawn or a despawn need not allocate.
    nodes: Cell<Vec<NodeId>>,
    pieces: Cell<Vec<Piece>>,
    dependents: Cell<Vec<Piece>>,
    started: Cell<Vec<(u64, Started)>>,
}

#[derive(Clone, Copy)]
enum Step {
    /// Start or tell everything under this node that is due it.
    Sync(NodeId),
    /// Stop and drop this many of the doomed pieces.
    End(usize),
}

enum Started {
    Service(Rc<Running>),
    Entity(EntityRef),
}

impl Lifecycle {
    /// Whether a `stop` hook is running.
    #[inline]
    pub fn is_stopping(&self) -> bool {
        self.stopping.get()
    }
}

impl Job for World {
    fn run(self: Rc<Self>, _: u64) {
        self.run_steps();
    }

    fn describe(&self) -> String {
        "spawning, despawning or activating a node".into()
    }
}

/// Resets a flag when a hook panics, so that a test which expects the panic can go on.
struct Reset<'a, T: Default>(&'a Cell<T>);

impl<T: Default> Drop for Reset<'_, T> {
    fn drop(&mut self) {
        self.0.take();
    }
}

impl World {
    pub(super) fn sync_later(self: &Rc<Self>, root: NodeId) {
        self.later(Step::Sync(root));
    }

    /// Runs `build`, then `finish`. Whatever a constructor spawned meanwhile starts after the
    /// things that `finish` starts, as it may belong to their contexts.
    pub(super) fn build_then<B, R>(
        &self,
        build: impl FnOnce() -> B,
        finish: impl FnOnce(B) -> R,
    ) -> R {
        let _hold = queue::Hold::new();
        let before = self.lifecycle.steps.borrow().len();
        let built = build();
        let mut steps = self.lifecycle.steps.borrow_mut();
        if steps.len() == before {
            drop(steps);
            return finish(built);
        }
        let (syncs, ends): (Vec<_>, Vec<_>) = steps
            .drain(before..)
            .partition(|(step, _)| matches!(step, Step::Sync(_)));
        steps.extend(ends);
        drop(steps);
        let result = finish(built);
        self.lifecycle.steps.borrow_mut().extend(syncs);
        result
    }

    fn later(self: &Rc<Self>, step: Step) {
        let chain = self.lifecycle.chain.get();
        self.lifecycle
            .steps
            .borrow_mut()
            .push_back((step, chain.map_or(0, |chain| chain + 1)));
        if chain.is_none() {
            queue::push(self.clone(), self.serial());
        }
    }

    fn run_steps(self: &Rc<Self>) {
        let life = &self.lifecycle;
        if life.chain.get().is_some() {
            return;
        }
        let _reset = Reset(&life.chain);
        let mut knock_on = 0;
        loop {
            let Some((step, chain)) = life.steps.borrow_mut().pop_front() else {
                break;
            };
            life.chain.set(Some(chain));
            knock_on += u32::from(chain > LONGEST_BURST);
            match step {
                Step::Sync(node) if chain > LONGEST_CHAIN || knock_on > MOST_KNOCK_ON_STEPS => {
                    let node = super::Node::new(self, node).describe();
                    let fault =
                        Diagnostic::new("hooks keep spawning or activating nodes, without end");
                    self.fail(
                        fault
                            .note(format!("the latest was {node}"))
                            .help("spread the work over frames, with a timer"),
                    );
                }
                Step::Sync(node) => self.sync(node),
                Step::End(count) => self.end(count),
            }
        }
    }

    fn sync(self: &Rc<Self>, root: NodeId) {
        let mut nodes = self.lifecycle.nodes.take();
        self.graph.borrow_mut().walk_mut(root, |id, node| {
            // Entities that are added to a node later come with a step of their own.
            if !node.entities.is_empty() || node.own_context(id).is_some() {
                nodes.push(id);
            }
            true
        });
        for &id in &nodes {
            // Any hook may change any node, so each call reads it afresh.
            let active = || {
                self.graph
                    .borrow()
                    .get(id)
                    .filter(|node| !node.doomed)
                    .map(|node| node.active)
            };
            let context = self
                .graph
                .borrow()
                .get(id)
                .and_then(|node| node.own_context(id).cloned());
            if let Some(context) = context {
                for service in context.each_service() {
                    service.sync(self);
                    queue::let_through();
                }
                context.started.set(true);
            }
            for entity in self.entities_on(id) {
                let Some(active) = active().filter(|_| entity.stage() == Stage::Live) else {
                    continue;
                };
                let hook = entity.sync(active);
                if active {
                    self.stores.enlist(entity.clone());
                }
                if let Some(hook) = hook {
                    entity.call(hook);
                }
                queue::let_through();
            }
        }
        nodes.clear();
        self.lifecycle.nodes.set(nodes);
    }

    /// A cursor over a node's entities that borrows nothing between items.
    pub(super) fn entities_on(&self, id: NodeId) -> impl Iterator<Item = EntityRef> {
        (0..).map_while(move |index| self.graph.borrow().get(id)?.entities.get(index).cloned())
    }

    /// Follows up a change of parent.
    pub(super) fn moved(self: &Rc<Self>, root: NodeId) {
        let _hold = queue::Hold::new();
        // A step that waits for its former ancestors will no longer reach it.
        let may_be_owed = !self.lifecycle.steps.borrow().is_empty();
        self.inherit(root);
        if may_be_owed {
            self.sync_later(root);
        }
    }

    /// Works out again what a subtree inherits, after a flag or its parent changed.
    pub(super) fn inherit(self: &Rc<Self>, root: NodeId) {
        let _hold = queue::Hold::new();
        let mut next = Some(root);
        let mut any_toggled = false;
        while let Some(id) = next {
            let mut graph = self.graph.borrow_mut();
            let above = graph
                .parent(id)
                .and_then(|parent| graph.get(parent))
                .map(|parent| parent.inherited());
            let Some(node) = graph.get_mut(id) else { break };
            let before = node.inherited();
            node.inherit(above.unwrap_or_default());
            let (after, context) = (node.inherited(), node.own_context(id).cloned());
            next = graph.next_in(root, id, after != before);
            drop(graph);
            if after != before {
                self.view.flags_changed();
            }
            any_toggled |= after.active != before.active;
            if before.active && !after.active {
                self.entities_on(id)
                    .for_each(|entity| entity.set_suspended(true));
                context
                    .iter()
                    .flat_map(|context| context.each_service())
                    .for_each(|service| service.deactivate());
            }
        }
        if any_toggled {
            self.sync_later(root);
        }
    }

    pub(super) fn despawn(self: &Rc<Self>, root: NodeId) {
        self.despawn_piece(Piece::Node(root));
    }

    /// Marks a piece as gone, with its subtree and all that depends on the contexts in that.
    pub(super) fn despawn_piece(self: &Rc<Self>, piece: Piece) {
        let (mut graph, mut doomed) = (self.graph.borrow_mut(), self.lifecycle.doomed.borrow_mut());
        let before = doomed.len();
        let mut dependents = self.lifecycle.dependents.take();
        dependents.push(piece);
        while let Some(piece) = dependents.pop() {
            let root = match &piece {
                Piece::Node(root) => *root,
                Piece::Guests(_, guests) => {
                    let live = |entity: EntityRef| entity.stage() == Stage::Live;
                    if let Some(guests) = guests
                        .upgrade()
                        .filter(|guests| guests.entities().all(live))
                    {
                        guests.entities().for_each(|entity| entity.doom());
                        doomed.push_back(piece);
                    }
                    continue;
                }
            };
            graph.walk_mut(root, |id, node| {
                if std::mem::replace(&mut node.doomed, true) {
                    return false;
                }
                doomed.push_back(Piece::Node(id));
                node.entities.iter().for_each(EntityRef::doom);
                if let Some(context) = node.own_context(id) {
                    context.doomed.set(true);
                    context.each_service().for_each(|service| service.doom());
                    dependents.extend(context.dependents.borrow().values().cloned());
                }
                true
            });
        }
        self.lifecycle.dependents.set(dependents);
        let count = doomed.len() - before;
        drop((graph, doomed));
        if count > 0 {
            self.later(Step::End(count));
        }
    }

    fn end(&self, count: usize) {
        let mut pieces = self.lifecycle.pieces.take();
        let mut doomed = self.lifecycle.doomed.borrow_mut();
        if doomed.len() == count {
            pieces = std::mem::replace(&mut *doomed, pieces.into()).into();
        } else {
            pieces.extend(doomed.drain(..count));
        }
        drop(doomed);
        self.stop_all(&pieces);
        while let Some(piece) = pieces.pop() {
            match piece {
                Piece::Node(id) => self.remove(id),
                Piece::Guests(host, guests) => {
                    guests
                        .upgrade()
                        .into_iter()
                        .for_each(|guests| guests.withdraw(self, host));
                }
            }
        }
        self.lifecycle.pieces.set(pieces);
    }

    /// In the exact reverse of the order that they started in.
    fn stop_all(&self, pieces: &[Piece]) {
        let mut started = self.lifecycle.started.take();
        let graph = self.graph.borrow();
        let entity = |one: EntityRef| Some((one.started()?, Started::Entity(one)));
        let service = |one: Rc<Running>| Some((one.started()?, Started::Service(one)));
        for piece in pieces {
            match piece {
                Piece::Node(id) => {
                    let Some(node) = graph.get(*id) else { continue };
                    if let Some(context) = node.own_context(*id) {
                        started.extend(context.each_service().filter_map(service));
                    }
                    for one in &node.entities {
                        started.extend(entity(one.clone()));
                    }
                }
                Piece::Guests(_, guests) => {
                    if let Some(guests) = guests.upgrade() {
                        started.extend(guests.entities().filter_map(entity));
                    }
                }
            }
        }
        drop(graph);
        started.sort_unstable_by_key(|(serial, _)| *serial);
        // Guests are listed twice if their host goes with them.
        started.dedup_by_key(|(serial, _)| *serial);
        while let Some((_, one)) = started.pop() {
            self.lifecycle.stopping.set(true);
            let reset = Reset(&self.lifecycle.stopping);
            match one {
                Started::Service(service) => service.stop(),
                Started::Entity(entity) => entity.call(Hook::Stop),
            }
            drop(reset);
            queue::let_through();
        }
        self.lifecycle.started.set(started);
    }

    fn remove(&self, id: NodeId) {
        let mut graph = self.graph.borrow_mut();
        // Only a node that was moved above its own context still has children, and they go next.
        while let Some(child) = graph.first_child(id) {
            graph
                .reparent(child, None, Keep::Local)
                .expect("the top level is under no node");
        }
        let mut removed = graph.remove_leaf(id);
        drop(graph);
        let Some(node) = &mut removed else { return };
        let mut instances = std::mem::take(&mut node.instances);
        instances.iter().for_each(|instance| instance.salvage(id));
        node.entities.iter().rev().for_each(EntityRef::free);
        if let Some(context) = node.own_context(id) {
            context.close();
        }
        if let Some(own) = instances.first().filter(|_| node.entities.spilled()) {
            own.recycle(std::mem::take(&mut node.entities));
        }
        // First, so that a pool gets its instance back with nothing else holding its contexts.
        (node.context, node.outer_context, node.tie) = (None, None, None);
        while let Some(instance) = instances.pop() {
            instance.node_removed();
        }
    }
}
