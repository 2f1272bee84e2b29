use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::*;

const SCENE: &str = r#"Scene(version: 1, nodes: [ // é
    (name: "Ж", prefab: "p.ron", position: (1.5, -2), tags: ["a"], entities: [Lamp(on: true)],
     overrides: {"Bulb": (name: "B", entities: [Lamp(mode: Fade(2), label: "\n")])})])"#;
const PREFAB: &str = r#"Prefab(entities: [Lamp(lit: false, wires: ["/Bulb"], spare: (watts: 1))],
    children: [(name: "Bulb", z: 1), ()])"#;
const PIECES: &[&str] = &[
    "",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    ",",
    ":",
    "\"",
    "'",
    "\\",
    "/",
    "/*",
    "r#",
    "b'",
    "#![",
    "“",
    "\n",
    "\r",
    "\0",
    "é",
    "1",
    "1e99",
    "None",
    "Some(",
    "z: 1,",
    "prefab: \"p.ron\",",
    "\u{2028}",
];

#[zenquad::data]
enum Any {
    Unit,
    Whole(i64, u8),
    Float(f32, f64),
    Text { text: String, letter: char },
    Maybe(Option<Box<Any>>),
    List(Vec<Any>),
    Map(BTreeMap<(i8, bool), Any>),
}

fn any_value() -> impl Strategy<Value = Any> {
    let letters = prop::collection::vec(any::<char>(), 0..6);
    let leaf = prop_oneof![
        Just(Any::Unit),
        any::<(i64, u8)>().prop_map(|(a, b)| Any::Whole(a, b)),
        any::<(f32, f64)>().prop_map(|(a, b)| Any::Float(a, b)),
        (letters, any::<char>()).prop_map(|(text, letter)| Any::Text {
            text: String::from_iter(text),
            letter
        }),
    ];
    leaf.prop_recursive(4, 24, 4, |inner| {
        prop_oneof![
            prop::option::of(inner.clone().prop_map(Box::new)).prop_map(Any::Maybe),
            prop::collection::vec(inner.clone(), 0..4).prop_map(Any::List),
            prop::collection::btree_map(any::<(i8, bool)>(), inner, 0..4).prop_map(Any::Map),
        ]
    })
}

fn edits() -> impl Strategy<Value = Vec<(Index, usize, &'static str)>> {
    prop::collection::vec((any::<Index>(), 0..4_usize, select(PIECES)), 0..3)
}

fn mutated(text: &str, edits: &[(Index, usize, &str)]) -> Vec<u8> {
    let mut bytes = text.as_bytes().to_vec();
    for (at, cut, piece) in edits {
        let at = at.index(bytes.len());
        bytes.splice(at..bytes.len().min(at + cut), piece.bytes());
    }
    bytes
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn what_ron_writes_is_read_back(value in any_value(), pretty: bool, escape: bool) {
        let style = ron::ser::PrettyConfig::new().escape_strings(escape);
        let text = if pretty { ron::ser::to_string_pretty(&value, style) } else { ron::to_string(&value) };
        prop_assert_eq!(read::<Any>(&text.unwrap()).unwrap(), value);
    }

    #[test]
    fn edited_text_that_ron_reads_means_the_same(value in any_value(), edits in edits()) {
        let bytes = mutated(&ron::to_string(&value).unwrap(), &edits);
        let text = String::from_utf8_lossy(&bytes);
        match (ron::from_str::<Any>(&text), read::<Any>(&text)) {
            (Ok(theirs), Ok(ours)) => prop_assert_eq!(ours, theirs),
            (Ok(_), Err(fault)) => {
                let stricter = ["not finite", "twice", "has no field"];
                prop_assert!(stricter.iter().any(|words| fault.message().contains(words)), "{fault}");
            }
            (Err(_), _) => {}
        }
    }

    #[test]
    fn an_edited_file_gives_a_tree_or_a_fault(scene in edits(), prefab in edits()) {
        let files = MemoryFiles::new();
        files.insert("s.ron", mutated(SCENE, &scene));
        files.insert("p.ron", mutated(PREFAB, &prefab));
        let mut faults = Diagnostics::default();
        let tree = Library::new(Rc::new(files), Limits::default()).scene("s.ron", None, &mut faults);
        if let Some(tree) = &tree {
            let mut mentions = Vec::new();
            for item in tree.nodes.iter().flat_map(|node| &node.entities) {
                item.fields(&mut faults);
                _ = item.value().read::<Lamp>(&mut mentions).map_err(|fault| faults.push(fault));
            }
            for Mention { text, origin, place, .. } in &mentions {
                _ = tree.resolve(text, *origin, Some(place)).map_err(|fault| faults.push(fault));
            }
        }
        prop_assert!(faults.to_string().starts_with("error") || tree.is_some());
    }
}
