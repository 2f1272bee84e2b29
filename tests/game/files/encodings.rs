//! Each kind of file, saved in each way that an editor offers, reads as the clean one does.

use std::fs;
use std::panic::{AssertUnwindSafe, catch_unwind};

use zenquad::TestBed;

use super::harbour::{frozen, game};
use super::readers;

type Outcome = Result<String, String>;

/// Every encoding with every line end, each with a name.
fn ways(text: &str) -> Vec<(String, Vec<u8>)> {
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    let mut ways = Vec::new();
    for ends in [&["\n"][..], &["\r\n"], &["\r"], &["\r", "\r\n", "\n"]] {
        let lines = text.lines().zip(ends.iter().cycle());
        let text: String = lines.flat_map(|(line, &end)| [line, end]).collect();
        for mark in ["", "\u{feff}"] {
            let text = format!("{mark}{text}");
            let name =
                |encoding| format!("{encoding} with the mark {mark:?} and the ends {ends:?}");
            ways.push((name("UTF-16LE"), utf16(&text, u16::to_le_bytes)));
            ways.push((name("UTF-16BE"), utf16(&text, u16::to_be_bytes)));
            ways.push((name("UTF-8"), text.into_bytes()));
        }
    }
    ways
}

/// The `:line:column` of the first `needle`, counted in characters.
fn position(text: &str, needle: &str) -> String {
    let before = &text[..text.find(needle).expect(needle)];
    let column = before.rsplit('\n').next().unwrap().chars().count() + 1;
    format!(":{}:{column}", before.matches('\n').count() + 1)
}

/// Each mistake is some text of the file, what replaces it, and what the error points at.
fn check(name: &str, read: impl Fn(&[u8]) -> Outcome, mistakes: &[(&str, &str, &str)]) {
    let clean = str::from_utf8(frozen(name)).unwrap();
    let alike = |text: &str| {
        let outcome = read(text.as_bytes());
        for (way, bytes) in ways(text) {
            assert_eq!(read(&bytes), outcome, "{name} as {way}");
        }
        outcome
    };
    alike(clean).unwrap();
    for (right, wrong, culprit) in mistakes {
        let text = clean.replacen(right, wrong, 1);
        let fault = alike(&text).unwrap_err();
        let place = format!("{name}{}\n", position(&text, culprit));
        assert!(fault.contains(&place), "{place} is not in:\n{fault}");
    }
    for end in ["\n", "\r\n", "\r"] {
        let legacy = [
            b"// One",
            end.as_bytes(),
            b"// Caf\xe9",
            end.as_bytes(),
            frozen(name),
        ];
        let fault = read(&legacy.concat()).unwrap_err();
        assert!(
            fault.contains(&format!("{name}:2:7")) && fault.contains("code page"),
            "{fault}"
        );
    }
}

#[test]
fn a_scene() {
    let read = |bytes: &[u8]| readers::scene(&[("scene.ron", bytes)]);
    check(
        "scene.ron",
        read,
        &[
            (
                r#""灯台", prefab"#,
                r#""灯台", tags: ["🌊"], prefabb"#,
                "prefabb",
            ),
            (r#""Cat")"#, r#""Cät", z = 1)"#, "= 1"),
        ],
    );
}

#[test]
fn a_prefab() {
    let read = |bytes: &[u8]| readers::scene(&[("prefab.ron", bytes)]);
    check(
        "prefab.ron",
        read,
        &[
            (r#""bulb","#, r#""🌊é", wats: 1,"#, "wats"),
            (r#"["stone"]"#, r#"["камень", “rock”]"#, "“"),
        ],
    );
}

#[test]
fn a_script_and_a_recording() {
    let folder = tempfile::tempdir().unwrap();
    let play = |name: &str, bytes: &[u8]| {
        let path = folder.path().join(name);
        fs::write(&path, bytes).unwrap();
        let bed = TestBed::with_engine(game(&[])).scene("scene.ron");
        catch_unwind(AssertUnwindSafe(|| bed.replay(path).dump()))
            .map_err(|panic| *panic.downcast().unwrap())
    };
    check(
        "script.ron",
        |bytes| play("script.ron", bytes),
        &[
            ("Frames(3)", "/* 🌊é */ Frame(3)", "Frame(3)"),
            (r#""gold", 2"#, r#""gold", 3"#, "Expect("),
        ],
    );
    check(
        "recording.ron",
        |bytes| play("recording.ron", bytes),
        &[("Wheel", "Whel", "Whel")],
    );
}

#[test]
fn a_save() {
    check(
        "save.ron",
        readers::save,
        &[
            (r#"灯","#, r#"灯🌊", captian: "","#, "captian"),
            ("[1, 2], []", "[1, 256], []", "256"),
        ],
    );
}

#[test]
fn a_line_end_in_a_string_is_always_one_line_feed() {
    for (way, bytes) in ways("Save(format: 1, version: 1, state: (captain: \"a\nb\"))") {
        assert!(
            readers::save(&bytes).unwrap().contains(r#""a\nb""#),
            "{way}"
        );
    }
}

#[test]
fn a_slip_in_a_hand_edited_save_is_named_as_in_a_scene() {
    let clean = str::from_utf8(frozen("save.ron")).unwrap();
    for (right, wrong, line, words) in [
        ("\"set sail\"", "“set sail”", 23, "curly"),
        ("docked:", "docked =", 8, "`=`"),
        ("coins: 90,", "coins: 90", 5, "comma"),
        ("0.25", "0,25", 14, "decimal"),
        ("\"Cy\"", "\"Cy", 18, "not closed"),
        ("    ),\n)", "", 23, "cut short"),
    ] {
        let fault = readers::save(clean.replace(right, wrong).as_bytes()).unwrap_err();
        assert!(fault.contains(words), "{fault}");
        assert!(
            wrong.is_empty() || fault.contains(&format!("save.ron:{line}:")),
            "{fault}"
        );
    }
}
