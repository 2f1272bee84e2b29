//! Three sizes of test, none of which needs a window: a whole scene, one entity, and one service.

#[expect(dead_code, reason = "its `main` opens a window")]
#[path = "../examples/counter.rs"]
mod demo;

use std::cell::Cell;

use mockall::{automock, predicate::eq};
use zenquad::prelude::*;

// A whole scene: the real file, the real installer and the real loop.

fn the_demo() -> TestBed<demo::GameState> {
    TestBed::with_state(demo::GameState::default())
        .scene("scenes/counter.ron")
        .start()
}

#[test]
fn a_click_adds_one() {
    let mut bed = the_demo();
    assert_eq!(bed.text("Count"), "Count: 0");

    // The pointer goes to the middle of the node, and whatever is on top there gets the click.
    bed.click("Increment");
    assert_eq!(bed.text("Count"), "Count: 1");

    bed.click("Count");
    assert_eq!(bed.text("Count"), "Count: 1");
}

#[test]
fn the_timer_and_the_button_share_one_counter() {
    let mut bed = the_demo();
    for _ in 0..3 {
        bed.click("Increment");
    }

    // Time is simulated, so this takes no longer than its frames do.
    bed.advance(Duration::from_secs_f32(10.1));
    assert_eq!(bed.text("Count"), "Count: 5");
}

#[test]
fn the_timer_does_not_drift_in_an_hour() {
    let mut bed = the_demo();
    bed.advance(Duration::from_secs(3600));
    assert_eq!(bed.text("Count"), "Count: 720");
}

#[test]
fn a_pause_stops_the_timer_but_not_the_button() {
    let mut bed = the_demo();

    // The loop follows the state, so pausing is a write like any other.
    bed.engine().paused.set(true);
    bed.advance(Duration::from_secs(20));
    bed.click("Increment");
    assert_eq!(bed.text("Count"), "Count: 1");
}

// One entity against a mock. It asks for an interface, so a test can put anything behind that.

#[interface]
#[automock]
trait Score {
    fn add(&self, points: u32);
}

#[derive(Entity)]
struct Coin {
    #[setting(default = 10)]
    worth: u32,
    score: Rc<dyn Score>,
    node: Node,
}

impl Entity for Coin {}

impl Coin {
    fn collect(&mut self) {
        self.score.add(self.worth);
        self.node.despawn();
    }
}

#[test]
fn a_coin_scores_its_worth_once() {
    let mut score = MockScore::new();
    score.expect_add().with(eq(25)).times(1).return_const(());
    let mut bed = TestBed::new().mock::<dyn Score>(score).start();

    // The settings are written as a scene file would write them.
    let coin = bed.spawn_with::<Coin>("worth: 25", ());
    coin.with(Coin::collect);
    assert!(!coin.is_alive());

    // A dead handle does nothing. The mock counts its calls when the bed is dropped.
    assert_eq!(coin.with(Coin::collect), None);
}

// One service against a fake. That is any struct with the trait; it needs no attribute.

/// Gives a point for each second survived.
#[derive(Inject)]
struct SurvivalBonus {
    score: Rc<dyn Score>,
}

impl Service for SurvivalBonus {
    fn start(&self, cx: &Cx<Self>) {
        cx.every(Duration::from_secs(1), |this| this.score.add(1));
    }
}

#[derive(Default)]
struct FakeScore {
    total: Cell<u32>,
}

impl Score for FakeScore {
    fn add(&self, points: u32) {
        self.total.set(self.total.get() + points);
    }
}

#[test]
fn surviving_earns_a_point_a_second() {
    // The test keeps a hold on the fake, to look inside it afterwards.
    let score = Rc::new(FakeScore::default());
    let mut bed = TestBed::new()
        .service::<SurvivalBonus>()
        .mock_shared::<dyn Score>(score.clone())
        .start();

    bed.advance(Duration::from_secs(30));
    assert_eq!(score.total.get(), 30);
}
