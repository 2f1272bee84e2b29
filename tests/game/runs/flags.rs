use super::assert_has;
use super::process::Folder;

#[test]
fn wrong_flags_exit_with_two_and_say_what_is_wrong() {
    let folder = Folder::new();
    for (flags, words) in [
        ("--hedless", "did you mean `--headless`?"),
        ("--headless", "needs `--play`, `--frames` or `--seconds`"),
        ("--frames -1", "takes a whole number"),
        ("--seconds NaN", "takes a number, 0 or more"),
        ("--record --dump", "`--record FILE`"),
        ("--dump --dump", "given twice"),
        ("--dump=yes", "--dump"),
        ("level.ron", "belongs to no flag"),
        ("--check --dump", "does not go with `--check`"),
        ("--graph --check", "does not go with `--graph`"),
        ("--headless --frames 1 --screenshot a.png", "needs a window"),
        ("--play a.ron --record ./a.ron", "the same file"),
    ] {
        folder.run(flags).ends(2, &[words, "--help"]);
    }
}

#[test]
fn help_lists_each_flag_that_the_manual_does() {
    let help = Folder::new().run("--help").ok();
    let manual = include_str!("../../../docs/flags.md");
    let flags = help.lines().filter_map(|line| line.strip_prefix("  --"));
    let names: Vec<_> = flags.filter_map(|line| line.split(' ').next()).collect();
    assert!(names.contains(&"headless"));
    for name in names {
        assert_has(manual, &[&format!("| `--{name}")]);
    }
}

#[test]
fn a_headless_run_stops_at_the_first_limit_and_prints_only_the_dump() {
    let folder = Folder::new();
    for (flags, frames) in [
        ("--frames 0", 0),
        ("--frames=7", 7),
        ("--seconds 10.1", 606),
        ("--seconds 1 --frames 99", 60),
    ] {
        let dump = folder.run(&format!("--headless --dump {flags}")).ok();
        assert_has(&dump, &[&format!(r#""frame":{frames},"#)]);
        assert!(dump.starts_with('{') && dump.lines().count() == 1);
    }
}

#[test]
fn with_no_display_it_suggests_headless_and_touches_nothing() {
    let folder = Folder::new();
    folder.write("old.ron", "a recording");
    let outcome = folder.run("--record old.ron");
    outcome.ends(1, &["--headless"]);
    assert!(!outcome.error.contains("panick"));
    assert_eq!(folder.read("old.ron"), "a recording");
}

#[test]
fn warnings_and_failures_reach_standard_error() {
    let folder = Folder::new();
    (folder.play(r#"[Press("W")]"#, "")).ends(0, &["warning: mind the gap"]);
    (folder.play(r#"[Press("F"), Wait(1e9)]"#, "")).ends(1, &["out of ink", "Diarist"]);
}

#[test]
fn the_seed_decides_the_game() {
    let folder = Folder::new();
    let dump = |seed| {
        folder
            .play(r#"[Press("R")]"#, &format!("--dump --seed {seed}"))
            .ok()
    };
    assert_eq!(dump(1), dump(1));
    assert_ne!(dump(1), dump(2));
}

#[test]
fn another_scene_is_sought_under_the_root_and_then_as_an_ordinary_path() {
    let folder = Folder::new();
    let scene = |name| format!(r#"Scene(nodes: [(name: "{name}")])"#);
    folder.write("game/a.ron", scene("Rooted"));
    folder.write("a.ron", scene("Hidden"));
    folder.write("b.ron", scene("Outside"));
    let run = |name| {
        folder.run(&format!(
            "--root game --headless --frames 1 --dump --scene {name}"
        ))
    };
    assert_has(&run("a.ron").ok(), &["Rooted"]);
    assert_has(&run("b.ron").ok(), &["Outside"]);
    run("c.ron").ends(1, &["there is no file `c.ron`"]);
    (folder.run("--root nowhere --check")).ends(1, &["no folder `nowhere`"]);
}

#[test]
fn the_graph_is_mermaid() {
    assert_has(
        &Folder::new().run("--graph").ok(),
        &["flowchart", "Diarist"],
    );
}
