use glam::{Affine2, Vec2, vec2};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::tree::Cycle;
use super::*;

/// The obvious implementation: a list in which siblings appear in order.
#[derive(Default)]
struct Model(Vec<(NodeId, Option<NodeId>, Transform)>);

impl Model {
    fn index(&self, id: NodeId) -> usize {
        self.0.iter().position(|node| node.0 == id).unwrap()
    }

    fn children(&self, parent: Option<NodeId>) -> Vec<NodeId> {
        let below = self.0.iter().filter(|node| node.1 == parent);
        below.map(|node| node.0).collect()
    }

    fn below(&self, parent: Option<NodeId>) -> Vec<NodeId> {
        let with_subtree = |id| [vec![id], self.below(Some(id))].concat();
        let children = self.children(parent).into_iter();
        children.flat_map(with_subtree).collect()
    }

    fn world(&self, id: NodeId) -> Affine2 {
        let (_, parent, local) = self.0[self.index(id)];
        parent.map_or(Affine2::IDENTITY, |parent| self.world(parent)) * local.to_affine()
    }
}

fn transforms() -> impl Strategy<Value = Transform> {
    let factor = || prop::sample::select(vec![1.0, 1.0, 1.0, 0.5, 2.0, -1.0, 0.0]);
    (-99.0..99f32, -99.0..99f32, -8..8, factor(), factor()).prop_map(|(x, y, turn, sx, sy)| {
        let turned = Transform::at((x, y)).rotated(turn as f32 * 30.0);
        turned.scaled((sx, sy))
    })
}

proptest! {
    #![proptest_config(Config {
        cases: 64,
        rng_seed: RngSeed::Fixed(38),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn any_edits_agree_with_a_naive_model(
        steps in prop::collection::vec((0..12, 0..99usize, 0..99usize, transforms()), 1..70),
    ) {
        let (mut graph, mut model, mut dead) = (Graph::new(), Model::default(), Vec::new());
        for (action, a, b, transform) in steps {
            let other = model.0.get(b % (model.0.len() + 1)).map(|node| node.0);
            if action < 3 || model.0.is_empty() {
                model.0.push((graph.insert(other, transform, ()), other, transform));
                continue;
            }
            let index = a % model.0.len();
            let id = model.0[index].0;
            match action {
                3 => {
                    let is_leaf = model.children(Some(id)).is_empty();
                    assert_eq!(graph.remove_leaf(id).is_some(), is_leaf);
                    dead.extend(is_leaf.then(|| model.0.remove(index).0));
                }
                4 => {
                    graph.set_local(id, transform);
                    model.0[index].2 = transform;
                }
                5 | 6 => {
                    graph.shift(id, |_| transform.position);
                    model.0[index].2.position = transform.position;
                }
                7 | 8 => {
                    let keep = if action == 7 { Keep::Local } else { Keep::World };
                    let loops = other.is_some_and(|to| to == id || model.below(Some(id)).contains(&to));
                    assert_eq!(graph.reparent(id, other, keep).is_err(), loops);
                    if !loops {
                        let (.., old) = model.0.remove(index);
                        let local = if keep == Keep::Local { old } else { graph.local(id).unwrap() };
                        model.0.push((id, other, local));
                    }
                }
                9 => for (rank, id) in model.below(None).into_iter().enumerate() {
                    assert_eq!(graph.order(id), rank as u32);
                },
                _ => graph.clean(),
            }
            assert_eq!(graph.len(), model.0.len());
            assert_eq!(graph.roots().collect::<Vec<_>>(), model.children(None));
            assert!(dead.iter().all(|&id| !graph.contains(id) && graph.position(id).is_none()));
            for &(id, parent, local) in &model.0 {
                assert_eq!((graph.parent(id), graph.local(id)), (parent, Some(local)));
                assert_eq!(graph.world(id), Some(model.world(id)));
                assert!(graph.world_transform(id).unwrap().to_affine().is_finite());
                assert_eq!(graph.children(id).collect::<Vec<_>>(), model.children(Some(id)));
                assert_eq!(graph.subtree(id).skip(1).collect::<Vec<_>>(), model.below(Some(id)));
            }
        }
    }
}

#[test]
fn rotation_is_clockwise_with_y_down() {
    let mut graph = Graph::new();
    let arm = graph.insert(None, Transform::at((5.0, 5.0)).rotated(90.0), ());
    let hand = graph.insert(Some(arm), Transform::at((10.0, 0.0)).rotated(300.0), ());
    let expected = Transform::at((5.0, 15.0)).rotated(390.0);
    assert_eq!(graph.world_transform(hand), Some(expected));
}

#[test]
fn keeping_the_world_transform_survives_mirrors_and_uneven_scales() {
    for (scale, turn) in [((2.0, 2.0), 30.0), ((-3.0, 3.0), 30.0), ((2.0, 5.0), 110.0)] {
        let mut graph = Graph::new();
        let outer = Transform::at((7.0, 1.0)).rotated(turn).scaled(scale);
        let parent = graph.insert(None, outer, ());
        let own = Transform::at((3.0, 4.0)).rotated(20.0).scaled((1.0, -2.0));
        let node = graph.insert(None, own, ());
        graph.reparent(node, Some(parent), Keep::World).unwrap();
        let world = graph.world(node).unwrap();
        assert!(world.abs_diff_eq(own.to_affine(), 1e-4), "{scale:?}");
    }
}

#[test]
fn a_flattened_parent_gets_its_child_as_near_as_it_can() {
    let mut graph = Graph::new();
    let parent = graph.insert(None, Transform::IDENTITY.scaled((2.0, 0.0)), ());
    let node = graph.insert(Some(parent), Transform::at((1.0, 3.0)), ());
    graph.set_world_position(node, vec2(10.0, 10.0));
    assert_eq!(graph.position(node), Some(vec2(5.0, 3.0)));
    graph.set_local(parent, Transform::IDENTITY.scaled(Vec2::ZERO));
    graph.set_world_position(node, vec2(20.0, 20.0));
    assert_eq!(graph.position(node), Some(vec2(5.0, 3.0)));
}

#[test]
fn the_cursor_can_skip_a_branch_and_stays_in_its_subtree() {
    let mut graph = Graph::new();
    let mut add = |parent| graph.insert(parent, Transform::IDENTITY, ());
    let root = add(None);
    let (first, second, _outside) = (add(Some(root)), add(Some(root)), add(None));
    let leaf = add(Some(first));
    assert_eq!(graph.next_in(root, first, true), Some(leaf));
    assert_eq!(graph.next_in(root, first, false), Some(second));
    assert_eq!(graph.next_in(root, second, true), None);
}

#[test]
fn a_very_deep_chain_needs_no_stack() {
    let mut graph = Graph::new();
    let root = graph.insert(None, Vec2::X.into(), ());
    let tip = (1..100_000).fold(root, |up, _| graph.insert(Some(up), Vec2::X.into(), ()));
    assert_eq!(graph.world(tip).unwrap().translation.x, 100_000.0);
    graph.clean();
    assert_eq!(graph.order(tip), 99_999);
    assert_eq!(graph.reparent(root, Some(tip), Keep::Local), Err(Cycle));
}

#[test]
fn a_warm_graph_allocates_nothing() {
    let mut graph = Graph::new();
    graph.reserve(2);
    let root = graph.insert(None, Transform::IDENTITY, 0);
    let mut frame = || {
        let before = graph.structure_version();
        let child = graph.insert(Some(root), Vec2::X.into(), 1);
        graph.shift(root, |position| position + Vec2::Y);
        *graph.get_mut(child).unwrap() += 1;
        assert_eq!(graph.world(child).unwrap().translation.x, 1.0);
        graph.clean();
        assert_eq!((graph.order(child), graph.get(child)), (1, Some(&2)));
        assert_eq!(graph.remove_leaf(child), Some(2));
        assert_ne!(graph.structure_version(), before);
    };
    frame();
    let counted = allocation_counter::measure(|| (0..100).for_each(|_| frame()));
    assert_eq!(counted.count_total, 0);
}
