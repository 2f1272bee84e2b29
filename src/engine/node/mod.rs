//! Places in the scene tree.

mod record;
mod search;
mod spatial;
mod tree;

use std::fmt;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

pub(crate) use record::{Flags, NodeRecord};

use super::compile::{ContextSeed, EntitySite, Locale, Session};
use super::world::World;
use crate::container::{Dependency, Make, Request, Scope};
use crate::diagnostic::Diagnostic;
use crate::graph::NodeId;

/// A place in the scene tree, with a name, a transform, entities and children.
///
/// Like a [`Handle`](crate::Handle) it is cheap to clone and keeps nothing alive. Once the node is
/// gone, writes do nothing and reads give defaults.
///
/// As a dependency it needs no binding: an entity gets its own node, and a service the node of
/// its context.
#[derive(Clone)]
pub struct Node {
    pub(crate) world: Rc<World>,
    pub(crate) id: NodeId,
}

impl Node {
    #[inline]
    pub(crate) fn new(world: &Rc<World>, id: NodeId) -> Self {
        Self {
            world: world.clone(),
            id,
        }
    }

    pub(crate) fn read<R>(&self, read: impl FnOnce(&NodeRecord) -> R) -> Option<R> {
        self.world.graph.borrow().get(self.id).map(read)
    }

    pub(crate) fn write<R>(&self, write: impl FnOnce(&mut NodeRecord) -> R) -> Option<R> {
        self.world.graph.borrow_mut().get_mut(self.id).map(write)
    }

    /// Whether it has not been despawned.
    pub fn is_alive(&self) -> bool {
        self.read(|node| !node.doomed).unwrap_or(false)
    }

    /// Its name. The root of a scene is named by the scene's file.
    pub fn name(&self) -> Rc<str> {
        self.read(|node| node.name.clone()).unwrap_or_default()
    }

    /// Whether it and all its ancestors are active. An inactive node does nothing at all.
    pub fn is_active(&self) -> bool {
        self.read(|node| node.active && !node.doomed)
            .unwrap_or(false)
    }

    /// Pauses or resumes the entities and the sub-containers of its whole subtree.
    pub fn set_active(&self, active: bool) {
        self.write(|node| node.own.active = active);
        self.world.inherit(self.id);
    }

    /// Whether it and all its ancestors are visible. A hidden node runs, but is not drawn.
    pub fn is_visible(&self) -> bool {
        self.read(|node| node.visible && !node.doomed)
            .unwrap_or(false)
    }

    /// Shows or hides its whole subtree.
    pub fn set_visible(&self, visible: bool) {
        self.write(|node| node.own.visible = visible);
        self.world.inherit(self.id);
    }

    /// Its own part of the draw order, which is added to its parent's. Higher is drawn on top.
    pub fn z(&self) -> i32 {
        self.read(|node| node.own.z).unwrap_or(0)
    }

    /// Sets its own part of the draw order.
    pub fn set_z(&self, z: i32) {
        self.write(|node| node.own.z = z);
        self.world.inherit(self.id);
    }

    /// Whether it has this tag.
    pub fn has_tag(&self, tag: &str) -> bool {
        self.read(|node| node.has_tag(tag)).unwrap_or(false)
    }

    /// Adds or removes a tag.
    pub fn set_tag(&self, tag: &str, present: bool) {
        self.write(|node| {
            let others = node
                .tags
                .iter()
                .flat_map(|tags| tags.iter())
                .filter(|other| &***other != tag);
            node.tags = Some(others.cloned().chain(present.then(|| tag.into())).collect());
        });
    }

    /// How messages speak of it.
    pub(crate) fn describe(&self) -> String {
        match self.read(|node| node.is_root) {
            Some(true) => format!("the root of `{}`", self.name()),
            Some(false) => format!("node `{}`", self.path()),
            None => "a despawned node".into(),
        }
    }
}

impl Dependency for Node {
    type Plan = Make<Self>;

    fn plan(request: &mut Request) -> Option<Make<Self>> {
        let world = Session::required(request, "a `Node`")?.world.clone();
        if let Some(site) = request.attached::<EntitySite>() {
            return Some(request.attached::<Locale>()?.node(&world, site.node));
        }
        let context = request.attached::<ContextSeed>()?;
        Some(Box::new(move |scope| {
            Ok(Self::new(&world, context.0.get(scope)?.node))
        }))
    }

    fn get(make: &Make<Self>, scope: &Scope) -> Result<Self, Diagnostic> {
        make(scope)
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id && Rc::ptr_eq(&self.world, &other.world)
    }
}

impl Eq for Node {}

impl Hash for Node {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.id.hash(state);
    }
}

impl fmt::Debug for Node {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.describe())
    }
}
