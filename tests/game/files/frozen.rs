//! Files of format version 1 open whole, in every later release. If a test here fails, mend the
//! reader: the files in `tests/fixtures/v1` are never edited.

use serde_json::{Value, json};
use zenquad::prelude::*;
use zenquad::{GamepadAxis, GamepadButton, InputEvent, PointerButton, Saves, TouchPhase};

use super::harbour::{Beacon, FROZEN, Harbour, Keeper, Scribe, frozen, game};

fn bed() -> zenquad::TestBedBuilder<Harbour> {
    TestBed::with_engine(game(&[]))
}

fn dump(bed: &TestBed<Harbour>) -> Value {
    serde_json::from_str(&bed.dump()).unwrap()
}

/// A later release may add fields to the dump, and settings to an entity.
#[track_caller]
fn assert_includes(found: &Value, wanted: &Value, path: &str) {
    match (found, wanted) {
        (Value::Object(found), Value::Object(wanted)) => {
            for (key, wanted) in wanted {
                let path = format!("{path}.{key}");
                assert_includes(found.get(key).expect(&path), wanted, &path);
            }
        }
        (Value::Array(found), Value::Array(wanted)) if found.len() == wanted.len() => {
            for (index, (found, wanted)) in found.iter().zip(wanted).enumerate() {
                assert_includes(found, wanted, &format!("{path}.{index}"));
            }
        }
        _ => assert_eq!(found, wanted, "{path}"),
    }
}

#[test]
fn the_files_have_not_been_edited() {
    let fnv_1a = |bytes: &[u8]| {
        (bytes.iter()).fold(0xcbf2_9ce4_8422_2325, |sum: u64, &byte| {
            (sum ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
        })
    };
    let sums: Vec<_> = FROZEN
        .iter()
        .map(|&(name, bytes)| (name, fnv_1a(bytes)))
        .collect();
    assert_eq!(
        sums,
        [
            ("scene.ron", 0xc7f3a3af7c3959ad),
            ("prefab.ron", 0x7f977df5d86be442),
            ("variant.ron", 0x579fc9c28f68159d),
            ("save.ron", 0x6d83188fb1737634),
            ("script.ron", 0xb59760099bfa0c3c),
            ("recording.ron", 0x7a5e4f2c76ade683),
            ("nodes.jsonl", 0x80a2b144620768f9),
            ("sheet.png", 0x56a2fd0efde0dfd7),
            ("bite.wav", 0x3278c216bfee35fa),
            ("program.rs", 0x346d92202c6fc43f),
        ]
    );
}

#[test]
fn the_scene_and_its_prefabs_give_every_node_and_setting() {
    let nodes = serde_json::Deserializer::from_slice(frozen("nodes.jsonl")).into_iter::<Value>();
    let nodes: Value = nodes.map(Result::unwrap).collect();
    assert_includes(
        &dump(&bed().scene("scene.ron").start())["nodes"],
        &nodes,
        "nodes",
    );
}

#[test]
fn they_give_what_a_dump_leaves_out() {
    let bed = bed().scene("scene.ron").start();
    for (node, chapter, pitch) in [("Outer", 3, 55), ("Ruin/Inner", 4, 70)] {
        let checked = bed.entity::<Keeper>(node).with(|keeper| {
            assert_eq!(
                (keeper.chapter.number, keeper.horn.pitch()),
                (chapter, pitch)
            );
            assert_eq!(keeper.motto.0, "Fair \"winds\"\n🌊");
            assert!(keeper.title == bed.entity::<Text>("Title"));
            assert!(keeper.beacon == bed.entity::<Beacon>("Plain"));
        });
        assert!(checked.is_some());
    }
    for (node, tag) in [
        ("Pier", "wood"),
        ("Pier", "старый"),
        ("灯台", "stone"),
        ("Ruin", "stone"),
    ] {
        assert!(bed.node(node).has_tag(tag), "{node} {tag}");
    }
    assert_eq!(["Pier", "Top step"].map(|node| bed.node(node).z()), [-1, 2]);
    let theme = bed.get::<zenquad::Theme>();
    assert_eq!(
        (theme.accent, theme.radius, theme.text_size),
        ("#e0567a".parse().unwrap(), 4.0, 20.0)
    );
}

#[test]
fn the_save_gives_every_field() {
    let bed = bed().slot("old", frozen("save.ron")).start();
    bed.state().anchor.set(Some(Vec2::ONE));
    bed.get::<dyn Saves>().load("old").unwrap();
    assert_eq!(
        bed.state().extremes.get(),
        (i64::MIN, u64::MAX, 0.1, -2.5e-300)
    );
    assert_eq!(bed.state().heading.get(), Some(Some(7)));
    let state = json!({
        "gold": 90,
        "captain": "Ægir \"the Wet\"\n灯",
        "docked": true,
        "mark": "'",
        "anchor": null,
        "spot": [1.5, -2],
        "flag": "#0f08ab80",
        "lens": {"width": 0.25, "tint": "#ff0000"},
        "patterns": ["Steady", {"Blink": {"lit": 1, "dark": 2}}, {"Fade": 1.5}],
        "crew": [{"name": "Bo", "skills": ["knots", "stars"]}, {"name": "Cy", "skills": []}],
        "stock": {"no. 2": 1, "rope": 3},
        "chart": {"(-1, 4)": {"Fade": 0.5}, "(3, 4)": "Steady"},
        "soundings": [[1, 2], []],
        "log": ["set sail"],
        "hands": 2,
    });
    assert_includes(&dump(&bed)["state"], &state, "state");
}

#[test]
fn the_script_plays_every_step() {
    use InputEvent::{KeyDown, KeyUp};
    let bed = bed()
        .scene("scene.ron")
        .replay("tests/fixtures/v1/script.ron");
    assert_includes(
        &dump(&bed),
        &json!({"frame": 38, "state": {"gold": 2}}),
        "dump",
    );
    let heard = bed
        .entity::<Scribe>("Outer")
        .with(|scribe| scribe.heard.clone());
    let keys = [
        KeyDown(Key::Space),
        KeyUp(Key::Space),
        KeyDown(Key::Left),
        KeyUp(Key::Left),
    ];
    assert!(heard.as_ref().unwrap().ends_with(&keys), "{heard:?}");
}

#[test]
fn the_recording_gives_its_seed_saves_times_and_input() {
    use InputEvent::*;
    let bed = bed().replay("tests/fixtures/v1/recording.ron");
    let dump = dump(&bed);
    assert_includes(&dump, &json!({"frame": 14, "state": {"gold": 40}}), "dump");
    assert!((dump["time"].as_f64().unwrap() - 0.23).abs() < 1e-6);
    let (notes, heard) = (bed.entity::<Scribe>("Outer"))
        .with(|scribe| (scribe.notes.take(), scribe.heard.clone()))
        .unwrap();
    let [
        slots,
        gold,
        chance,
        empty,
        legacy,
        full,
        saved,
        loaded,
        work,
    ] = &notes[..]
    else {
        panic!("{notes:?}");
    };
    // The gold is the 5 that it began with, and one for a click at each size of the window.
    assert_eq!([slots, gold, chance], ["old quick", "7", "914734"]);
    assert!(
        empty.contains("no save") && legacy.contains("UTF-8"),
        "{notes:?}"
    );
    assert_eq!([full, saved, loaded], ["the disk is full", "done", "done"]);
    assert_eq!(work, "42 after 27 events");
    let touch = |phase, x| Touch {
        id: 3,
        phase,
        position: vec2(x, 2.0),
    };
    let mut heard = heard.into_iter();
    for event in [
        PointerMoved(vec2(100.0, 500.0)),
        KeyDown(Key::G),
        KeyRepeat(Key::G),
        KeyUp(Key::G),
        Character('é'),
        Character('\''),
        Wheel(vec2(0.0, -1.0)),
        PointerDown(PointerButton::Right, vec2(1.0, 2.0)),
        PointerUp(PointerButton::Middle, vec2(1.0, 2.0)),
        PointerLeft,
        touch(TouchPhase::Started, 1.0),
        touch(TouchPhase::Moved, 3.0),
        touch(TouchPhase::Ended, 3.0),
        GamepadDown(0, GamepadButton::South),
        GamepadUp(0, GamepadButton::South),
        GamepadMoved(1, GamepadAxis::LeftX, -0.5),
        GamepadLost(1),
        FocusLost,
        FocusGained,
    ] {
        assert!(
            heard.any(|one| one == event),
            "{event:?} was not heard in its turn"
        );
    }
}
