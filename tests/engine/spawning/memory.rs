//! What frames, spawns and nodes allocate.

use allocation_counter::measure;
use zenquad::prelude::*;

#[derive(State, Default)]
struct Tally {
    ticks: Property<u32>,
    heard: Property<u32>,
}

#[derive(Entity)]
struct Drifter {
    tally: Rc<Tally>,
    speed: Option<Arg<f32>>,
    #[setting(default = 1.0)]
    drag: f32,
}

impl Entity for Drifter {
    fn update(&mut self, cx: &EntityCx<Self>) {
        let speed = self.speed.as_deref().unwrap_or(&1.0) * self.drag;
        cx.node().translate((speed * cx.delta(), 0.0));
        self.tally.ticks.update(|ticks| *ticks += 1);
    }
}

#[derive(Entity)]
struct Follower {
    #[find(above)]
    leader: Handle<Drifter>,
}

impl Entity for Follower {
    fn late_update(&mut self, cx: &EntityCx<Self>) {
        cx.node()
            .set_world_position(self.leader.node().world_position() / 2.0);
    }
}

#[derive(Entity)]
struct Ballast;

impl Entity for Ballast {}

#[derive(Clone)]
struct Harbour;

#[derive(Inject)]
struct Lookout {
    tally: Rc<Tally>,
    drifters: Query<Drifter>,
    harbour: SceneLoader<Harbour>,
}

impl Service for Lookout {
    fn start(&self, cx: &Cx<Self>) {
        cx.watch(&self.tally.ticks, |this, _| {
            this.tally.heard.update(|heard| *heard += 1)
        });
        cx.every(Duration::from_millis(40), |this| {
            this.tally.ticks.update(|ticks| *ticks += 1)
        });
    }

    fn fixed_update(&self, _: &Cx<Self>) {
        assert!(self.harbour.is_loaded());
        self.drifters
            .iter()
            .for_each(|drifter| _ = drifter.with(|drifter| drifter.drag *= 0.99));
    }
}

#[derive(Installer)]
struct Watchpost;

impl Installer for Watchpost {
    fn install(&self, binder: &mut Binder) {
        binder
            .service::<Lookout>()
            .run_while(|tally: Rc<Tally>| tally.ticks.get() < u32::MAX);
    }
}

/// Leaves some of each pool in use, and some idle.
#[derive(Inject)]
struct Dock {
    plain: Factory<f32, Drifter>,
    manned: Factory<f32, Node>,
}

impl Service for Dock {
    fn start(&self, _: &Cx<Self>) {
        let manned = [1.0, 2.0, 3.0].map(|speed| self.manned.spawn(speed));
        self.plain.under(&manned[0]).spawn(1.0);
        self.plain.under(&manned[1]).spawn(1.0);
        manned[0].despawn();
    }
}

#[derive(Installer)]
struct Shipyard;

impl Installer for Shipyard {
    fn install(&self, binder: &mut Binder) {
        binder
            .factory::<f32, Drifter>()
            .from_prefabs(["raft.ron", "buoy.ron"])
            .when(|speed| *speed > 2.5)
            .pooled(8);
        binder
            .factory::<f32, Node>()
            .from_prefab("raft.ron")
            .installer(Watchpost)
            .pooled(2);
        binder.service::<Dock>();
    }
}

fn harbour() -> TestBed<Tally> {
    let raft = r#"Prefab(tags: ["raft"], entities: [Drifter(drag: Random(1, 2))], children: [
        (entities: [Follower, Ballast, Drifter]), (name: "Mast")])"#;
    let scene =
        r#"Scene(installers: [Shipyard], nodes: [(prefab: "raft.ron", installers: [Watchpost])])"#;
    TestBed::with_state(Tally::default())
        .file("raft.ron", raft)
        .file("buoy.ron", "Prefab(entities: [Drifter])")
        .install(|binder: &mut Binder| _ = binder.scene::<Harbour>("test.ron"))
        .scene_text(scene)
        .start()
}

#[test]
fn a_steady_frame_allocates_nothing() {
    let mut bed = harbour();
    bed.advance(Duration::from_secs(1));
    let heard = bed.state().heard.get();
    let cost = measure(|| bed.advance(Duration::from_secs(2)));
    assert_eq!(cost.count_total, 0);
    assert!(bed.state().heard.get() > heard + 120);
}

#[test]
fn a_pooled_spawn_and_despawn_allocate_nothing() {
    let mut bed = harbour();
    let factory: Factory<f32, Drifter> = bed.resolve();
    let mut waves = |count| {
        for _ in 0..count {
            let wave = [1.0, 2.0, 3.0].map(|speed| factory.at((speed, 0.0)).spawn(speed));
            bed.step();
            wave.iter().for_each(|drifter| drifter.node().despawn());
        }
    };
    waves(100);
    assert_eq!(measure(|| waves(100)).count_total, 0);
}

#[test]
fn an_empty_node_costs_at_most_400_bytes_spare_room_included() {
    let mut bed = TestBed::new()
        .scene_text(r#"Scene(nodes: [(name: "Top")])"#)
        .start();
    let (top, mut bytes) = (bed.node("Top"), 0);
    for thousands in 1..=40 {
        let cost = measure(|| {
            (0..1000).for_each(|_| _ = top.add_child("Node"));
            bed.step();
        });
        bytes += cost.bytes_current;
        let each = bytes / (thousands * 1000);
        assert!(each <= 400, "{each} bytes each at {thousands},000 nodes");
    }
}

#[test]
fn loading_a_checked_scene_costs_at_most_400_bytes_for_each_empty_node() {
    let scene = format!("Scene(nodes: [{}])", "(),".repeat(10_000));
    let declare = |binder: &mut Binder| _ = binder.scene::<Harbour>("empty.ron");
    let mut bed = TestBed::new()
        .file("empty.ron", scene)
        .install(declare)
        .start();
    bed.resolve::<SceneLoader<Harbour>>().load(Harbour);
    let each = measure(|| bed.step()).bytes_current / 10_000;
    assert!((100..=400).contains(&each), "{each} bytes each");
}

#[test]
fn a_hundred_reloads_with_pools_and_sub_containers_leave_memory_where_it_was() {
    let mut bed = harbour();
    let loader: SceneLoader<Harbour> = bed.resolve();
    let mut reload = |times| {
        for _ in 0..times {
            bed.step();
            loader.load(Harbour);
            bed.step();
        }
        // A cancelled timer's place in the schedule lasts until it would have been due.
        bed.advance(Duration::from_secs(1));
    };
    reload(20);
    assert_eq!(measure(|| reload(100)).bytes_current, 0);
    loader.unload();
    let mut empty = harbour();
    empty.resolve::<SceneLoader<Harbour>>().unload();
    [&mut bed, &mut empty].into_iter().for_each(TestBed::step);
    // Every drifter and lookout holds the state.
    assert_eq!(
        Rc::strong_count(bed.state()),
        Rc::strong_count(empty.state())
    );
}

#[test]
fn a_game_that_is_dropped_frees_all_its_memory() {
    let play = || {
        let mut bed = harbour();
        bed.resolve::<SceneLoader<Harbour>>().load(Harbour);
        bed.advance(Duration::from_secs(1));
    };
    // The first fills the thread's queue and what the process reads only once.
    play();
    assert_eq!(measure(play).bytes_current, 0);
}
