use std::cell::Cell;

use zenquad::prelude::*;

use super::process::Folder;
use super::{Diary, assert_has, bed, seconds};

#[derive(Inject)]
struct Metronome {
    diary: Rc<Diary>,
    input: Rc<dyn Input>,
    #[init]
    updates: Cell<u32>,
    #[init]
    steps: Cell<u32>,
}

impl Service for Metronome {
    fn fixed_update(&self, _: &Cx<Self>) {
        self.steps.update(|steps| steps + 1);
        if self.input.key_pressed(Key::J) {
            self.diary.write("tap");
        }
    }

    fn update(&self, _: &Cx<Self>) {
        self.updates.update(|updates| updates + 1);
    }

    fn stop(&self, _: &Cx<Self>) {
        self.diary.write("stop");
    }
}

fn beats(bed: &TestBed<Diary>) -> (u32, u32) {
    let metronome = bed.get::<Metronome>();
    (metronome.updates.take(), metronome.steps.take())
}

#[test]
fn pause_and_time_scale_drive_the_loop() {
    let mut bed = bed().service::<Metronome>().start();
    bed.engine().time_scale.set(0.5);
    bed.advance(seconds(1.0));
    assert_eq!(beats(&bed), (60, 30));
    bed.engine().paused.set(true);
    bed.advance(seconds(1.0));
    assert_eq!(beats(&bed), (0, 0));
}

#[test]
fn widgets_work_while_paused() {
    let mut bed = Folder::new().bed().start();
    bed.engine().paused.set(true);
    bed.click("Add");
    assert_eq!(bed.text("Count"), "Count: 1");
}

#[test]
fn writing_quitting_tears_down_once() {
    let mut bed = bed().service::<Metronome>().start();
    bed.engine().quitting.set(true);
    bed.advance(seconds(0.1));
    assert!(bed.has_stopped());
    assert_eq!(bed.state().take(), ["stop"]);
}

#[test]
fn writing_the_scene_changes_it() {
    let mut bed = bed()
        .file("next.ron", r#"Scene(nodes: [(name: "Next")])"#)
        .scene_text(r#"Scene(nodes: [(name: "First")])"#)
        .install(|binder: &mut Binder| _ = binder.scene::<()>("next.ron"))
        .start();
    let (first, scenes) = (bed.node("First"), Recorder::watching(&bed.engine().scene));
    bed.engine().scene.set("next.ron".into());
    bed.step();
    assert!(bed.node("Next").is_alive() && !first.is_alive());
    assert_eq!(scenes.take(), ["test.ron", "next.ron"]);
}

#[test]
fn losing_the_focus_releases_held_keys() {
    let mut bed = bed().start();
    let input = bed.get::<dyn Input>();
    bed.key_down(Key::Left);
    assert!(input.key_held(Key::Left));
    bed.send(InputEvent::FocusLost);
    bed.step();
    assert!(!bed.engine().focused.get() && !input.key_held(Key::Left));
    assert!(input.key_released(Key::Left));
}

#[test]
fn saves_and_undo_leave_the_engine_out() {
    let bed = bed().start();
    let (history, saves) = (bed.get::<History>(), bed.get::<dyn Saves>());
    saves.save("a").unwrap();
    history.checkpoint();
    bed.engine().paused.set(true);
    assert!(!history.can_undo().get());
    bed.state().count.set(1);
    assert!(history.undo());
    saves.load("a").unwrap();
    assert_eq!(
        (bed.state().count.get(), bed.engine().paused.get()),
        (0, true)
    );
}

#[test]
fn a_service_runs_while_its_condition_holds_which_is_read_only_on_a_change() {
    let readings = Rc::new(Cell::new(0));
    let counted = readings.clone();
    let install = move |binder: &mut Binder| {
        let counted = counted.clone();
        binder
            .service::<Metronome>()
            .run_while(move |diary: Rc<Diary>| {
                counted.update(|readings| readings + 1);
                diary.count.get() > 0
            });
    };
    let mut bed = bed().install(install).start();
    bed.advance(seconds(1.0));
    assert_eq!(beats(&bed), (0, 0));
    bed.state().count.set(1);
    bed.advance(seconds(1.0));
    assert_eq!((beats(&bed), readings.get()), ((60, 60), 2));
}

#[test]
fn a_tap_is_seen_by_one_fixed_update_however_many_the_frame_runs() {
    let mut bed = bed().service::<Metronome>().start();
    for (millis, steps) in [(1, 0), (17, 1), (50, 3)] {
        bed.send(InputEvent::KeyDown(Key::J));
        bed.send(InputEvent::KeyUp(Key::J));
        bed.step_by(Duration::from_millis(millis));
        assert_eq!(beats(&bed).1, steps);
        bed.step();
        beats(&bed);
        assert_eq!(bed.state().take(), ["tap"]);
    }
}

#[test]
fn a_long_gap_between_frames_counts_as_a_quarter_of_a_second() {
    let mut bed = bed().service::<Metronome>().start();
    bed.step_by(seconds(30.0));
    assert_eq!(beats(&bed), (1, 15));
}

#[test]
fn the_name_engine_is_reserved() {
    #[derive(State, Default)]
    struct Car {
        engine: Property<u32>,
    }

    let faults = TestBed::with_state(Car::default()).try_start().unwrap_err();
    assert_has(&faults.to_string(), &["reserved"]);
}

#[test]
fn input_time_and_saves_are_services_that_a_test_can_replace() {
    struct Fake;

    impl Input for Fake {
        fn key_pressed(&self, _: Key) -> bool {
            true
        }
    }

    impl Time for Fake {
        fn delta(&self) -> f32 {
            0.0
        }

        fn elapsed(&self) -> Duration {
            seconds(99.0)
        }
    }

    mockall::mock! {
        Slots {}
        impl Saves for Slots {
            fn save(&self, slot: &str) -> Result<(), Diagnostic>;
            fn load(&self, slot: &str) -> Result<(), Diagnostic>;
            fn slots(&self) -> Result<Vec<String>, Diagnostic>;
            fn delete(&self, slot: &str) -> Result<(), Diagnostic>;
        }
    }

    let mut slots = MockSlots::new();
    slots.expect_slots().returning(|| Ok(vec!["far".into()]));
    let mut bed = bed()
        .service::<Metronome>()
        .mock::<dyn Input>(Fake)
        .mock::<dyn Time>(Fake)
        .mock::<dyn Saves>(slots)
        .start();
    bed.step();
    assert_eq!(bed.state().take(), ["tap"]);
    assert_eq!(bed.get::<dyn Time>().elapsed(), seconds(99.0));
    assert!(bed.get::<dyn Saves>().exists("far"));
}
