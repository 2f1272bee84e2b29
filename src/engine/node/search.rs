//! Finding nodes and entities.

use super::{Node, NodeRecord};
use crate::container::Interface;
use crate::diagnostic::{Diagnostic, Place};
use crate::document::NodeRef;
use crate::engine::entity::Handle;
use crate::graph::NodeId;

impl Node {
    /// The entity on this node that is a `T`, or the first that lists the interface `T`.
    pub fn get<T: Interface + ?Sized>(&self) -> Option<Handle<T>> {
        self.read(|node| {
            // A node that is going keeps all its entities in reach of `stop` hooks.
            let mut entities = node.entities.iter();
            entities.find_map(|one| one.handle().filter(|one| node.doomed || one.is_alive()))
        })?
    }

    /// The node under this one that `reference` names: by a name that is unique there, or by a
    /// path with `/`. To look through the whole scene, start from [`scene`](Self::scene).
    ///
    /// # Errors
    /// If there is no such node, or more than one.
    #[track_caller]
    pub fn find(&self, reference: impl Into<NodeRef>) -> Result<Node, Diagnostic> {
        let reference = reference.into().to_string();
        let mut found = self.matching(&reference);
        if found.len() == 1 {
            return Ok(found.remove(0));
        }
        Err(self.not_one(&reference, &found).at(Place::caller()))
    }

    /// The living nodes under this one that have `tag`, in tree order.
    pub fn tagged(&self, tag: &str) -> Vec<Node> {
        self.descendants(|node| node.has_tag(tag))
    }

    /// A path starts under this node, and under each scene that is loaded beneath it.
    pub(crate) fn matching(&self, reference: &str) -> Vec<Node> {
        if !reference.contains('/') {
            return self.descendants(|node| !node.is_root && &*node.name == reference);
        }
        let graph = self.world.graph.borrow();
        let living = |id: NodeId| graph.get(id).filter(|node| !node.doomed);
        let mut level = vec![self.id];
        level.extend(
            graph
                .children(self.id)
                .filter(|&id| living(id).is_some_and(|node| node.is_root)),
        );
        for name in reference.strip_prefix('/').unwrap_or(reference).split('/') {
            let children = level.into_iter().flat_map(|id| graph.children(id));
            level = children
                .filter(|&id| living(id).is_some_and(|node| &*node.name == name))
                .collect();
        }
        level
            .into_iter()
            .map(|id| Self::new(&self.world, id))
            .collect()
    }

    fn not_one(&self, reference: &str, found: &[Node]) -> Diagnostic {
        if found.is_empty() {
            let all = self.descendants(|node| !node.is_root);
            let names = all.iter().map(|node| {
                if reference.contains('/') {
                    node.path()
                } else {
                    node.name().to_string()
                }
            });
            return Diagnostic::new(format!("there is no node `{reference}`"))
                .suggest(reference, names);
        }
        let fault = Diagnostic::new(format!("{} nodes match `{reference}`", found.len()));
        found.iter().take(8).fold(fault, |fault, node| {
            fault.note(format!("one is `{}`", node.path()))
        })
    }

    pub(crate) fn descendants(&self, wanted: impl Fn(&NodeRecord) -> bool) -> Vec<Node> {
        let graph = self.world.graph.borrow();
        let below = graph.subtree(self.id).skip(1);
        let found = below.filter(|&id| {
            graph
                .get(id)
                .is_some_and(|node| !node.doomed && wanted(node))
        });
        found.map(|id| Self::new(&self.world, id)).collect()
    }
}
