use zenquad::prelude::*;

use super::{clicks, scene};

fn menu() -> TestBed {
    scene(
        r#"(entities: [Column], children: [
               (name: "Play", entities: [Button]),
               (name: "Load", entities: [Button(enabled: false)]),
               (name: "Options", entities: [Button]),
               (name: "Quit", entities: [Button]),
           ]),
           (name: "Dialog", active: false, entities: [Panel(size: (800, 600)), Column], children: [
               (name: "Yes", entities: [Button]),
               (name: "No", entities: [Button(autofocus: true)]),
           ])"#,
    )
}

fn focus_after(bed: &mut TestBed, key: Key) -> &'static str {
    bed.press(key);
    let names = ["Play", "Load", "Options", "Quit", "Yes", "No"];
    names
        .into_iter()
        .find(|&name| bed.node(name).has_focus())
        .unwrap_or("")
}

#[test]
fn tab_goes_round_the_enabled_widgets_and_back_with_shift() {
    let mut bed = menu();
    let keys = [Key::Down, Key::Tab, Key::Tab, Key::Down, Key::Tab, Key::Up];
    assert_eq!(
        keys.map(|key| focus_after(&mut bed, key)),
        ["", "Play", "Options", "Quit", "Play", "Quit"]
    );
    bed.key_down(Key::LeftShift);
    assert_eq!(focus_after(&mut bed, Key::Tab), "Options");
}

#[test]
fn enter_space_and_a_gamepad_click_the_focused_button_even_while_paused() {
    let mut bed = menu();
    let clicked = clicks(&bed, "Play");
    bed.engine().paused.set(true);
    bed.press(Key::Enter);
    assert_eq!(clicked(), 0);
    bed.press(Key::Tab);
    for key in [Key::Enter, Key::Space] {
        bed.key_down(key);
        assert!(!bed.get::<dyn Input>().key_held(key));
        bed.send(InputEvent::KeyRepeat(key));
        bed.key_up(key);
    }
    bed.send(InputEvent::GamepadDown(0, GamepadButton::South));
    bed.step();
    assert_eq!(clicked(), 3);
}

#[test]
fn a_click_on_a_button_leaves_the_keys_to_the_game() {
    let mut bed = menu();
    let clicked = clicks(&bed, "Play");
    bed.click("Play");
    bed.key_down(Key::Space);
    assert!(bed.get::<dyn Input>().key_held(Key::Space));
    assert_eq!(clicked(), 1);
}

#[test]
fn a_dialog_keeps_the_keyboard_from_what_it_covers_until_it_closes() {
    let mut bed = menu();
    let (dialog, played) = (bed.node("Dialog"), clicks(&bed, "Play"));
    dialog.set_active(true);
    assert_eq!(
        [Key::A, Key::Tab, Key::Tab].map(|key| focus_after(&mut bed, key)),
        ["No", "Yes", "No"]
    );
    bed.node("Play").focus();
    bed.press(Key::Enter);
    assert_eq!((played(), focus_after(&mut bed, Key::Tab)), (0, "Yes"));
    dialog.set_active(false);
    assert_eq!(focus_after(&mut bed, Key::A), "");
    dialog.set_active(true);
    assert_eq!(focus_after(&mut bed, Key::A), "No");
}

#[test]
fn with_nothing_to_focus_tab_is_the_games() {
    let mut bed = scene("(entities: [Text, Panel])");
    bed.key_down(Key::Tab);
    assert!(bed.get::<dyn Input>().key_held(Key::Tab));
}
