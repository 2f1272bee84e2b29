//! One spawn of a blueprint: making it, and letting it go.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

use glam::Vec2;
use smallvec::SmallVec;

use super::compile::Blueprint;
use super::context::{Context, Piece, Tie};
use super::entity::{EntityRef, Stage};
use super::factory::PoolState;
use super::node::NodeRecord;
use super::world::World;
use crate::container::Scope;
use crate::diagnostic::Diagnostic;
use crate::graph::{NodeId, Transform};

/// The nodes, entities and contexts of one spawn, at the same indexes as in its blueprint. That is
/// how a reference between them is followed without a look-up.
///
/// A pool keeps an emptied instance, with its buffers, for the next spawn.
pub(crate) struct Instance {
    pub blueprint: Rc<Blueprint>,
    pub pool: Weak<PoolState>,
    /// Carries the argument, and the instance itself.
    frame: RefCell<Scope>,
    parts: RefCell<Parts>,
    living_nodes: Cell<usize>,
    /// For each entity with `#[keep]` fields, what the last spawn left.
    kept: RefCell<Vec<Box<dyn Any>>>,
}

#[derive(Default)]
struct Parts {
    nodes: SmallVec<[NodeId; 4]>,
    entities: EntityList,
    /// Each layer's scope, and the innermost context at that layer.
    layers: Vec<(Scope, Option<Rc<Context>>)>,
    /// Only if its entities are guests on a node that is not its own.
    guest_tie: Option<Tie>,
    /// For a pool: the emptied lists of nodes that have too many entities to hold inline.
    spare_lists: Vec<EntityList>,
}

type EntityList = SmallVec<[EntityRef; 2]>;

/// Where a spawn goes.
#[derive(Clone, Copy, Default)]
pub(crate) struct Placement {
    pub parent: Option<NodeId>,
    /// Puts the entities on `parent` itself, and makes no node.
    pub onto_parent: bool,
    pub position: Option<Vec2>,
    pub rotation: Option<f32>,
    pub scale: Option<Vec2>,
}

impl Instance {
    pub fn new(
        blueprint: &Rc<Blueprint>,
        outer: Option<&Scope>,
        pool: Weak<PoolState>,
    ) -> Rc<Self> {
        let parts = Parts {
            nodes: SmallVec::with_capacity(blueprint.nodes.len()),
            entities: SmallVec::with_capacity(blueprint.entities.len()),
            layers: Vec::with_capacity(blueprint.layers.len()),
            ..Parts::default()
        };
        Rc::new(Self {
            blueprint: blueprint.clone(),
            pool,
            frame: RefCell::new(Scope::new(&blueprint.frame, outer)),
            parts: RefCell::new(parts),
            living_nodes: Cell::new(0),
            kept: RefCell::new(
                blueprint
                    .keepers
                    .iter()
                    .map(|_| Box::new(()) as _)
                    .collect(),
            ),
        })
    }

    pub fn node(&self, index: u32) -> NodeId {
        self.parts.borrow().nodes[index as usize]
    }

    pub fn entity(&self, ordinal: u32) -> EntityRef {
        self.parts.borrow().entities[ordinal as usize].clone()
    }

    /// The scope that the node at `index` resolves from.
    pub fn scope_at(&self, index: u32) -> Scope {
        match self.blueprint.nodes[index as usize].layer {
            Some(layer) => self.parts.borrow().layers[layer as usize].0.clone(),
            None => self.frame.borrow().clone(),
        }
    }

    /// Makes the nodes, then the eager services, then the entities. Nothing starts: the caller
    /// holds the queue, and asks for that. After a failure the caller despawns the root.
    pub fn build<A: Clone + 'static>(
        self: &Rc<Self>,
        world: &Rc<World>,
        outer: Option<&Rc<Context>>,
        placement: Placement,
        argument: A,
    ) -> Result<(), Diagnostic> {
        self.blueprint.give_argument(&self.frame.borrow(), argument);
        self.build_parts(world, outer, placement)
    }

    fn build_parts(
        self: &Rc<Self>,
        world: &Rc<World>,
        outer: Option<&Rc<Context>>,
        placement: Placement,
    ) -> Result<(), Diagnostic> {
        let blueprint = &*self.blueprint;
        blueprint.instance.seed(&self.frame.borrow(), self.clone());
        self.place(world, outer, placement);
        if outer.is_none() {
            world.scenes.set_project(
                self.parts
                    .borrow()
                    .layers
                    .last()
                    .and_then(|(_, context)| context.clone()),
            );
        }
        for layer in 0..blueprint.layers.len() {
            let scope = self.parts.borrow().layers[layer].0.clone();
            scope.build_eager()?;
        }
        let mut kept = self.kept.take();
        let mut keepers = blueprint.keepers.iter().zip(&mut kept).peekable();
        let built = blueprint
            .entities
            .iter()
            .zip(0..)
            .try_for_each(|(plan, ordinal)| {
                let kept = keepers
                    .next_if(|(keeper, _)| **keeper == ordinal)
                    .map(|(_, kept)| kept);
                let built =
                    plan.placer
                        .build(&self.entity(ordinal), &self.scope_at(plan.node), kept);
                built.map_err(|fault| blueprint.while_building(ordinal, fault))
            });
        self.kept.replace(kept);
        built
    }

    fn place(self: &Rc<Self>, world: &World, outer: Option<&Rc<Context>>, placement: Placement) {
        let (blueprint, frame) = (&*self.blueprint, self.frame.borrow());
        let (mut graph, mut parts) = (world.graph.borrow_mut(), self.parts.borrow_mut());
        let Parts {
            nodes,
            entities,
            layers,
            guest_tie,
            spare_lists,
        } = &mut *parts;
        let mut layer_plans = blueprint.layers.iter().peekable();
        for (plan, index) in blueprint.nodes.iter().zip(0..) {
            let parent = plan
                .parent
                .map(|parent| nodes[parent as usize])
                .or(placement.parent);
            let (id, record) = match parent {
                Some(host) if placement.onto_parent => {
                    (host, graph.get_mut(host).expect("the caller checked it"))
                }
                _ => {
                    let transform = if index == 0 {
                        placement.over(plan.transform)
                    } else {
                        plan.transform
                    };
                    let (id, record) = graph.insert_with(parent, transform, |above| {
                        let above = above.map(NodeRecord::inherited).unwrap_or_default();
                        NodeRecord::new(plan.name.clone(), plan.flags, above)
                    });
                    record.tags.clone_from(&plan.tags);
                    if plan.entities.len() > record.entities.inline_size() {
                        record.entities = spare_lists.pop().unwrap_or_default();
                    }
                    record.is_root = index == 0 && blueprint.is_scene;
                    (id, record)
                }
            };
            nodes.push(id);

            let context_of =
                |layers: &[(Scope, Option<Rc<Context>>)], layer: Option<u32>| match layer {
                    Some(layer) => layers[layer as usize].1.clone(),
                    None => outer.cloned(),
                };
            while let Some(layer) = layer_plans.next_if(|layer| layer.node == index) {
                let above = layer
                    .parent
                    .map_or(&*frame, |parent| &layers[parent as usize].0);
                let scope = Scope::new(&layer.plan, Some(above));
                let context = match &layer.context {
                    Some(seed) => {
                        let context = Context::new(id, scope.clone());
                        seed.seed(&scope, context.clone());
                        Some(context)
                    }
                    None => context_of(layers, layer.parent),
                };
                layers.push((scope, context));
            }

            if !placement.onto_parent {
                record.context = context_of(layers, plan.layer);
            }
            match plan.parent {
                Some(parent) => {
                    record.outer_context =
                        context_of(layers, blueprint.nodes[parent as usize].layer)
                }
                None if placement.onto_parent => {
                    let guests = Piece::Guests(id, Rc::downgrade(self));
                    *guest_tie = outer.map(|outer| Tie::new(outer, guests));
                }
                None => record.tie = outer.map(|outer| Tie::new(outer, Piece::Node(id))),
            }
            record.instances.push(self.clone());
            for entity in &blueprint.entities[plan.entities.clone()] {
                let entity = entity.placer.reserve(id);
                if !record.active {
                    entity.set_suspended(true);
                }
                record.entities.push(entity.clone());
                entities.push(entity);
            }
        }
        self.living_nodes.set(nodes.len());
    }

    /// Before the entities of `node` are dropped, takes those that a pool should keep.
    #[inline]
    pub fn salvage(&self, node: NodeId) {
        if !self.blueprint.keepers.is_empty() && self.pool.strong_count() > 0 {
            self.keep_entities_of(node);
        }
    }

    fn keep_entities_of(&self, node: NodeId) {
        let mut kept = self.kept.take();
        for (&ordinal, kept) in self.blueprint.keepers.iter().zip(&mut kept) {
            let entity = self.entity(ordinal);
            if entity.stage() == Stage::Doomed && entity.node() == node {
                self.blueprint.entities[ordinal as usize]
                    .placer
                    .keep(&entity, kept);
            }
        }
        self.kept.replace(kept);
    }

    /// Keeps a removed node's list for the next spawn, as making one would allocate.
    pub fn recycle(&self, mut list: EntityList) {
        let mut parts = self.parts.borrow_mut();
        if self.pool.strong_count() > 0 && parts.spare_lists.len() < parts.nodes.len() {
            list.clear();
            parts.spare_lists.push(list);
        }
    }

    /// Whether its entities were added to a node that is not its own, by a factory of `context`.
    pub fn is_guest_from(&self, context: &Rc<Context>) -> bool {
        let parts = self.parts.borrow();
        parts
            .guest_tie
            .as_ref()
            .is_some_and(|tie| tie.is_to(context))
    }

    pub fn entities(&self) -> impl DoubleEndedIterator<Item = EntityRef> {
        let count = self.parts.borrow().entities.len() as u32;
        (0..count).map(|ordinal| self.entity(ordinal))
    }

    /// Takes its entities off `host`, a node that stays.
    pub fn withdraw(self: Rc<Self>, world: &World, host: NodeId) {
        let mut graph = world.graph.borrow_mut();
        let Some(record) = graph.get_mut(host) else {
            return;
        };
        let ours = |one: &EntityRef| {
            self.entities()
                .any(|own| Rc::ptr_eq(&own.page, &one.page) && own.index == one.index)
        };
        record.entities.retain(|one| !ours(one));
        record.instances.retain(|one| !Rc::ptr_eq(one, &self));
        drop(graph);
        self.salvage(host);
        self.entities().rev().for_each(|entity| entity.free());
        self.node_removed();
    }

    /// With its last node gone, it lets go of everything and returns to its pool.
    #[inline]
    pub fn node_removed(self: Rc<Self>) {
        self.living_nodes.update(|count| count - 1);
        if self.living_nodes.get() == 0 {
            self.empty();
        }
    }

    fn empty(self: Rc<Self>) {
        let next_layer = || self.parts.borrow_mut().layers.pop();
        while let Some((scope, _context)) = next_layer() {
            scope.close();
        }
        let mut parts = self.parts.borrow_mut();
        parts.nodes.clear();
        parts.entities.clear();
        let tie = parts.guest_tie.take();
        drop(parts);
        drop(tie);
        let frame = self.frame.borrow().clone();
        frame.close();
        drop(frame);
        if let Some(pool) = self.pool.upgrade() {
            let mut frame = self.frame.borrow_mut();
            if !frame.reopen() {
                *frame = Scope::new(frame.plan(), frame.parent());
            }
            drop(frame);
            pool.give_back(self);
        }
    }
}

impl Placement {
    fn over(self, own: Transform) -> Transform {
        Transform {
            position: self.position.unwrap_or(own.position),
            rotation: self.rotation.unwrap_or(own.rotation),
            scale: self.scale.unwrap_or(own.scale),
        }
    }
}
