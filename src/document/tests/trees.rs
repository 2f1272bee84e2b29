use glam::vec2;

use super::*;

const LAMP: &str = r#"Prefab(name: "Lamp", z: 2, tags: ["light"], argument: Launch(speed: 1, spin: 2),
    entities: [Lamp(on: true, watts: 60, mode: Blink(on: 1), spare: (watts: 5), wires: ["Bulb"])],
    children: [(name: "Bulb", position: (0, 9), entities: [Circle])])"#;

fn paths(tree: &Tree) -> Vec<String> {
    (1..tree.nodes.len() as u32)
        .map(|index| tree.path_of(index))
        .collect()
}

#[test]
fn default_names_give_way_to_written_ones() {
    let text = r#"Scene(nodes: [(entities: [Text], children: [()]), (name: "Text"), (), Node(),
        (prefab: "lamp.ron"), (prefab: ".\lamp.ron")])"#;
    let tree = scene(&[("s.ron", text), ("lamp.ron", LAMP)]);
    let expected = "Text2 Text2/Node Text Node Node2 Lamp Lamp/Bulb Lamp2 Lamp2/Bulb";
    assert_eq!(paths(&tree).join(" "), expected);
    let ends: Vec<_> = tree.nodes.iter().map(|node| node.end).collect();
    assert_eq!(ends, [10, 3, 3, 4, 5, 6, 8, 8, 10, 10]);
}

#[test]
fn an_instance_merges_structs_and_replaces_the_rest() {
    let text = r#"Scene(nodes: [(name: "Porch", prefab: "lamp.ron", tags: [], children: [(name: "Moth")],
        argument: Launch(speed: 3),
        entities: [Hum, Lamp(lit: false, mode: Blink(off: 2), spare: Some((lit: true)))],
        overrides: {"Bulb": (scale: (2, 2), children: [(name: "Wire")])})])"#;
    let tree = scene(&[("s.ron", text), ("lamp.ron", LAMP)]);
    assert_eq!(
        paths(&tree),
        ["Porch", "Porch/Bulb", "Porch/Bulb/Wire", "Porch/Moth"]
    );
    let (porch, bulb) = (&tree.nodes[1], &tree.nodes[2]);
    assert_eq!(
        (porch.z, porch.tags.len(), porch.entities[1].name()),
        (2, 0, "Hum")
    );
    assert_eq!(
        (bulb.position, bulb.scale),
        (vec2(0.0, 9.0), vec2(2.0, 2.0))
    );
    let merged =
        r#"(watts: 60, mode: Blink(off: 2), spare: (lit: true, watts: 5), wires: ["Bulb"])"#;
    let mut mentions = Vec::new();
    let lamp: Lamp = porch.entities[0].value().read(&mut mentions).unwrap();
    assert_eq!((lamp, mentions.len()), (read(merged).unwrap(), 1));
    let fields = porch
        .argument
        .as_ref()
        .unwrap()
        .fields(&mut Diagnostics::default());
    let fields: Vec<_> = fields
        .iter()
        .map(|field| (&*field.name, field.value.text()))
        .collect();
    assert_eq!(fields, [("speed", "3"), ("spin", "2")]);
}

#[test]
fn a_reference_resolves_in_the_instance_where_it_is_written() {
    let text = r#"Scene(nodes: [
        (name: "A", prefab: "tall.ron", overrides: {"Bulb": (name: "Tube")}),
        (name: "B", prefab: "tall.ron", entities: [Lamp(wires: ["Bulb", "A/Pole"])]),
        (name: "Bulb")])"#;
    let tall = r#"Prefab(prefab: "lamp.ron", children: [(name: "Pole")])"#;
    let tree = scene(&[("s.ron", text), ("tall.ron", tall), ("lamp.ron", LAMP)]);
    let find = |text: &str, origin| tree.path_of(tree.resolve(text, origin, None).unwrap());
    let wires = |index: usize| {
        let mut mentions = Vec::new();
        let lamp: Lamp = tree.nodes[index].entities[0]
            .value()
            .read(&mut mentions)
            .unwrap();
        let mentions = lamp
            .wires
            .iter()
            .map(|wire| &mentions[wire.mention().unwrap()]);
        mentions
            .map(|wire| find(&wire.text, wire.origin))
            .collect::<Vec<_>>()
    };
    assert_eq!(wires(1), ["A/Tube"]);
    assert_eq!(wires(4), ["Bulb", "A/Pole"]);
    assert_eq!(find("/Bulb", tree.origin_of(1)), "A/Tube");
    assert_eq!(find("Pole", tree.origin_of(4)), "B/Pole");
    assert_eq!(find("Lamp", tree.origin_of(5)), "B");
    assert!(tree.resolve("A/Bulb", tree.origin_of(0), None).is_err());
}

#[test]
fn former_names_merge_with_current_ones() {
    let variant = r#"Prefab(prefab: "lamp.ron", entities: [Light(lit: false)])"#;
    let library = library(&[("v.ron", variant), ("lamp.ron", LAMP)], Limits::default());
    library.set_renames(Rc::new(|name| (name == "Lamp").then_some("Light")));
    let mut faults = Diagnostics::default();
    let tree = library.prefab("v.ron", None, &mut faults).unwrap();
    let fields = tree.nodes[0].entities[0].fields_renamed(&[("on", "lit")], &mut faults);
    assert_eq!((tree.nodes[0].entities.len(), fields.len()), (1, 5));
    assert_eq!((&*fields[0].name, fields[0].value.text()), ("lit", "false"));
    assert!(faults.is_empty());
}

#[test]
fn the_library_takes_outside_files_and_remembers_failed_ones() {
    let library = library(&[("lamp.ron", LAMP)], Limits::default());
    library.add(Source::new(
        "../s.ron",
        r#"Scene(nodes: [(prefab: "gone.ron")])"#,
    ));
    assert_eq!(library.kind("../s.ron").unwrap(), FileKind::Scene);
    for _ in 0..2 {
        let mut faults = Diagnostics::default();
        library.scene("../s.ron", None, &mut faults);
        assert_eq!(faults.len(), 1);
    }
    assert_eq!(library.paths_read(), ["../s.ron", "gone.ron"]);
}
