use proptest::prelude::*;

use super::process::Folder;
use super::{assert_has, panic_of};

const SCRIPT: &str = r#"[
    Click("Add"), ClickAt(400, 300), Click("Count"), Press("A"), KeyDown("B"), KeyUp(B),
    Frames(3), Wait(0.5), Frames(0), // Café
    Expect("count", 2), ExpectText("Count", "Count: 2"),
]"#;

#[test]
fn each_input_takes_a_frame_and_a_bed_agrees_with_the_flag() {
    let folder = Folder::new();
    let dump = folder.play(SCRIPT, "--dump").ok();
    assert_has(&dump, &[r#""frame":39,"#]);
    let mut bed = folder.bed().start();
    bed.play(SCRIPT);
    assert_eq!(bed.dump(), dump);
}

#[test]
fn a_failed_expectation_gives_its_place_and_both_values() {
    let folder = Folder::new();
    let outcome = folder.play("[Click(\"Add\"),\n Expect(\"count\", 5)]", "");
    outcome.ends(1, &["play.ron:2:2", "to be 5, but it is 1"]);
    let panic = panic_of(|| folder.bed().start().play(r#"[ExpectText("Count", "?")]"#));
    assert_has(&panic, &["script:1:2", r#"shows "Count: 0""#]);
}

#[test]
fn a_mistake_in_a_script_is_named_at_its_place() {
    let folder = Folder::new();
    for (script, place, words) in [
        (r#"[Clik("Add")]"#, "1:2", "did you mean `Click`?"),
        (r#"[Click("Ad")]"#, "1:2", "did you mean `Add`?"),
        (r#"[Press("Spcae")]"#, "1:8", "did you mean `Space`?"),
        (r#"[Expect("cout", 1)]"#, "1:2", "did you mean `count`?"),
        ("[ClickAt(1)]", "1:2", "ClickAt(10, 20)"),
        ("[Wait(-1)]", "1:7", "0 or more"),
        ("[7]", "1:2", "expected a step"),
        ("Wait(1)", "1:1", "a list of steps"),
    ] {
        let panic = panic_of(|| folder.bed().start().play(script));
        assert_has(&panic, &[&format!("script:{place}"), words]);
    }
}

#[test]
fn quitting_early_does_not_pass_the_expectations_that_are_left() {
    let folder = Folder::new();
    folder
        .play(r#"[Press("Q"), Expect("count", 0), Frames(5)]"#, "")
        .ok();
    let outcome = folder.play(r#"[Press("Q"), Frames(1), Expect("count", 0)]"#, "");
    outcome.ends(1, &["quit before this expectation"]);
}

#[test]
fn scripts_and_saves_read_the_same_however_an_editor_saved_them() {
    let folder = Folder::new();
    let save = "Save(format: 1, version: 1,\nstate: (lines: [\"Café\"]))";
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
        format!("\u{feff}{text}")
            .encode_utf16()
            .flat_map(bytes)
            .collect()
    };
    type Way<'a> = &'a dyn Fn(&str) -> Vec<u8>;
    let ways: [Way; 6] = [
        &|text| text.into(),
        &|text| format!("\u{feff}{text}").into(),
        &|text| text.replace('\n', "\r\n").into(),
        &|text| text.replace('\n', "\r").into(),
        &|text| utf16(text, u16::to_le_bytes),
        &|text| utf16(text, u16::to_be_bytes),
    ];
    let dumps = ways.map(|way| {
        folder.write("save.ron", way(save));
        let dump = folder.play(way(SCRIPT), "--load save.ron --dump").ok();
        let bed = folder.bed().slot("a", way(save)).start();
        bed.get::<dyn zenquad::Saves>().load("a").unwrap();
        assert_eq!(bed.state().take(), ["Café"]);
        dump
    });
    assert_has(&dumps[0], &["Café"]);
    assert!(dumps.iter().all(|dump| *dump == dumps[0]));
    (folder.play(b"[] // Caf\xe9 noir", "")).ends(1, &["legacy code page"]);
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 60,
        rng_seed: proptest::test_runner::RngSeed::Fixed(7),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_damaged_script_or_recording_plays_or_is_refused(
        is_script: bool,
        damage in prop::collection::vec((any::<prop::sample::Index>(), 0..128_u8), 1..3),
    ) {
        let mut bytes = Vec::from(if is_script { SCRIPT } else { super::recordings::FROM_A_WINDOW });
        for (index, byte) in damage {
            *index.get_mut(&mut bytes) = byte;
        }
        let outcome = Folder::new().play(bytes, "--frames 100");
        prop_assert!(outcome.status < 2, "{}", outcome.error);
    }
}
