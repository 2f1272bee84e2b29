//! Misuse is a compile error at the user's own line, in plain words.
//!
//! Each file in `misuse/` marks its wrong lines with `//~` and the words that the error must have.
//! Only the headline is compared, since the rest of rustc's output changes with each release.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Compiles a file against a build of the library, and gives the errors, one to a line.
fn errors(source: &Path, library: &Path) -> String {
    let out = tempfile::tempdir().unwrap();
    let output = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()))
        .args(["--edition=2024", "--crate-type=lib", "--emit=metadata"])
        .args(["--error-format=short", "-Awarnings", "--out-dir"])
        .arg(out.path())
        .arg(format!(
            "-Ldependency={}",
            library.parent().unwrap().display()
        ))
        .arg(format!("--extern=zenquad={}", library.display()))
        .arg(source)
        .output()
        .unwrap();
    String::from_utf8(output.stderr).unwrap()
}

/// The newest build of the library beside this test that has `item`. Asking cargo would build
/// every dependency again.
fn library_with(item: &str) -> PathBuf {
    let this = std::env::current_exe().unwrap();
    let beside = this.parent().unwrap().read_dir().unwrap();
    let mut builds: Vec<_> = (beside.map(|entry| entry.unwrap().path()))
        .filter(|path| {
            let name = path.file_name().unwrap().to_string_lossy();
            name.starts_with("libzenquad-") && name.ends_with(".rlib")
        })
        .collect();
    builds.sort_by_key(|path| path.metadata().unwrap().modified().unwrap());
    let folder = tempfile::tempdir().unwrap();
    let probe = folder.path().join("probe.rs");
    fs::write(&probe, format!("use zenquad::{item};")).unwrap();
    let fits = |build: &PathBuf| errors(&probe, build).is_empty();
    builds.into_iter().rfind(fits).expect("a built library")
}

#[track_caller]
fn assert_errors_as_marked(name: &str, needs: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/core/misuse/{name}"));
    let (source, errors) = (
        fs::read_to_string(&path).unwrap(),
        errors(&path, &library_with(needs)),
    );
    let marks = (source.lines().zip(1..))
        .filter_map(|(line, number)| Some((number, line.split_once("//~ ")?.1)));
    let mut count = 0;
    for (number, words) in marks {
        let place = format!("{name}:{number}:");
        let is_it = |error: &str| error.contains(&place) && error.contains(words);
        assert!(errors.lines().any(is_it), "no {place} {words}\n{errors}");
        count += 1;
    }
    assert!(count > 0, "{name} marks no line");
    let mut placed = errors.lines().filter(|line| line.contains(": error"));
    assert!(placed.all(|error| error.contains(name)), "{errors}");
}

#[test]
fn misuse_of_injection_and_bindings_is_named() {
    assert_errors_as_marked("injection.rs", "Inject");
}

#[test]
fn misuse_of_the_state_derive_is_named() {
    assert_errors_as_marked("shapes.rs", "State");
    assert_errors_as_marked("types.rs", "State");
}

#[cfg(feature = "engine")]
#[test]
fn misuse_of_entities_and_factories_is_named() {
    assert_errors_as_marked("entities.rs", "Entity");
}
