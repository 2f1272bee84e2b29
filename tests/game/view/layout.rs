use std::cell::Cell;

use zenquad::prelude::*;

use super::{clicks, scene};

const A_AND_B: &str = r#"
    (name: "A", entities: [Rectangle(size: (100, 40))]),
    (name: "B", entities: [Rectangle(size: (60, 20))]),
"#;

fn stack(node: &str) -> TestBed {
    scene(&format!(
        r#"(name: "Stack", {node}, children: [{A_AND_B}])"#
    ))
}

#[test]
fn an_outermost_column_is_centred_before_the_first_frame() {
    let bed = stack("position: (10, 0), entities: [Column(gap: 20)]");
    assert_eq!(bed.node("A").world_position(), vec2(410.0, 280.0));
    assert_eq!(bed.bounds("B"), Rect::new(380.0, 320.0, 60.0, 20.0));
    assert_eq!(bed.bounds("Stack"), Rect::new(360.0, 260.0, 100.0, 80.0));
    assert_eq!(bed.node("Stack").position(), vec2(10.0, 0.0));
}

#[test]
fn children_line_up_across_a_row() {
    for (align, y, height) in [
        ("Start", -20.0, 20.0),
        ("Center", -10.0, 20.0),
        ("End", 0.0, 20.0),
        ("Stretch", -20.0, 40.0),
    ] {
        let bed = stack(&format!(
            "entities: [Row(gap: 0, padding: 5, align: {align}, in_place: true)]"
        ));
        assert_eq!(bed.bounds("B"), Rect::new(20.0, y, 60.0, height), "{align}");
        assert_eq!(bed.bounds("Stack").size(), vec2(170.0, 50.0));
    }
}

#[test]
fn a_nested_layout_is_placed_like_any_child() {
    let bed = scene(&format!(
        r#"(entities: [Column(gap: 10)], children: [
            (entities: [Circle(radius: 15)]),
            (name: "Inner", entities: [Row(gap: 0)], children: [{A_AND_B}]),
            (name: "Takes no room"),
        ])"#
    ));
    assert_eq!(bed.bounds("Inner"), Rect::new(320.0, 300.0, 160.0, 40.0));
    assert_eq!(bed.bounds("A").min(), vec2(320.0, 300.0));
}

#[test]
fn a_scaled_column_grows_about_its_middle() {
    let mut bed = stack("entities: [Column(gap: 20)]");
    bed.node("Stack").set_scale((2.0, 2.0));
    bed.step();
    assert_eq!(bed.bounds("Stack"), Rect::new(300.0, 220.0, 200.0, 160.0));
}

#[test]
fn a_hidden_child_keeps_its_room_and_an_inactive_or_despawned_one_does_not() {
    let mut bed = stack("entities: [Column(gap: 20)]");
    let (a, b) = (bed.node("A"), bed.node("B"));
    let mut b_after = |change: &dyn Fn()| {
        change();
        bed.step();
        b.world_position().y
    };
    assert_eq!(b_after(&|| a.set_visible(false)), 330.0);
    assert_eq!(b_after(&|| a.set_active(false)), 300.0);
    assert_eq!(b_after(&|| a.set_active(true)), 330.0);
    assert_eq!(b_after(&|| a.despawn()), 300.0);
}

#[test]
fn longer_words_push_their_neighbour_along() {
    let mut bed = scene(
        r#"(entities: [Row(gap: 10)], children: [(entities: [Text(text: "a")]), (entities: [Button(label: "b")])])"#,
    );
    let (before, clicked) = (bed.node("Button").position().x, clicks(&bed, "Button"));
    bed.entity::<Text>("Text")
        .with(|text| text.set_text("a good deal more"));
    bed.step();
    assert!(bed.node("Button").position().x > before + 50.0);
    assert!((bed.bounds("Button").x - bed.bounds("Text").max().x - 10.0).abs() < 1e-3);
    bed.click("Button");
    assert_eq!(clicked(), 1);
}

#[test]
fn a_nudged_child_stays_until_its_place_changes() {
    let mut bed = stack("entities: [Column(gap: 20)]");
    bed.node("A").translate((5.0, 0.0));
    bed.spawn::<Circle>(());
    bed.step();
    assert_eq!(bed.node("A").world_position().x, 405.0);
    bed.entity::<Column>("Stack")
        .with(|column| column.set_gap(0.0));
    bed.step();
    assert_eq!(bed.node("A").world_position(), vec2(400.0, 290.0));
}

/// Each child starts at the corner where the last one ends.
#[derive(Entity)]
#[entity(implements(Layout))]
struct Stairs {
    #[init]
    runs: Cell<u32>,
}

impl Entity for Stairs {}

impl Layout for Stairs {
    fn measure(&self, children: &[Vec2]) -> Vec2 {
        children.iter().sum()
    }

    fn arrange(&self, area: Rect, children: &mut [Rect]) {
        self.runs.update(|runs| runs + 1);
        let mut corner = area.min();
        for child in children {
            *child = Rect::from_corner(corner, child.size());
            corner = child.max();
        }
    }
}

#[test]
fn a_game_can_write_a_layout_and_it_runs_only_after_a_change() {
    let mut bed = stack("entities: [Stairs]");
    assert_eq!(bed.bounds("B").min(), bed.bounds("A").max());
    let stairs = bed.entity::<Stairs>("Stack");
    bed.advance(Duration::from_secs(1));
    assert_eq!(stairs.with(|stairs| stairs.runs.get()), Some(1));
    bed.entity::<Rectangle>("A")
        .with(|a| a.set_size((1.0, 1.0)));
    bed.advance(Duration::from_secs(1));
    assert_eq!(stairs.with(|stairs| stairs.runs.get()), Some(2));
}

#[test]
fn senseless_sizes_leave_positions_finite() {
    let mut bed = stack("scale: (0, 0), entities: [Column(gap: -1e30, padding: 1e38)]");
    bed.entity::<Rectangle>("A")
        .with(|a| a.set_size((f32::NAN, f32::INFINITY)));
    bed.click("B");
    assert!(bed.node("A").position().is_finite() && bed.node("B").position().is_finite());
}
