//! A scene or a prefab, checked and linked: all that a spawn needs.

use std::any::Any;
use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use super::target::Target;
use crate::container::{Arg, Make, Plan, Provider, Scope};
use crate::diagnostic::Diagnostic;
use crate::document::Tree;
use crate::engine::context::Context;
use crate::engine::entity::{EntityType, Placer};
use crate::engine::instance::Instance;
use crate::engine::node::Flags;
use crate::graph::Transform;

pub(crate) struct Blueprint {
    pub tree: Rc<Tree>,
    /// Its root stands for a scene or the project.
    pub is_scene: bool,
    /// The layer around all the others, which carries the argument and the instance.
    pub frame: Rc<Plan>,
    pub instance: Provider<Rc<Instance>>,
    /// All three in tree order.
    pub nodes: Vec<NodePlan>,
    pub layers: Vec<LayerPlan>,
    pub entities: Vec<EntityPlan>,
    /// The ordinals of the entities that have `#[keep]` fields.
    pub keepers: Vec<u32>,
    pub(super) argument: Option<Box<dyn Any>>,
    pub(super) product: Option<Box<dyn Any>>,
    /// The factories' prefabs and the scenes that its contexts declare. Plans point at these only
    /// weakly, since a prefab may spawn itself.
    pub(super) _declared: Declared,
    /// Its session's plans behind facades, which nothing else owns.
    pub(super) _subcontainers: Rc<RefCell<Vec<Rc<Plan>>>>,
}

pub(super) type Declared = Rc<RefCell<Vec<Rc<Target>>>>;

pub(crate) struct NodePlan {
    pub name: Rc<str>,
    pub tags: Option<Rc<[Rc<str>]>>,
    pub parent: Option<u32>,
    pub transform: Transform,
    pub flags: Flags,
    /// The innermost layer that it is in, unless that is the frame.
    pub layer: Option<u32>,
    pub entities: Range<usize>,
}

/// A node's sub-container, or the argument that a file gives a node.
pub(crate) struct LayerPlan {
    pub plan: Rc<Plan>,
    pub node: u32,
    pub parent: Option<u32>,
    /// Only a sub-container has one.
    pub context: Option<Provider<Rc<Context>>>,
}

pub(crate) struct EntityPlan {
    pub kind: EntityType,
    pub node: u32,
    pub placer: Box<dyn Placer>,
    #[cfg(all(feature = "dev", feature = "window"))]
    pub asker: crate::container::Asker,
}

/// Attached to the plan of each context, to find its instances by.
pub(crate) struct ContextSeed(pub Provider<Rc<Context>>);

impl Blueprint {
    pub fn give_argument<A: Clone + 'static>(&self, frame: &Scope, argument: A) {
        if let Some(seed) = self
            .argument
            .as_ref()
            .and_then(|seed| seed.downcast_ref::<Provider<Arg<A>>>())
        {
            seed.seed(frame, Arg(argument));
        }
    }

    pub fn product<Out: 'static>(&self, instance: &Instance) -> Result<Out, Diagnostic> {
        let make = self
            .product
            .as_ref()
            .and_then(|make| make.downcast_ref::<Make<Out>>());
        make.expect("its factory gave the target this product")(&instance.scope_at(0))
    }

    #[cold]
    pub fn while_building(&self, ordinal: u32, fault: Diagnostic) -> Diagnostic {
        let EntityPlan { kind, node, .. } = &self.entities[ordinal as usize];
        let node = &self.tree.nodes[*node as usize];
        fault
            .note(format!(
                "while building the `{}` of node `{}`",
                kind.name, node.name
            ))
            .at(node.place.clone())
    }
}
