use std::collections::BTreeMap;

use insta::assert_snapshot;

use super::*;

fn faults<T: DeserializeOwned>(texts: &[&str]) -> String {
    let faults = texts
        .iter()
        .map(|text| read::<T>(text).err().unwrap().to_string());
    faults.collect::<Vec<_>>().join("\n")
}

#[test]
fn slips_of_syntax_are_named() {
    let texts = [
        "(label: “a”)",
        "(lit = true)",
        "(watts: 1,5)",
        "(mode: Fade(1,5))",
        "(lit: true\n watts: 2)",
        "(label: \"a,\n wires: [\"b\"])",
        "(label: \"a, wires: [\"b\"])",
        "(wires: [\"a\")",
        "(mode: Mode::Steady)",
    ];
    assert_snapshot!(faults::<Lamp>(&texts), @r#"
    error: this is a curly quote
     --> a.ron:1:9
      |
    1 | (label: “a”)
      |         ^
      |
      = help: use straight quotes: "..."
    error: found `=` where `:` belongs
     --> a.ron:1:6
      |
    1 | (lit = true)
      |      ^
      |
      = help: write `name: value`
    error: this number has a decimal comma
     --> a.ron:1:9
      |
    1 | (watts: 1,5)
      |         ^^^
      |
      = help: write it with a point: `1.5`
    error: this number has a decimal comma
     --> a.ron:1:13
      |
    1 | (mode: Fade(1,5))
      |             ^^^
      |
      = help: write it with a point: `1.5`
    error: a comma is missing
     --> a.ron:1:10
      |
    1 | (lit: true
      |          ^ put `,` after this
    error: this string is not closed
     --> a.ron:1:9
      |
    1 | (label: "a,
      |         ^^^
      |
      = help: end it with `"`
    error: this string is not closed
     --> a.ron:1:9
      |
    1 | (label: "a, wires: ["b"])
      |         ^^^^^^^^^^^^^^^^^
      |
      = help: end it with `"`
    error: expected `]`, found `)`
     --> a.ron:1:13
      |
    1 | (wires: ["a")
      |             ^
      |
      = note: the `[` at a.ron:1:9 is still open
    error: a name in a file has no path
     --> a.ron:1:8
      |
    1 | (mode: Mode::Steady)
      |        ^^^^
      |
      = help: write only the last part: `Left`, not `Side::Left`
    "#);
}

#[test]
fn wrong_settings_are_named_at_any_depth() {
    let texts = [
        "(spare: (wats: 1))",
        "(on: true, lit: true)",
        "(mode: \"steady\")",
        "(mode: Blink(on: 300))",
        "(watts: 1e99)",
        "(wires: [Bulb])",
    ];
    assert_snapshot!(faults::<Lamp>(&texts), @r#"
    error: `Lamp` has no field `wats`
     --> a.ron:1:10
      |
    1 | (spare: (wats: 1))
      |          ^^^^
      |
      = help: did you mean `watts`?
    error: the field `lit` is written twice
     --> a.ron:1:12
      |
    1 | (on: true, lit: true)
      |            ^^^
      |
      = note: it is also at a.ron:1:2
    error: expected one of the choices of `Mode`, found a string
     --> a.ron:1:8
      |
    1 | (mode: "steady")
      |        ^^^^^^^^
      |
      = help: write `Steady`, with no quotes
    error: expected a whole number from 0 to 255
     --> a.ron:1:18
      |
    1 | (mode: Blink(on: 300))
      |                  ^^^
    error: this number is not finite
     --> a.ron:1:9
      |
    1 | (watts: 1e99)
      |         ^^^^ it is too large to hold
    error: expected a node reference in quotes, found `Bulb`
     --> a.ron:1:10
      |
    1 | (wires: [Bulb])
      |          ^^^^
    "#);
    assert!(faults::<BTreeMap<u8, u8>>(&["{16: 1, 0x10: 2}"]).contains("`0x10` is written twice"));
}

#[test]
fn one_run_reports_every_fault_with_its_chain() {
    let scene = r#"Scene(nodes: [
    (name: "A", position: (1,5, 2)),
    (name: "A", entities: [Dot, Dot]),
    (prefab: "Lamp.ron"),
    (prefab: "lamp.ron", overrides: {"Blub": ()}),
])"#;
    let lamp = r#"Prefab(children: [(name: "Bulb", prefab: "bulb.ron")])"#;
    let bulb = r#"Prefab(postion: (0, 0), prefab: "lamp.ron")"#;
    assert_snapshot!(load(&[("s.ron", scene), ("lamp.ron", lamp), ("bulb.ron", bulb)]).1, @r#"
    error: this number has a decimal comma
     --> s.ron:2:28
      |
    2 |     (name: "A", position: (1,5, 2)),
      |                            ^^^
      |
      = help: write it with a point: `1.5`

    error: the entity `Dot` is written twice
     --> s.ron:3:33
      |
    3 |     (name: "A", entities: [Dot, Dot]),
      |                                 ^^^
      |
      = note: it is also at s.ron:3:28
      = help: a node has one of each type; put the other on a child node

    error: there is no file `Lamp.ron`
     --> s.ron:4:14
      |
    4 |     (prefab: "Lamp.ron"),
      |              ^^^^^^^^^^
      |
      = note: letter case matters on every system, so that a game runs the same on all
      = help: it is spelt `lamp.ron`

    error: a prefab has no field `postion`
     --> bulb.ron:1:8
      |
    1 | Prefab(postion: (0, 0), prefab: "lamp.ron")
      |        ^^^^^^^
      |
      = note: in `bulb.ron`, placed at lamp.ron:1:42
      = note: in `lamp.ron`, placed at s.ron:5:14
      = help: did you mean `position`?

    error: `lamp.ron` contains itself
     --> bulb.ron:1:33
      |
    1 | Prefab(postion: (0, 0), prefab: "lamp.ron")
      |                                 ^^^^^^^^^^
      |
      = note: lamp.ron:1:42 places `bulb.ron`
      = note: bulb.ron:1:33 places `lamp.ron`

    error: two siblings are named `A`
     --> s.ron:3:12
      |
    3 |     (name: "A", entities: [Dot, Dot]),
      |            ^^^
      |
      = note: the other is at s.ron:2:12

    error: no node in `lamp.ron` is named `Blub`
     --> s.ron:5:38
      |
    5 |     (prefab: "lamp.ron", overrides: {"Blub": ()}),
      |                                      ^^^^^^
      |
      = help: did you mean `Bulb`?
    "#);
}

#[test]
fn an_unclear_reference_shows_the_paths() {
    let tree = scene(&[(
        "s.ron",
        r#"Scene(nodes: [(name: "A", children: [(name: "A")])])"#,
    )]);
    assert_snapshot!(tree.resolve("A", tree.origin_of(0), None).unwrap_err(), @r#"
    error: more than one node in `s.ron` is named `A`
     |
     = help: choose one by its path: "/A", "A/A"
    "#);
}

#[test]
fn a_file_that_cannot_be_read_gives_the_one_cause() {
    assert_snapshot!(load(&[("s.ron", "Scene(novelty: 1, version: 2)")]).1, @r#"
    error: this file is of version 2, and the newest known is 1
     --> s.ron:1:28
      |
    1 | Scene(novelty: 1, version: 2)
      |                            ^
      |
      = help: it was written for a newer zenquad; update the game to read it
    "#);
    assert_snapshot!(decode("s.ron", b"(\r\n  name: \"Caf\xE9\")").err().unwrap(), @r#"
    error: this file is not UTF-8
     --> s.ron:2:13
      |
    2 |   name: "Caf�")
      |             ^ the byte 0xE9
      |
      = note: it was probably saved in a legacy code page, such as Windows-1252 ("ANSI")
      = help: save the file as UTF-8
    "#);
}
