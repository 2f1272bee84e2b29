use std::cell::Cell;

use zenquad::prelude::*;

use super::{assert_says, millis};

#[zenquad::data]
#[derive(Copy)]
enum Deed {
    Left,
    Right,
    Up,
    Down,
    Fire,
}
use Deed::*;

#[derive(State, Default)]
struct Options {
    controls: Property<ActionMap<Deed>>,
}

#[derive(Installer)]
struct DeedInstaller {
    map: ActionMap<Deed>,
}

impl Installer for DeedInstaller {
    fn install(&self, binder: &mut Binder) {
        binder.saved_actions(&self.map, |options: &Options| &options.controls);
        binder.service::<TapCounter>();
    }
}

#[derive(Inject)]
struct TapCounter {
    actions: Rc<dyn Actions<Deed>>,
    #[init]
    fixed: Cell<(u32, u32)>,
    #[init]
    steps: Cell<u32>,
}

impl Service for TapCounter {
    fn fixed_update(&self, _: &Cx<Self>) {
        let (down, up) = (self.actions.pressed(Fire), self.actions.released(Fire));
        self.fixed
            .update(|(downs, ups)| (downs + u32::from(down), ups + u32::from(up)));
        self.steps.update(|steps| steps + 1);
    }
}

const SCENE: &str = "Scene(installers: [DeedInstaller(map: {
    Left: [Key(Left), PadMinus(LeftX), Drag(corner: (0, 0), size: (400, 600), by: (-40, 0))],
    Right: [Key(Right), PadPlus(LeftX)],
    Up: [Key(Up), WheelUp],
    Down: [OnPad(1, Pad(DPadDown))],
    Fire: [Key(Space), Pointer(Right), Pad(South), Touch(corner: (400, 0), size: (400, 600))],
})], nodes: [(entities: [Button(label: \"Menu\")], position: (700, 50))])";

fn builder(scene: &str) -> TestBedBuilder<Options> {
    TestBed::with_state(Options::default()).scene_text(scene)
}

fn start() -> (TestBed<Options>, Rc<dyn Actions<Deed>>) {
    let bed = builder(SCENE).start();
    let actions = bed.get();
    (bed, actions)
}

fn run(bed: &mut TestBed<Options>, events: &[InputEvent]) {
    events.iter().for_each(|event| bed.send(*event));
    bed.step();
}

fn touch(id: u64, phase: TouchPhase, x: f32, y: f32) -> InputEvent {
    InputEvent::Touch {
        id,
        phase,
        position: vec2(x, y),
    }
}

#[test]
fn every_kind_of_device_works_an_action() {
    use InputEvent::*;
    let (mut bed, actions) = start();
    for (down, up) in [
        (KeyDown(Key::Space), KeyUp(Key::Space)),
        (
            PointerDown(PointerButton::Right, Vec2::ONE),
            PointerUp(PointerButton::Right, Vec2::ONE),
        ),
        (GamepadDown(3, GamepadButton::South), GamepadLost(3)),
        (
            touch(1, TouchPhase::Started, 500.0, 300.0),
            touch(1, TouchPhase::Moved, 9.0, 300.0),
        ),
    ] {
        let seen = || {
            (
                actions.pressed(Fire),
                actions.held(Fire),
                actions.released(Fire),
            )
        };
        run(&mut bed, &[down]);
        assert_eq!(seen(), (true, true, false), "{down:?}");
        bed.step();
        assert_eq!(seen(), (false, true, false), "{down:?}");
        run(&mut bed, &[up]);
        assert_eq!(seen(), (false, false, true), "{up:?}");
    }
    run(
        &mut bed,
        &[Wheel(Vec2::Y), GamepadDown(0, GamepadButton::DPadDown)],
    );
    assert!(actions.pressed(Up) && !actions.held(Down));
    run(&mut bed, &[GamepadDown(1, GamepadButton::DPadDown)]);
    assert!(actions.held(Down));
}

#[test]
fn a_second_control_neither_presses_nor_releases_a_held_action() {
    let (mut bed, actions) = start();
    bed.key_down(Key::Space);
    run(
        &mut bed,
        &[InputEvent::GamepadDown(0, GamepadButton::South)],
    );
    assert!(!actions.pressed(Fire));
    bed.key_up(Key::Space);
    assert!(!actions.released(Fire) && actions.held(Fire));
}

#[test]
fn sticks_and_thumbs_give_strengths_and_diagonals_are_no_faster() {
    let (mut bed, actions) = start();
    for (tilt, axis) in [(0.1, 0.0), (0.6, 0.5), (-3.0, -1.0), (f32::NAN, 0.0)] {
        run(
            &mut bed,
            &[InputEvent::GamepadMoved(0, GamepadAxis::LeftX, tilt)],
        );
        assert!((actions.axis(Left, Right) - axis).abs() < 1e-6, "{tilt}");
    }
    let thumb = |phase, x| touch(4, phase, x, 300.0);
    run(
        &mut bed,
        &[
            thumb(TouchPhase::Started, 100.0),
            thumb(TouchPhase::Moved, 90.0),
        ],
    );
    assert_eq!(actions.axis(Left, Right), -0.25);
    bed.key_down(Key::Left);
    bed.key_down(Key::Up);
    assert!(
        actions
            .vector(Left, Right, Up, Down)
            .abs_diff_eq(-Vec2::ONE.normalize(), 1e-6)
    );
}

#[test]
fn a_finger_on_a_button_is_not_for_the_game() {
    let finger = touch(1, TouchPhase::Started, 700.0, 50.0);
    let pointer = InputEvent::PointerDown(PointerButton::Left, vec2(700.0, 50.0));
    for events in [[finger, pointer], [pointer, finger]] {
        let (mut bed, actions) = start();
        run(&mut bed, &events);
        assert!(!actions.pressed(Fire) && !actions.held(Fire));
    }
}

#[test]
fn a_tap_is_seen_by_one_fixed_update_however_many_the_frame_runs() {
    for (frame, steps) in [(1, 0), (17, 1), (51, 3)] {
        let (mut bed, _) = start();
        let counter = bed.get::<TapCounter>();
        bed.send(InputEvent::KeyDown(Key::Space));
        bed.send(InputEvent::KeyUp(Key::Space));
        bed.step_by(millis(frame));
        assert_eq!(counter.steps.get(), steps);
        bed.advance(millis(100));
        assert_eq!(counter.fixed.get(), (1, 1), "{frame} ms");
    }
}

#[test]
fn a_long_gap_between_frames_counts_as_a_quarter_second() {
    let (mut bed, _) = start();
    bed.step_by(Duration::from_secs(30));
    assert_eq!(bed.get::<TapCounter>().steps.get(), 15);
    assert_eq!(bed.get::<dyn Time>().elapsed(), millis(250));
}

#[test]
fn losing_focus_releases_every_device() {
    let (mut bed, actions) = start();
    let stick = InputEvent::GamepadMoved(0, GamepadAxis::LeftX, 1.0);
    let finger = touch(1, TouchPhase::Started, 500.0, 300.0);
    run(&mut bed, &[InputEvent::KeyDown(Key::Up), stick, finger]);
    assert!([Up, Right, Fire].iter().all(|&deed| actions.held(deed)));
    run(&mut bed, &[InputEvent::FocusLost]);
    assert!(
        [Up, Right, Fire]
            .iter()
            .all(|&deed| actions.released(deed) && !actions.held(deed))
    );
}

#[test]
fn a_misspelt_action_or_key_fails_the_check() {
    for (right, wrong) in [("Fire", "Fier"), ("Space", "Spcae")] {
        let fault = builder(&SCENE.replace(right, wrong))
            .try_start()
            .unwrap_err();
        assert_says(fault, &["test.ron:6:", &format!("`{right}`")]);
    }
}

#[test]
fn a_rebinding_is_saved_with_the_state_and_can_be_undone() {
    let (bed, _) = start();
    let pushed = Control::pushed_by(&InputEvent::KeyDown(Key::Up));
    let stick = Control::OnPad(1, Box::new(Control::PadPlus(GamepadAxis::RightTrigger)));
    bed.get::<Controls<Deed>>()
        .rebind(Fire, pushed.into_iter().chain([stick]));
    let save = bed.get::<StateTree>().to_save().unwrap();

    let (mut bed, actions) = start();
    bed.get::<StateTree>().load(&save).unwrap();
    bed.key_down(Key::Space);
    assert!(!actions.held(Fire));
    bed.key_down(Key::Up);
    assert!(actions.pressed(Fire));
    let controls = bed.get::<Controls<Deed>>();
    assert_eq!(controls.actions_of(&Key::Up.into()), [Up, Fire]);
    assert!(bed.dump().contains("RightTrigger"));
    controls.reset();
    assert_eq!(controls.of(Fire)[0].to_string(), "Space");
}

#[test]
fn a_test_can_replace_the_actions_or_the_devices_beneath() {
    let player = FakeActions::new();
    let mut bed = builder(SCENE)
        .mock::<dyn Actions<Deed>>(player.clone())
        .start();
    player.tap(Fire);
    bed.advance(millis(100));
    assert_eq!(bed.get::<TapCounter>().fixed.get(), (1, 1));

    struct Leaning;
    impl Input for Leaning {
        fn key_held(&self, key: Key) -> bool {
            key == Key::Right
        }
    }
    let bed = builder(SCENE).mock::<dyn Input>(Leaning).start();
    assert_eq!(bed.get::<dyn Actions<Deed>>().axis(Left, Right), 1.0);
}
