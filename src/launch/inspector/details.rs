//! The selected node: where it is, its entities' settings, and where their dependencies came from.

use glam::Vec2;
use serde_json::Value as Json;

use super::contexts::{need_rows, plain};
use crate::engine::Game;
use crate::graph::NodeId;
use crate::window::{List, Row, Tone, Ui};

pub(super) fn show(game: &Game, selected: Option<NodeId>, ui: &mut dyn Ui) {
    let rows = selected.map(|id| rows(game, id)).unwrap_or_default();
    let empty = "Click a node in the tree, or press Pick and click it in the game.";
    ui.list(List::new("Selected", rows.len(), empty), &|index| {
        rows[index].clone()
    });
}

fn rows(game: &Game, id: NodeId) -> Vec<Row> {
    let setting =
        |name: &str, value: String| Row::new(1, name, Tone::Plain).value(value, Tone::Value);
    let (node, mut rows) = (game.node(id), Vec::new());
    let transform = node.transform();
    rows.push(Row::new(0, "Node", Tone::Accent).value(node.path(), Tone::Muted));
    rows.push(setting("position", pair(transform.position)));
    // As in a scene file, what has its default is left out.
    let unusual = node.read(|node| {
        let tags = node.tags.as_ref().filter(|tags| !tags.is_empty());
        [
            (transform.rotation != 0.0).then(|| setting("rotation", number(transform.rotation))),
            (transform.scale != Vec2::ONE).then(|| setting("scale", pair(transform.scale))),
            (node.own.z != 0).then(|| setting("z", node.own.z.to_string())),
            (!node.own.active).then(|| setting("active", "false".into())),
            (!node.own.visible).then(|| setting("visible", "false".into())),
            tags.map(|tags| setting("tags", tags.join(", "))),
        ]
    });
    rows.extend(unusual.into_iter().flatten().flatten());
    if let Some(plan) = game.plan_at(id) {
        rows.push(Row::new(1, "context", Tone::Plain).value(plain(&plan.layer.label), Tone::Muted));
    }
    for entity in game.entities(id) {
        rows.push(Row::new(0, entity.name, Tone::Accent));
        rows.extend((entity.settings.iter()).map(|(name, value)| setting(name, words(value))));
        rows.extend(entity.needs.iter().flat_map(|need| need_rows(need, None)));
    }
    rows
}

fn number(number: f32) -> String {
    ((number * 100.0).round() / 100.0 + 0.0).to_string()
}

fn pair(pair: Vec2) -> String {
    format!("({}, {})", number(pair.x), number(pair.y))
}

/// A setting on one line, with a long list cut short.
fn words(value: &Json) -> String {
    const MOST: usize = 24;
    fn joined(items: impl ExactSizeIterator<Item = String>) -> String {
        let more = items.len().saturating_sub(MOST);
        let rest = (more > 0).then(|| format!("and {more} more"));
        items.take(MOST).chain(rest).collect::<Vec<_>>().join(", ")
    }
    match value {
        Json::Null => "None".to_owned(),
        Json::Array(items) => format!("[{}]", joined(items.iter().map(words))),
        Json::Object(fields) => {
            let field = |(name, value)| format!("{name}: {}", words(value));
            format!("({})", joined(fields.iter().map(field)))
        }
        _ => value.to_string(),
    }
}
