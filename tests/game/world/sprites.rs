use zenquad::prelude::*;

use super::{assert_says, millis, scene};

/// With `sheet.png`, which is 32 by 16.
fn with_sheet(nodes: &str) -> TestBedBuilder {
    let mut png = std::io::Cursor::new(Vec::new());
    image::RgbaImage::new(32, 16)
        .write_to(&mut png, image::ImageFormat::Png)
        .unwrap();
    let files = MemoryFiles::new();
    files.insert("sheet.png", png.into_inner());
    scene(nodes).files(files)
}

fn on_node(entities: &str) -> TestBedBuilder {
    with_sheet(&format!(
        r#"(name: "It", position: (400, 300), entities: [{entities}])"#
    ))
}

fn animated(settings: &str) -> TestBedBuilder {
    on_node(&format!(
        r#"Sprite(image: "sheet.png", grid: (4, 2)), Animation({settings})"#
    ))
}

fn centers(bed: &TestBed) -> Vec<Vec2> {
    bed.drawn()
        .commands()
        .iter()
        .map(|command| command.bounds.center())
        .collect()
}

#[test]
fn a_sprite_shows_one_frame_of_its_sheet_around_its_pivot() {
    let bed =
        on_node(r#"Sprite(image: "sheet.png", grid: (4, 2), frame: 6, pivot: (0.5, 1))"#).start();
    let command = bed.drawn().commands()[0].clone();
    assert_eq!(command.bounds, Rect::new(396.0, 292.0, 8.0, 8.0));
    assert_eq!(bed.bounds("It"), Rect::new(396.0, 292.0, 8.0, 16.0));
    assert!(
        matches!(command.kind, DrawKind::Image { source, .. } if source == Rect::new(16.0, 8.0, 8.0, 8.0))
    );
}

#[test]
fn a_clip_ends_with_an_event_and_hands_over() {
    let mut bed = animated(
        r#"clips: [
        (name: "idle", frames: [1, 0], fps: 10),
        (name: "hit", frames: [5, 6], fps: 10, looping: false, then: "idle")]"#,
    )
    .start();
    let (sprite, animation) = (bed.entity::<Sprite>("It"), bed.entity::<Animation>("It"));
    let ends = Recorder::listening(animation.event(Animation::finished));
    let mut next = |()| {
        let frame = sprite.with(|sprite| sprite.frame()).unwrap();
        bed.advance(millis(100));
        frame
    };
    assert_eq!([(); 3].map(&mut next), [1, 0, 1]);
    animation.with(|animation| animation.play("hit"));
    assert_eq!([(); 4].map(&mut next), [5, 6, 1, 0]);
    assert_eq!(ends.take(), ["hit".into()]);
}

#[test]
fn an_animation_of_the_whole_sheet_can_despawn_its_node() {
    let mut bed = animated("clips: [(fps: 8, looping: false)], despawn_when_done: true").start();
    let node = bed.node("It");
    bed.advance(millis(950));
    assert!(node.is_alive());
    bed.advance(millis(50));
    assert!(!node.is_alive());
}

#[test]
fn a_clip_or_a_frame_that_does_not_exist_is_named() {
    let fault = animated("clips: [(frames: [8])]").try_start().unwrap_err();
    assert_says(fault, &["frame 8", "last is 7", "`It`"]);
    let fault = on_node("TileMap(legend: {'x': Frame(0)}, rows: [])")
        .try_start()
        .unwrap_err();
    assert_says(fault, &["'x' is frame 0"]);
    let mut bed = animated(r#"clips: [(name: "run")]"#).start();
    bed.entity::<Animation>("It")
        .with(|animation| animation.play("rnu"));
    assert_says(bed.try_step().unwrap_err(), &["no clip `rnu`", "`run`"]);
}

#[test]
fn lines_and_polygons_need_enough_points() {
    let bed =
        on_node("Line(points: [(0, 0)]), Polygon(points: [(0, 0), (10, 0), (0, 20)])").start();
    assert_eq!(centers(&bed), [vec2(405.0, 310.0)]);
    bed.entity::<Line>("It")
        .with(|line| line.points_mut().push(vec2(-20.0, 0.0)));
    assert_eq!(centers(&bed)[0], vec2(390.0, 300.0));
}

#[test]
fn a_large_map_draws_only_the_tiles_on_screen() {
    let bed = on_node(
        r#"TileMap(image: "sheet.png", tile_size: (40, 40), legend: {'é': Frame(0)}, rows: [])"#,
    )
    .start();
    let map = bed.entity::<TileMap>("It");
    map.with(|map| map.set_rows(vec!["é".repeat(500); 500]));
    map.node().set_position((-4020.0, -4020.0));
    assert_eq!(bed.draw(), 21 * 16);
    map.with(|map| {
        assert_eq!(map.cell_at((0.0, 30.0)), (100, 101));
        assert_eq!(map.set_tile((100, 101), '.'), Some('é'));
        assert_eq!(
            [(-1, 0), (500, 0)].map(|cell| map.set_tile(cell, '.')),
            [None; 2]
        );
        assert_eq!(map.cells_with('.').collect::<Vec<_>>(), [(100, 101)]);
    });
    assert_eq!(bed.draw(), 21 * 16 - 1);
}

#[test]
fn a_burst_is_the_same_each_run_leaves_chance_alone_and_can_despawn_its_node() {
    let run = |burst: u32| {
        let mut bed = on_node(&format!(
            "Particles(burst: {burst}, despawn_when_done: true)"
        ))
        .start();
        let node = bed.node("It");
        bed.advance(millis(200));
        let seen = centers(&bed);
        bed.advance(millis(700));
        assert!(!node.is_alive());
        (seen, bed.get::<dyn Random>().fraction())
    };
    let (seen, chance) = run(30);
    assert_eq!(seen.len(), 30);
    assert!(
        seen.iter()
            .all(|at| (7.0..25.0).contains(&at.distance(vec2(400.0, 300.0))))
    );
    assert_eq!((run(30).0, run(0).1), (seen, chance));
}

#[test]
fn particles_are_left_behind_unless_attached() {
    for (attached, expected) in [(false, vec2(400.0, 300.0)), (true, vec2(50.0, 50.0))] {
        let mut bed = on_node(&format!(
            "Particles(burst: 1, speed: (0, 0), attached: {attached})"
        ))
        .start();
        bed.step();
        bed.node("It")
            .set_transform(Transform::at((50.0, 50.0)).rotated(30.0));
        assert!(centers(&bed)[0].abs_diff_eq(expected, 0.01));
    }
}

#[test]
fn a_stream_keeps_its_rate_and_its_limit_without_allocating() {
    let mut bed = on_node("Particles(rate: 90, life: (1, 1), limit: 200, prewarm: true)").start();
    let particles = bed.entity::<Particles>("It");
    let count = || particles.with(|particles| particles.count()).unwrap();
    assert_eq!(count(), 90);
    bed.advance(millis(2000));
    assert!((88..=92).contains(&count()), "{}", count());
    assert_eq!(
        allocation_counter::measure(|| bed.advance(millis(1000))).count_total,
        0
    );
    particles.with(|particles| particles.set_rate(f32::INFINITY));
    bed.step();
    assert_eq!(count(), 200);
}
