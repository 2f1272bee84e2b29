//! `zenquad web`.

use std::fs;
use std::path::{Path, PathBuf};

use lexopt::{Arg, Parser};

use crate::cargo::{self, Build};
use crate::{Fault, HELP, Result, cannot, pack, say};

/// The page's scripts, in order: a library, a folder in it and a name. Each is copied from the
/// version that the game was built with. Only a game with sound has the second.
const SCRIPTS: [(&str, &str, &str); 3] = [
    ("miniquad", "js", "gl.js"),
    ("quad_snd", "js", "audio.js"),
    ("zenquad", "web", "zenquad.js"),
];

pub fn run(mut parser: Parser) -> Result {
    let (mut out, mut profile, mut choices) = (None, "release", Vec::new());
    while let Some(argument) = parser.next()? {
        let argument = match argument {
            Arg::Short('p') => Arg::Long("package"),
            Arg::Short('F') => Arg::Long("features"),
            other => other,
        };
        match argument {
            Arg::Short('h') | Arg::Long("help") => return say(HELP),
            Arg::Long("out") => out = Some(PathBuf::from(parser.value()?)),
            Arg::Long("debug") => profile = "dev",
            Arg::Long(flag @ ("no-default-features" | "all-features" | "locked" | "offline")) => {
                choices.push(format!("--{flag}").into());
            }
            Arg::Long(flag @ ("bin" | "example" | "package" | "manifest-path" | "features")) => {
                choices.extend([format!("--{flag}").into(), parser.value()?]);
            }
            other => return Err(other.unexpected().into()),
        }
    }
    if let Some(out) = &out {
        check_out(out)?;
    }
    let build = cargo::build(profile, &choices)?;
    let out = out.unwrap_or_else(|| build.root.join("target/web").join(&build.name));
    let files = site(&build)?;
    fs::create_dir_all(&out).map_err(cannot("make", &out))?;
    for (name, bytes) in files {
        let path = out.join(name);
        fs::write(&path, bytes).map_err(cannot("write", &path))?;
    }
    say(&format!(
        "Wrote `{}`. Put it on any static host, or try it from that folder:\n\n    \
         python3 -m http.server --bind 127.0.0.1",
        out.display()
    ))
}

/// Keeps another site's page from being overwritten.
fn check_out(out: &Path) -> Result {
    if out.join("index.html").exists() && !out.join("zenquad.js").exists() {
        return Err(Fault::Failed(format!(
            "`{}` has an `index.html` that is not a game's\n  = help: choose another `--out`",
            out.display()
        )));
    }
    Ok(())
}

/// Each file's name and bytes.
fn site(build: &Build) -> Result<Vec<(&'static str, Vec<u8>)>> {
    let library = |name: &str| build.libraries.get(name);
    let Some(zenquad) = library("zenquad").filter(|_| library("miniquad").is_some()) else {
        let message = format!("`{}` does not use zenquad's `window` feature", build.name);
        return Err(Fault::Failed(message));
    };
    if build.root == *zenquad && build.name == "zenquad" {
        return Err(Fault::Usage("choose a game with `--example`".into()));
    }
    let read = |path: &Path| fs::read(path).map_err(cannot("read", path));
    let program = read(&build.program)?;
    check_imports(&program)?;
    let mut files = vec![
        ("game.wasm", program),
        ("game.data", pack::pack(&build.root)?),
    ];
    let mut tags = Vec::new();
    for (owner, folder, name) in SCRIPTS {
        if let Some(owner) = library(owner) {
            files.push((name, read(&owner.join(folder).join(name))?));
            tags.push(format!("<script src=\"{name}\"></script>"));
        }
    }
    let page = String::from_utf8_lossy(&read(&zenquad.join("web/index.html"))?)
        .replace("{scripts}", &tags.join("\n"))
        .replace("{name}", &escape(&build.name));
    files.push(("index.html", page.into_bytes()));
    Ok(files)
}

fn check_imports(program: &[u8]) -> Result {
    const MODULE: &[u8] = b"__wbindgen_placeholder__";
    if program.windows(MODULE.len()).any(|bytes| bytes == MODULE) {
        return Err(Fault::Failed(
            "the game uses wasm-bindgen, which miniquad's loader cannot start\n  \
             = help: `cargo tree --target wasm32-unknown-unknown -i wasm-bindgen` shows what needs it"
                .into(),
        ));
    }
    Ok(())
}

fn escape(text: &str) -> String {
    (text.replace('&', "&amp;").replace('<', "&lt;")).replace('"', "&quot;")
}
