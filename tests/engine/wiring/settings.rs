//! Providers, arguments and names in files.

use std::collections::BTreeSet;

use super::*;

fn spawned_levels(setting: &str, seed: u64) -> Vec<u32> {
    let bed = TestBed::new()
        .seed(seed)
        .file(
            "light.ron",
            format!("Prefab(entities: [Spotlight(level: {setting})])"),
        )
        .install(|binder: &mut Binder| {
            _ = binder
                .factory::<(), Spotlight>()
                .from_prefab("light.ron")
                .pooled(1)
        })
        .start();
    let factory = bed.resolve::<Factory<(), Spotlight>>();
    let spawn = |_| {
        let light = factory.spawn(());
        let level = level(&light);
        light.node().despawn();
        level
    };
    (0..60).map(spawn).collect()
}

#[test]
fn a_random_setting_is_drawn_at_each_spawn_and_follows_the_seed() {
    let drawn = spawned_levels("Random(3, 5)", 1);
    assert_eq!(drawn, spawned_levels("Random(3, 5)", 1));
    assert_ne!(drawn, spawned_levels("Random(3, 5)", 2));
    assert_eq!(BTreeSet::from_iter(drawn), [3, 4, 5].into());
    assert_eq!(
        BTreeSet::from_iter(spawned_levels("OneOf([2, 8])", 1)),
        [2, 8].into()
    );
}

#[test]
fn a_random_range_serves_for_an_optional_setting_too() {
    #[derive(Entity)]
    struct Interval {
        #[setting]
        minutes: Option<f32>,
        #[setting]
        music: Option<String>,
    }

    impl Entity for Interval {}

    let mut bed = TestBed::new().mock::<dyn Instrument>("la").start();
    let interval =
        bed.spawn_with::<Interval>("minutes: Random(10, 20), music: Played(times: 2)", ());
    let (minutes, music) = interval
        .with(|it| (it.minutes.unwrap(), it.music.clone().unwrap()))
        .unwrap();
    assert!((10.0..=20.0).contains(&minutes));
    assert_eq!(music, "lala");
}

#[test]
fn a_games_provider_is_injected_from_where_it_is_placed() {
    let bed = scene(
        r#"Scene(installers: [Bind(Instrument: Oboe)], nodes: [
            (name: "A", prefab: "bill.ron"),
            (name: "B", prefab: "bill.ron", installers: [Bind(Instrument: Violin)]),
        ])"#,
    )
    .file(
        "bill.ron",
        "Prefab(entities: [Playbill(title: Played(times: 2))])",
    )
    .start();
    let title = |node| {
        bed.entity::<Playbill>(node)
            .with(|bill| bill.title.clone())
            .unwrap()
    };
    assert_eq!(["A", "B"].map(title), ["oboeoboe", "violin 4violin 4"]);
}

#[test]
fn a_cycle_through_a_provider_fails_the_check() {
    #[derive(Inject)]
    #[service(implements(Instrument), transient)]
    struct Parrot {
        #[setting(default)]
        says: String,
    }

    impl Instrument for Parrot {
        fn play(&self) -> String {
            self.says.clone()
        }
    }

    let bed = scene("Scene(installers: [Bind(Instrument: Parrot(says: Played(times: 1)))])");
    assert_eq!(headlines(bed), ["`Parrot` depends on itself"]);
}

#[test]
fn a_file_gives_a_default_argument_and_a_test_another() {
    let text = "Scene(argument: Programme(acts: 3))";
    assert_eq!(scene(text).start().resolve::<Arg<Programme>>().acts, 3);
    let given = scene(text).argument(Programme { acts: 5 });
    assert_eq!(given.start().resolve::<Arg<Programme>>().acts, 5);
}

#[test]
fn former_names_of_types_and_fields_keep_loading_and_merge_with_current_ones() {
    let bed = scene(
        r#"Scene(installers: [Bind(Instrument: Hautboy)], nodes: [
            (name: "Old", prefab: "old.ron", entities: [Soloist]),
            (name: "New", prefab: "old.ron", entities: [Spotlight(level: 8)]),
        ])"#,
    )
    .file("old.ron", "Prefab(entities: [Limelight(brightness: 7)])")
    .start();
    assert_eq!(
        ["Old", "New"].map(|node| level(&bed.entity::<Spotlight>(node))),
        [7, 8]
    );
    assert_eq!(solo(&bed, "Old"), "oboe");
}

#[test]
fn random_points_fill_their_area_and_stay_inside_it() {
    let random = TestBed::new().start().get::<dyn Random>();
    let area = Rect::new(10.0, -40.0, 4.0, 2.0);
    let cells: std::collections::BTreeSet<_> = (0..200)
        .map(|_| random.point_in(area).floor().as_ivec2().to_array())
        .collect();
    let all = (10..14).flat_map(|x| [[x, -40], [x, -39]]);
    assert!(cells.into_iter().eq(all));
}

#[test]
fn a_duration_can_be_random_or_endless_and_is_dumped_in_seconds() {
    #[derive(Entity)]
    struct Fuse {
        #[setting]
        burns: Duration,
        #[setting(default)]
        sputters: Vec<Duration>,
        node: Node,
    }

    impl Entity for Fuse {
        fn start(&mut self, cx: &EntityCx<Self>) {
            cx.after(self.burns, |this| this.node.despawn());
        }
    }

    let mut bed = TestBed::new().start();
    let endless = bed.spawn_with::<Fuse>("burns: 1e19, sputters: [1.13, 2]", ());
    assert!(bed.dump().contains(r#""sputters":[1.13,2]"#));
    let fuses = [(); 20].map(|()| bed.spawn_with::<Fuse>("burns: Random(1, 2)", ()));
    let burning = [990, 500, 520].map(|millis| {
        bed.advance(Duration::from_millis(millis));
        fuses.iter().filter(|fuse| fuse.is_alive()).count()
    });
    assert!(matches!(burning, [20, 1..20, 0]), "{burning:?}");
    assert!(endless.is_alive());
}
