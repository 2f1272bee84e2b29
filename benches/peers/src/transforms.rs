//! Bringing world transforms up to date, in 1,000 trees of 100 nodes and three levels.

use std::hint::black_box;

use zenquad::prelude::*;

use crate::threads::Threads;
use measure::{Contender, Timing, race};

const OFFSET: Vec2 = vec2(1.0, 2.0);

/// Makes the forest with `add`, which is given a parent, and returns its roots and all its nodes.
fn plant<N: Clone>(mut add: impl FnMut(Option<&N>) -> N) -> (Vec<N>, Vec<N>) {
    let (mut roots, mut all) = (Vec::new(), Vec::new());
    for _ in 0..1000 {
        let root = add(None);
        for _ in 0..9 {
            let branch = add(Some(&root));
            all.extend((0..10).map(|_| add(Some(&branch))));
            all.push(branch);
        }
        all.push(root.clone());
        roots.push(root);
    }
    (roots, all)
}

fn proof(positions: impl Iterator<Item = Vec2>) -> u64 {
    positions
        .map(|position| (position.x + position.y) as u64)
        .sum()
}

fn ours(moving: usize) -> Contender {
    let mut bed = TestBed::new()
        .scene_text(r#"Scene(nodes: [(name: "Top")])"#)
        .start();
    let scene = bed.node("Top").scene();
    let (roots, all) = plant(|parent: Option<&Node>| {
        let node = parent.unwrap_or(&scene).add_child("Node");
        node.set_position(OFFSET);
        node
    });
    let mut frame = move || {
        roots[..moving]
            .iter()
            .for_each(|root| root.translate(Vec2::X));
        bed.step();
        // Drawing is what brings every world transform up to date.
        black_box(bed.draw());
    };
    frame();
    Contender::new(
        "zenquad",
        proof(all.iter().map(Node::world_position)),
        frame,
    )
}

fn hand(moving: usize) -> Contender {
    // Parents come before their children, and the first entry is the world itself.
    let mut nodes = vec![(0, Affine2::IDENTITY)];
    let (roots, all) = plant(|parent: Option<&u32>| {
        nodes.push((
            parent.copied().unwrap_or(0),
            Affine2::from_translation(OFFSET),
        ));
        nodes.len() as u32 - 1
    });
    let mut worlds = vec![Affine2::IDENTITY; nodes.len()];
    let mut frame = move |worlds: &mut [Affine2]| {
        roots[..moving]
            .iter()
            .for_each(|&root| nodes[root as usize].1.translation.x += 1.0);
        for (index, &(parent, local)) in nodes.iter().enumerate() {
            worlds[index] = worlds[parent as usize] * local;
        }
    };
    frame(&mut worlds);
    let proof = proof(all.iter().map(|&node| worlds[node as usize].translation));
    Contender::new("by hand", proof, move || frame(black_box(&mut worlds)))
}

/// The way of hecs's own hierarchy example: each child walks up to its root.
fn hecs(moving: usize) -> Contender {
    struct Parent(hecs::Entity, Affine2);

    let (mut world, local) = (hecs::World::new(), Affine2::from_translation(OFFSET));
    let (roots, all) = plant(|parent| match parent {
        Some(&parent) => world.spawn((local, Parent(parent, local))),
        None => world.spawn((local,)),
    });
    let frame = move |world: &mut hecs::World| {
        for &root in &roots[..moving] {
            world
                .query_one_mut::<&mut Affine2>(root)
                .unwrap()
                .translation
                .x += 1.0;
        }
        let (parents, tops) = (
            world.view::<&Parent>(),
            world.view::<hecs::Without<&Affine2, &Parent>>(),
        );
        for (parent, absolute) in &mut world.query::<(&Parent, &mut Affine2)>() {
            let (mut above, mut relative) = (parent.0, parent.1);
            while let Some(next) = parents.get(above) {
                (above, relative) = (next.0, next.1 * relative);
            }
            *absolute = *tops.get(above).unwrap() * relative;
        }
    };
    frame(&mut world);
    let proof = proof(
        all.iter()
            .map(|&node| world.get::<&Affine2>(node).unwrap().translation),
    );
    Contender::new("hecs", proof, move || frame(&mut world))
}

pub fn time(threads: &mut Threads, moving: usize) -> Vec<Timing> {
    let bevy = threads.bevy(&format!("transforms {moving}"));
    race(
        [ours(moving), hand(moving), hecs(moving)]
            .into_iter()
            .chain(bevy)
            .collect(),
    )
}
