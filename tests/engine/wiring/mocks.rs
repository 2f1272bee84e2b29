//! What a test puts in place of services and entities.

use super::*;

#[test]
fn a_mock_beats_every_binding_in_every_context_and_the_real_one_is_never_built() {
    fn real(binder: &mut Binder) {
        let never = || -> &'static str { panic!("the real one was built") };
        binder.bind::<dyn Instrument>().from_fn(never).eager();
        binder
            .bind::<dyn Instrument>()
            .from_fn(never)
            .when_into::<Soloist>();
    }

    let bed = scene(
        r#"Scene(nodes: [
            (name: "Out", entities: [Soloist]),
            (name: "In", installers: [Bind(Instrument: [Oboe, Violin])], entities: [Soloist]),
        ])"#,
    )
    .file("guest.ron", "Prefab(entities: [Soloist])")
    .install(real)
    .overlay(|binder: &mut Binder| {
        real(binder);
        binder
            .factory::<(), Soloist>()
            .from_prefab("guest.ron")
            .installer(real);
    })
    .mock::<dyn Instrument>("mock")
    .start();
    assert_eq!([solo(&bed, "Out"), solo(&bed, "In")], ["mock"; 2]);
    let guest = bed.resolve::<Factory<(), Soloist>>().spawn(());
    assert_eq!(guest.with(|guest| guest.instrument.play()).unwrap(), "mock");
    assert_eq!(bed.resolve::<Vec<Rc<dyn Instrument>>>().len(), 1);
}

#[test]
fn what_only_the_real_one_needs_can_be_left_out() {
    let bed = TestBed::new()
        .install(|binder: &mut Binder| {
            _ = binder.bind::<dyn Instrument>().from_fn(|_: Rc<u8>| Oboe)
        })
        .mock::<dyn Instrument>("mock");
    assert_eq!(bed.start().get::<dyn Instrument>().play(), "mock");
}

#[test]
fn an_unused_mock_is_an_error_only_with_a_scene() {
    let unused = scene("Scene()").mock::<dyn Instrument>("mock");
    assert_eq!(
        headlines(unused),
        ["nothing in the scene uses the mock of `dyn Instrument`"]
    );
    assert!(headlines(TestBed::new().mock::<dyn Instrument>("mock")).is_empty());
}

#[test]
fn a_mock_is_injected_from_where_the_real_one_was_bound() {
    #[derive(Inject)]
    struct Mime(Handle<Spotlight>);

    impl Instrument for Mime {
        fn play(&self) -> String {
            format!("mime {}", level(&self.0))
        }
    }

    let text = r#"Scene(installers: [Bind(Instrument: Oboe), Offer(Spotlight: "Soloist")],
        nodes: [(entities: [Soloist, Spotlight(level: 6)])])"#;
    assert_eq!(
        solo(
            &scene(text).mock_with::<dyn Instrument, Mime>().start(),
            "Soloist"
        ),
        "mime 6"
    );
}

#[test]
fn a_binding_with_an_id_can_be_mocked() {
    struct Lead;
    let bed = TestBed::new()
        .install(|binder: &mut Binder| {
            binder.bind::<dyn Instrument>().to::<Oboe>();
            binder.bind::<dyn Instrument>().to::<Oboe>().named::<Lead>();
        })
        .mocks(|binder: &mut Binder| {
            _ = binder
                .bind::<dyn Instrument>()
                .to_value("mock")
                .named::<Lead>()
        })
        .start();
    let (plain, lead) = bed.resolve::<(Rc<dyn Instrument>, Named<Lead, Rc<dyn Instrument>>)>();
    assert_eq!([plain.play(), lead.play()], ["oboe", "mock"]);
}

#[test]
fn with_no_scene_an_entity_gets_settings_and_mocks_for_the_entities_it_refers_to() {
    let mut bed = TestBed::new().mock_entity::<dyn Dimmable>(42_u32).start();
    assert_eq!(level(&bed.spawn_with::<Spotlight>("level: 5", ())), 5);
    let dimmer = bed.spawn::<Dimmer>(());
    assert_eq!(dimmer.with(|dimmer| level(&dimmer.light)), Some(42));
}

#[test]
fn mocked_entities_fill_a_list_of_those_nearby() {
    #[derive(Entity)]
    struct Gantry(#[find(below)] Vec<Handle<dyn Dimmable>>);

    impl Entity for Gantry {}

    let mut bed = TestBed::new()
        .mock_entity::<dyn Dimmable>(1_u32)
        .mock_entity::<dyn Dimmable>(2_u32)
        .start();
    assert_eq!(
        bed.spawn::<Gantry>(())
            .with(|gantry| levels(gantry.0.clone()))
            .unwrap(),
        [1, 2]
    );
}

#[test]
fn a_mocked_entity_beats_the_one_that_the_file_names() {
    let text =
        r#"Scene(nodes: [(entities: [Dimmer(light: "Spotlight")]), (entities: [Spotlight])])"#;
    assert_eq!(
        dimmed(
            &scene(text).mock_entity::<dyn Dimmable>(42_u32).start(),
            "Dimmer"
        ),
        42
    );
}

#[test]
fn a_built_in_service_can_be_mocked() {
    struct Lucky;

    impl Random for Lucky {
        fn fraction(&self) -> f64 {
            0.999
        }
    }

    let mut bed = TestBed::new().mock::<dyn Random>(Lucky).start();
    assert_eq!(
        level(&bed.spawn_with::<Spotlight>("level: Random(1, 100)", ())),
        100
    );
}
