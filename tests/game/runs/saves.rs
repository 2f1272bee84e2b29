use std::io::{BufRead, BufReader};
use std::process::Stdio;

use zenquad::prelude::*;

use super::process::{BEGINNING, ENDLESS, Folder};
use super::{Diary, assert_has, bed};

const RESAVE: &str = "--headless --frames 0 --load save.ron --save save.ron";

/// A save of several disk blocks, exactly as the game would write it.
fn long_save() -> String {
    let diary = Diary::default().into_shared();
    (0..20).for_each(|number| diary.write(number.to_string().repeat(500)));
    StateTree::new(diary).to_save().unwrap()
}

#[test]
fn slots_are_saved_listed_loaded_and_deleted() {
    let bed = bed().start();
    let (saves, count) = (bed.get::<dyn Saves>(), &bed.state().count);
    for (slot, value) in [("b", 1), ("a", 2)] {
        count.set(value);
        saves.save(slot).unwrap();
    }
    assert_eq!(saves.slots().unwrap(), ["a", "b"]);
    let seen = Recorder::watching(count);
    saves.load("b").unwrap();
    assert_eq!(seen.take(), [2, 1]);
    saves.delete("b").unwrap();
    assert!(saves.exists("a") && !saves.exists("b"));
    assert_has(
        saves.load("b").unwrap_err().message(),
        &["no save in the slot `b`"],
    );
    assert!(saves.save("../a").is_err());
}

#[test]
fn the_games_migrations_bring_an_old_slot_up_to_date() {
    #[derive(State, Default)]
    struct Tally {
        dozens: Property<u32>,
    }

    let format = SaveFormat::new(2).migrate(1, |old: Tally| Diary {
        count: Property::new(old.dozens.get() * 12),
        ..Diary::default()
    });
    let bed = TestBed::with_engine(GameEngine::new(Diary::default()).save_format(format))
        .slot("old", "Save(format: 1, version: 1, state: (dozens: 2))")
        .slot("new", "Save(format: 1, version: 3, state: ())")
        .start();
    let saves = bed.get::<dyn Saves>();
    saves.load("old").unwrap();
    assert_has(
        &saves.load("new").unwrap_err().to_string(),
        &["newer", "new.ron:1:26"],
    );
    assert_eq!(bed.state().count.get(), 24);
}

#[test]
fn a_run_with_no_player_keeps_away_from_the_players_slots() {
    let folder = Folder::new();
    let players = "Save(format: 1, version: 1, state: (count: 9))";
    folder.write("slots/quick.ron", players);
    let script = r#"[Press("L"), Expect("count", 0), Click("Add"), Press("S"), Click("Add"),
        Press("L"), Expect("count", 1)]"#;
    folder.play(script, "").ok();
    assert_eq!(folder.read("slots/quick.ron"), players);
}

#[test]
fn the_flags_carry_the_state_from_run_to_run_but_not_out_of_a_failed_one() {
    let folder = Folder::new();
    folder.play(r#"[Click("Add")]"#, "--save save.ron").ok();
    let both = "--load save.ron --save save.ron";
    folder
        .play(r#"[ExpectText("Count", "Count: 1"), Click("Add")]"#, both)
        .ok();
    (folder.play(r#"[Click("Add"), Press("F")]"#, both)).ends(1, &["out of ink"]);
    assert_has(&folder.read("save.ron"), &["count: 2"]);
    let outcome = folder.play("[]", "--dump --save gone/save.ron");
    outcome.ends(1, &["no folder `gone`"]);
    assert_eq!(outcome.out, "");
}

#[test]
fn every_prefix_of_a_save_file_is_refused_or_whole_and_is_left_alone() {
    let (folder, save) = (
        Folder::new(),
        r#"Save(format:1,version:1,state:(count:12,lines:["é"]))"#,
    );
    for end in 0..save.len() {
        let path = folder.write("save.ron", &save.as_bytes()[..end]);
        folder.run(RESAVE).ends(1, &["save.ron"]);
        assert_eq!(std::fs::read(path).unwrap(), save.as_bytes()[..end]);
    }
    folder.write("save.ron", save);
    folder.run(RESAVE).ok();
    assert_has(&folder.read("save.ron"), &["count: 12", "é"]);
}

#[test]
fn a_game_that_is_killed_while_saving_leaves_a_whole_save() {
    let (folder, save) = (Folder::new(), long_save());
    folder.write("save.ron", &save);
    let modified = || {
        folder
            .path("save.ron")
            .metadata()
            .unwrap()
            .modified()
            .unwrap()
    };
    for round in 0..200_u64 {
        let (mut command, before) = (folder.command(RESAVE), modified());
        let mut game = command
            .env(ENDLESS, "1")
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut lines = BufReader::new(game.stdout.take().unwrap()).lines();
        assert!(lines.any(|line| line.unwrap() == BEGINNING));
        // Every other kill comes the moment that the file changes, which catches a write in place.
        while round % 2 == 0 && modified() == before && game.try_wait().unwrap().is_none() {
            std::thread::yield_now();
        }
        std::thread::sleep(Duration::from_micros(round % 2 * round * 7919 % 20_000));
        assert_eq!(game.try_wait().unwrap(), None, "it stopped by itself");
        game.kill().unwrap();
        game.wait().unwrap();
        assert!(folder.read("save.ron") == save, "torn in round {round}");
    }
}

#[cfg(unix)]
mod unix {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::{MetadataExt, PermissionsExt};
    use std::os::unix::process::CommandExt;
    use std::process::Command;

    use super::super::process::{Folder, Outcome, this_program};
    use super::{RESAVE, long_save};

    #[test]
    fn a_write_that_runs_out_of_room_leaves_the_old_save_and_no_draft() {
        let (folder, save) = (Folder::new(), long_save());
        folder.write("save.ron", &save);
        let mut shell = Command::new("sh");
        shell.args(["-c", r#"trap "" XFSZ; ulimit -f 1; exec "$0" "$@""#]);
        shell.arg(this_program());
        Outcome::of(&mut folder.prepare(shell, RESAVE)).ends(1, &["cannot write `save.ron`"]);
        assert!(folder.read("save.ron") == save);
        assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 2);
    }

    #[test]
    fn an_unwritable_folder_leaves_the_old_save() {
        let (folder, save) = (Folder::new(), "Save(format: 1, version: 1, state: ())");
        let is_root = folder.write("save.ron", save).metadata().unwrap().uid() == 0;
        let mut command = folder.command(RESAVE);
        // Root may write anywhere, so another user runs the game, from where it can reach it.
        if is_root {
            fs::copy(this_program(), folder.path("game")).unwrap();
            command = folder.prepare(Command::new(folder.path("game")), RESAVE);
            command.uid(65534);
        }
        let allow = |mode| fs::set_permissions(folder.path(""), Permissions::from_mode(mode));
        allow(0o555).unwrap();
        let outcome = Outcome::of(&mut command);
        allow(0o755).unwrap();
        outcome.ends(1, &["cannot write `save.ron`", "ermission denied"]);
        assert_eq!(folder.read("save.ron"), save);
    }
}
