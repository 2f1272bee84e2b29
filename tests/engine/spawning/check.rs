//! What the check finds in factories and their prefabs.

use zenquad::prelude::*;

use crate::trace::*;

#[zenquad::data]
struct Cargo {
    tons: u32,
}

#[derive(Entity)]
struct Hold {
    cargo: Arg<Cargo>,
}

impl Entity for Hold {}

#[test]
fn a_missing_binding_is_found_in_a_prefab_that_is_rarely_chosen() {
    let bed = TestBed::new()
        .file("common.ron", "Prefab()")
        .file(
            "rare.ron",
            "Prefab(children: [\n(name: \"Core\", entities: [Traced])])",
        )
        .install(|binder: &mut Binder| {
            let factory = binder.factory::<(), Node>().from_prefab("common.ron");
            factory.from_prefab("rare.ron").weight(1e-9);
        });
    assert_says(
        &refusal(bed),
        &[
            "`Trace`",
            "rare.ron:2:",
            "`Core`",
            "Factory<(), Node>",
            "check.rs",
        ],
    );
}

#[test]
fn a_prefab_is_checked_in_the_context_of_its_factory() {
    let factory = |binder: &mut Binder| _ = binder.factory::<(), Node>().from_prefab("b.ron");
    let bed = || {
        let bed = Trace::bed()
            .0
            .file("b.ron", r#"Prefab(installers: [Letters(of: "b")])"#);
        bed.scene_text(r#"Scene(installers: [Letters(of: "a")])"#)
    };
    assert!(bed().overlay(factory).try_start().is_ok());
    assert_says(
        &refusal(bed().install(factory)),
        &["nothing is bound", "b.ron"],
    );
}

#[test]
fn a_prefab_may_use_its_own_factory_but_not_declare_it_again() {
    #[derive(Entity)]
    struct Amoeba {
        offspring: Factory<(), Amoeba>,
    }

    impl Entity for Amoeba {}

    #[derive(Installer)]
    struct Amoebas;

    impl Installer for Amoebas {
        fn install(&self, binder: &mut Binder) {
            binder.factory::<(), Amoeba>().from_prefab("amoeba.ron");
        }
    }

    let with = |prefab| TestBed::new().file("amoeba.ron", prefab).install(Amoebas);
    let bed = with("Prefab(entities: [Amoeba])").start();
    let parent = bed.resolve::<Factory<(), Amoeba>>().spawn(());
    let child = parent.with(|amoeba| amoeba.offspring.spawn(())).unwrap();
    parent.node().despawn();
    assert!(child.is_alive());
    let report = refusal(with("Prefab(entities: [Amoeba], installers: [Amoebas])"));
    assert_says(&report, &["amoeba.ron", "declared again inside itself"]);
}

#[test]
fn a_placed_prefab_takes_its_argument_from_the_file_and_needs_one() {
    let with = |scene| {
        TestBed::new()
            .file("hold.ron", "Prefab(entities: [Hold])")
            .scene_text(scene)
    };
    let bed = with(r#"Scene(nodes: [(name: "A", prefab: "hold.ron", argument: Cargo(tons: 4))])"#)
        .start();
    assert_eq!(
        bed.entity::<Hold>("A").with(|hold| hold.cargo.tons),
        Some(4)
    );
    let report = refusal(with(r#"Scene(nodes: [(name: "A", prefab: "hold.ron")])"#));
    assert_says(&report, &["Cargo", "hold.ron:1:", "test.ron"]);
}

fn spawning(bed: TestBedBuilder, path: &'static str) -> TestBedBuilder {
    bed.install(move |binder: &mut Binder| _ = binder.factory::<(), Node>().from_prefab(path))
}

#[test]
fn prefabs_that_contain_each_other_give_the_chain_of_files() {
    let bed = TestBed::new()
        .file("hen.ron", r#"Prefab(children: [(prefab: "egg.ron")])"#)
        .file("egg.ron", r#"Prefab(prefab: "hen.ron")"#);
    assert_says(
        &refusal(spawning(bed, "hen.ron")),
        &["hen.ron", "egg.ron", "contain"],
    );
}

#[test]
fn prefabs_that_expand_beyond_all_memory_are_refused_in_little() {
    let bed = (0..25).fold(TestBed::new().file("25.ron", "Prefab()"), |bed, level| {
        let children = format!(r#"(prefab: "{}.ron"),"#, level + 1).repeat(10);
        bed.file(
            &format!("{level}.ron"),
            format!("Prefab(children: [{children}])"),
        )
    });
    let cost = allocation_counter::measure(|| {
        assert_says(&refusal(spawning(bed, "0.ron")), &["2,000,000"]);
    });
    assert!(cost.bytes_total < 4 << 20, "{cost:?}");
}

#[test]
fn a_factory_that_is_bound_wrongly_says_how() {
    type Install = fn(&mut Binder);
    let cases: [(Install, &str); 9] = [
        (|b| _ = b.factory::<(), Node>(), "has no source"),
        (
            |b| _ = b.factory::<(), Node>().weight(2.0).from_prefab("p.ron"),
            "before any source",
        ),
        (
            |b| {
                _ = b
                    .factory::<(), Node>()
                    .from_prefab("p.ron")
                    .weight(f32::NAN)
            },
            "the weight NaN",
        ),
        (
            |b| {
                _ = b
                    .factory::<(), Node>()
                    .from_prefabs([""; 0])
                    .installer(letters(""))
            },
            "is empty",
        ),
        (
            |b| {
                _ = b
                    .factory::<(), Node>()
                    .from_prefab("p.ron")
                    .pooled(usize::MAX)
            },
            "over the limit",
        ),
        (
            |b| {
                _ = b
                    .factory::<(), Node>()
                    .from_prefab("p.ron")
                    .under("Nowhere")
            },
            "`Nowhere`",
        ),
        (
            |b| _ = b.factory::<(), Hold>().from_prefab("p.ron"),
            "has no `Hold`",
        ),
        (
            |b| _ = b.factory::<(), Rc<u8>>().from_prefab("p.ron"),
            "no sub-container",
        ),
        (
            |b| _ = b.factory::<(), Box<Ticker>>().to::<Ticker>(),
            "would never run",
        ),
    ];

    #[derive(Inject)]
    struct Ticker;

    impl Service for Ticker {}

    for (install, message) in cases {
        let report = refusal(TestBed::new().file("p.ron", "Prefab()").install(install));
        assert_says(&report, &[message, "check.rs"]);
    }
}
