//! Builds a game for the browser with cargo, and finds what went into it.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::{Fault, Result};

const TARGET: &str = "wasm32-unknown-unknown";

pub struct Build {
    pub name: String,
    pub program: PathBuf,
    /// The folder of the game's package.
    pub root: PathBuf,
    /// The folder of each library in the build, by its name in Rust.
    pub libraries: BTreeMap<String, PathBuf>,
}

/// `choices` are cargo's own flags. They must come to one program.
pub fn build(profile: &str, choices: &[OsString]) -> Result<Build> {
    check_target()?;
    let mut cargo = Command::new(tool("CARGO", "cargo"));
    cargo.args(["build", "--target", TARGET, "--profile", profile]);
    // With less, this target's linker drops the types that only scene files name.
    for setting in [
        "lto=\"fat\"",
        "codegen-units=1",
        "incremental=false",
        "strip=\"debuginfo\"",
    ] {
        cargo.args(["--config", &format!("profile.{profile}.{setting}")]);
    }
    // As much stack as on a desktop, for deep scenes; and the page supplies the sound functions.
    let flags = r#"["-Clink-arg=-zstack-size=8388608", "-Clink-arg=--allow-undefined"]"#;
    cargo.args(["--config", &format!("target.{TARGET}.rustflags={flags}")]);
    cargo.arg("--message-format=json-render-diagnostics");
    let output = (cargo.args(choices).stderr(Stdio::inherit()).output())
        .map_err(|error| Fault::Failed(format!("cannot run cargo: {error}")))?;
    if !output.status.success() {
        return Err(Fault::Failed("cargo could not build the game".into()));
    }
    read_messages(&String::from_utf8_lossy(&output.stdout))
}

fn tool(variable: &str, usual: &str) -> OsString {
    std::env::var_os(variable).unwrap_or_else(|| usual.into())
}

/// Says in one line what cargo would say once for each crate.
fn check_target() -> Result {
    let mut rustc = Command::new(tool("RUSTC", "rustc"));
    let output = rustc
        .args(["--print", "target-libdir", "--target", TARGET])
        .output();
    let folder = output
        .ok()
        .and_then(|output| String::from_utf8(output.stdout).ok());
    match folder.as_deref().map(str::trim) {
        Some(folder) if !folder.is_empty() && !Path::new(folder).is_dir() => Err(Fault::Failed(
            format!("Rust's web target is missing\n  = help: run `rustup target add {TARGET}`"),
        )),
        _ => Ok(()),
    }
}

fn read_messages(messages: &str) -> Result<Build> {
    let (mut programs, mut libraries) = (BTreeMap::new(), BTreeMap::new());
    for line in messages.lines() {
        let message: Value = serde_json::from_str(line).unwrap_or_default();
        let folder = (message["manifest_path"].as_str()).and_then(|path| Path::new(path).parent());
        let Some((name, folder)) = message["target"]["name"].as_str().zip(folder) else {
            continue;
        };
        let (name, folder) = (name.to_owned(), folder.to_owned());
        match message["executable"].as_str() {
            Some(program) => drop(programs.insert(PathBuf::from(program), (name, folder))),
            None => drop(libraries.insert(name, folder)),
        }
    }
    let names: Vec<_> = programs.values().map(|(name, _)| name.clone()).collect();
    match programs.pop_first() {
        Some((program, (name, root))) if programs.is_empty() => Ok(Build {
            name,
            program,
            root,
            libraries,
        }),
        Some(_) => Err(Fault::Usage(format!(
            "choose a program with `--bin`: {}",
            names.join(", ")
        ))),
        None => Err(Fault::Usage(
            "this package has no program; choose one with `--package` or `--example`".into(),
        )),
    }
}
