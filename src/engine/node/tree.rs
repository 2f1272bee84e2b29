//! A node's parent and children, and changing them.

use std::rc::Rc;

use super::{Flags, Node, NodeRecord};
use crate::diagnostic::{Diagnostic, Place};
use crate::engine::context::{Piece, Tie};
use crate::graph::{Keep, Transform};

impl Node {
    /// The node above. For a scene's top nodes that is the scene's root, which has none.
    pub fn parent(&self) -> Option<Node> {
        let graph = self.world.graph.borrow();
        graph
            .parent(self.id)
            .filter(|_| graph.get(self.id).is_some_and(|node| !node.is_root))
            .map(|id| Self::new(&self.world, id))
    }

    /// The root of the scene that it is in. Despawning that unloads the scene.
    pub fn scene(&self) -> Node {
        std::iter::successors(Some(self.clone()), Self::parent)
            .last()
            .unwrap_or_else(|| self.clone())
    }

    /// Its living children, in order.
    pub fn children(&self) -> Vec<Node> {
        let graph = self.world.graph.borrow();
        let living = graph
            .children(self.id)
            .filter(|&id| graph.get(id).is_some_and(|node| !node.doomed));
        living.map(|id| Self::new(&self.world, id)).collect()
    }

    /// The names from its scene's top node down to it, joined with `/`.
    pub fn path(&self) -> String {
        let lineage = std::iter::successors(Some(self.clone()), Self::parent);
        let mut names: Vec<_> = lineage
            .filter_map(|node| node.read(|node| (!node.is_root).then(|| node.name.clone()))?)
            .collect();
        names.reverse();
        names.join("/")
    }

    /// Adds an empty node as its last child. A factory can put entities on it, with
    /// [`add_to`](crate::Factory::add_to).
    pub fn add_child(&self, name: impl Into<Rc<str>>) -> Node {
        let name = name.into();
        let mut graph = self.world.graph.borrow_mut();
        let record = graph
            .get(self.id)
            .filter(|parent| !parent.doomed)
            .map(|parent| {
                let mut record = NodeRecord::new(name, Flags::default(), parent.inherited());
                record.context.clone_from(&parent.context);
                record.outer_context.clone_from(&parent.context);
                record
            });
        let id = record.map(|record| graph.insert(Some(self.id), Transform::IDENTITY, record));
        Self::new(&self.world, id.unwrap_or_default())
    }

    /// Makes it the last child of `parent`, keeping either its local or its world transform.
    ///
    /// It stays with the context that it was built in, and still ends with that. Moving it under a
    /// despawned node despawns it.
    ///
    /// # Errors
    /// If `parent` is the node itself or is under it, or if this is a scene's root.
    #[track_caller]
    pub fn set_parent(&self, parent: &Node, keep: Keep) -> Result<(), Diagnostic> {
        let place = Place::caller();
        let refuse = |why: &str| {
            let message = format!(
                "{} cannot be moved under {}",
                self.describe(),
                parent.describe()
            );
            Err(Diagnostic::new(message).note(why).at(place.clone()))
        };
        if !self.is_alive() {
            return Ok(());
        } else if self.read(|node| node.is_root) == Some(true) {
            return refuse("the root of a scene stays where it is");
        } else if !Rc::ptr_eq(&self.world, &parent.world) {
            return refuse("they are in different games");
        } else if !parent.is_alive() {
            self.despawn();
            return Ok(());
        }
        let moved = self
            .world
            .graph
            .borrow_mut()
            .reparent(self.id, Some(parent.id), keep);
        if moved.is_err() {
            return refuse("it would be its own ancestor");
        }
        self.write(|node| {
            if let Some(outer) = node.outer_context.take() {
                node.tie = Some(Tie::new(&outer, Piece::Node(self.id)));
            }
        });
        self.world.moved(self.id);
        Ok(())
    }

    /// Removes it with its subtree. Handles to them are dead at once, and their `stop` hooks run
    /// as soon as no entity is in a call. Despawning twice is harmless.
    ///
    /// The project's root lasts as long as the game, and ignores this.
    pub fn despawn(&self) {
        if self.id != self.world.scenes.project_root() {
            self.world.despawn(self.id);
        }
    }
}
