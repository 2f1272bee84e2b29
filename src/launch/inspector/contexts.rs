//! The contexts that are alive, the bindings of one, and the pools of all.

use std::iter::once;

use super::tree::name;
use crate::container::Need;
use crate::engine::Game;
use crate::graph::NodeId;
use crate::sort::sort_by_key;
use crate::window::{Click, List, Row, Tone, Ui};

#[derive(Default)]
pub(super) struct Contexts {
    nodes: Vec<NodeId>,
    /// The version of the graph that `nodes` is true for.
    version: Option<u64>,
    selected: Option<NodeId>,
    reveal: bool,
}

/// Without the quotes that messages put around names.
pub(super) fn plain(message: &str) -> String {
    message.replace('`', "")
}

/// What a field was given, and by which context and line. `here` is a context that needs no naming.
pub(super) fn need_rows(need: &Need, here: Option<&str>) -> Vec<Row> {
    let row = Row::new(1, &need.member, Tone::Plain);
    let Some(context) = &need.context else {
        return vec![row.value(format!("← {} (built in)", need.provider), Tone::Muted)];
    };
    let mut origin = need.origin.clone();
    match origin.first_mut().filter(|_| here == Some(context)) {
        Some(line) => line.insert_str(0, "from here, "),
        None => origin.insert(0, format!("from {context}")),
    }
    once(row.value(format!("← {}", need.provider), Tone::Accent))
        .chain(
            origin
                .iter()
                .map(|line| Row::new(2, plain(line), Tone::Muted)),
        )
        .collect()
}

impl Contexts {
    /// Selects the context that a node was built in.
    pub fn follow(&mut self, game: &Game, node: NodeId) {
        (self.selected, self.reveal) = (game.context_node(node), true);
    }

    pub fn show(&mut self, game: &Game, ui: &mut dyn Ui) {
        self.refresh(game);
        let selected = self.selected.filter(|&id| game.node(id).is_alive());
        // The first scene has more to show than the project.
        let selected = selected.or(self.nodes.iter().take(2).next_back().copied());
        let place = || self.nodes.iter().position(|&id| Some(id) == selected);
        let list = List {
            share: 0.28,
            reveal: std::mem::take(&mut self.reveal).then(place).flatten(),
            ..List::new("Contexts", self.nodes.len(), "There are none.")
        };
        let row = |index: usize| {
            let id = self.nodes[index];
            let plan = game.plan_at(id);
            let lineage = plan.iter().flat_map(|plan| plan.lineage().skip(1));
            let depth = lineage.filter(|plan| !plan.layer.transparent).count();
            Row {
                selected: selected == Some(id),
                ..Row::new(depth, name(game, id), Tone::Plain)
            }
        };
        if let Some(Click::Row(index)) = ui.list(list, &row) {
            self.selected = Some(self.nodes[index]);
        }

        let plan = selected.and_then(|id| game.plan_at(id));
        let here = plan.as_ref().map(|plan| &*plan.layer.label);
        let mut bindings = plan
            .as_ref()
            .map(|plan| plan.describe())
            .unwrap_or_default();
        sort_by_key(&mut bindings, |binding| binding.built_in);
        let mut rows = Vec::new();
        for binding in bindings {
            rows.push(match binding.built_in {
                true => Row::new(0, binding.name, Tone::Muted).value("built in", Tone::Muted),
                false => Row::new(0, binding.name, Tone::Value).value(binding.manner, Tone::Muted),
            });
            rows.extend((binding.origin.iter()).map(|line| Row::new(1, plain(line), Tone::Muted)));
            rows.extend(binding.needs.iter().flat_map(|need| need_rows(need, here)));
        }
        let list = List::new("Bindings", rows.len(), "It binds nothing of its own.");
        ui.list(list, &|index| rows[index].clone());
    }

    pub fn show_pools(&mut self, game: &Game, ui: &mut dyn Ui) {
        self.refresh(game);
        let of_context = |&id| game.pools_at(id).into_iter().map(move |pool| (id, pool));
        let pools: Vec<_> = self.nodes.iter().flat_map(of_context).collect();
        let list = List::new("Pools", pools.len(), "No factory has a pool.");
        ui.list(list, &|index| {
            let (id, pool) = &pools[index];
            let (active, idle) = (pool.counts.active, pool.counts.idle);
            let label = match game.node(*id).path() {
                owner if owner.is_empty() => pool.name.clone(),
                owner => format!("{} of {owner}", pool.name),
            };
            Row {
                bar: active as f32 / (active + idle).max(1) as f32,
                ..Row::new(0, label, Tone::Plain)
                    .value(format!("{active} active, {idle} idle"), Tone::Value)
            }
        });
    }

    fn refresh(&mut self, game: &Game) {
        let version = Some(game.world.graph.borrow().structure_version());
        if std::mem::replace(&mut self.version, version) != version {
            self.nodes = game.context_nodes();
        }
    }
}
