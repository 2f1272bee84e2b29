use super::*;

fn first_fault(files: &[(String, String)]) -> String {
    load(files).1.iter().next().unwrap().message().into()
}

fn nested(depth: usize) -> String {
    "(entities: [Dot(size: 1)], children: [".repeat(depth) + &"]),".repeat(depth)
}

fn scene_of(nodes: &str) -> [(String, String); 1] {
    [("s.ron".into(), format!("Scene(nodes: [{nodes}])"))]
}

/// A scene over a chain of prefabs, in which `NEXT` places the next one.
fn chain(length: usize, body: &str) -> Vec<(String, String)> {
    let place = |index| format!("prefab: \"{index}.ron\"");
    let mut files = scene_of(&format!("({})", place(0))).to_vec();
    for index in 0..=length {
        let body = if index < length { body } else { "" };
        let text = format!("Prefab({})", body.replace("NEXT", &place(index + 1)));
        files.push((format!("{index}.ron"), text));
    }
    files
}

#[test]
fn prefabs_that_multiply_are_refused_in_little_memory() {
    let files = chain(25, &format!("children: [{}]", "(NEXT),".repeat(10)));
    let memory = allocation_counter::measure(|| {
        assert_eq!(
            first_fault(&files),
            "there are more nodes than the limit of 2,000,000"
        );
    });
    assert!(memory.bytes_max < 1 << 20, "{memory:?}");
    let tags = "\"t\",".repeat(1000);
    let files = chain(
        6,
        &format!("tags: [{tags}], children: [{}]", "(NEXT),".repeat(10)),
    );
    assert!(first_fault(&files).contains("tags and overrides than the limit"));
}

#[test]
fn depth_is_limited_in_one_file_and_across_prefabs() {
    const TOO_DEEP: &str = "nodes nest deeper than the limit of 128";
    assert_eq!(scene(&scene_of(&nested(128))).nodes.len(), 129);
    assert_eq!(first_fault(&scene_of(&nested(129))), TOO_DEEP);
    assert_eq!(scene(&chain(127, "children: [(NEXT)]")).nodes.len(), 129);
    assert_eq!(first_fault(&chain(128, "children: [(NEXT)]")), TOO_DEEP);
    assert!(first_fault(&chain(1000, "NEXT")).contains("variants nest deeper"));
}

#[test]
fn raised_limits_need_no_more_stack() {
    let limits = Limits {
        node_depth: 20_000,
        nodes: 20_000,
        ..Limits::default()
    };
    let load = |depth| {
        library(&scene_of(&nested(depth)), limits).scene("s.ron", None, &mut Diagnostics::default())
    };
    assert_eq!(load(20_000).unwrap().nodes.len(), 20_001);
    assert!(load(20_001).is_none());
}

#[test]
fn deep_values_are_refused_before_the_stack_ends() {
    let spares = |depth| "(spare: ".repeat(depth) + "None" + &")".repeat(depth);
    assert!(read::<Lamp>(&spares(64)).is_ok());
    for text in [spares(100), "[".repeat(100_000)] {
        assert!(
            read::<Lamp>(&text)
                .unwrap_err()
                .message()
                .contains("limit of 128")
        );
    }
    assert!(read::<ron::Value>(&("[".repeat(128) + &"]".repeat(128))).is_ok());
}

#[test]
fn memory_grows_in_step_with_the_nodes() {
    for depth in [1, 120] {
        let bytes = |count: usize| {
            let files = scene_of(&nested(depth).repeat(count / depth));
            allocation_counter::measure(|| drop(scene(&files))).bytes_total
        };
        assert!(bytes(9600) < bytes(1200) * 9);
    }
}

#[test]
fn a_flood_of_faults_is_cut_short() {
    for node in [r#"(name: "Twin"),"#, "(z: 1, z: 2),", "(entities: [A, A]),"] {
        assert_eq!(load(&scene_of(&node.repeat(20_000))).1.len(), 200);
    }
}

#[test]
fn a_file_past_the_node_limit_is_refused_in_less_memory_than_its_text() {
    let limits = Limits {
        nodes: 1000,
        ..Limits::default()
    };
    let node = format!("(tags: [{}]),", "1,".repeat(60));
    let source = Source::new("s.ron", format!("Scene(nodes: [{}])", node.repeat(1001)));
    let memory = allocation_counter::measure(|| {
        let fault = syntax::Syntax::scan(&source, &limits).err().unwrap();
        assert_eq!(
            fault.message(),
            "there are more nodes than the limit of 1,000"
        );
    });
    assert!(memory.bytes_max < source.text.len() as u64, "{memory:?}");
}

#[test]
fn depth_across_prefabs_is_refused_before_the_nodes_are_built() {
    let mut files = chain(5, &format!("children: [{}]", "(NEXT),".repeat(10)));
    files[0].1 = r#"Scene(nodes: [(prefab: "0.ron"), (children: [(prefab: "deep.ron")])])"#.into();
    files.push((
        "deep.ron".into(),
        format!("Prefab(children: [{}])", nested(127)),
    ));
    let memory = allocation_counter::measure(|| {
        let fault = load(&files).1.to_string();
        assert!(
            fault.contains("s.ron:1:55") && fault.contains("129 levels"),
            "{fault}"
        );
    });
    assert!(memory.bytes_max < 1 << 20, "{memory:?}");
}

#[test]
fn depth_that_an_override_adds_is_limited_too() {
    let files = |depth| {
        let node = format!(
            r#"(prefab: "p.ron", overrides: {{"A/B": (children: [{}])}})"#,
            nested(depth)
        );
        let prefab = r#"Prefab(children: [(name: "A", children: [(name: "B")])])"#;
        [scene_of(&node)[0].clone(), ("p.ron".into(), prefab.into())]
    };
    assert_eq!(scene(&files(125)).nodes.len(), 129);
    assert!(first_fault(&files(126)).contains("nest deeper"));
}
