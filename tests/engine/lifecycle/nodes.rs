//! Transforms, handles and queries.

use zenquad::prelude::*;

use crate::trace::*;

fn arm() -> TestBed {
    let scene = r#"Scene(nodes: [
        (name: "Shoulder", position: (100, 0), rotation: 90, scale: (2, 2), children: [
            (name: "Hand", position: (10, 0), tags: ["grip"], entities: [Puppet]),
        ]),
        (name: "Table", position: (0, 50), entities: [Puppet]),
    ])"#;
    TestBed::new().scene_text(scene).start()
}

#[track_caller]
fn assert_at(node: &Node, x: f32, y: f32) {
    let position = node.world_position();
    assert!(position.distance(vec2(x, y)) < 1e-3, "{position}");
}

#[test]
fn a_world_transform_is_right_as_soon_as_an_ancestor_moves() {
    let bed = arm();
    assert_at(&bed.node("Hand"), 100.0, 20.0);
    bed.node("Shoulder").translate((5.0, 0.0));
    bed.node("Shoulder").rotate(90.0);
    assert_at(&bed.node("Hand"), 85.0, 0.0);
}

#[test]
fn a_node_turns_the_shorter_way_and_stops_when_it_faces_the_direction() {
    let bed = arm();
    let node = bed.node("Shoulder");
    assert!(node.forward().distance(Vec2::Y) < 1e-6);
    for (from, direction, most, to) in [
        (90.0, Vec2::X, 30.0, 60.0),
        (90.0, Vec2::X * 5.0, f32::INFINITY, 0.0),
        (170.0, -Vec2::Y, 30.0, 200.0),
        (710.0, Vec2::X, 30.0, 720.0),
        (90.0, Vec2::ZERO, 30.0, 90.0),
        (90.0, Vec2::NAN, 30.0, 90.0),
        (90.0, Vec2::X, -30.0, 90.0),
        (90.0, Vec2::X, f32::NAN, 90.0),
    ] {
        node.set_rotation(from);
        node.turn_towards(direction, most);
        assert_eq!(node.rotation().round(), to, "{from} to {direction}");
    }
}

#[test]
fn reparenting_keeps_the_local_or_the_world_transform() {
    let bed = arm();
    let (hand, table) = (bed.node("Hand"), bed.node("Table"));
    hand.set_parent(&table, Keep::Local).unwrap();
    assert_at(&hand, 10.0, 50.0);
    assert_eq!(hand.path(), "Table/Hand");
    hand.set_parent(&bed.node("Shoulder"), Keep::World).unwrap();
    assert_at(&hand, 10.0, 50.0);
    assert_eq!(
        (hand.rotation().round(), hand.scale()),
        (-90.0, vec2(0.5, 0.5))
    );
}

#[test]
fn reparenting_refuses_to_make_a_cycle() {
    let bed = arm();
    let (shoulder, hand) = (bed.node("Shoulder"), bed.node("Hand"));
    let fault = shoulder.set_parent(&hand, Keep::Local).unwrap_err();
    assert_says(
        &fault.to_string(),
        &["`Shoulder/Hand`", "its own ancestor", "nodes.rs"],
    );
    assert!(hand.set_parent(&hand, Keep::World).is_err());
    assert_eq!(hand.parent(), Some(shoulder));
}

#[test]
fn a_zero_scale_gives_no_nan() {
    let bed = arm();
    let (shoulder, table) = (bed.node("Shoulder"), bed.node("Table"));
    shoulder.set_scale(Vec2::ZERO);
    table.set_parent(&shoulder, Keep::World).unwrap();
    table.set_world_position((3.0, 4.0));
    for Transform {
        position,
        rotation,
        scale,
    } in [table.transform(), table.world_transform()]
    {
        assert!(position.is_finite() && rotation.is_finite() && scale.is_finite());
    }
    assert_eq!(table.to_local((1.0, 1.0)), Vec2::ZERO);
}

#[test]
fn a_dead_handle_stays_dead_and_cannot_touch_what_took_its_place() {
    let mut bed = TestBed::new().start();
    let old = bed.spawn::<Puppet>(());
    let old_node = old.node();
    old_node.despawn();
    let new = bed.spawn::<Puppet>(());
    old_node.despawn();
    old.node().despawn();
    old_node.set_position((9.0, 9.0));
    old_node.set_active(false);
    assert_eq!(old.try_with(|_| ()), Err(AccessError::Despawned));
    assert!(old != new && new.node().is_active());
    assert_eq!(new.node().position(), Vec2::ZERO);
    assert!(!old_node.add_child("Orphan").is_alive());
}

#[test]
fn handles_and_nodes_that_outlive_the_game_are_dead() {
    let bed = arm();
    let (hand, node) = (bed.entity::<Puppet>("Hand"), bed.node("Hand"));
    drop(bed);
    node.despawn();
    assert!(hand.with(|_| ()).is_none() && !node.is_alive() && node.parent().is_none());
}

#[test]
fn entering_an_entity_twice_is_an_error_that_names_it() {
    let bed = arm();
    let hand = bed.entity::<Puppet>("Hand");
    let error = hand.with(|_| hand.try_with(|_| ())).unwrap().unwrap_err();
    assert_says(
        &error.to_string(),
        &["`Puppet`", "`Shoulder/Hand`", "already in a call"],
    );
}

#[test]
#[should_panic = "the `Puppet` on node `Shoulder/Hand` is already in a call"]
fn entering_an_entity_twice_by_with_panics() {
    let bed = arm();
    let hand = bed.entity::<Puppet>("Hand");
    hand.with(|_| hand.with(|_| ()));
}

#[test]
fn a_stop_hook_can_reach_what_is_going_with_it() {
    let (bed, trace) = (arm(), Rc::new(Trace::default()));
    let (hand, log) = (bed.entity::<Puppet>("Hand"), trace.clone());
    let reach = move || _ = hand.with(|hand| log.write("reach", hand.cx.node().name()));
    bed.entity::<Puppet>("Table")
        .with(|table| table.in_stop = Some(Box::new(reach)));
    drop(bed);
    assert_eq!(trace.take("reach"), "reach Hand");
}

#[test]
fn a_query_visits_active_entities_and_survives_changes_on_the_way() {
    let mut bed = arm();
    let puppets: Query<Puppet> = bed.resolve();
    bed.node("Shoulder").set_active(false);
    assert_eq!(puppets.iter().collect::<Vec<_>>(), [bed.entity("Table")]);
    bed.node("Shoulder").set_active(true);
    let mut visited = Vec::new();
    let table = bed.node("Table");
    for puppet in puppets.iter() {
        visited.push(puppet.node().name());
        table.despawn();
        bed.spawn::<Puppet>(());
    }
    assert_eq!(visited, ["Hand".into()]);
}

#[test]
fn nodes_are_found_by_name_path_and_tag() {
    let bed = arm();
    let (scene, hand) = (bed.node("Table").scene(), bed.node("Hand"));
    assert_eq!(scene.find("Shoulder/Hand").unwrap(), hand);
    assert_says(&scene.find("Hnad").unwrap_err().to_string(), &["`Hand`"]);
    let thumb = hand.add_child("Thumb");
    thumb.set_tag("grip", true);
    assert_eq!(scene.tagged("grip"), [hand, thumb]);
}
