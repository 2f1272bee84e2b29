use std::fs;

use super::*;

/// Runs a test on the same files in memory and on disk.
fn on_both(test: impl Fn(&dyn Files)) {
    let memory = MemoryFiles::new();
    let root = tempfile::tempdir().unwrap();
    fs::create_dir_all(root.path().join("scenes/prefabs")).unwrap();
    for path in ["scenes/level.ron", "scenes/prefabs/Lamp.ron"] {
        memory.insert(path, "text");
        fs::write(root.path().join(path), "text").unwrap();
    }
    test(&memory);
    test(&DiskFiles::new(root.path().into()));
}

#[test]
fn backslashes_and_dots_lead_to_the_same_file() {
    on_both(|files| {
        let bytes = files.read(r".\scenes\prefabs\..\level.ron", 4).unwrap();
        assert_eq!(bytes, b"text");
    });
}

#[test]
fn a_listing_is_sorted_and_marks_folders() {
    on_both(|files| {
        assert_eq!(files.list(""), ["scenes/"]);
        assert_eq!(files.list("scenes/"), ["level.ron", "prefabs/"]);
        assert!(files.list("assets").is_empty());
    });
}

#[test]
fn a_path_that_fails_says_why() {
    on_both(|files| {
        for (path, words) in [
            ("Scenes/prefabs/lamp.ron", "spelt `scenes/prefabs/Lamp.ron`"),
            ("scene/levle.ron", "mean `scenes/level.ron`"),
            ("scenes/level", "mean `scenes/level.ron`"),
            ("Lamp.ron", "mean `scenes/prefabs/Lamp.ron`"),
            ("scenes", "is a folder"),
            ("", "is empty"),
            ("scenes/../../x", "leaves the game's root"),
            ("/scenes/level.ron", "not relative"),
            (r"C:\game\level.ron", "not relative"),
            ("assets\tile.png", "control character"),
            ("scenes/level.ron", "larger than the limit of 3 bytes"),
        ] {
            let fault = files.read(path, 3).unwrap_err().to_string();
            assert!(fault.contains(words), "{path}: {fault}");
        }
    });
}

#[test]
fn the_stamp_follows_edits() {
    let root = tempfile::tempdir().unwrap();
    let (disk, memory) = (DiskFiles::new(root.path().into()), MemoryFiles::new());
    let mut before = (disk.stamp("a"), memory.stamp("a"));
    assert_eq!(before, (None, None));
    for text in ["one", "three"] {
        fs::write(root.path().join("a"), text).unwrap();
        memory.clone().insert("a", text);
        let after = (disk.stamp("a"), memory.stamp("a"));
        assert!(before.0 != after.0 && before.1 != after.1);
        before = after;
    }
}

#[cfg(unix)]
#[test]
fn a_pipe_is_refused_without_waiting_for_it() {
    let root = tempfile::tempdir().unwrap();
    let mut mkfifo = std::process::Command::new("mkfifo");
    let made = mkfifo.arg(root.path().join("pipe")).status().unwrap();
    assert!(made.success());
    let fault = DiskFiles::new(root.path().into()).read("pipe", 9);
    assert_eq!(
        fault.unwrap_err().message(),
        "`pipe` is a pipe or a device, not a file"
    );
}
