//! How the test bed fails and waits.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use super::*;

thread_local! {
    static PANICKED_IN: RefCell<String> = RefCell::default();
}

/// The message of a panic, which must point at this file.
#[track_caller]
fn failure<R>(test: impl FnOnce() -> R) -> String {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            PANICKED_IN.set(panic.location().unwrap().file().into());
            usual(panic);
        }));
    });
    let payload = panic::catch_unwind(AssertUnwindSafe(test)).err().unwrap();
    assert_eq!(PANICKED_IN.take(), file!());
    let fixed = payload.downcast_ref::<&str>().map(|text| text.to_string());
    fixed.unwrap_or_else(|| *payload.downcast().unwrap())
}

#[derive(Entity)]
struct Trapdoor;

impl Entity for Trapdoor {
    fn update(&mut self, cx: &EntityCx<Self>) {
        cx.fail("it is stuck");
    }
}

#[test]
fn each_failure_points_at_the_tests_line_and_prints_the_diagnostic() {
    let lit = || scene("Scene(nodes: [(entities: [Spotlight])])").start();
    let doomed = || scene("Scene(nodes: [(entities: [Trapdoor])])").start();
    let failures = [
        (
            failure(|| scene("Scene(nodes: [(entities: [Soloist])])").start()),
            "test.ron:1:27",
        ),
        (
            failure(|| lit().get::<dyn Instrument>()),
            "nothing is bound for `dyn Instrument`",
        ),
        (
            failure(|| lit().spawn::<Soloist>(())),
            "nothing is bound for `dyn Instrument`",
        ),
        (
            failure(|| lit().spawn_with::<Spotlight>("levl: 1", ())),
            "did you mean `level`?",
        ),
        (
            failure(|| lit().spawn_with::<Spotlight>("level = 1", ())),
            "`:`",
        ),
        (
            failure(|| lit().node("Spotlite")),
            "did you mean `Spotlight`?",
        ),
        (
            failure(|| lit().entity::<Dimmer>("Spotlight")),
            "has no `Dimmer`",
        ),
        (failure(|| doomed().step()), "it is stuck"),
        (failure(|| doomed().press(Key::Space)), "it is stuck"),
        (
            failure(|| doomed().advance(Duration::from_secs(1))),
            "it is stuck",
        ),
        (
            failure(|| lit().until(|_| false)),
            "did not hold within 60s",
        ),
    ];
    for (message, expected) in failures {
        assert!(message.contains(expected), "no {expected:?} in {message}");
    }
}

#[test]
fn waiting_stops_at_the_condition_or_at_the_cap() {
    let (mut bed, mut asked) = (TestBed::new().start(), 0);
    bed.until(|_| {
        asked += 1;
        asked == 3
    });
    assert_eq!(format!("{bed:?}"), "TestBed { frame: 2, .. }");
    failure(|| bed.until_within(Duration::from_secs(1), |_| false));
    assert_eq!(format!("{bed:?}"), "TestBed { frame: 62, .. }");
}

#[test]
fn waiting_on_a_game_that_has_quit_says_so() {
    let mut bed = TestBed::new().start();
    bed.engine().quitting.set(true);
    assert!(
        failure(|| bed.until(|_| false)).contains("the game stopped before the condition held")
    );
}

#[test]
fn a_failure_can_be_taken_as_a_value() {
    let mut bed = scene("Scene(nodes: [(entities: [Trapdoor])])").start();
    assert_eq!(bed.try_step().unwrap_err().message(), "it is stuck");
    assert!(bed.has_stopped());
}

#[derive(Entity)]
struct Decorator {
    #[find(node)]
    wall: Handle<Rectangle>,
    paint: Arg<Color>,
}

impl Entity for Decorator {
    fn start(&mut self, _: &EntityCx<Self>) {
        self.wall.with(|wall| wall.set_color(*self.paint));
    }
}

#[test]
fn a_prefab_from_text_has_its_neighbours_and_its_argument_each_time() {
    let mut bed = TestBed::new().start();
    let walls: Query<Rectangle> = bed.resolve();
    assert!(walls.is_empty());
    for (paint, width) in [(Color::RED, 5.0), (Color::BLUE, 7.0)] {
        let text = format!("Prefab(entities: [Decorator, Rectangle(size: ({width}, 1))])");
        let node = bed.spawn_prefab(&text, paint);
        let wall = node.get::<Rectangle>().unwrap();
        assert_eq!(wall.with(|wall| wall.color()), Some(paint));
        let bounds = node.bounds().unwrap();
        assert_eq!((bounds.left(), bounds.right()), (-width / 2.0, width / 2.0));
        assert_eq!((bounds.top(), bounds.bottom()), (-0.5, 0.5));
    }
    assert!(!walls.is_empty());
}
