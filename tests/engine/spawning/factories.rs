//! What factories make, and where it goes.

use zenquad::prelude::*;

use crate::trace::*;

#[interface]
trait Fast {
    fn speed(&self) -> u32;
}

#[derive(Inject)]
struct Motor {
    speed: Arg<u32>,
    node: Node,
}

impl Fast for Motor {
    fn speed(&self) -> u32 {
        *self.speed
    }
}

#[derive(Entity)]
#[entity(implements(Fast))]
struct Dart {
    speed: Arg<u32>,
    #[init]
    started_at: Vec2,
}

impl Entity for Dart {
    fn start(&mut self, cx: &EntityCx<Self>) {
        self.started_at = cx.node().world_position();
    }
}

impl Fast for Dart {
    fn speed(&self) -> u32 {
        *self.speed
    }
}

#[test]
fn a_factory_makes_a_plain_value_an_entity_or_a_facade_behind_an_interface() {
    let bed = TestBed::new()
        .file("dart.ron", "Prefab(entities: [Dart])")
        .install(|binder: &mut Binder| {
            binder.factory::<u32, Box<dyn Fast>>().to::<Motor>();
            binder.factory::<u32, dyn Fast>().from_prefab("dart.ron");
            let motor = |binder: &mut Binder| _ = binder.bind::<dyn Fast>().to::<Motor>();
            binder.factory::<u32, Rc<dyn Fast>>().installer(motor);
        });
    let bed = bed.start();
    assert_eq!(
        bed.resolve::<Factory<u32, Box<dyn Fast>>>()
            .spawn(1)
            .speed(),
        1
    );
    assert_eq!(
        bed.resolve::<Factory<u32, dyn Fast>>()
            .spawn(2)
            .with(|it| it.speed()),
        Some(2)
    );
    assert_eq!(
        bed.resolve::<Factory<u32, Rc<dyn Fast>>>().spawn(3).speed(),
        3
    );
}

#[test]
fn the_argument_can_be_a_tuple_of_twelve_and_the_rest_is_injected() {
    type Twelve = (u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, char);
    let bed = TestBed::new().install(|binder: &mut Binder| {
        binder.bind::<u64>().to_value(99_u64);
        let make = |all: Arg<Twelve>, bound: Rc<u64>| format!("{}{}{bound}", all.0.0, all.0.11);
        binder.factory::<Twelve, Box<String>>().from_fn(make);
    });
    let bed = bed.start();
    let factory: Factory<Twelve, Box<String>> = bed.resolve();
    assert_eq!(
        *factory.spawn((7, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, '-')),
        "7-99"
    );
}

#[test]
fn each_spawned_sub_container_has_its_own_singles_and_ends_with_its_node() {
    let (bed, trace) = Trace::bed();
    let bed = bed.install(|binder: &mut Binder| {
        let motor = |binder: &mut Binder| _ = binder.bind::<Motor>().to_self();
        binder
            .factory::<u32, Rc<Motor>>()
            .installer(motor)
            .installer(letters("x"));
    });
    let mut bed = bed.start();
    let motors: Factory<u32, Rc<Motor>> = bed.resolve();
    let (slow, fast) = (motors.spawn(1), motors.spawn(2));
    assert_eq!((slow.speed(), fast.speed()), (1, 2));
    slow.node.despawn();
    bed.step();
    assert_eq!(
        trace.take("start stop update"),
        "start x, start x, stop x, update x"
    );
    assert_eq!((Rc::strong_count(&slow), Rc::strong_count(&fast)), (1, 2));
}

fn three_prefabs(bed: TestBedBuilder) -> TestBedBuilder {
    ["a", "b", "c"].iter().fold(bed, |bed, name| {
        bed.file(&format!("{name}.ron"), format!("Prefab(name: {name:?})"))
    })
}

fn names(bed: &TestBed, arguments: impl Iterator<Item = u32>) -> String {
    let factory: Factory<u32, Node> = bed.resolve();
    arguments
        .map(|argument| factory.spawn(argument).name().to_string())
        .collect()
}

#[test]
fn a_factory_chooses_by_argument_or_by_weight_and_the_seed_repeats_it() {
    let start = |seed| {
        let bed = three_prefabs(TestBed::new())
            .seed(seed)
            .install(|binder: &mut Binder| {
                let factory = binder
                    .factory::<u32, Node>()
                    .from_prefab("a.ron")
                    .weight(3.0);
                factory
                    .from_prefab("b.ron")
                    .from_prefab("c.ron")
                    .when(|level| *level >= 1000);
            });
        bed.start()
    };
    let drawn = names(&start(1), 0..1000);
    assert!((700..800).contains(&drawn.matches('a').count()) && !drawn.contains('c'));
    assert_eq!(drawn, names(&start(1), 0..1000));
    assert_ne!(drawn, names(&start(2), 0..1000));
    assert_eq!(names(&start(1), 1000..1004), "cccc");
}

#[test]
fn an_argument_that_no_prefab_takes_is_an_error_value() {
    let bed = three_prefabs(TestBed::new()).install(|binder: &mut Binder| {
        binder
            .factory::<u32, Node>()
            .from_prefab("a.ron")
            .when(|level| *level == 1);
    });
    let result = bed.start().resolve::<Factory<u32, Node>>().try_spawn(2);
    assert!(matches!(result, Err(SpawnError::NoMatch)));
}

#[test]
fn a_table_gives_each_argument_its_prefab_and_a_gap_in_it_fails_the_check() {
    #[data]
    #[derive(Eq, PartialOrd, Ord)]
    enum Size {
        Small,
        Large,
    }

    #[derive(Installer)]
    struct Sizes {
        table: std::collections::BTreeMap<Size, PrefabPath>,
        rest: Option<PrefabPath>,
    }

    impl Installer for Sizes {
        fn install(&self, binder: &mut Binder) {
            let factory = binder.factory::<Size, Node>();
            factory.from_table(&self.table).from_prefabs(&self.rest);
        }
    }

    let spawned = |settings: &str| {
        let scene = format!("Scene(installers: [Sizes({settings})])");
        let bed = three_prefabs(TestBed::new()).scene_text(&scene);
        bed.try_start().map(|bed| {
            let factory = bed.resolve::<Factory<Size, Node>>();
            [Size::Small, Size::Large].map(|size| factory.spawn(size).name().to_string())
        })
    };
    let whole = spawned(r#"table: {Small: "b.ron", Large: "a.ron"}"#);
    assert_eq!(whole.unwrap(), ["b", "a"]);
    let with_rest = spawned(r#"table: {Small: "b.ron"}, rest: "c.ron""#);
    assert_eq!(with_rest.unwrap(), ["b", "c"]);
    let fault = spawned(r#"table: {Small: "b.ron"}"#).unwrap_err();
    assert!(
        fault.to_string().contains("no prefab for `Large`"),
        "{fault}"
    );
}

#[test]
fn a_variant_swaps_the_prefabs_that_an_installer_names_and_all_get_one_installer() {
    #[derive(Installer)]
    struct Hatchery {
        prefabs: Vec<PrefabPath>,
    }

    impl Installer for Hatchery {
        fn install(&self, binder: &mut Binder) {
            binder
                .factory::<u32, Node>()
                .from_prefabs(&self.prefabs)
                .installer(letters("x"));
        }
    }

    #[derive(Entity)]
    struct Nest(Factory<u32, Node>);

    impl Entity for Nest {}

    let (bed, trace) = Trace::bed();
    let bed = three_prefabs(bed)
        .file(
            "nest.ron",
            r#"Prefab(entities: [Nest], installers: [Hatchery(prefabs: ["a.ron"])])"#,
        )
        .file(
            "variant.ron",
            r#"Prefab(prefab: "nest.ron", installers: [Hatchery(prefabs: ["b.ron", "c.ron"])])"#,
        )
        .scene_text(r#"Scene(nodes: [(name: "Nest", prefab: "variant.ron")])"#)
        .start();
    let factory = bed
        .entity::<Nest>("Nest")
        .with(|nest| nest.0.clone())
        .unwrap();
    let paths: std::collections::BTreeSet<_> = (0..20).map(|_| factory.spawn(0).path()).collect();
    assert_eq!(Vec::from_iter(paths), ["Nest/b", "Nest/c"]);
    assert_eq!(trace.take("start").matches('x').count(), 20);
}

/// A scene whose context makes darts, and a project that outlives it.
fn range() -> (TestBed, Factory<u32, Dart>) {
    let scene =
        r#"Scene(nodes: [(name: "Air", position: (100, 0)), (name: "Bag", position: (0, 100))])"#;
    let bed = TestBed::new()
        .scene_text(scene)
        .overlay(|binder: &mut Binder| {
            binder
                .factory::<u32, Dart>()
                .from_entity::<Dart>()
                .under("Air");
        });
    let bed = bed
        .install(|binder: &mut Binder| _ = binder.factory::<(), Puppet>().from_entity::<Puppet>());
    let bed = bed.start();
    let darts = bed.resolve();
    (bed, darts)
}

#[test]
fn the_parent_and_the_transform_hold_before_start() {
    let (bed, darts) = range();
    let started_at = |dart: &Handle<Dart>| dart.with(|dart| dart.started_at).unwrap();
    assert_eq!(started_at(&darts.spawn(1)), vec2(100.0, 0.0));
    let dart = darts
        .under(&bed.node("Bag"))
        .at((1.0, 2.0))
        .rotated(30.0)
        .scaled((2.0, 3.0))
        .spawn(1);
    assert_eq!(started_at(&dart), vec2(1.0, 102.0));
    assert_eq!(
        (dart.node().rotation(), dart.node().scale()),
        (30.0, vec2(2.0, 3.0))
    );
}

#[test]
fn a_product_ends_with_the_context_of_its_factory_wherever_it_is() {
    let (bed, darts) = range();
    let outside = bed.resolve::<Factory<(), Puppet>>().spawn(()).node();
    let (put, moved, bag) = (
        darts.under(&outside).spawn(1),
        darts.spawn(2),
        bed.node("Bag"),
    );
    moved.node().set_parent(&outside, Keep::World).unwrap();
    bag.set_parent(&outside, Keep::World).unwrap();
    bed.node("Air").scene().despawn();
    assert!(outside.is_alive() && !put.is_alive() && !moved.is_alive() && !bag.is_alive());
    assert!(matches!(darts.try_spawn(3), Err(SpawnError::Ended)));
}

#[test]
fn code_builds_nodes_and_adds_and_removes_an_entity_with_an_argument() {
    let (bed, darts) = range();
    let pocket = bed.node("Bag").add_child("Pocket");
    let dart = darts.add_to(&pocket, 8).unwrap();
    assert_eq!(
        dart.with(|dart| (dart.speed(), dart.started_at)),
        Some((8, vec2(0.0, 100.0)))
    );
    assert_eq!(pocket.get(), Some(dart.clone()));
    assert_says(
        &darts.add_to(&pocket, 9).unwrap_err().to_string(),
        &["`Bag/Pocket`", "has a `Dart` already"],
    );

    let replaced = dart.with(|_| {
        darts.remove_from(&pocket);
        let new = darts.add_to(&pocket, 9).unwrap();
        assert_eq!(pocket.get(), Some(new.clone()));
        new
    });
    assert!(!dart.is_alive() && pocket.is_alive());
    assert_eq!(
        replaced.unwrap().with(|dart| dart.started_at),
        Some(vec2(0.0, 100.0))
    );
}

#[test]
fn an_added_entity_stops_once_with_its_context_and_its_host_lives_on() {
    let (bed, trace) = Trace::bed();
    let bed = bed
        .scene_text(r#"Scene(nodes: [(name: "Inside")])"#)
        .overlay(|binder: &mut Binder| {
            binder
                .factory::<(), Traced>()
                .from_entity::<Traced>()
                .pooled(1);
        });
    let bed = bed
        .install(|binder: &mut Binder| _ = binder.factory::<(), Puppet>().from_entity::<Puppet>());
    let bed = bed.start();
    let (host, guests) = (
        bed.resolve::<Factory<(), Puppet>>().spawn(()),
        bed.resolve::<Factory<(), Traced>>(),
    );
    let guest = guests.add_to(&host.node(), ()).unwrap();
    guests.add_to(&bed.node("Inside"), ()).unwrap();
    bed.node("Inside").scene().despawn();
    assert!(host.is_alive() && !guest.is_alive() && host.node().get::<Traced>().is_none());
    drop(bed);
    assert_eq!(trace.take("stop"), "stop Inside, stop Puppet");
}

#[test]
fn a_spawn_whose_constructor_fails_leaves_nothing_behind() {
    let (bed, trace) = Trace::bed();
    let bed = bed
        .file("half.ron", r#"Prefab(name: "Half", entities: [Traced])"#)
        .install(|binder: &mut Binder| {
            let parse = |binder: &mut Binder| {
                _ = binder
                    .bind::<u8>()
                    .from_fn(|text: Arg<&str>| text.parse::<u8>())
            };
            let factory = binder.factory::<&str, Rc<u8>>().from_prefab("half.ron");
            factory
                .installer(parse)
                .installer(letters("x"))
                .pooled(Pool::fixed(1));
        });
    let bed = bed.start();
    let factory: Factory<&str, Rc<u8>> = bed.resolve();
    assert!(matches!(
        factory.try_spawn("many"),
        Err(SpawnError::Failed(_))
    ));
    assert_eq!(trace.take("start stop"), "");
    assert!(!bed.dump().contains("Half"));
    assert_eq!(*factory.spawn("7"), 7);
}

#[test]
fn spawning_and_despawning_during_teardown_is_safe() {
    let (bed, trace) = Trace::bed();
    let factory = |binder: &mut Binder| {
        _ = binder
            .factory::<(), Traced>()
            .from_entity::<Traced>()
            .pooled(1)
    };
    let mut bed = bed.install(Witness::bind).install(factory).start();
    let factory: Factory<(), Traced> = bed.resolve();
    let other = factory.spawn(()).node();
    bed.spawn::<Puppet>(()).with(|puppet| {
        puppet.in_stop = Some(Box::new(move || {
            other.despawn();
            assert!(!factory.spawn(()).is_alive());
        }));
    });
    drop(bed);
    assert_eq!(
        trace.take("build start stop drop"),
        "build one, start Traced, build one, stop Traced, drop one, drop one"
    );
}

/// Work that grew with the square would take minutes.
#[test]
fn fifty_thousand_despawn_at_once_from_their_own_hooks_or_with_their_parent() {
    #[derive(Entity)]
    struct Mayfly(Rc<EngineState>);

    impl Entity for Mayfly {
        fn start(&mut self, cx: &EntityCx<Self>) {
            cx.watch(&self.0.paused, |_, _| ());
            cx.after(Duration::from_secs(9), |_| ());
        }

        fn update(&mut self, cx: &EntityCx<Self>) {
            cx.node().despawn();
        }
    }

    let factory = |binder: &mut Binder| {
        _ = binder
            .factory::<(), Mayfly>()
            .from_entity::<Mayfly>()
            .pooled(0)
    };
    let mut bed = TestBed::new()
        .scene_text(r#"Scene(nodes: [(name: "Pond")])"#)
        .install(factory)
        .start();
    let (flies, pond) = (bed.resolve::<Factory<(), Mayfly>>(), bed.node("Pond"));
    let hatch = || (0..50_000).for_each(|_| _ = flies.under(&pond).spawn(()));
    hatch();
    bed.step();
    assert_eq!((flies.pool().active, flies.pool().idle), (0, 50_000));
    hatch();
    pond.despawn();
    assert_eq!((flies.pool().active, flies.pool().idle), (0, 50_000));
}

#[test]
fn a_random_setting_is_drawn_again_for_each_spawn_pooled_or_not() {
    let radii = |pool: Pool| {
        let bed = TestBed::new().file(
            "dot.ron",
            "Prefab(entities: [Circle(radius: Random(5, 6))])",
        );
        let factory = move |binder: &mut Binder| {
            _ = binder
                .factory::<(), Circle>()
                .from_prefab("dot.ron")
                .pooled(pool)
        };
        let bed = bed.install(factory).start();
        let dots: Factory<(), Circle> = bed.resolve();
        [(); 3].map(|()| {
            let dot = dots.spawn(());
            let radius = dot.with(|dot| dot.radius()).unwrap();
            dot.node().despawn();
            radius
        })
    };
    let drawn = radii(Pool::fixed(1));
    assert!(drawn[0] != drawn[1] && drawn.iter().all(|radius| (5.0..=6.0).contains(radius)));
    assert_eq!(drawn, radii(Pool::new(0).max_idle(0)));
}
