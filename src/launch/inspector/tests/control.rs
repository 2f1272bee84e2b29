//! Input, pausing, recordings, and the cost of being closed.

use super::*;
use InputEvent::*;
use PointerButton::Left;

const ON_PANEL: Vec2 = vec2(500.0, 100.0);
const ON_GAME: Vec2 = vec2(100.0, 100.0);

#[test]
fn while_closed_it_allocates_nothing_and_reads_no_clock() {
    let mut rig = Rig::open();
    rig.press(Key::F12);
    (0..5).for_each(|_| rig.press(Key::A));
    rig.input.borrow_mut().clear();
    let reads = CLOCK_READS.get();
    let allocations = allocation_counter::measure(|| rig.press(Key::A)).count_total;
    assert_eq!((allocations, CLOCK_READS.get()), (0, reads));
    assert_eq!(rig.input.take(), [KeyDown(Key::A), KeyUp(Key::A)]);
}

#[test]
fn the_game_hears_nothing_of_the_panel_but_that_the_pointer_left() {
    let mut rig = Rig::open();
    rig.click_at(ON_GAME);
    assert_eq!(rig.input.take().len(), 3);
    rig.click_at(ON_PANEL);
    rig.frame(&[
        Wheel(Vec2::Y),
        PointerDown(Left, ON_PANEL),
        KeyDown(Key::F12),
    ]);
    rig.frame(&[
        KeyRepeat(Key::F12),
        KeyUp(Key::F12),
        PointerUp(Left, ON_GAME),
    ]);
    assert_eq!(rig.input.take(), [PointerLeft]);
}

#[test]
fn a_picking_click_does_not_reach_the_game() {
    let mut rig = Rig::open();
    rig.click("Pick");
    rig.click_at(ON_GAME);
    rig.press(Key::Escape);
    assert!(rig.input.take().iter().all(|event| *event == PointerLeft));
    rig.click_at(ON_GAME);
    assert!(rig.input.take().contains(&PointerDown(Left, ON_GAME)));
}

#[test]
fn a_drag_from_the_game_goes_on_over_the_panel() {
    let mut rig = Rig::open();
    let drag = [
        PointerDown(Left, ON_GAME),
        PointerMoved(ON_PANEL),
        PointerUp(Left, ON_PANEL),
    ];
    rig.frame(&drag);
    assert_eq!(rig.input.take(), drag);
}

#[test]
fn typing_stays_in_the_field_but_a_key_held_from_before_comes_up() {
    let mut rig = Rig::open();
    rig.frame(&[KeyDown(Key::W)]);
    rig.click("State");
    rig.click("coins");
    rig.frame(&[
        Character('1'),
        KeyDown(Key::Key1),
        KeyUp(Key::Key1),
        KeyUp(Key::W),
    ]);
    rig.enter("1");
    assert_eq!(rig.input.take(), [KeyDown(Key::W), KeyUp(Key::W)]);
}

#[test]
fn pausing_holds_the_game_and_a_step_is_one_sixtieth_of_a_second() {
    let mut rig = Rig::open();
    rig.press(Key::F9);
    let before = rig.driver.game.elapsed;
    rig.frame(&[]);
    assert_eq!(rig.state("wakes"), "1");
    rig.click("Step");
    assert_eq!(rig.state("wakes"), "2");
    assert_eq!(rig.driver.game.elapsed, before.plus(Ticks::FRAME));
    rig.press(Key::F12);
    assert_eq!(rig.state("wakes"), "3");
}

#[test]
fn a_step_is_told_what_is_held_and_not_what_came_and_went() {
    let mut rig = Rig::open();
    rig.frame(&[KeyDown(Key::W)]);
    rig.press(Key::F9);
    rig.input.take();
    rig.press(Key::Space);
    rig.click_at(Vec2::ONE);
    rig.frame(&[
        KeyUp(Key::W),
        KeyDown(Key::D),
        KeyRepeat(Key::D),
        PointerMoved(ON_GAME),
    ]);
    assert_eq!(rig.input.take(), []);
    rig.press(Key::F10);
    assert_eq!(
        rig.input.take(),
        [KeyUp(Key::W), KeyDown(Key::D), PointerMoved(ON_GAME)]
    );
}

#[test]
fn pausing_and_stepping_leave_a_recording_true_and_edits_are_refused() {
    let folder = tempfile::tempdir().unwrap();
    let path = Some(folder.path().join("run.ron"));
    let meddle = |rig: &mut Rig, reason| {
        rig.press(Key::F12);
        rig.click_at(ON_GAME);
        rig.press(Key::F9);
        rig.click("State");
        rig.click("coins");
        rig.enter("12");
        rig.expect(reason);
        assert_eq!(rig.state("coins"), "0");
        rig.frame(&[KeyDown(Key::D)]);
        rig.press(Key::F10);
        rig.press(Key::F9);
    };
    let outcome = |rig: Rig| {
        let outcome = (rig.driver.game.dump(), rig.input.take());
        rig.driver.finish().unwrap();
        outcome
    };

    let mut rig = Rig::closed(RunOptions {
        record: path.clone(),
        ..RunOptions::default()
    });
    meddle(&mut rig, "the recording would not have the edit");
    (0..5).for_each(|_| rig.press(Key::A));
    let recorded = outcome(rig);
    assert!(recorded.1.contains(&KeyDown(Key::D)));

    let mut rig = Rig::closed(RunOptions {
        play: path,
        ..RunOptions::default()
    });
    rig.frame(&[]);
    meddle(&mut rig, "the playback would go astray");
    (0..20).for_each(|_| rig.frame(&[]));
    assert_eq!(outcome(rig), recorded);
}
