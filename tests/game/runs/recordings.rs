use super::assert_has;
use super::process::Folder;

/// As a window writes it: uneven frames, a resize, a player's save, and work that took its time.
pub const FROM_A_WINDOW: &str = r#"Recording(version:1,seed:9,scene:"scenes/main.ron",frames:[
Frame(nanos:20000001,input:[KeyDown(L)],saves:[Read("quick","Save(format:1,version:1,state:(count:40))")]),
Frame(nanos:9000000,window:(1600.0,1200.0),dpi:2.0,input:[KeyDown(T)]),
Frame(input:[PointerDown(Left,(800.0,600.0)),PointerUp(Left,(800.0,600.0)),Character('é')]),
Frame(input:[Character('\''),Character('\\'),KeyDown(S)],saves:[Failed("quick","the disk is full",["it is"])]),
Frame(arrived:[1]),
Frame(nanos:30000000000,input:[KeyDown(R)]),
])
"#;

#[test]
fn a_recording_gives_the_same_dump_without_the_seed_or_the_save() {
    let folder = Folder::new();
    folder.write(
        "save.ron",
        r#"Save(format: 1, version: 1, state: (lines: ["a\"\n])"]))"#,
    );
    let script = r#"[Press("R"), Press("L"), Press("S"), Click("Add"), Press("T"), Frames(2)]"#;
    let flags = "--dump --seed 77 --load save.ron --record tape.ron";
    let dump = folder.play(script, flags).ok();
    std::fs::remove_file(folder.path("save.ron")).unwrap();
    assert_eq!(folder.run("--headless --play tape.ron --dump").ok(), dump);
    assert_eq!(folder.bed().replay(folder.path("tape.ron")).dump(), dump);
}

#[test]
fn playback_follows_times_sizes_saves_and_the_arrival_of_work() {
    let folder = Folder::new();
    let bed = folder.bed().replay(folder.write("tape.ron", FROM_A_WINDOW));
    assert_eq!(bed.state().count.get(), 41);
    let lines = bed.state().take();
    assert_eq!(lines[..3], ["é", "'", "\\"]);
    assert_has(&lines[3], &["the disk is full", "it is"]);
    assert_eq!(lines[4], "worked");
    assert_has(&bed.dump(), &[r#""time":30.079"#]);
}

#[test]
fn recording_a_playback_writes_the_same_recording() {
    let folder = Folder::new();
    folder.play(FROM_A_WINDOW, "--record again.ron").ok();
    assert_eq!(folder.read("again.ron"), FROM_A_WINDOW);
}

#[test]
fn a_recording_that_is_cut_anywhere_plays_its_whole_frames() {
    let (folder, bytes) = (Folder::new(), FROM_A_WINDOW.as_bytes());
    for end in FROM_A_WINDOW.find('\n').unwrap() + 1..bytes.len() {
        let lines = bytes[..end].iter().filter(|&&byte| byte == b'\n').count();
        let bed = folder.bed().replay(folder.write("cut.ron", &bytes[..end]));
        assert_has(&bed.dump(), &[&format!(r#""frame":{},"#, lines - 1)]);
    }
    (folder.play(&bytes[..200], "")).ends(0, &["warning", "cut off"]);
    (folder.play(&bytes[..20], "")).ends(1, &["play.ron:1:"]);
}

#[test]
fn the_frame_that_panics_is_in_the_recording() {
    let folder = Folder::new();
    (folder.play(r#"[Frames(2), Press("P")]"#, "--record tape.ron")).ends(101, &["a blot"]);
    (folder.run("--headless --play tape.ron")).ends(101, &["a blot"]);
}

#[test]
fn a_newer_or_damaged_recording_is_refused_with_its_place() {
    let folder = Folder::new();
    for (old, new, place, words) in [
        (
            "version:1,seed",
            "version:2,extra:0,seed",
            "1:19",
            "plays version 1",
        ),
        ("arrived", "arived", "6:7", "arrived"),
        ("arrived:[1]", "arrived:[1", "6:", "error"),
        ("dpi:2.0", "dpi:0.0", "3:1", "cannot be"),
    ] {
        let outcome = folder.play(FROM_A_WINDOW.replace(old, new), "");
        outcome.ends(1, &[&format!("play.ron:{place}"), words]);
    }
}

#[test]
fn a_recording_begins_in_the_scene_that_it_began_in() {
    let folder = Folder::new();
    folder.write("scenes/other.ron", r#"Scene(nodes: [(name: "Elsewhere")])"#);
    folder
        .run("--headless --frames 1 --scene scenes/other.ron --record tape.ron")
        .ok();
    assert_has(
        &folder.run("--headless --play tape.ron --dump").ok(),
        &["Elsewhere"],
    );
}
