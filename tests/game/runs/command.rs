//! The `zenquad` command. `.ci/ship` and `.ci/web` build and run what it writes.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

use super::assert_has;

const COMMAND: &str = env!("CARGO_BIN_EXE_zenquad");
const PACKAGE: &str = env!("CARGO_MANIFEST_DIR");

/// The exit status and standard error.
fn zenquad(folder: &Path, arguments: &[&str]) -> (i32, String) {
    let mut command = Command::new(COMMAND);
    let output = command
        .current_dir(folder)
        .args(arguments)
        .output()
        .unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

/// The package in a folder, as cargo reads it.
fn package(folder: &Path) -> Value {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["metadata", "--no-deps", "--offline", "--format-version=1"]);
    let output = cargo.current_dir(folder).output().unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    serde_json::from_slice::<Value>(&output.stdout).unwrap()["packages"][0].take()
}

#[test]
fn any_folder_gives_a_package_that_depends_on_this_source_alone() {
    let scratch = tempfile::tempdir().unwrap();
    let names = [
        ("deep/er/My Game!", "my-game"),
        ("2048", "game-2048"),
        ("Игра", "game"),
        ("zenquad", "game-zenquad"),
        ("build", "game-build"),
        #[cfg(unix)]
        ("a \"b\"\\\n", "a-b"),
    ];
    for (folder, name) in names {
        assert_eq!(
            zenquad(scratch.path(), &["new", folder]),
            (0, String::new())
        );
        let folder = scratch.path().join(folder);
        let package = package(&folder);
        assert_eq!(package["name"], name);
        let [only] = &package["dependencies"].as_array().unwrap()[..] else {
            panic!("{package}");
        };
        let real = |path: &str| fs::canonicalize(path).unwrap();
        assert_eq!(real(only["path"].as_str().unwrap()), real(PACKAGE));
        let title = format!(
            ".title({:?})",
            folder.file_name().unwrap().to_str().unwrap()
        );
        assert_has(
            &fs::read_to_string(folder.join("src/main.rs")).unwrap(),
            &[&title],
        );
    }
}

#[test]
fn a_game_can_come_from_git_and_stand_inside_a_workspace() {
    let scratch = tempfile::tempdir().unwrap();
    fs::write(scratch.path().join("Cargo.toml"), "[workspace]").unwrap();
    let game = scratch.path().join("game");
    fs::create_dir(&game).unwrap();
    assert_eq!(zenquad(&game, &["new", ".", "--git", "file:///a\"b"]).0, 0);
    assert_eq!(
        package(&game)["dependencies"][0]["source"],
        "git+file:///a%22b"
    );
}

#[test]
fn a_refusal_gives_its_cause_and_touches_nothing() {
    let scratch = tempfile::tempdir().unwrap();
    let page = scratch.path().join("index.html");
    fs::write(&page, "mine").unwrap();
    for (arguments, status, cause) in [
        (&["new", "."][..], 1, "is not empty"),
        (
            &["new", "index.html"],
            1,
            "cannot make a game in `index.html`",
        ),
        (
            &["new", "game", "--path", "."],
            1,
            "does not hold the zenquad package",
        ),
        (&["new", "game", "--git", "a/b"], 2, "takes a URL"),
        (
            &["new", "game", "--path", PACKAGE, "--git", "file:///a"],
            2,
            "only one",
        ),
        (&["new", "game", "other"], 2, "other"),
        (&["new"], 2, "name the folder"),
        (&["web", "--out", "."], 1, "not a game's"),
        (&["wbe"], 2, "zenquad --help"),
        (&[], 2, "name a command"),
    ] {
        let (found, error) = zenquad(scratch.path(), arguments);
        assert_eq!(found, status, "{arguments:?}");
        assert_has(&error, &[cause]);
        assert_eq!(fs::read_dir(scratch.path()).unwrap().count(), 1);
        assert_eq!(fs::read_to_string(&page).unwrap(), "mine");
    }
}
