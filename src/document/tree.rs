//! A scene or a prefab with all its prefabs expanded.

use std::rc::Rc;

use glam::Vec2;

use super::names::Names;
use super::{Item, Origin};
use crate::diagnostic::{Diagnostic, Place};

pub(crate) struct Tree {
    pub path: Rc<str>,
    /// In pre-order. The first is the prefab's root, or the scene itself, which has no name.
    pub nodes: Vec<NodeData>,
    /// For each node.
    origins: Vec<Origin>,
    names: Names,
    /// Each node's index, by its number in `names`.
    indices: Vec<u32>,
}

#[derive(Clone, Debug)]
pub(crate) struct NodeData {
    pub name: Rc<str>,
    pub parent: Option<u32>,
    /// One past the last descendant.
    pub end: u32,
    pub position: Vec2,
    /// In degrees.
    pub rotation: f32,
    pub scale: Vec2,
    pub z: i32,
    pub visible: bool,
    pub active: bool,
    pub tags: Vec<Rc<str>>,
    pub entities: Vec<Item>,
    pub installers: Vec<Item>,
    pub argument: Option<Item>,
    /// Where the node is written. For a prefab's root, that is where it is placed.
    pub place: Option<Place>,
}

impl NodeData {
    pub(super) fn new(name: Rc<str>, parent: Option<u32>) -> Self {
        Self {
            name,
            parent,
            end: 1,
            position: Vec2::ZERO,
            rotation: 0.0,
            scale: Vec2::ONE,
            z: 0,
            visible: true,
            active: true,
            tags: Vec::new(),
            entities: Vec::new(),
            installers: Vec::new(),
            argument: None,
            place: None,
        }
    }
}

impl Tree {
    /// One bare node, from no file.
    pub fn single(name: &str) -> Self {
        let name = Rc::from(name);
        let mut names = Names::default();
        let origin = names.add_instance(Rc::clone(&name), 0, None);
        names.add_node(None, &name);
        names.declare(0, name.clone(), origin);
        Self::new(vec![NodeData::new(name, None)], vec![origin], names)
    }

    /// Sorts nodes into pre-order. As given, each is after its parent and its elder siblings.
    pub(super) fn new(mut nodes: Vec<NodeData>, mut origins: Vec<Origin>, names: Names) -> Self {
        let mut sizes = vec![1; nodes.len()];
        for (number, node) in nodes.iter().enumerate().rev() {
            if let Some(parent) = node.parent {
                sizes[parent as usize] += sizes[number];
            }
        }
        let mut indices = vec![0; nodes.len()];
        let mut next_child = vec![1; nodes.len()];
        for (number, node) in nodes.iter_mut().enumerate() {
            if let Some(parent) = node.parent.map(|parent| parent as usize) {
                indices[number] = next_child[parent];
                next_child[parent] += sizes[number];
                next_child[number] = indices[number] + 1;
                node.parent = Some(indices[parent]);
            }
            node.end = indices[number] + sizes[number];
            node.name = names.name(number as u32).clone();
        }
        let mut homes = indices.clone();
        for here in 0..nodes.len() {
            while homes[here] as usize != here {
                let home = homes[here] as usize;
                nodes.swap(here, home);
                origins.swap(here, home);
                homes.swap(here, home);
            }
        }
        Self {
            path: names.instance(Origin::default()).path.clone(),
            nodes,
            origins,
            names,
            indices,
        }
    }

    /// The names from below the root down to a node. For the root, its own name or the file's.
    pub fn path_of(&self, index: u32) -> String {
        let node = |index: u32| &self.nodes[index as usize];
        let upward = std::iter::successors(Some(index), |&at| node(at).parent.filter(|&at| at > 0));
        let mut names: Vec<&str> = upward.map(|at| &*node(at).name).collect();
        names.reverse();
        match names[..] {
            [""] => self.path.to_string(),
            _ => names.join("/"),
        }
    }

    /// Adds the chain of prefabs that led to a node.
    pub fn explain(&self, index: u32, fault: Diagnostic) -> Diagnostic {
        let mut origin = self.origin_of(index);
        if self.indices[self.names.instance(origin).root as usize] == index {
            origin = self.names.with_bases(origin).last().unwrap_or(origin);
        }
        self.names.explain(origin, fault)
    }

    /// The node that a reference means, in the instance where it is written.
    pub fn resolve(
        &self,
        reference: &str,
        origin: Origin,
        place: Option<&Place>,
    ) -> Result<u32, Diagnostic> {
        match self.names.resolve(reference, origin) {
            Ok(number) => Ok(self.indices[number as usize]),
            Err(fault) => Err(fault.at(place.cloned())),
        }
    }

    /// Where a reference in a node's code counts as written: in the prefab whose root it is, or
    /// else in the file that has the node.
    pub fn origin_of(&self, index: u32) -> Origin {
        self.origins[index as usize]
    }
}
