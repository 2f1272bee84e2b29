//! Ways through the tree. None of them recurses, so depth costs no stack.

use std::iter::successors;

use super::tree::{Graph, NodeId, TOP};

/// The forest laid flat in pre-order, where each subtree is one run.
#[derive(Default)]
pub(super) struct Order {
    /// The structure version that this describes.
    pub version: u64,
    /// Slot and parent's slot, by rank.
    pub flat: Vec<(u32, u32)>,
    /// By slot: the node's rank, and the first rank after its subtree.
    pub runs: Vec<(u32, u32)>,
    /// Nodes that were cleaned by following links since the structure version in `walked_at`.
    pub walked: usize,
    pub walked_at: u64,
}

impl<T> Graph<T> {
    #[inline]
    pub fn parent(&self, id: NodeId) -> Option<NodeId> {
        self.id(self.links[self.slot(id)? as usize].parent)
    }

    #[inline]
    pub fn first_child(&self, id: NodeId) -> Option<NodeId> {
        self.id(self.links[self.slot(id)? as usize].first)
    }

    /// Roots are each other's siblings.
    #[inline]
    pub fn next_sibling(&self, id: NodeId) -> Option<NodeId> {
        self.id(self.links[self.slot(id)? as usize].next)
    }

    pub fn children(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        successors(self.first_child(id), |&child| self.next_sibling(child))
    }

    #[cfg(test)]
    pub fn roots(&self) -> impl Iterator<Item = NodeId> {
        let first = self.id(self.links[TOP as usize].first);
        successors(first, |&root| self.next_sibling(root))
    }

    /// The node after `current` in a pre-order walk of `root`'s subtree. Without `descend`, the
    /// walk skips what is below `current`.
    #[inline]
    pub fn next_in(&self, root: NodeId, current: NodeId, descend: bool) -> Option<NodeId> {
        self.id(self.step(self.slot(root)?, self.slot(current)?, descend))
    }

    /// The node and all below it, in pre-order.
    pub fn subtree(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        let first = self.contains(id).then_some(id);
        successors(first, move |&current| self.next_in(id, current, true))
    }

    /// Visits the node and all below it in pre-order, except below a node that `visit` answers
    /// with `false`.
    #[inline]
    pub fn walk_mut(&mut self, root: NodeId, mut visit: impl FnMut(NodeId, &mut T) -> bool) {
        let root = self.slot(root).unwrap_or(TOP);
        let mut slot = root;
        while let Some(id) = self.id(slot)
            && let Some(payload) = &mut self.payloads[slot as usize]
        {
            let descend = visit(id, payload);
            slot = self.step(root, slot, descend);
        }
    }

    /// The node's rank in a pre-order walk of the whole forest. A dead node comes last.
    #[inline]
    pub fn order(&mut self, id: NodeId) -> u32 {
        let Some(slot) = self.slot(id) else {
            return u32::MAX;
        };
        if self.order.version != self.version {
            self.flatten();
        }
        self.order.runs[slot as usize].0
    }

    /// A slot, then each of its ancestors.
    #[inline]
    pub(super) fn lineage(&self, slot: u32) -> impl Iterator<Item = u32> {
        successors(Some(slot), |&slot| Some(self.links[slot as usize].parent))
            .take_while(|&slot| slot != TOP)
    }

    #[inline]
    pub(super) fn step(&self, root: u32, mut slot: u32, descend: bool) -> u32 {
        let first = self.links[slot as usize].first;
        if descend && first != TOP {
            return first;
        }
        while slot != root && slot != TOP {
            let links = &self.links[slot as usize];
            if links.next != TOP {
                return links.next;
            }
            slot = links.parent;
        }
        TOP
    }

    pub(super) fn flatten(&mut self) {
        let Order { flat, runs, .. } = &mut self.order;
        flat.clear();
        runs.resize(self.links.len(), (0, 0));
        let mut slot = self.links[TOP as usize].first;
        while slot != TOP {
            let mut links = &self.links[slot as usize];
            runs[slot as usize].0 = flat.len() as u32;
            flat.push((slot, links.parent));
            if links.first != TOP {
                slot = links.first;
                continue;
            }
            runs[slot as usize].1 = flat.len() as u32;
            while links.next == TOP && links.parent != TOP {
                runs[links.parent as usize].1 = flat.len() as u32;
                links = &self.links[links.parent as usize];
            }
            slot = links.next;
        }
        self.order.version = self.version;
    }
}
