use zenquad::prelude::*;

use super::{fills, scene};

const RED: Color = Color::RED;
const BLUE: Color = Color::BLUE;
const WHITE: Color = Color::WHITE;

#[test]
fn things_are_drawn_by_z_then_in_tree_order_then_as_listed() {
    let bed = scene(
        r#"(name: "A", z: 1, entities: [Rectangle(color: "red")], children: [(z: -1, entities: [Circle(color: "black")])]),
           (name: "B", entities: [Rectangle(color: "blue"), Circle(color: "white")])"#,
    );
    assert_eq!(fills(&bed), [Color::BLACK, BLUE, WHITE, RED]);
    bed.node("A").set_z(-1);
    assert_eq!(fills(&bed), [Color::BLACK, RED, BLUE, WHITE]);
}

#[test]
fn the_picture_follows_every_change_to_the_tree() {
    let mut bed = scene(
        r#"(name: "A", entities: [Circle(color: "red")]), (name: "B", entities: [Circle(color: "blue")])"#,
    );
    let (a, b) = (bed.node("A"), bed.node("B"));
    assert_eq!(fills(&bed), [RED, BLUE]);
    a.set_parent(&b, Keep::Local).unwrap();
    assert_eq!(fills(&bed), [BLUE, RED]);
    b.set_visible(false);
    assert_eq!(fills(&bed), []);
    b.set_visible(true);
    a.set_active(false);
    assert_eq!(fills(&bed), [BLUE]);
    a.set_active(true);
    bed.spawn::<Circle>(());
    assert_eq!(fills(&bed), [BLUE, RED, WHITE]);
    b.despawn();
    bed.engine().paused.set(true);
    bed.step();
    assert_eq!(fills(&bed), [WHITE]);
}

/// One of everything.
#[derive(Entity)]
struct Sampler {
    #[init(Texture::from_rgba("dot", 2, 1, vec![255; 8]).unwrap())]
    texture: Texture,
}

impl Entity for Sampler {
    fn draw(&self, canvas: &mut Canvas) {
        let (square, points) = (
            Rect::new(0.0, 0.0, 10.0, 10.0),
            [Vec2::ZERO, Vec2::X, Vec2::Y],
        );
        canvas.transformed(vec2(5.0, 0.0), |canvas| canvas.rect(square, RED));
        canvas.clipped(square, |canvas| canvas.line(&points, 2.0, RED));
        canvas.polygon(&points, RED);
        let style = ImageStyle::new().source(Rect::new(1.0, 0.0, 1.0, 1.0));
        canvas.image_with(&self.texture, square, style.tint(BLUE).flip(true, false));
        canvas.text("Hi", Vec2::ZERO, 12.0, RED);
    }
}

#[test]
fn a_canvas_draws_in_its_nodes_space() {
    let bed = scene("(position: (100, 100), rotation: 90, scale: (2, 2), entities: [Sampler])");
    let drawn = bed.drawn();
    let [rect, line, polygon, image, text] = drawn.commands() else {
        panic!("{drawn:?}")
    };
    assert_eq!(rect.bounds, Rect::new(80.0, 110.0, 20.0, 20.0));
    assert_eq!((line.clip, polygon.clip), (Some(image.bounds), None));
    assert_eq!(image.bounds, Rect::new(80.0, 100.0, 20.0, 20.0));
    assert!(
        matches!(image.kind, DrawKind::Image { source, tint: BLUE, flip, .. } if source.x == 1.0 && flip.x && !flip.y)
    );
    assert_eq!(text.bounds.center().round(), vec2(100.0, 100.0));
}

#[test]
fn what_is_off_screen_is_left_out() {
    let bed = scene(
        r#"(position: (-17, 9), entities: [Circle(color: "red")]),
           (position: (-15, 9), entities: [Circle(color: "blue")]),
           (position: (400, 700), entities: [Sampler])"#,
    );
    assert_eq!((fills(&bed), bed.draw()), (vec![BLUE], 1));
}

#[derive(Entity)]
struct Speck {
    texture: Arg<Texture>,
}

impl Entity for Speck {
    fn draw(&self, canvas: &mut Canvas) {
        canvas.image(&self.texture, Rect::new(0.0, 0.0, 2.0, 2.0));
    }
}

#[derive(Installer)]
struct Specks;

impl Installer for Specks {
    fn install(&self, binder: &mut Binder) {
        binder.factory::<Texture, Speck>().from_prefab("speck.ron");
    }
}

#[test]
fn twenty_thousand_images_of_mixed_textures_all_appear_in_order() {
    let bed = TestBed::new()
        .file("speck.ron", "Prefab(entities: [Speck])")
        .install(Specks)
        .start();
    let specks = bed.resolve::<Factory<Texture, Speck>>();
    let textures = ["a", "b", "c"].map(|name| Texture::from_rgba(name, 1, 1, vec![9; 4]).unwrap());
    let place = |index: usize| vec2((index % 200) as f32, (index / 200) as f32);
    for index in 0..20_000 {
        let node = specks.spawn(textures[index % 3].clone()).node();
        node.set_position(place(index));
        node.set_z(index as i32 % 2);
    }
    let drawn = bed.drawn();
    assert_eq!(drawn.commands().len(), 20_000);
    let order = (0..20_000).step_by(2).chain((1..20_000).step_by(2));
    for (command, index) in drawn.commands().iter().zip(order) {
        assert_eq!(command.bounds.min(), place(index));
        assert!(
            matches!(&command.kind, DrawKind::Image { texture, .. } if *texture == textures[index % 3])
        );
    }
}

#[derive(Entity)]
struct Unaided;

impl Entity for Unaided {
    fn draw(&self, canvas: &mut Canvas) {
        assert_eq!(canvas.visible_area(), Rect::new(900.0, 0.0, 800.0, 600.0));
        canvas.custom(|| panic!("there is no window"));
    }
}

#[test]
fn a_custom_call_keeps_its_place_and_is_skipped_without_a_window() {
    let bed = scene(
        "(entities: [Circle]), (position: (-900, 0), entities: [Unaided]), (entities: [Circle])",
    );
    let drawn = bed.drawn();
    let is_custom = |command: &DrawCommand| matches!(command.kind, DrawKind::Custom(_));
    assert_eq!(
        drawn.commands().iter().map(is_custom).collect::<Vec<_>>(),
        [false, true, false]
    );
}

#[test]
fn a_scenes_background_hides_the_games_while_it_is_there() {
    let bed = TestBed::with_engine(GameEngine::new(()).background(BLUE))
        .scene_text(r#"Scene(nodes: [(entities: [Background(color: "red")])])"#)
        .start();
    assert_eq!(bed.drawn().background(), RED);
    bed.node("Background").despawn();
    assert_eq!(bed.drawn().background(), BLUE);
}

#[test]
fn pixel_art_grows_by_whole_numbers() {
    let mut bed = TestBed::with_engine(GameEngine::new(()).size(100, 100).pixel_art())
        .scene_text("Scene(nodes: [(entities: [Rectangle(size: (10, 10))])])")
        .start();
    bed.resize(290, 290);
    assert_eq!(bed.bounds("Rectangle").size(), vec2(20.0, 20.0));
}

#[derive(Entity)]
struct Flicker {
    #[find(node)]
    text: Handle<Text>,
}

impl Entity for Flicker {
    fn update(&mut self, _: &EntityCx<Self>) {
        self.text
            .with(|text| text.set_text(if text.text() == "1" { "20" } else { "1" }));
    }
}

#[test]
fn a_steady_frame_allocates_nothing() {
    let mut bed = scene(
        r#"(entities: [Camera, Sampler]), (position: (0, 5000), entities: [Sampler]),
           (entities: [ScreenLayer, Panel, Column], children: [
               (entities: [Text, Flicker]), (entities: [Button(label: "Go", autofocus: true)]),
               (entities: [Slider]), (entities: [CheckBox(checked: true)]), (entities: [TextField]),
               (entities: [ProgressBar, Anchor]),
           ])"#,
    );
    bed.hover("Button");
    let mut frames = || {
        for _ in 0..6 {
            bed.step();
            assert!(bed.draw() > 15);
        }
    };
    frames();
    assert_eq!(allocation_counter::measure(frames).count_total, 0);
}
