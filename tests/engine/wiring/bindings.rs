//! Bindings that come from a scene file, or lead into one.

use super::*;

#[test]
fn a_file_chooses_the_implementation_and_its_settings() {
    for (chosen, heard) in [
        ("Oboe", "oboe"),
        ("Violin", "violin 4"),
        ("Violin(strings: 5)", "violin 5"),
    ] {
        let text = format!(
            "Scene(installers: [Bind(Instrument: {chosen})], nodes: [(entities: [Soloist])])"
        );
        assert_eq!(solo(&scene(&text).start(), "Soloist"), heard);
    }
}

#[test]
fn a_file_binds_a_list_in_its_own_order() {
    let bed =
        scene("Scene(installers: [Bind(Instrument: [Oboe, Violin(strings: 3), Violin])])").start();
    let all = bed.resolve::<Vec<Rc<dyn Instrument>>>();
    assert_eq!(
        all.iter().map(|one| one.play()).collect::<Vec<_>>(),
        ["oboe", "violin 3", "violin 4"]
    );
}

#[test]
fn a_files_choice_beats_a_scan_and_an_overlay_can_rebind_it() {
    let text = "Scene(installers: [Bind(Instrument: Oboe)], nodes: [(entities: [Soloist])])";
    let scanned = scene(text).overlay(|binder: &mut Binder| binder.scan("engine::wiring"));
    assert_eq!(solo(&scanned.start(), "Soloist"), "oboe");
    let rebound = scene(text)
        .overlay(|binder: &mut Binder| _ = binder.rebind::<dyn Instrument>().to_value("kazoo"));
    assert_eq!(solo(&rebound.start(), "Soloist"), "kazoo");
}

#[test]
fn a_nodes_installers_serve_its_subtree_alone() {
    let bed = scene(
        r#"Scene(installers: [Bind(Instrument: Oboe)], nodes: [
            (installers: [Bind(Instrument: Violin)], children: [(name: "In", entities: [Soloist])]),
            (name: "Out", entities: [Soloist]),
        ])"#,
    )
    .start();
    assert_eq!([solo(&bed, "In"), solo(&bed, "Out")], ["violin 4", "oboe"]);
}

#[test]
fn a_condition_can_name_an_entity() {
    let bed = scene("Scene(nodes: [(entities: [Soloist])])").install(|binder: &mut Binder| {
        binder.bind::<dyn Instrument>().to_value("anyone's");
        binder
            .bind::<dyn Instrument>()
            .to_value("the soloist's")
            .when_into::<Soloist>();
    });
    assert_eq!(solo(&bed.start(), "Soloist"), "the soloist's");
}

const LIGHTS: &str = r#"nodes: [(name: "A", entities: [Spotlight(level: 1)]), (name: "B", entities: [Spotlight(level: 2)])]"#;

#[test]
fn a_file_offers_its_entities_by_interface_or_by_type() {
    let text =
        format!(r#"Scene(installers: [Offer(Dimmable: ["B", "A"], Spotlight: "A")], {LIGHTS})"#);
    let bed = scene(&text).start();
    assert_eq!(levels(bed.resolve::<Vec<_>>()), [2, 1]);
    assert_eq!(level(&bed.resolve::<Handle<Spotlight>>()), 1);
}

#[test]
fn an_installer_takes_its_fields_from_the_file_and_binds_entities_under_ids() {
    struct Spare;

    #[derive(Installer)]
    struct Rigging {
        main: NodeRef,
        #[setting(default = "B")]
        spare: NodeRef,
    }

    impl Installer for Rigging {
        fn install(&self, binder: &mut Binder) {
            binder.entity::<dyn Dimmable>(&self.main);
            binder.entity::<dyn Dimmable>(&self.spare).named::<Spare>();
        }
    }

    let bed = scene(&format!(
        r#"Scene(installers: [Rigging(main: "A")], {LIGHTS})"#
    ))
    .start();
    let (main, spare) = bed.resolve::<(Handle<_>, Named<Spare, Handle<_>>)>();
    assert_eq!(levels([main, spare.into_inner()]), [1, 2]);
}

#[test]
fn a_nodes_sub_container_shows_its_facade() {
    let bed = scene(r#"Scene(nodes: [(name: "Pit", installers: [Bind(Instrument: Oboe)]), (entities: [Soloist])])"#)
        .overlay(|binder: &mut Binder| _ = binder.bind::<dyn Instrument>().from_node("Pit"));
    assert_eq!(solo(&bed.start(), "Soloist"), "oboe");
}

#[test]
fn a_data_file_is_bound_and_checked_even_if_unused() {
    let with = |text| {
        let install =
            |binder: &mut Binder| _ = binder.bind::<Programme>().from_file("programme.ron");
        TestBed::new().file("programme.ron", text).install(install)
    };
    assert_eq!(with("(acts: 3)").start().get::<Programme>().acts, 3);
    assert_eq!(headlines(with("(act: 3)")).len(), 1);
}

#[test]
fn a_service_with_hooks_is_eager_however_it_is_bound_even_as_a_decorator() {
    #[derive(Inject)]
    struct Tuner(Rc<RefCell<u32>>);

    impl Service for Tuner {
        fn start(&self, _: &Cx<Self>) {
            *self.0.borrow_mut() += 1;
        }
    }

    impl Instrument for Tuner {
        fn play(&self) -> String {
            "tuned".into()
        }
    }

    let bed = TestBed::new().install(|binder: &mut Binder| {
        binder
            .bind::<RefCell<u32>>()
            .from_fn(|| RefCell::new(0_u32));
        binder.bind::<dyn Instrument>().to::<Tuner>();
        binder.decorate::<dyn Instrument>().to::<Tuner>();
    });
    assert_eq!(*bed.start().get::<RefCell<u32>>().borrow(), 2);
}

#[test]
fn the_check_covers_every_prefab_that_a_factory_can_choose_and_builds_nothing() {
    let bed = scene("Scene(nodes: [(entities: [Spotlihgt])])")
        .file("a.ron", "Prefab(entities: [Spotlight])")
        .file("b.ron", "Prefab(entities: [Spotlight, Soloist])")
        .install(|binder: &mut Binder| {
            binder
                .bind::<u8>()
                .from_fn(|| -> u8 { panic!("it was built") })
                .eager();
            binder
                .factory::<(), Spotlight>()
                .from_prefab("a.ron")
                .from_prefab("b.ron");
        });
    assert_eq!(
        headlines(bed),
        [
            "there is no entity named `Spotlihgt`",
            "nothing is bound for `dyn Instrument`"
        ]
    );
}

#[test]
fn a_prefab_may_spawn_itself_but_not_declare_its_own_factory() {
    #[derive(Entity)]
    struct Understudy(Factory<(), Understudy>);

    impl Entity for Understudy {}

    #[derive(Installer)]
    struct Auditions;

    impl Installer for Auditions {
        fn install(&self, binder: &mut Binder) {
            binder.factory::<(), Understudy>().from_prefab("role.ron");
        }
    }

    let with = |prefab| scene("Scene(installers: [Auditions])").file("role.ron", prefab);
    let bed = with("Prefab(entities: [Understudy])").start();
    let first = bed.resolve::<Factory<(), Understudy>>().spawn(());
    assert!(first.with(|first| first.0.spawn(())).unwrap().is_alive());
    let again = with("Prefab(installers: [Auditions], entities: [Understudy])");
    assert_eq!(
        headlines(again),
        ["`role.ron` is declared again inside itself"]
    );
}

#[test]
fn the_graph_names_entities_and_keeps_an_odd_node_name_as_text() {
    let files = MemoryFiles::new();
    let text = r#"Scene(nodes: [(name: "\"] --> <b>x`y\nend", installers: [Bind(Instrument: Oboe)],
        entities: [Soloist, Playbill(title: Played(times: 1))])])"#;
    files.insert("show.ron", text);
    insta::assert_snapshot!(GameEngine::new(()).files(files).graph("show.ron").unwrap());
}
