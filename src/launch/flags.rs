//! The command line.

use std::ffi::OsString;
use std::path::PathBuf;
use std::str::FromStr;
use std::time::Duration;

use lexopt::{Arg, Parser};

use super::driver::RunOptions;
use crate::diagnostic::Diagnostic;

/// Each flag's name, what it takes, and what it does.
#[rustfmt::skip]
const FLAGS: &[(&str, &str, &str)] = &[
    ("--root", "DIR", "Read `scenes/` and `assets/` from this folder"),
    ("--scene", "FILE", "Start with this scene"),
    ("--check", "[PATH...]", "Check these files or folders, or all that the first scene can reach"),
    ("--graph", "", "Print the dependency graph as Mermaid"),
    #[cfg(feature = "dev")]
    ("--schema", "", "Print all that a scene can name, with fields, defaults and docs"),
    #[cfg(feature = "dev")]
    ("--watch", "", "Reload files as they change; the default in a debug build with a window"),
    ("--no-watch", "", "Do not reload files"),
    ("--headless", "", "Run with no window, as fast as possible; needs --play, --frames or --seconds"),
    ("--frames", "N", "Stop after this many frames"),
    ("--seconds", "S", "Stop after this much frame time"),
    ("--play", "FILE", "Take input from a script or a recording, and stop at its end"),
    ("--record", "FILE", "Write a recording for --play"),
    ("--seed", "N", "Seed the random service"),
    ("--load", "FILE", "Read the state from a save before the first scene starts"),
    ("--save", "FILE", "Write the state as a save on a clean stop"),
    ("--dump", "", "On stopping, print the state and the nodes as JSON"),
    ("--screenshot", "FILE", "On stopping, write the window's last frame as PNG"),
    ("--help", "", "Print this list"),
];

/// The flags that suit every command. All others are a command, or are for a run.
const SHARED: [&str; 2] = ["--root", "--scene"];

#[derive(Default)]
pub(super) enum Command {
    #[default]
    Run,
    Check(Vec<PathBuf>),
    Graph,
    #[cfg(feature = "dev")]
    Schema,
    Help,
}

#[derive(Default)]
pub(super) struct Flags {
    pub command: Command,
    pub root: Option<PathBuf>,
    pub scene: Option<PathBuf>,
    pub seed: Option<u64>,
    pub run: RunOptions,
}

impl Flags {
    pub fn parse(arguments: Vec<OsString>) -> Result<Self, Diagnostic> {
        let (mut parser, mut flags) = (Parser::from_args(arguments), Self::default());
        let (mut given, mut command) = (Vec::new(), None);
        while let Some(argument) = parser.next().map_err(wrong)? {
            let name = match argument {
                Arg::Long("help") | Arg::Short('h') => {
                    return Ok(Self {
                        command: Command::Help,
                        ..Self::default()
                    });
                }
                Arg::Long(name) => format!("--{name}"),
                Arg::Short(letter) => format!("-{letter}"),
                Arg::Value(value) => match &mut flags.command {
                    Command::Check(paths) => {
                        paths.push(value.into());
                        continue;
                    }
                    _ => return Err(stray(&value)),
                },
            };
            flags.take(&name, &mut parser)?;
            if given.contains(&name) {
                return Err(Diagnostic::new(format!("`{name}` is given twice")));
            }
            if !matches!(flags.command, Command::Run) {
                command.get_or_insert_with(|| name.clone());
            }
            given.push(name);
        }
        if let Some(command) = command {
            let is_other = |name: &&String| **name != command && !SHARED.contains(&name.as_str());
            if let Some(other) = given.iter().find(is_other) {
                let message = format!("`{other}` does not go with `{command}`, which runs nothing");
                return Err(Diagnostic::new(message));
            }
        }
        check_run(&flags.run).map(|()| flags)
    }

    fn take(&mut self, name: &str, parser: &mut Parser) -> Result<(), Diagnostic> {
        const WHOLE: &str = "a whole number, 0 or more";
        let run = &mut self.run;
        match name {
            "--root" => self.root = Some(value(name, parser)?.into()),
            "--scene" => self.scene = Some(value(name, parser)?.into()),
            "--check" => {
                let joined = parser.optional_value().map(PathBuf::from);
                self.command = Command::Check(joined.into_iter().collect());
            }
            "--graph" => self.command = Command::Graph,
            #[cfg(feature = "dev")]
            "--schema" => self.command = Command::Schema,
            #[cfg(not(feature = "dev"))]
            "--schema" | "--watch" => {
                let message =
                    format!("`{name}` needs the `dev` feature, which this game was built without");
                return Err(Diagnostic::new(message));
            }
            "--no-watch" if run.watch.is_none() => run.watch = Some(false),
            #[cfg(feature = "dev")]
            "--watch" if run.watch.is_none() => run.watch = Some(true),
            _ if name == "--watch" || name == "--no-watch" => {
                return Err(Diagnostic::new(
                    "give `--watch` or `--no-watch`, and only once",
                ));
            }
            "--headless" => run.headless = true,
            "--frames" => run.frames = Some(number(name, parser, WHOLE, Some)?),
            "--seconds" => {
                let time = |seconds| Duration::try_from_secs_f64(seconds).ok();
                run.time = Some(number(name, parser, "a number, 0 or more", time)?);
            }
            "--play" => run.play = Some(value(name, parser)?.into()),
            "--record" => run.record = Some(value(name, parser)?.into()),
            "--seed" => self.seed = Some(number(name, parser, WHOLE, Some)?),
            "--load" => run.load = Some(value(name, parser)?.into()),
            "--save" => run.save = Some(value(name, parser)?.into()),
            "--dump" => run.dump = true,
            "--screenshot" => run.screenshot = Some(value(name, parser)?.into()),
            _ => {
                let fault = Diagnostic::new(format!("there is no flag `{name}`"));
                return Err(fault.suggest(name, FLAGS.iter().map(|flag| flag.0)));
            }
        }
        Ok(())
    }
}

fn check_run(run: &RunOptions) -> Result<(), Diagnostic> {
    let ends = run.play.is_some() || run.frames.is_some() || run.time.is_some();
    let message = if run.headless && !ends {
        "`--headless` needs `--play`, `--frames` or `--seconds`, to know when to stop"
    } else if run.headless && run.screenshot.is_some() {
        "`--screenshot` needs a window, and `--headless` has none"
    } else {
        return check_files(run);
    };
    Err(Diagnostic::new(message))
}

/// No flag may write over another's file, except that `--save` may update what `--load` read.
fn check_files(run: &RunOptions) -> Result<(), Diagnostic> {
    let whole = |path: &Option<PathBuf>| {
        let path = path.as_ref()?;
        path.canonicalize().or(std::path::absolute(path)).ok()
    };
    let files = [
        ("--record", whole(&run.record)),
        ("--screenshot", whole(&run.screenshot)),
        ("--play", whole(&run.play)),
        ("--save", whole(&run.save)),
        ("--load", whole(&run.load)),
    ];
    for (index, (name, path)) in files.iter().enumerate().take(3) {
        let mut others = files[index + 1..].iter();
        if let Some((other, _)) = others.find(|other| path.is_some() && other.1 == *path) {
            let message = format!("`{name}` and `{other}` are given the same file");
            return Err(Diagnostic::new(message));
        }
    }
    Ok(())
}

fn wrong(error: lexopt::Error) -> Diagnostic {
    Diagnostic::new(error.to_string())
}

fn stray(value: &OsString) -> Diagnostic {
    Diagnostic::new(format!("`{}` belongs to no flag", value.display()))
}

/// The next flag is never taken for a value: `--record --dump` has forgotten its file.
fn value(name: &str, parser: &mut Parser) -> Result<OsString, Diagnostic> {
    let is_value = |next: &std::ffi::OsStr| !next.as_encoded_bytes().starts_with(b"--");
    let value = (parser.optional_value()).or_else(|| parser.try_raw_args()?.next_if(is_value));
    value.filter(|value| !value.is_empty()).ok_or_else(|| {
        let takes = FLAGS.iter().find(|flag| flag.0 == name);
        let takes = takes.map_or("", |flag| flag.1);
        Diagnostic::new(format!("`{name}` needs a value: `{name} {takes}`"))
    })
}

fn number<N: FromStr, T>(
    name: &str,
    parser: &mut Parser,
    kind: &str,
    convert: impl FnOnce(N) -> Option<T>,
) -> Result<T, Diagnostic> {
    let value = value(name, parser)?;
    let text = value.to_string_lossy();
    (text.parse().ok().and_then(convert))
        .ok_or_else(|| Diagnostic::new(format!("`{name}` takes {kind}, not `{text}`")))
}

pub(super) fn help(title: &str) -> String {
    let rows = FLAGS
        .iter()
        .map(|(name, takes, effect)| format!("  {:<19}{effect}\n", format!("{name} {takes}")));
    format!(
        "{title}\n\nFlags:\n{}\nExit status: 0 for success, 1 for a fault or a failed expectation, \
         2 for wrong flags.",
        rows.collect::<String>()
    )
}
