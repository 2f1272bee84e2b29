//! `zenquad new`.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use lexopt::{Arg, Parser, ValueExt};

use crate::source::Source;
use crate::{Fault, HELP, Result, cannot, say};

/// Names that cargo refuses for a program, or that would clash with a dependency.
const TAKEN: [&str; 6] = [
    "build",
    "deps",
    "examples",
    "incremental",
    "zenquad",
    "zenquad-macros",
];

pub fn run(mut parser: Parser) -> Result {
    let (mut folder, mut source) = (None, None);
    while let Some(argument) = parser.next()? {
        match argument {
            Arg::Short('h') | Arg::Long("help") => return say(HELP),
            Arg::Long("git" | "path") if source.is_some() => {
                return Err(Fault::Usage("pass only one `--git` or `--path`".into()));
            }
            Arg::Long("git") => source = Some(repository(parser.value()?.string()?)?),
            Arg::Long("path") => source = Some(Source::folder(parser.value()?.as_ref())?),
            Arg::Value(path) if folder.is_none() && !path.is_empty() => {
                folder = Some(PathBuf::from(path));
            }
            other => return Err(other.unexpected().into()),
        }
    }
    let no_folder = || Fault::Usage("name the folder, as in `zenquad new my-game`".into());
    let folder = folder.ok_or_else(no_folder)?;
    write(&folder, &source.map_or_else(Source::own, Ok)?)?;
    say(&format!(
        "Made a game in `{}`. In that folder:\n\n    \
         cargo run      # play it\n    \
         cargo test     # test it\n    \
         zenquad web    # build it for a browser",
        folder.display()
    ))
}

/// git also takes a folder and `user@host:path`, but cargo takes only a URL.
fn repository(url: String) -> Result<Source> {
    if url.contains("://") {
        return Ok(Source::Git { url, rev: None });
    }
    Err(Fault::Usage(format!(
        "`--git` takes a URL that starts with `https://`, `ssh://` or `file://`, and `{url}` does not"
    )))
}

fn check_empty(folder: &Path) -> Result {
    match fs::read_dir(folder).map(|mut entries| entries.next().is_none()) {
        Ok(true) => Ok(()),
        Ok(false) => Err(Fault::Failed(format!(
            "`{}` is not empty\n  = help: name a new folder, or an empty one",
            folder.display()
        ))),
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
        Err(error) => Err(cannot("make a game in", folder)(error)),
    }
}

fn write(folder: &Path, source: &Source) -> Result {
    check_empty(folder)?;
    fs::create_dir_all(folder).map_err(cannot("make", folder))?;
    // A path such as `new/..` leads somewhere only now.
    check_empty(folder)?;
    let whole = folder.canonicalize().map_err(cannot("find", folder))?;
    let title = whole.file_name().unwrap_or_default().to_string_lossy();
    let mut manifest = format!(
        "[package]\nname = \"{}\"\nversion = \"0.1.0\"\nedition = \"2024\"\n\n\
         [dependencies]\nzenquad = {}\n",
        package_name(&title),
        source.to_toml(),
    );
    if (whole.ancestors()).any(|above| above.join("Cargo.toml").is_file()) {
        manifest += "\n# Remove this to join a workspace in a folder above.\n[workspace]\n";
    }
    let main = include_str!("template/main.rs").replace("\"Title\"", &format!("{title:?}"));
    for (path, text) in [
        ("Cargo.toml", manifest.as_str()),
        (".gitignore", "/target\n"),
        ("src/main.rs", &main),
        ("src/tests.rs", include_str!("template/tests.rs")),
        ("scenes/main.ron", include_str!("template/main.ron")),
    ] {
        let path = folder.join(path);
        (path.parent().map_or(Ok(()), fs::create_dir_all))
            .and_then(|()| fs::write(&path, text))
            .map_err(cannot("write", &path))?;
    }
    Ok(())
}

/// A folder's name as one that cargo takes: `My Game!` gives `my-game`.
fn package_name(title: &str) -> String {
    let words = title.split(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_');
    let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
    let name = words.join("-").to_ascii_lowercase();
    let is_taken = TAKEN.contains(&name.replace('_', "-").as_str());
    match name.chars().next() {
        None => "game".to_owned(),
        Some(first) if first.is_ascii_alphabetic() && !is_taken => name,
        Some(_) => format!("game-{name}"),
    }
}
