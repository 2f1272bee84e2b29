//! What linking needs to know of the file that it is in.

use std::any::TypeId;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::{Rc, Weak};

use super::session::Session;
use crate::container::{Make, Plan, Provider, Request};
use crate::diagnostic::{Diagnostic, Place, short_name};
use crate::document::{NodeRef, Tree};
use crate::engine::entity::{EntityType, Handle};
use crate::engine::instance::Instance;
use crate::engine::node::Node;
use crate::engine::world::World;

/// Attached to the request of an entity.
pub(crate) struct EntitySite {
    pub node: u32,
    /// Its index among the blueprint's entities.
    pub ordinal: u32,
}

/// A node in a blueprint, from which references are resolved. Attached to plans and bindings.
pub(crate) struct Locale {
    pub(super) outline: Rc<Outline>,
    pub(super) node: u32,
}

/// Which entities and contexts are on which nodes.
pub(super) struct Outline {
    pub tree: Rc<Tree>,
    pub instance: Provider<Rc<Instance>>,
    pub entities: Vec<EntityType>,
    /// For each node, and for one past the last, the ordinal of its first entity.
    pub first_entity: Vec<u32>,
    /// If not, that has been reported, and an entity that seems to be missing may be that one.
    pub knows_every_type: bool,
    pub contexts: RefCell<BTreeMap<u32, Weak<Plan>>>,
}

impl Locale {
    pub fn tree(&self) -> &Tree {
        &self.outline.tree
    }

    pub fn instance(&self) -> &Provider<Rc<Instance>> {
        &self.outline.instance
    }

    pub fn knows_every_type(&self) -> bool {
        self.outline.knows_every_type
    }

    pub fn ancestors(&self, node: u32) -> impl Iterator<Item = u32> {
        let parent = |&node: &u32| self.tree().nodes[node as usize].parent;
        std::iter::successors(parent(&node), parent)
    }

    /// The ordinals of the entities on a run of nodes.
    pub fn entities_of(&self, nodes: Range<u32>) -> Range<u32> {
        self.outline.first_entity[nodes.start as usize]
            ..self.outline.first_entity[nodes.end as usize]
    }

    pub fn entity_type(&self, ordinal: u32) -> &EntityType {
        &self.outline.entities[ordinal as usize]
    }

    pub fn is<T: ?Sized + 'static>(&self, ordinal: u32) -> bool {
        (self.entity_type(ordinal).is)(TypeId::of::<Handle<T>>())
    }

    /// The plan of the sub-container on a node, if it has one.
    pub fn context_on(&self, node: u32) -> Option<Rc<Plan>> {
        self.outline.contexts.borrow().get(&node)?.upgrade()
    }

    /// The node that a reference names, and where the reference was written if in a file.
    pub fn locate(
        &self,
        session: &Session,
        reference: &NodeRef,
    ) -> Result<(u32, Option<Place>), Diagnostic> {
        let text = reference.to_string();
        let (origin, place) = match session.mention(reference.mention(), &text) {
            Some((origin, place)) => (origin, Some(place)),
            None => (self.tree().origin_of(self.node), None),
        };
        Ok((self.tree().resolve(&text, origin, place.as_ref())?, place))
    }

    pub fn resolve(&self, request: &mut Request, reference: &NodeRef) -> Option<u32> {
        let located = self.locate(&*request.attached::<Session>()?, reference);
        located
            .map(|(node, _)| node)
            .map_err(|fault| request.fault(fault))
            .ok()
    }

    /// The ordinal of the `T` on the node that a reference names, or with `all`, of each one.
    pub fn entities_at<T: ?Sized + 'static>(
        &self,
        request: &mut Request,
        reference: &NodeRef,
        all: bool,
    ) -> Option<Vec<u32>> {
        let located = self.locate(&*request.attached::<Session>()?, reference);
        let (node, place) = located.map_err(|fault| request.fault(fault)).ok()?;
        self.entities_on::<T>(request, node, place, all)
    }

    pub fn entities_on<T: ?Sized + 'static>(
        &self,
        request: &mut Request,
        node: u32,
        place: Option<Place>,
        all: bool,
    ) -> Option<Vec<u32>> {
        let found: Vec<u32> = self
            .entities_of(node..node + 1)
            .filter(|&ordinal| self.is::<T>(ordinal))
            .collect();
        if found.len() == 1 || (all && !found.is_empty()) {
            return Some(found);
        }
        if !found.is_empty() || self.knows_every_type() {
            request.fault(self.not_one(node, &short_name::<T>(), &found).at(place));
        }
        None
    }

    /// Says that a node has no entity of the type or interface `wanted`, or has several.
    pub fn not_one(&self, node: u32, wanted: &str, found: &[u32]) -> Diagnostic {
        let names = |ordinals: &[u32]| {
            let names: Vec<_> = ordinals
                .iter()
                .map(|&ordinal| format!("`{}`", self.entity_type(ordinal).name))
                .collect();
            names.join(", ")
        };
        let subject = match node {
            0 => format!("the root of `{}`", self.tree().path),
            _ => format!("node `{}`", self.tree().path_of(node)),
        };
        if !found.is_empty() {
            let fault = Diagnostic::new(format!("{subject} has more than one `{wanted}`"));
            return fault
                .note(format!("they are {}", names(found)))
                .help("put them on nodes of their own");
        }
        let present: Vec<u32> = self.entities_of(node..node + 1).collect();
        let fault = Diagnostic::new(format!("{subject} has no `{wanted}`"));
        match (present.is_empty(), wanted.strip_prefix("dyn ")) {
            (true, _) => fault.note("it has no entities"),
            (false, None) => fault.note(format!("it has {}", names(&present))),
            (false, Some(interface)) => fault
                .note(format!("it has {}", names(&present)))
                .help(format!("an entity is found by an interface that it lists: `#[entity(implements({interface}))]`")),
        }
    }

    pub fn handle<T: ?Sized + 'static>(&self, ordinal: u32) -> Make<Handle<T>> {
        let instance = self.instance().clone();
        Box::new(move |scope| {
            Ok(instance
                .get(scope)?
                .entity(ordinal)
                .handle()
                .expect("linking checked its type"))
        })
    }

    pub fn node(&self, world: &Rc<World>, index: u32) -> Make<Node> {
        let (world, instance) = (world.clone(), self.instance().clone());
        Box::new(move |scope| Ok(Node::new(&world, instance.get(scope)?.node(index))))
    }
}
