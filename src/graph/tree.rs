//! Storage and structure: nodes, their payloads, and the links between them.

use glam::{Affine2, Mat2, Vec2};
use slotmap::{Key, SlotMap};

use super::walk::Order;
use super::{Keep, Transform};

slotmap::new_key_type! {
    /// A node. It stays dead when its slot is used again.
    pub(crate) struct NodeId;
}

/// The new parent is the node itself, or lies below it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cycle;

/// Slot 0, which slotmap never hands out. It is the parent of every root, with the identity as
/// its world transform, and in any other link it means "none".
pub(super) const TOP: u32 = 0;

/// A forest of nodes with transforms, and a `T` on each.
///
/// Everything lives in arrays indexed by the key's slot, split by who reads it, so that moving a
/// node touches 16 bytes.
pub(crate) struct Graph<T> {
    keys: SlotMap<NodeId, ()>,
    pub(super) payloads: Vec<Option<T>>,
    pub(super) spots: Vec<Spot>,
    pub(super) links: Vec<Links>,
    /// Rotation and scale as they were written.
    pub(super) poses: Vec<(f32, Vec2)>,
    /// The same as matrices.
    pub(super) bases: Vec<Mat2>,
    /// Right for a node unless it or an ancestor is dirty.
    pub(super) worlds: Vec<Affine2>,
    /// Every dirty slot, once each, and some that have been freed since.
    pub(super) moved: Vec<u32>,
    /// Scratch space for a walk up the tree.
    pub(super) path: Vec<u32>,
    pub(super) order: Order,
    pub(super) version: u64,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Spot {
    pub position: Vec2,
    /// The live key's version, which is odd, or 0 in a free slot.
    pub version: u32,
    /// Whether the slot is in `moved`. It outlasts the node, which keeps that list short.
    pub dirty: bool,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Links {
    pub parent: u32,
    pub first: u32,
    pub last: u32,
    pub previous: u32,
    pub next: u32,
}

/// A key's slot and version.
#[inline]
pub(super) fn split(id: NodeId) -> (u32, u32) {
    let bits = id.data().as_ffi();
    (bits as u32, (bits >> 32) as u32)
}

impl<T> Default for Graph<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Graph<T> {
    pub fn new() -> Self {
        let mut graph = Self {
            keys: SlotMap::with_key(),
            payloads: Vec::new(),
            spots: Vec::new(),
            links: Vec::new(),
            poses: Vec::new(),
            bases: Vec::new(),
            worlds: Vec::new(),
            moved: Vec::new(),
            path: Vec::new(),
            order: Order::default(),
            version: 1,
        };
        graph.grow_to(TOP);
        graph
    }

    /// Makes room for `additional` more nodes.
    pub fn reserve(&mut self, additional: usize) {
        let (slots, capacity) = (self.len() + 1 + additional, self.spots.capacity());
        if slots <= capacity {
            return;
        }
        // By a quarter, since doubling would let spare room cost as much as the nodes do.
        let slots = slots.max(capacity + capacity / 4).max(16);
        let extra = slots - self.spots.len();
        self.keys.reserve(additional);
        self.payloads.reserve_exact(extra);
        self.spots.reserve_exact(extra);
        self.links.reserve_exact(extra);
        self.poses.reserve_exact(extra);
        self.bases.reserve_exact(extra);
        self.worlds.reserve_exact(extra);
        self.moved.reserve_exact(slots - self.moved.len());
    }

    /// Adds a node as the last child of `parent`. With none, or a dead one, it is the last root.
    pub fn insert(&mut self, parent: Option<NodeId>, local: Transform, data: T) -> NodeId {
        self.insert_with(parent, local, |_| data).0
    }

    /// Like [`insert`](Self::insert), with a payload that is made in place from the parent's.
    #[inline]
    pub fn insert_with(
        &mut self,
        parent: Option<NodeId>,
        local: Transform,
        make: impl FnOnce(Option<&T>) -> T,
    ) -> (NodeId, &mut T) {
        let parent = parent.and_then(|id| self.slot(id)).unwrap_or(TOP);
        let id = self.keys.insert(());
        let (slot, version) = split(id);
        if slot as usize >= self.spots.len() {
            self.grow_to(slot);
        }
        self.spots[slot as usize].version = version;
        self.write(slot, local);
        self.attach(slot, parent);
        let Ok([above, own]) = self
            .payloads
            .get_disjoint_mut([parent as usize, slot as usize])
        else {
            unreachable!("a new node is not its own parent")
        };
        (id, own.get_or_insert_with(|| make(above.as_ref())))
    }

    /// Removes a node. One that is dead or has children gives `None`, and nothing changes.
    #[inline]
    pub fn remove_leaf(&mut self, id: NodeId) -> Option<T> {
        let slot = self.slot(id)?;
        if self.links[slot as usize].first != TOP {
            return None;
        }
        self.detach(slot);
        self.spots[slot as usize].version = 0;
        self.keys.remove(id);
        self.payloads[slot as usize].take()
    }

    /// Makes a node the last child of `parent`, or the last root. If either is dead, nothing
    /// changes.
    pub fn reparent(
        &mut self,
        id: NodeId,
        parent: Option<NodeId>,
        keep: Keep,
    ) -> Result<(), Cycle> {
        let parent = parent.map_or(Some(TOP), |parent| self.slot(parent));
        let (Some(slot), Some(parent)) = (self.slot(id), parent) else {
            return Ok(());
        };
        if self.lineage(parent).any(|above| above == slot) {
            return Err(Cycle);
        }
        if keep == Keep::World && parent != self.links[slot as usize].parent {
            let local = self.local_under(slot, parent);
            self.write(slot, local);
        }
        self.mark(slot);
        self.detach(slot);
        self.attach(slot, parent);
        Ok(())
    }

    #[inline]
    pub fn contains(&self, id: NodeId) -> bool {
        self.slot(id).is_some()
    }

    pub fn len(&self) -> usize {
        self.keys.len()
    }

    #[inline]
    pub fn get(&self, id: NodeId) -> Option<&T> {
        self.payloads[self.slot(id)? as usize].as_ref()
    }

    #[inline]
    pub fn get_mut(&mut self, id: NodeId) -> Option<&mut T> {
        let slot = self.slot(id)?;
        self.payloads[slot as usize].as_mut()
    }

    /// A number that changes whenever a node is added, removed or reparented.
    pub fn structure_version(&self) -> u64 {
        self.version
    }

    /// The slot of a live node.
    #[inline]
    pub(super) fn slot(&self, id: NodeId) -> Option<u32> {
        let (slot, version) = split(id);
        (self.spots.get(slot as usize)?.version == version).then_some(slot)
    }

    /// The node that a link leads to.
    #[inline]
    pub(super) fn id(&self, slot: u32) -> Option<NodeId> {
        (slot != TOP).then(|| {
            let version = u64::from(self.spots[slot as usize].version);
            slotmap::KeyData::from_ffi(version << 32 | u64::from(slot)).into()
        })
    }

    #[cold]
    fn grow_to(&mut self, slot: u32) {
        let len = slot as usize + 1;
        self.reserve(0);
        self.payloads.resize_with(len, || None);
        self.spots.resize(len, Spot::default());
        self.links.resize(len, Links::default());
        self.poses.resize(len, (0.0, Vec2::ONE));
        self.bases.resize(len, Mat2::IDENTITY);
        self.worlds.resize(len, Affine2::IDENTITY);
    }

    #[inline]
    fn attach(&mut self, slot: u32, parent: u32) {
        let previous = std::mem::replace(&mut self.links[parent as usize].last, slot);
        match previous {
            TOP => self.links[parent as usize].first = slot,
            _ => self.links[previous as usize].next = slot,
        }
        let links = &mut self.links[slot as usize];
        (links.parent, links.previous, links.next) = (parent, previous, TOP);
        self.version += 1;
    }

    #[inline]
    fn detach(&mut self, slot: u32) {
        let old = self.links[slot as usize];
        match old.previous {
            TOP => self.links[old.parent as usize].first = old.next,
            previous => self.links[previous as usize].next = old.next,
        }
        match old.next {
            TOP => self.links[old.parent as usize].last = old.previous,
            next => self.links[next as usize].previous = old.previous,
        }
        self.version += 1;
    }
}
