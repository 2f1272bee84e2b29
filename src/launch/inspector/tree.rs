//! The node tree. It walks only the branches that are open, and words only the rows in view.

use std::collections::HashMap;
use std::iter::successors;

use crate::engine::Game;
use crate::graph::NodeId;
use crate::window::{Click, List, Row, Tone, Ui};

#[derive(Default)]
pub(super) struct Tree {
    /// The nodes that were opened or closed. Of the rest, only scenes and the project are open.
    folds: HashMap<NodeId, bool>,
    selected: Option<NodeId>,
    reveal: bool,
    /// With their depths.
    rows: Vec<(NodeId, usize)>,
    /// The version of the graph that `rows` is true for.
    version: Option<u64>,
}

pub(super) fn name(game: &Game, id: NodeId) -> String {
    let name = game.node(id).name();
    if name.is_empty() { "(unnamed)" } else { &name }.to_owned()
}

impl Tree {
    pub fn selected(&self, game: &Game) -> Option<NodeId> {
        self.selected.filter(|&id| game.node(id).is_alive())
    }

    /// Selects the topmost of these nodes, or the one under the selected one, and shows its row.
    pub fn pick(&mut self, game: &Game, under: &[NodeId]) {
        let current = under.iter().position(|&id| Some(id) == self.selected);
        let next = current.map_or(0, |index| (index + 1) % under.len());
        self.selected = under.get(next).copied();
        let graph = game.world.graph.borrow();
        let ancestors = successors(self.selected, |&id| graph.parent(id)).skip(1);
        self.folds.extend(ancestors.map(|id| (id, true)));
        (self.version, self.reveal) = (None, true);
    }

    pub fn show(&mut self, game: &Game, ui: &mut dyn Ui) {
        self.refresh(game);
        let is_selected = |row: &(NodeId, usize)| Some(row.0) == self.selected;
        let reveal =
            std::mem::take(&mut self.reveal).then(|| self.rows.iter().position(is_selected));
        let list = List {
            share: 0.45,
            reveal: reveal.flatten(),
            ..List::new("Tree", self.rows.len(), "There are no nodes.")
        };
        let Some(click) = ui.list(list, &|index| self.row(game, index)) else {
            return;
        };
        let (Click::Row(index) | Click::Arrow(index)) = click;
        let id = self.rows[index].0;
        if click == Click::Arrow(index) || self.selected.replace(id) == Some(id) {
            self.folds.insert(id, !self.is_open(game, id));
            self.version = None;
        }
    }

    fn is_open(&self, game: &Game, id: NodeId) -> bool {
        let is_root = || {
            game.world
                .graph
                .borrow()
                .get(id)
                .is_some_and(|node| node.is_root)
        };
        self.folds.get(&id).copied().unwrap_or_else(is_root)
    }

    fn refresh(&mut self, game: &Game) {
        let (root, graph) = (game.root().id, game.world.graph.borrow());
        let version = Some(graph.structure_version());
        if std::mem::replace(&mut self.version, version) == version {
            return;
        }
        self.folds.retain(|&id, _| graph.contains(id));
        self.rows.clear();
        let mut stack = vec![(root, 0)];
        while let Some((id, depth)) = stack.pop() {
            self.rows.push((id, depth));
            stack.extend(graph.next_sibling(id).map(|next| (next, depth)));
            let child = graph.first_child(id).filter(|_| self.is_open(game, id));
            stack.extend(child.map(|child| (child, depth + 1)));
        }
    }

    fn row(&self, game: &Game, index: usize) -> Row {
        let (id, depth) = self.rows[index];
        let graph = game.world.graph.borrow();
        let is_shown = graph.get(id).is_some_and(|node| node.is_shown());
        let tone = if is_shown { Tone::Plain } else { Tone::Muted };
        Row {
            open: graph.first_child(id).map(|_| self.is_open(game, id)),
            selected: self.selected == Some(id),
            ..Row::new(depth, name(game, id), tone)
                .value(game.entity_names(id).join(", "), Tone::Muted)
        }
    }
}
