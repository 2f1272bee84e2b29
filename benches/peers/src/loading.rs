//! From a scene's text to a started game, and back down again.

use std::fmt::Write;

use serde::Deserialize;
use zenquad::prelude::*;

use measure::{Contender, Timing, race};

#[derive(Entity)]
struct Crate {
    #[setting]
    weight: u32,
}

impl Entity for Crate {}

/// Groups of 100 nodes, each with a name, a position and an entity.
pub fn scene(nodes: usize) -> String {
    let node = |name: usize| {
        format!(r#"name: "N{name}", position: ({name}.5, 2.0), entities: [Crate(weight: 3)]"#)
    };
    let mut text = String::from("Scene(nodes: [\n");
    for group in 0..nodes / 100 {
        writeln!(text, "    ({}, children: [", node(group)).unwrap();
        (0..99).for_each(|child| writeln!(text, "        ({}),", node(child)).unwrap());
        text.push_str("    ]),\n");
    }
    text + "])\n"
}

/// Loads the scene, and gives the weight of all that is in it.
pub fn load(text: &str) -> u64 {
    let bed = TestBed::new().scene_text(text).start();
    bed.resolve::<Query<Crate>>()
        .iter()
        .filter_map(|it| it.with(|it| u64::from(it.weight)))
        .sum()
}

fn parse(text: &str) -> u64 {
    #[derive(Deserialize)]
    struct Scene {
        nodes: Vec<Node>,
    }
    #[derive(Deserialize)]
    #[expect(dead_code)]
    struct Node {
        name: String,
        position: (f32, f32),
        entities: Vec<Entity>,
        #[serde(default)]
        children: Vec<Node>,
    }
    #[derive(Deserialize)]
    enum Entity {
        Crate { weight: u32 },
    }
    fn weigh(node: &Node) -> u64 {
        let own = node
            .entities
            .iter()
            .map(|&Entity::Crate { weight }| u64::from(weight));
        own.chain(node.children.iter().map(weigh)).sum()
    }
    ron::from_str::<Scene>(text)
        .unwrap()
        .nodes
        .iter()
        .map(weigh)
        .sum()
}

pub fn time() -> Vec<Timing> {
    let readers = [("zenquad", load as fn(&str) -> u64), ("ron", parse)];
    let contenders = readers.map(|(name, read)| {
        let text = scene(100_000);
        Contender::new(name, read(&text), move || {
            _ = std::hint::black_box(read(&text))
        })
    });
    race(contenders.into())
}
