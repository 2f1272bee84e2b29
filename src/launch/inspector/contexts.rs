//! The contexts that are alive, the bindings of one, and the pools of all.

use std::iter::once;

use super::tree::name;
use crate::container::Need;
use crate::engine::Game;
use crate::graph::NodeId;
use crate::window::{Click, List, Row, Tone, Ui};

#[derive(Default)]
pub(super) struct Contexts {
    nodes: Vec<NodeId>,
    /// The version of the graph that `nodes` is true for.
    version: Option<u64>,
    selected: Option<NodeId>,
}

/// Without the quotes that messages put around names.
pub(super) fn plain(message: &str) -> String {
    message.replace('`', "")
}

/// What a field was given, and by which context and line.
pub(super) fn need_rows(need: &Need) -> Vec<Row> {
    let row = Row::new(1, &need.member, Tone::Plain);
    let Some(context) = &need.context else {
        return vec![row.value(format!("← {} (built in)", need.provider), Tone::Muted)];
    };
    let from = format!("from {context}");
    let origin = once(&from).chain(&need.origin);
    once(row.value(format!("← {}", need.provider), Tone::Accent))
        .chain(origin.map(|line| Row::new(2, plain(line), Tone::Muted)))
        .collect()
}

impl Contexts {
    pub fn show(&mut self, game: &Game, ui: &mut dyn Ui) {
        self.refresh(game);
        let selected = self.selected.filter(|&id| game.node(id).is_alive());
        let selected = selected.or(self.nodes.first().copied());
        let list = List {
            share: 0.28,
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
        let mut bindings = plan.map(|plan| plan.describe()).unwrap_or_default();
        bindings.sort_by_key(|binding| binding.built_in);
        let mut rows = Vec::new();
        for binding in bindings {
            rows.push(match binding.built_in {
                true => Row::new(0, binding.name, Tone::Muted).value("built in", Tone::Muted),
                false => Row::new(0, binding.name, Tone::Value).value(binding.manner, Tone::Muted),
            });
            rows.extend((binding.origin.iter()).map(|line| Row::new(1, plain(line), Tone::Muted)));
            rows.extend(binding.needs.iter().flat_map(need_rows));
        }
        let list = List::new("Bindings", rows.len(), "It binds nothing of its own.");
        ui.list(list, &|index| rows[index].clone());
    }

    pub fn show_pools(&mut self, game: &Game, ui: &mut dyn Ui) {
        self.refresh(game);
        let pools = self.nodes.iter().flat_map(|&id| game.pools_at(id));
        let pools: Vec<_> = pools.collect();
        let list = List::new("Pools", pools.len(), "No factory has a pool.");
        ui.list(list, &|index| {
            let (active, idle) = (pools[index].counts.active, pools[index].counts.idle);
            Row {
                bar: active as f32 / (active + idle).max(1) as f32,
                ..Row::new(0, &pools[index].name, Tone::Plain)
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
