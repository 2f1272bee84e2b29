use zenquad::prelude::*;

use super::{fills, scene};

fn following(settings: &str) -> TestBed {
    scene(&format!(
        r#"(entities: [Camera(follow: "Hero", {settings})]),
           (name: "Hero", position: (1000, 1000), entities: [Circle(radius: 10)])"#
    ))
}

#[test]
fn its_target_is_in_the_middle_from_the_start_and_in_the_frame_that_it_moves() {
    let mut bed = following("zoom: 2");
    let middle = Rect::new(380.0, 280.0, 40.0, 40.0);
    assert_eq!(bed.drawn().commands()[0].bounds, middle);
    bed.node("Hero").translate((50.0, 0.0));
    bed.step();
    assert_eq!(bed.bounds("Hero"), middle);
    bed.node("Hero").despawn();
    bed.step();
    assert_eq!(bed.node("Camera").position(), vec2(1050.0, 1000.0));
}

#[test]
fn it_lags_alike_at_any_frame_rate() {
    let after_a_second = |frames: u32| {
        let mut bed = following("lag: 1");
        bed.node("Hero").translate((100.0, 0.0));
        (0..frames).for_each(|_| bed.step_by(Duration::from_secs(1) / frames));
        bed.node("Camera").position().x.round()
    };
    assert_eq!([after_a_second(10), after_a_second(200)], [1063.0; 2]);
}

#[test]
fn the_view_stays_inside_its_limits_or_is_centred_on_narrow_ones() {
    let bed = following("limits: (x: 0, y: 0, width: 1100, height: 200)");
    assert_eq!(
        bed.get::<Screen>().visible_area(),
        Rect::new(300.0, -200.0, 800.0, 600.0)
    );
}

#[test]
fn points_convert_both_ways_under_a_turned_camera() {
    let bed = scene("(position: (10, 20), rotation: 90, entities: [Camera(zoom: 2)])");
    let screen = bed.get::<Screen>();
    assert_eq!(screen.to_screen((10.0, 70.0)), vec2(500.0, 300.0));
    assert_eq!(screen.to_world((500.0, 300.0)), vec2(10.0, 70.0));
    for zoom in [0.0, -1.0, f32::NAN, f32::INFINITY] {
        bed.entity::<Camera>("Camera")
            .with(|camera| camera.set_zoom(zoom));
        assert!(screen.to_world((1.0, 1.0)).is_finite());
    }
}

#[test]
fn a_shake_is_bounded_repeats_exactly_and_dies_away() {
    let offsets = || {
        let mut bed = following("");
        bed.entity::<Camera>("Camera").with(|camera| {
            camera.shake(10.0, Duration::from_millis(500));
            camera.shake(0.1, Duration::from_secs(9));
        });
        let offset = |_| {
            bed.step();
            bed.bounds("Hero").center() - vec2(400.0, 300.0)
        };
        (0..40).map(offset).collect::<Vec<_>>()
    };
    let first = offsets();
    let widest = first
        .iter()
        .map(|offset| offset.abs().max_element())
        .fold(0.0, f32::max);
    assert!((4.0..=10.0).contains(&widest), "{widest}");
    assert_eq!((first[39], &first), (Vec2::ZERO, &offsets()));
}

#[test]
fn a_camera_shake_entity_shakes_the_view_when_its_node_starts() {
    let mut bed = scene(
        r#"(entities: [Camera]), (name: "Blast", active: false, entities: [CameraShake(strength: 10, length: 0.5)])"#,
    );
    let offset = |bed: &TestBed| bed.get::<Screen>().visible_area().center().length();
    bed.step();
    assert_eq!(offset(&bed), 0.0);
    bed.node("Blast").set_active(true);
    bed.step();
    assert!((1.0..15.0).contains(&offset(&bed)), "{}", offset(&bed));
    bed.advance(Duration::from_millis(500));
    assert_eq!(offset(&bed), 0.0);
}

#[test]
fn the_last_active_camera_counts() {
    let bed = scene(
        r#"(name: "A", position: (1, 0), entities: [Camera]), (name: "B", position: (2, 0), entities: [Camera])"#,
    );
    let middle = || bed.get::<Screen>().visible_area().center().x;
    assert_eq!(middle(), 2.0);
    bed.node("B").set_active(false);
    assert_eq!(middle(), 1.0);
    bed.node("A").despawn();
    assert_eq!(middle(), 400.0);
}

#[test]
fn the_screen_layer_ignores_the_camera_and_covers_the_world() {
    let bed = scene(
        r#"(entities: [ScreenLayer], children: [(name: "Hud", position: (50, 50), entities: [Circle(color: "red")])]),
           (position: (900, 0), z: 99, entities: [Camera(zoom: 3), Circle(color: "blue")])"#,
    );
    assert_eq!(bed.bounds("Hud"), Rect::new(34.0, 34.0, 32.0, 32.0));
    assert_eq!(fills(&bed), [Color::BLUE, Color::RED]);
}
