use zenquad::InputEvent::{FocusLost, PointerDown, PointerLeft, PointerMoved, PointerUp};
use zenquad::PointerButton::{Left, Right};
use zenquad::prelude::*;

use super::{clicks, scene};

const ON_A: Vec2 = vec2(100.0, 100.0);
const ON_B: Vec2 = vec2(300.0, 100.0);

fn two_buttons() -> TestBed {
    scene(
        r#"(name: "A", position: (100, 100), entities: [Button]), (name: "B", position: (300, 100), entities: [Button])"#,
    )
}

fn frame(bed: &mut TestBed, events: &[InputEvent]) {
    events.iter().for_each(|&event| bed.send(event));
    bed.step();
}

#[test]
fn each_click_within_one_frame_counts_at_its_own_position() {
    let mut bed = two_buttons();
    let (a, b) = (clicks(&bed, "A"), clicks(&bed, "B"));
    let click = |at| [PointerDown(Left, at), PointerUp(Left, at)];
    frame(&mut bed, &click(ON_A));
    assert_eq!((a(), b()), (1, 0));
    frame(&mut bed, &[click(ON_A), click(ON_B), click(ON_A)].concat());
    assert_eq!((a(), b()), (3, 1));
}

#[test]
fn a_press_that_ends_elsewhere_or_is_cut_short_is_no_click() {
    let mut bed = two_buttons();
    let (a, b) = (clicks(&bed, "A"), clicks(&bed, "B"));
    let (down, up) = (PointerDown(Left, ON_A), PointerUp(Left, ON_A));
    frame(&mut bed, &[down, PointerUp(Left, ON_B)]);
    frame(&mut bed, &[PointerDown(Left, Vec2::ZERO), up]);
    frame(
        &mut bed,
        &[PointerDown(Right, ON_A), PointerUp(Right, ON_A)],
    );
    frame(&mut bed, &[down, PointerLeft, up]);
    frame(&mut bed, &[down, FocusLost, up, InputEvent::FocusGained]);
    frame(&mut bed, &[down]);
    bed.entity::<Button>("A").with(|a| a.set_enabled(false));
    frame(&mut bed, &[up]);
    assert_eq!((a(), b()), (0, 0));
    frame(
        &mut bed,
        &[
            PointerDown(Left, ON_B),
            PointerMoved(ON_A),
            PointerUp(Left, ON_B),
        ],
    );
    assert_eq!(b(), 1);
}

#[test]
fn a_button_looks_different_in_each_of_its_states() {
    let mut bed = two_buttons();
    let a = bed.entity::<Button>("A");
    let mut looks = Vec::new();
    let mut after = |events: &[InputEvent]| {
        frame(&mut bed, events);
        let look = super::fills(&bed);
        if !looks.contains(&look) {
            looks.push(look);
        }
        a.with(|a| a.state()).unwrap()
    };
    assert_eq!(after(&[]), ButtonState::Normal);
    assert_eq!(after(&[PointerMoved(ON_A)]), ButtonState::Hovered);
    assert_eq!(after(&[PointerDown(Left, ON_A)]), ButtonState::Pressed);
    assert_eq!(after(&[PointerMoved(ON_B)]), ButtonState::Normal);
    a.with(|a| a.set_enabled(false));
    assert_eq!(after(&[PointerLeft]), ButtonState::Disabled);
    assert_eq!(looks.len(), 4);
}

#[test]
fn a_button_that_slides_under_a_resting_pointer_is_hovered() {
    let mut bed = two_buttons();
    frame(&mut bed, &[PointerMoved(vec2(500.0, 500.0))]);
    bed.node("A").set_position((500.0, 500.0));
    bed.step();
    assert!(bed.node("A").is_hovered());
}

#[test]
fn the_topmost_enabled_and_shown_widget_takes_the_click() {
    let mut bed = scene(
        r#"(position: (100, 100), children: [
               (name: "A", z: 1, entities: [Button]), (name: "B", entities: [Button]), (name: "C", entities: [Button]),
               (z: 5, entities: [Text(text: "A label takes nothing")]),
           ])"#,
    );
    let counts = ["A", "B", "C"].map(|name| clicks(&bed, name));
    bed.click("B");
    assert_eq!(counts.each_ref().map(|count| count()), [1, 0, 0]);
    bed.entity::<Button>("A").with(|a| a.set_enabled(false));
    bed.click("B");
    assert_eq!(counts.each_ref().map(|count| count()), [1, 0, 1]);
    bed.node("C").set_visible(false);
    bed.click("B");
    assert_eq!(counts.each_ref().map(|count| count()), [1, 1, 1]);
}

#[test]
fn the_world_gets_only_the_clicks_that_no_widget_takes() {
    let mut bed = scene(
        r#"(name: "Solid", position: (100, 100), entities: [Panel(size: (50, 50))]),
           (name: "Glass", position: (300, 100), entities: [Panel(size: (50, 50), click_through: true)])"#,
    );
    let (input, heard) = (
        bed.get::<dyn Input>(),
        Recorder::listening(bed.resolve::<Signal<InputEvent>>()),
    );
    bed.click("Solid");
    assert!(!input.button_pressed(Left) && !input.button_released(Left));
    assert_eq!(heard.take(), [PointerMoved(ON_A)]);
    bed.click("Glass");
    assert!(input.button_pressed(Left));
}

#[test]
fn hits_follow_rotation_scale_the_camera_and_the_window() {
    let mut bed = scene(
        r#"(position: (1000, 0), entities: [Camera(zoom: 2)]),
           (position: (1000, 0), rotation: 45, scale: (0.5, 0.5), entities: [Button(size: (400, 60))])"#,
    );
    let clicked = clicks(&bed, "Button");
    bed.resize(2000, 1200);
    let middle = vec2(1000.0, 600.0);
    assert_eq!(bed.bounds("Button").center().round(), middle);
    // The button reaches 400 window pixels along the diagonal, and 60 across it.
    for (offset, hits) in [
        ((280.0, 280.0), 1),
        ((286.0, 286.0), 0),
        ((40.0, -40.0), 1),
        ((45.0, -45.0), 0),
    ] {
        let before = clicked();
        bed.click_at(middle + Vec2::from(offset));
        assert_eq!(clicked() - before, hits, "{offset:?}");
    }
}

#[test]
fn nothing_is_hit_in_the_bars_or_at_zero_scale() {
    let mut bed = scene(
        r#"(name: "A", position: (0, 100), entities: [Button]), (name: "B", position: (9, 9), scale: (0, 1), entities: [Button])"#,
    );
    let (a, b) = (clicks(&bed, "A"), clicks(&bed, "B"));
    bed.resize(1000, 600);
    bed.click_at((95.0, 100.0));
    bed.click("B");
    assert_eq!((a(), b()), (0, 0));
    bed.click_at((105.0, 100.0));
    assert_eq!(a(), 1);
}

#[test]
fn a_click_may_despawn_the_button_that_took_it() {
    let mut bed = two_buttons();
    let button = bed.entity::<Button>("A");
    let node = button.node();
    let _listening = button
        .event(Button::clicked)
        .listen(move |()| node.despawn());
    frame(
        &mut bed,
        &[[PointerDown(Left, ON_A), PointerUp(Left, ON_A)]; 2].concat(),
    );
    assert!(!button.is_alive() && bed.get::<dyn Input>().button_pressed(Left));
}

#[test]
#[should_panic(expected = "node `Circle` shows no text")]
fn reading_a_node_with_no_words_says_so() {
    scene("(entities: [Circle])").text("Circle");
}
