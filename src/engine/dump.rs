//! A game as JSON.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value as Json, json};

use super::game::Game;
use super::node::Node;
use super::time::Ticks;

impl Game {
    /// The frame, the state, and each node with its entities' settings.
    pub fn dump(&self) -> Json {
        let nodes = self.root().descendants(|node| !node.is_root);
        json!({
            "frame": self.world.clock.frame(),
            "time": to_json(&((Ticks::seconds(self.elapsed) * 1000.0).round() / 1000.0)),
            "state": to_json(&*self.built_in.tree),
            "nodes": nodes.iter().map(|node| self.dump_node(node)).collect::<Vec<_>>(),
        })
    }

    fn dump_node(&self, node: &Node) -> Json {
        let transform = node.world_transform();
        let entities = self.world.entities_on(node.id).map(|entity| {
            let settings = entity
                .page
                .dump(entity.index)
                .into_iter()
                .map(|(name, value)| (name.to_owned(), value));
            (
                entity.kind().file_name.to_owned(),
                Json::Object(settings.collect()),
            )
        });
        let mut json = json!({
            "path": node.path(),
            "position": to_json(&transform.position),
            "rotation": to_json(&transform.rotation),
            "scale": to_json(&transform.scale),
            "active": node.is_active(),
            "visible": node.is_visible(),
            "entities": entities.collect::<Map<_, _>>(),
        });
        if let Some(bounds) = self.bounds(node) {
            json["bounds"] = to_json(&[bounds.x, bounds.y, bounds.width, bounds.height]);
        }
        json
    }
}

/// Goes through text, so that an `f32` keeps its short spelling. What JSON cannot hold becomes RON.
pub(super) fn to_json<T: Serialize + ?Sized>(value: &T) -> Json {
    let parsed = serde_json::to_string(value)
        .ok()
        .and_then(|text| serde_json::from_str(&text).ok());
    let mut json = parsed.unwrap_or_else(|| ron::to_string(value).map_or(Json::Null, Json::String));
    drop_empty_fractions(&mut json);
    json
}

/// Gives each `Duration` in seconds, as a scene file does.
pub(super) fn setting_to_json<T: Serialize>(value: &T) -> Json {
    fn in_seconds(json: &mut Json) {
        match json {
            Json::Array(items) => items.iter_mut().for_each(in_seconds),
            Json::Object(fields) => match Duration::deserialize(&*fields) {
                Ok(time) => *json = to_json(&(time.as_nanos() as f64 / 1e9)),
                Err(_) => fields.values_mut().for_each(in_seconds),
            },
            _ => {}
        }
    }
    let mut json = to_json(value);
    in_seconds(&mut json);
    json
}

fn drop_empty_fractions(json: &mut Json) {
    match json {
        Json::Number(number) if number.is_f64() => {
            if let Some(whole) = number
                .as_f64()
                .filter(|real| real.fract() == 0.0 && real.abs() < 1e15)
            {
                *json = (whole as i64).into();
            }
        }
        Json::Array(items) => items.iter_mut().for_each(drop_empty_fractions),
        Json::Object(fields) => fields.values_mut().for_each(drop_empty_fractions),
        _ => {}
    }
}
