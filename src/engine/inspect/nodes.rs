//! A node's entities, and where it is in the picture.

use std::iter::successors;

use glam::Vec2;
use serde_json::Value as Json;

use crate::container::Need;
use crate::engine::entity::EntityRef;
use crate::engine::game::Game;
use crate::engine::node::Node;
use crate::graph::NodeId;
use crate::platform::Rect;

pub(crate) struct EntityInfo {
    pub name: &'static str,
    /// As they are now.
    pub settings: Vec<(&'static str, Json)>,
    pub needs: Vec<Need>,
}

impl Game {
    pub fn node(&self, id: NodeId) -> Node {
        Node::new(&self.world, id)
    }

    pub fn entity_names(&self, id: NodeId) -> Vec<&'static str> {
        let entities = self.world.entities_on(id);
        entities.map(|entity| entity.kind().file_name).collect()
    }

    pub fn entities(&self, id: NodeId) -> Vec<EntityInfo> {
        let describe = |entity: EntityRef| EntityInfo {
            name: entity.kind().file_name,
            settings: entity.page.dump(entity.index),
            needs: self.needs(id, &entity).unwrap_or_default(),
        };
        self.world.entities_on(id).map(describe).collect()
    }

    fn needs(&self, id: NodeId, entity: &EntityRef) -> Option<Vec<Need>> {
        let is_it = |other: EntityRef| {
            (other.index, other.generation) == (entity.index, entity.generation)
                && std::rc::Rc::ptr_eq(&other.page, &entity.page)
        };
        let instances = self.node(id).read(|node| node.instances.clone())?;
        instances.iter().find_map(|instance| {
            let ordinal = instance.entities().position(is_it)?;
            Some(instance.blueprint.entities[ordinal].asker.needs())
        })
    }

    /// The nodes that drew at this point of the design area, the topmost first.
    pub fn nodes_at(&self, point: Vec2) -> Vec<NodeId> {
        /// So that a line or a speck can be hit.
        const REACH: f32 = 2.0;
        const MOST: usize = 64;
        let mut found = Vec::new();
        if !Rect::from_corner(Vec2::ZERO, self.built_in.config.size).contains(point) {
            return found;
        }
        for &(id, area) in self.world.probe.drawn.borrow().iter().rev() {
            if found.len() < MOST && area.grown(REACH).contains(point) && !found.contains(&id) {
                found.push(id);
            }
        }
        found
    }

    /// A box in design pixels around what a node drew, or else around what its descendants drew,
    /// or else its bare position.
    pub fn extent(&self, id: NodeId) -> Rect {
        let around = |counts: &dyn Fn(NodeId) -> bool| {
            let drawn = self.world.probe.drawn.borrow();
            let boxes = drawn.iter().filter(|one| counts(one.0)).map(|one| one.1);
            boxes.reduce(Rect::union)
        };
        let is_below = |other| {
            let graph = self.world.graph.borrow();
            successors(Some(other), |&id| graph.parent(id)).any(|above| above == id)
        };
        let position = || Rect::from_center(self.node(id).to_design().translation, Vec2::ZERO);
        around(&|other| other == id)
            .or_else(|| around(&is_below))
            .unwrap_or_else(position)
    }
}
