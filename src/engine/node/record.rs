//! What the graph stores for each node, besides its transform.

use std::rc::Rc;

use smallvec::SmallVec;

use crate::engine::context::{Context, Tie};
use crate::engine::entity::EntityRef;
use crate::engine::instance::Instance;
use crate::graph::NodeId;

pub(crate) struct NodeRecord {
    pub name: Rc<str>,
    pub tags: Option<Rc<[Rc<str>]>>,
    /// As set on the node itself.
    pub own: Flags,
    /// These three take its ancestors into account.
    pub active: bool,
    pub visible: bool,
    pub z: i32,
    /// Despawned, and waiting to be removed.
    pub doomed: bool,
    /// It stands for a scene or the project, and is left out of paths.
    pub is_root: bool,
    /// Its subtree ignores the camera.
    pub screen_layer: bool,
    pub entities: SmallVec<[EntityRef; 2]>,
    /// The innermost context that it was built in: its own, if it has installers.
    pub context: Option<Rc<Context>>,
    /// The context around it and around its own, until it is tied to that.
    pub outer_context: Option<Rc<Context>>,
    pub tie: Option<Tie>,
    /// The spawns that it is a part of: its own, and one for each entity added later.
    pub instances: SmallVec<[Rc<Instance>; 1]>,
}

/// What a node hands down to its children.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Flags {
    pub active: bool,
    pub visible: bool,
    pub z: i32,
}

impl Default for Flags {
    fn default() -> Self {
        Self {
            active: true,
            visible: true,
            z: 0,
        }
    }
}

impl NodeRecord {
    #[inline]
    pub fn new(name: Rc<str>, own: Flags, above: Flags) -> Self {
        let mut record = Self {
            name,
            tags: None,
            own,
            active: true,
            visible: true,
            z: 0,
            doomed: false,
            is_root: false,
            screen_layer: false,
            entities: SmallVec::new(),
            context: None,
            outer_context: None,
            tie: None,
            instances: SmallVec::new(),
        };
        record.inherit(above);
        record
    }

    pub fn inherited(&self) -> Flags {
        Flags {
            active: self.active,
            visible: self.visible,
            z: self.z,
        }
    }

    pub fn inherit(&mut self, above: Flags) {
        self.active = self.own.active && above.active;
        self.visible = self.own.visible && above.visible;
        self.z = self.own.z.saturating_add(above.z);
    }

    /// The context that ends with this node, whose id is `id`.
    pub fn own_context(&self, id: NodeId) -> Option<&Rc<Context>> {
        self.context.as_ref().filter(|context| context.node == id)
    }

    pub fn is_shown(&self) -> bool {
        self.active && self.visible && !self.doomed
    }

    pub fn has_tag(&self, tag: &str) -> bool {
        self.tags
            .as_ref()
            .is_some_and(|tags| tags.iter().any(|own| &**own == tag))
    }
}
