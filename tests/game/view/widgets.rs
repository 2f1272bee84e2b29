use zenquad::prelude::*;

use super::{fills, scene};

fn widget(entity: &str) -> TestBed {
    scene(&format!(
        r#"(name: "It", position: (400, 300), entities: [{entity}])"#
    ))
}

#[test]
fn a_slider_follows_a_drag_in_steps_and_stops_at_its_ends() {
    let mut bed = widget("Slider(min: 10, max: 20, step: 2, width: 224)");
    let changes = Recorder::listening(bed.entity::<Slider>("It").event(Slider::changed));
    bed.send(InputEvent::PointerDown(
        PointerButton::Left,
        vec2(345.0, 300.0),
    ));
    for x in [350.0, 425.0, 790.0] {
        bed.send(InputEvent::PointerMoved(vec2(x, 20.0)));
    }
    bed.send(InputEvent::PointerUp(
        PointerButton::Left,
        vec2(790.0, 20.0),
    ));
    bed.hover("It");
    assert_eq!(changes.take(), [12.0, 16.0, 20.0]);
    [Key::Tab, Key::Right, Key::Left, Key::Home]
        .into_iter()
        .for_each(|key| bed.press(key));
    assert_eq!(changes.take(), [18.0, 10.0]);
}

#[test]
fn a_slider_with_a_senseless_range_keeps_a_value_within_it() {
    for (settings, expected) in [
        ("min: 3, max: 3", 3.0),
        ("min: 5, max: 1", 3.0),
        ("step: -1", 0.5),
    ] {
        let mut bed = widget(&format!("Slider({settings})"));
        bed.click("It");
        let value = bed.entity::<Slider>("It").with(|slider| {
            slider.set_value(f32::NAN);
            slider.value()
        });
        assert_eq!(value, Some(expected), "{settings}");
    }
}

#[test]
fn a_check_box_reports_the_players_changes_only() {
    let mut bed = widget(r#"CheckBox(label: "Music")"#);
    let check_box = bed.entity::<CheckBox>("It");
    let changes = Recorder::listening(check_box.event(CheckBox::changed));
    bed.click("It");
    bed.press(Key::Tab);
    bed.press(Key::Space);
    check_box.with(|check_box| check_box.set_checked(true));
    assert_eq!(changes.take(), [true, false]);
    assert_eq!(
        check_box.with(|check_box| check_box.is_checked()),
        Some(true)
    );
}

#[test]
fn a_text_field_edits_whole_characters_up_to_its_length() {
    let mut bed = widget("TextField(max_length: 4)");
    let field = bed.entity::<TextField>("It");
    let submitted = Recorder::listening(field.event(TextField::submitted));
    bed.type_text("unheard");
    bed.click("It");
    bed.press(Key::Backspace);
    bed.press(Key::Delete);
    bed.type_text("Жñ\n€😀 more");
    assert_eq!(bed.text("It"), "Жñ€😀");
    let changes = Recorder::listening(field.event(TextField::changed));
    let keys = [
        Key::Right,
        Key::Left,
        Key::Backspace,
        Key::Home,
        Key::Left,
        Key::Delete,
        Key::Right,
    ];
    keys.into_iter().for_each(|key| bed.press(key));
    bed.type_text("x");
    bed.press(Key::Enter);
    assert_eq!(changes.take(), ["Жñ😀", "ñ😀", "ñx😀"]);
    assert_eq!(submitted.take(), ["ñx😀"]);
}

#[test]
fn a_text_field_keeps_the_keys_until_escape_or_a_click_elsewhere() {
    let mut bed = widget("TextField(autofocus: true)");
    let game_hears_keys = |bed: &mut TestBed| {
        bed.press(Key::W);
        bed.get::<dyn Input>().key_pressed(Key::W)
    };
    assert!(!game_hears_keys(&mut bed));
    bed.press(Key::Escape);
    assert!(game_hears_keys(&mut bed));
    bed.click("It");
    assert!(!game_hears_keys(&mut bed));
    bed.click_at((1.0, 1.0));
    assert!(game_hears_keys(&mut bed));
}

#[test]
fn a_click_places_the_caret_and_a_long_text_scrolls_to_keep_it_in_view() {
    let mut bed = widget(r#"TextField(text: "end")"#);
    let bounds = bed.bounds("It");
    bed.click_at((bounds.x + 2.0, 300.0));
    bed.type_text(&"long ".repeat(20));
    assert!(bed.text("It").ends_with("long end"));
    let drawn = bed.drawn();
    let [_, words, caret] = drawn.commands() else {
        panic!("{drawn:?}")
    };
    assert!(words.bounds.x < bounds.x && words.clip.unwrap().contains(caret.bounds.center()));
}

#[test]
fn a_progress_bar_fills_its_share_and_no_more() {
    let bed = widget("ProgressBar(max: 50, size: (200, 10))");
    let filled = |value| {
        bed.entity::<ProgressBar>("It")
            .with(|bar| bar.set_value(value));
        bed.drawn()
            .commands()
            .get(1)
            .map_or(0.0, |fill| fill.bounds.width)
    };
    assert_eq!(
        [-1.0, f32::NAN, 12.5, 99.0].map(filled),
        [0.0, 0.0, 50.0, 200.0]
    );
}

#[test]
fn an_anchor_holds_to_the_design_area_as_its_size_changes() {
    let mut bed = widget("Rectangle(size: (20, 20)), Anchor(at: BottomRight, margin: 10)");
    assert_eq!(bed.bounds("It"), Rect::new(770.0, 570.0, 20.0, 20.0));
    bed.entity::<Rectangle>("It")
        .with(|it| it.set_size((100.0, 20.0)));
    bed.step();
    assert_eq!(bed.bounds("It").max(), vec2(790.0, 590.0));
}

#[test]
fn an_anchor_holds_to_its_parent_and_stays_out_of_its_layout() {
    let mut bed = scene(
        r#"(entities: [Panel(size: (200, 100)), Column], children: [
               (entities: [Circle]),
               (name: "Badges", entities: [Row(gap: 0), Anchor(at: TopRight)], children: [(entities: [Rectangle]), (entities: [Rectangle])]),
           ])"#,
    );
    assert_eq!(bed.bounds("Circle").center(), vec2(400.0, 300.0));
    assert_eq!(bed.bounds("Badges"), Rect::new(436.0, 250.0, 64.0, 32.0));
    bed.entity::<Panel>("Panel")
        .with(|panel| panel.set_size((400.0, 100.0)));
    bed.step();
    assert_eq!(bed.bounds("Badges").x, 536.0);
}

#[test]
fn the_nearest_theme_counts() {
    let mut theme = Theme::default();
    theme.accent = Color::BLUE;
    let bar = "entities: [ProgressBar(value: 1)]";
    let nodes = format!(r#"Scene(nodes: [({bar}), (installers: [Theme(accent: "red")], {bar})])"#);
    let bed = TestBed::new()
        .install(theme.clone())
        .scene_text(&nodes)
        .start();
    assert_eq!(
        fills(&bed),
        [theme.outline, Color::BLUE, theme.outline, Color::RED]
    );
}
