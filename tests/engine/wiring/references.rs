//! Entities that point at entities, and code that looks for them.

use super::*;

#[derive(Entity)]
struct Stagehand {
    #[find(node)]
    beside: Option<Handle<Spotlight>>,
    #[find(above)]
    above: Vec<Handle<dyn Dimmable>>,
    #[find(below)]
    below: Vec<Handle<dyn Dimmable>>,
}

impl Entity for Stagehand {}

const STAGE: &str = r#"Scene(nodes: [
    (name: "Top", tags: ["lit"], entities: [Spotlight(level: 1)], children: [
        (name: "Middle", entities: [Spotlight(level: 2)], children: [
            (name: "Hand", entities: [Stagehand, Spotlight(level: 3)], children: [
                (name: "Left", entities: [Spotlight(level: 4)], children: [(entities: [Spotlight(level: 5)])]),
                (name: "Right", tags: ["lit"], active: false, entities: [Spotlight(level: 6)]),
            ]),
        ]),
    ]),
    (name: "Alone", entities: [Stagehand]),
])"#;

#[test]
fn a_field_finds_entities_on_its_node_above_it_and_below_it() {
    let bed = scene(STAGE).start();
    let found = |node| {
        bed.entity::<Stagehand>(node).with(|hand| {
            (
                hand.beside.as_ref().map(level),
                levels(hand.above.clone()),
                levels(hand.below.clone()),
            )
        })
    };
    assert_eq!(found("Hand"), Some((Some(3), vec![2, 1], vec![4, 5, 6])));
    assert_eq!(found("Alone"), Some((None, vec![], vec![])));
}

#[test]
fn a_spawned_prefab_finds_what_is_above_its_parent() {
    let bed = scene(STAGE)
        .file("hand.ron", "Prefab(entities: [Stagehand])")
        .install(|binder: &mut Binder| {
            _ = binder.factory::<(), Stagehand>().from_prefab("hand.ron")
        })
        .start();
    let hand = bed
        .resolve::<Factory<(), Stagehand>>()
        .under(&bed.node("Middle"))
        .spawn(());
    assert_eq!(
        hand.with(|hand| levels(hand.above.clone())).unwrap(),
        [2, 1]
    );
}

#[test]
fn references_can_point_forward_and_at_each_other() {
    #[derive(Entity)]
    struct Dancer {
        #[setting]
        partner: Handle<Dancer>,
    }

    impl Entity for Dancer {}

    let bed = scene(r#"Scene(nodes: [(name: "A", entities: [Dancer(partner: "B")]), (name: "B", entities: [Dancer(partner: "A")])])"#).start();
    let [a, b] = ["A", "B"].map(|node| bed.entity::<Dancer>(node));
    assert_eq!(a.with(|a| a.partner.clone()).as_ref(), Some(&b));
    assert_eq!(b.with(|b| b.partner.clone()), Some(a));
}

#[test]
fn each_instance_of_a_prefab_refers_to_its_own_nodes() {
    let bed = scene(
        r#"Scene(nodes: [
            (name: "A", prefab: "rig.ron"),
            (name: "B", prefab: "rig.ron", overrides: {"Light": (entities: [Spotlight(level: 9)])}),
            (name: "C", prefab: "rig.ron", entities: [Dimmer(light: "B/Light")]),
        ])"#,
    )
    .file("rig.ron", r#"Prefab(entities: [Dimmer(light: "Light")], children: [(name: "Light", entities: [Spotlight])])"#)
    .start();
    assert_eq!(["A", "B", "C"].map(|node| dimmed(&bed, node)), [1, 9, 9]);
}

#[test]
fn a_reference_can_be_optional_a_list_or_a_node() {
    #[derive(Entity)]
    struct CueSheet {
        #[setting]
        spare: Option<Handle<Spotlight>>,
        #[setting]
        lights: Vec<Handle<dyn Dimmable>>,
        #[setting]
        mark: Node,
    }

    impl Entity for CueSheet {}

    let mut bed = scene(&STAGE.replace(
        "[Stagehand])",
        r#"[CueSheet(lights: ["Right", "Top"], mark: "Left")])"#,
    ))
    .start();
    bed.step();
    bed.entity::<CueSheet>("Alone")
        .with(|sheet| {
            assert_eq!(sheet.spare, None);
            assert_eq!(levels(sheet.lights.clone()), [6, 1]);
            assert_eq!(sheet.mark.path(), "Top/Middle/Hand/Left");
        })
        .unwrap();
}

#[test]
fn code_finds_nodes_by_reference_or_tag_and_their_entities_by_interface() {
    let bed = scene(STAGE).start();
    let root = bed.node("Alone").scene();
    assert_eq!(
        level(
            &root
                .find("Top/Middle")
                .unwrap()
                .get::<dyn Dimmable>()
                .unwrap()
        ),
        2
    );
    assert!(bed.node("Alone").get::<dyn Dimmable>().is_none());
    assert_eq!(root.tagged("lit"), [bed.node("Top"), bed.node("Right")]);
    assert!(
        root.find("Midle")
            .unwrap_err()
            .to_string()
            .contains("did you mean `Middle`?")
    );
}

#[test]
fn a_query_visits_the_active_entities_of_a_type_or_an_interface() {
    let bed = scene(STAGE).start();
    assert_eq!(bed.resolve::<Query<Stagehand>>().iter().count(), 2);
    let lights = bed.resolve::<Query<dyn Dimmable>>();
    assert_eq!(levels(lights.iter()), [1, 2, 3, 4, 5]);
    bed.node("Left").despawn();
    assert_eq!(levels(lights.iter()), [1, 2, 3]);
}
