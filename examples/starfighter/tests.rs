//! Single entities against mocks, and then the whole game through its keys.

use std::path::Path;

use mockall::predicate::eq;
use zenquad::FakeActions;
use zenquad::prelude::*;

use crate::combat::{Ammo, Damageable, Effect, MockDamageable};
use crate::enemy::{Brain, Enemy, Mode, Sortie, Thruster};
use crate::hud::Points;
use crate::level::{MockScore, Score};
use crate::ship::{MockRadar, Pickup, Radar, Ship};
use crate::tactics::{Attack, Follow, MockAttack, MockFollow};
use crate::{Action, Game, MAIN, Phase, starfighter};

fn seconds(count: f32) -> Duration {
    Duration::from_secs_f32(count)
}

/// A scene of these nodes alone, whose factories make empty nodes.
fn hangar(nodes: &str) -> zenquad::TestBedBuilder<Game> {
    TestBed::with_engine(starfighter())
        .file("empty.ron", "Prefab()")
        .install(|binder: &mut Binder| {
            binder.factory::<Effect, Node>().from_prefab("empty.ron");
            binder.factory::<Points, Node>().from_prefab("empty.ron");
            let bullets = binder.factory::<Ammo, Node>();
            bullets.from_prefab("empty.ron").pooled(8);
            let pickups = binder.factory::<(), Pickup>();
            pickups.from_prefab("scenes/starfighter/pickups/power.ron");
        })
        .argument(Sortie {
            wave: 1,
            boss: false,
            station: vec2(400.0, 100.0),
            toughness: 2.0,
            pace: 1.0,
        })
        .scene_text(&format!("Scene(nodes: [{nodes}])"))
}

fn ship(pilot: &FakeActions<Action>) -> TestBed<Game> {
    hangar(r#"(name: "Ship", prefab: "scenes/starfighter/ship.ron", position: (400, 300))"#)
        .mock::<dyn Actions<Action>>(pilot.clone())
        .start()
}

#[test]
fn the_ship_steers_and_stays_in_its_arena() {
    let pilot = FakeActions::new();
    let mut bed = ship(&pilot);
    pilot.hold(Action::Left);
    bed.advance(seconds(0.5));
    assert_eq!(bed.node("Ship").position().round(), vec2(230.0, 300.0));
    bed.advance(seconds(2.0));
    assert_eq!(bed.node("Ship").position(), vec2(26.0, 300.0));
}

#[test]
fn the_gun_keeps_firing_while_held_and_power_adds_barrels() {
    let pilot = FakeActions::new();
    let mut bed = ship(&pilot);
    let fired = |bed: &mut TestBed<Game>| {
        let bullets = bed.resolve::<Factory<Ammo, Node>>();
        let before = bullets.pool().active;
        bed.advance(Duration::from_millis(900));
        bullets.pool().active - before
    };
    assert_eq!(fired(&mut bed), 0);
    pilot.hold(Action::Fire);
    assert_eq!(fired(&mut bed), 6);
    bed.state().power.set(3);
    assert_eq!(fired(&mut bed), 18);
}

#[test]
fn a_hit_shields_the_ship_for_a_while_and_the_last_ends_the_run() {
    let mut bed = ship(&FakeActions::new());
    let ship = bed.entity::<Ship>("Ship");
    bed.state().hull.set(2);
    ship.with(|ship| ship.hurt(1));
    ship.with(|ship| ship.hurt(1));
    assert_eq!(bed.state().hull.get(), 1);
    bed.advance(seconds(2.0));
    ship.with(|ship| ship.hurt(1));
    assert_eq!(bed.state().phase.get(), Phase::GameOver);
    assert!(!ship.is_alive());
}

#[test]
fn a_bullet_hurts_what_it_meets_once() {
    /// Gives a mock a place in the world.
    #[derive(Entity)]
    #[entity(implements(Damageable))]
    struct Decoy(Handle<dyn Damageable>);

    impl Entity for Decoy {}

    impl Damageable for Decoy {
        fn hurt(&mut self, damage: u32) {
            self.0.with(|mock| mock.hurt(damage));
        }
    }

    let mut target = MockDamageable::new();
    target.expect_hurt().with(eq(3)).times(1).return_const(());
    let nodes = r#"
        (prefab: "scenes/starfighter/bullets/laser.ron", position: (100, 300), entities: [Bullet(damage: 3)]),
        (position: (400, 300), entities: [Decoy, Trigger(shape: Circle(radius: 20), layers: ["enemy"])]),
    "#;
    let mut bed = hangar(nodes).mock_entity::<dyn Damageable>(target).start();
    let bullet = bed.node("Laser");
    bed.advance(seconds(0.5));
    assert!(!bullet.is_alive());
}

/// The base of every enemy, with mocks for all that it asks of the game.
fn enemy(score: MockScore, ship: Option<Vec2>, attack: MockAttack) -> TestBed<Game> {
    let (mut radar, mut path) = (MockRadar::new(), MockFollow::new());
    radar.expect_ship().return_const(ship);
    path.expect_goal().returning(|ship| ship);
    let node = r#"(name: "Enemy", prefab: "scenes/starfighter/enemies/enemy.ron", position: (400, 100),
        entities: [Enemy(health: 2, worth: 70), Brain(idle: 1, follow: 1, wind_up: 0.5)])"#;
    hangar(node)
        .mock::<dyn Score>(score)
        .mock::<dyn Radar>(radar)
        .mock::<dyn Follow>(path)
        .mock::<dyn Attack>(attack)
        .start()
}

#[test]
fn an_enemy_scores_its_worth_when_its_toughened_health_is_gone() {
    let mut score = MockScore::new();
    let added = score.expect_add().with(eq(70)).times(1);
    added.return_const(70_u32);
    let bed = enemy(score, None, MockAttack::new());
    let enemy = bed.entity::<Enemy>("Enemy");
    enemy.with(|enemy| enemy.hurt(3));
    assert!(enemy.is_alive());
    enemy.with(|enemy| enemy.hurt(1));
    assert!(!enemy.is_alive());
}

fn mode_after(bed: &mut TestBed<Game>, time: f32) -> Mode {
    bed.advance(seconds(time));
    let brain = bed.entity::<Brain>("Enemy");
    brain.with(|brain| brain.mode).unwrap()
}

#[test]
fn an_enemy_idles_follows_warns_attacks_and_idles_again() {
    let mut attack = MockAttack::new();
    for (step, wait) in [(0, Some(seconds(0.5))), (1, None)] {
        let strike = attack.expect_strike().with(eq(step));
        strike.times(1).return_const(wait);
    }
    let mut bed = enemy(MockScore::new(), Some(vec2(400.0, 500.0)), attack);
    assert_eq!(mode_after(&mut bed, 0.9), Mode::Idle);
    assert_eq!(mode_after(&mut bed, 1.0), Mode::Follow);
    let thruster = bed.entity::<Thruster>("Enemy");
    assert!(thruster.with(|it| it.wanted.y > 0.0).unwrap());
    assert_eq!(mode_after(&mut bed, 0.3), Mode::Attack);
    assert!(bed.node("Enemy/Warning").is_active());
    assert_eq!(mode_after(&mut bed, 1.0), Mode::Idle);
}

#[test]
fn with_no_ship_an_enemy_stays_idle() {
    let mut bed = enemy(MockScore::new(), None, MockAttack::new());
    for _ in 0..8 {
        assert_eq!(mode_after(&mut bed, 0.5), Mode::Idle);
    }
}

fn game(seed: u64) -> zenquad::TestBedBuilder<Game> {
    TestBed::with_engine(starfighter()).scene(MAIN).seed(seed)
}

/// Ten seconds of firing from side to side. Enter starts a run whenever none is on.
const SWEEP: &str = r#"[
    Press("Enter"), KeyDown("Space"),
    KeyDown("Left"), Wait(0.7), KeyUp("Left"), Wait(2.0),
    KeyDown("Right"), Wait(1.4), KeyUp("Right"), Wait(2.0),
    KeyDown("Left"), Wait(0.7), KeyUp("Left"), Wait(3.05), KeyUp("Space"),
]"#;

#[test]
fn a_run_scores_dies_and_restarts() {
    let mut bed = game(1).start();
    let shown = |bed: &TestBed<Game>| {
        let screens = ["Title", "Pause", "GameOver"].into_iter();
        Vec::from_iter(
            screens.filter(|name| bed.node(format!("Screens/{name}").as_str()).is_visible()),
        )
    };
    assert_eq!(shown(&bed), ["Title"]);
    bed.play(SWEEP);
    assert!(shown(&bed).is_empty());

    bed.until_within(seconds(300.0), |bed| bed.state().hull.get() == 0);
    let score = bed.state().score.get();
    assert!(score > 0);
    assert_eq!(shown(&bed), ["GameOver"]);
    assert_eq!(bed.text("Screens/GameOver/FinalScore"), score.to_string());

    bed.play(&format!(
        r#"[Press("Enter"), Expect("phase", Playing), Expect("score", 0), Expect("best", {score}),
            Expect("hull", 4), Expect("wave", 1)]"#
    ));
    assert_eq!(bed.node("Enemies").children().len(), 0);
}

#[test]
fn escape_stops_everything_until_it_is_pressed_again() {
    let mut bed = game(1).start();
    let nodes = |bed: &TestBed<Game>| {
        serde_json::from_str::<serde_json::Value>(&bed.dump()).unwrap()["nodes"].take()
    };
    bed.play(r#"[Press("Enter"), KeyDown("Space"), Wait(3.0), Press("Escape"), Frames(1)]"#);
    assert!(bed.node("Screens/Pause").is_visible());
    let paused = nodes(&bed);
    bed.play(r#"[KeyDown("Left"), Wait(2.0)]"#);
    assert_eq!(nodes(&bed), paused);
    bed.play(r#"[Press("Escape"), Wait(0.2), Expect("phase", Playing)]"#);
    assert!(bed.node("Ship").position().x < 400.0);
}

#[test]
fn quick_kills_raise_the_combo_and_a_lull_ends_it() {
    let mut bed = game(1).start();
    bed.press(Key::Enter);
    let score = bed.get::<dyn Score>();
    assert_eq!([10; 5].map(|it| score.add(it)), [10, 10, 10, 10, 20]);
    bed.advance(seconds(4.1));
    assert_eq!(score.add(10), 10);
}

#[test]
fn a_better_score_is_saved_and_a_save_that_cannot_be_read_is_left_alone() {
    let saved_after = |save: &str, score: u32| {
        let mut bed = game(1).slot("best", save).start();
        bed.press(Key::Enter);
        bed.state().score.set(score);
        bed.press(Key::Escape);
        bed.state().best.set(0);
        let loaded = bed.get::<dyn Saves>().load("best");
        loaded.ok().map(|()| bed.state().best.get())
    };
    let save = "Save(format: 1, version: 1, state: (best: 500))";
    assert_eq!(saved_after(save, 400), Some(500));
    assert_eq!(saved_after(save, 600), Some(600));
    assert_eq!(saved_after("Save(form", 600), None);
}

#[test]
fn a_seed_and_a_script_decide_the_whole_game() {
    let dump = |seed| {
        let mut bed = game(seed).start();
        bed.play(SWEEP);
        bed.play(SWEEP);
        bed.dump()
    };
    let first = dump(1);
    assert_eq!(first, dump(1));
    assert_ne!(first, dump(2));
}

#[test]
fn ten_minutes_end_with_no_more_memory_than_the_first_minute_needed() {
    use allocation_counter::measure;

    // Starting is measured apart, so that decoding the pictures does not raise the peak.
    let mut bed = None;
    let start = measure(|| bed = Some(game(1).start())).bytes_current;
    let mut bed = bed.unwrap();
    let mut play = |minutes| measure(|| (0..minutes * 6).for_each(|_| bed.play(SWEEP)));
    let (first, rest) = (play(1), play(9));
    let peak = start + first.bytes_max as i64;
    let end = start + first.bytes_current + rest.bytes_current;
    println!("{start} bytes at the start, {peak} at the first minute's peak, {end} at the end");
    assert!(end <= peak + peak / 10);
    assert!(bed.dump().contains(r#""frame":36000"#));
    assert!(bed.state().best.get() > 1000);
}

#[test]
fn the_game_is_under_a_thousand_lines() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/starfighter");
    let files = folder.read_dir().unwrap().map(|file| file.unwrap().path());
    let lines: usize = files
        .filter(|path| !path.ends_with("tests.rs"))
        .map(|path| std::fs::read_to_string(path).unwrap().lines().count())
        .sum();
    assert!(lines < 1000, "{lines} lines");
}
