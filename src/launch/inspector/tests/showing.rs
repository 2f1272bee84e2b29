//! What each tab says.

use super::*;

#[test]
fn a_branch_shows_its_children_once_it_is_opened() {
    let mut rig = Rig::open();
    rig.expect("project | \nharbour.ron | \nМоре | Circle\nQuay | ");
    rig.click("▸Море");
    rig.expect("Море | Circle\nΠλοίο | Ferry, Circle\nQuay | ");
    rig.click("▸Море");
    assert!(!rig.shows("Πλοίο"));
}

#[test]
fn a_selected_entity_shows_its_current_settings_and_where_its_dependencies_came_from() {
    let mut rig = Rig::open();
    rig.click("▸Море");
    rig.click("Πλοίο");
    let knots = 7 + rig.driver.game.world.clock.frame();
    rig.expect(&format!("Ferry | \nknots | {knots}\n"));
    let line = format!("at src/launch/inspector/tests/mod.rs:{LIGHTHOUSE_LINE}:");
    rig.expect(&format!(
        "_light | ← Lighthouse\nfrom the scene harbour.ron | \n{line}"
    ));
    rig.expect("_time | ← dyn Time (built in)");
}

#[test]
fn picking_selects_the_topmost_node_and_then_the_one_under_it() {
    let mut rig = Rig::open();
    rig.click("Pick");
    rig.click_at(vec2(200.0, 150.0));
    rig.expect("Node | Море/Πλοίο");
    rig.expect("Πλοίο | Ferry, Circle");
    assert_eq!(
        rig.ui.outlines,
        [("Πλοίο".into(), Rect::new(190.0, 140.0, 20.0, 20.0))]
    );
    rig.click_at(vec2(200.0, 150.0));
    rig.expect("Node | Море\nposition | (200, 150)");
    rig.click_at(vec2(5.0, 5.0));
    assert_eq!(rig.ui.outlines, []);
}

#[test]
fn a_node_that_is_despawned_is_no_longer_selected() {
    let mut rig = Rig::open();
    rig.click("Quay");
    assert_eq!(rig.ui.outlines.len(), 1);
    let scene = rig.driver.game.root().children().remove(0);
    scene.find("Quay").unwrap().despawn();
    rig.frame(&[]);
    assert!(!rig.shows("Quay") && rig.ui.outlines.is_empty());
}

#[test]
fn a_hundred_thousand_nodes_are_worded_only_where_they_are_in_view() {
    let mut rig = Rig::open();
    let crowd = rig.driver.game.root().add_child("Crowd");
    let name: Rc<str> = "Gull".into();
    (0..100_000).for_each(|_| drop(crowd.add_child(name.clone())));
    rig.click("▸Crowd");
    rig.expect("Crowd | \nGull | \nGull");
    crowd.add_child("Latecomer");
    let allocations = allocation_counter::measure(|| rig.frame(&[])).count_total;
    assert!(allocations < 1000, "{allocations}");
}

#[test]
fn a_context_lists_its_bindings_with_their_lines_and_needs() {
    let mut rig = Rig::open();
    rig.click("Contexts");
    let line = format!("at src/launch/inspector/tests/mod.rs:{LIGHTHOUSE_LINE}:");
    rig.expect(&format!("Lighthouse | single\n{line}"));
    rig.expect("HarbourInstaller");
    rig.expect("_buoys | ← Factory<(), Node>\nfrom here, at src/");
    rig.click("project");
    rig.expect("dyn Time | built in");
    assert!(!rig.shows("Lighthouse"));
}

#[test]
fn changes_and_signals_are_counted_with_the_frame_of_the_last() {
    let mut rig = Rig::open();
    rig.click("Activity");
    rig.expect("wakes = 3 | 3×, frame 3");
    rig.expect("Horn | 1×, frame 2\nat src/launch/inspector/tests/mod.rs:");
    assert!(!rig.shows("coins"));
}

#[test]
fn a_flood_of_different_changes_keeps_only_the_latest() {
    let mut tally = crate::engine::Tally::default();
    (0..10_000).for_each(|number| tally.add(number, number));
    let latest: Vec<_> = tally.latest().into_iter().map(|(key, _)| key).collect();
    assert_eq!(latest, (9_800..10_000).rev().collect::<Vec<_>>());
}

#[test]
fn stats_has_each_phase_and_each_pool() {
    let mut rig = Rig::open();
    rig.click("Stats");
    (0..50).for_each(|_| rig.frame(&[]));
    rig.expect("input | 1.00 (1.00)\nfixed update | 1.00 (1.00)\nupdate | 1.00 (1.00)");
    rig.expect("draw | 1.00 (1.00)");
    rig.expect("buoy.ron | 1 active, 2 idle");
}

#[test]
fn a_wrong_value_shows_its_error_and_a_right_one_is_written() {
    let mut rig = Rig::open();
    rig.click("State");
    rig.click("coins");
    rig.enter("-3");
    rig.expect("this value does not suit `coins`");
    assert_eq!(rig.state("coins"), "0");
    rig.enter("12");
    rig.frame(&[]);
    rig.expect("coins | 12");
    assert!(!rig.shows("does not suit"));

    rig.click("coins");
    rig.ui.typing = Some("99");
    rig.frame(&[]);
    rig.press(Key::Escape);
    rig.press(Key::Enter);
    assert_eq!(rig.state("coins"), "12");
}
