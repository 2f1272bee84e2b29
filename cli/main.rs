//! The `zenquad` command, which starts a game and builds one for the web.

mod cargo;
mod new;
mod pack;
mod source;
mod web;

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use lexopt::{Arg, Parser};

const HELP: &str = "\
Starts a zenquad game, and builds one for the web.

zenquad new DIR     Write a small game, with tests, in an empty or new folder
  --git URL           Depend on zenquad in this repository
  --path DIR          Depend on zenquad in this folder
                      With neither, on the source that this command was built from

zenquad web         Build the game in this folder as a site for any static host
  --out DIR           Where to write it; by default `target/web/NAME`
  --bin NAME          Which program, if there are several
  --example NAME      An example instead
  --debug             Do not optimise
  -p, --package NAME, --manifest-path FILE, -F, --features LIST,
  --no-default-features, --all-features, --locked, --offline
                      As for cargo

zenquad --help, zenquad --version";

/// Why the command stopped, in words for its user.
enum Fault {
    /// Exit status 2.
    Usage(String),
    /// Exit status 1.
    Failed(String),
}

type Result<T = ()> = std::result::Result<T, Fault>;

impl From<lexopt::Error> for Fault {
    fn from(error: lexopt::Error) -> Self {
        Self::Usage(error.to_string())
    }
}

/// For `map_err`: says what could not be done to which file.
fn cannot(verb: &str, path: &Path) -> impl Fn(io::Error) -> Fault {
    move |error| Fault::Failed(format!("cannot {verb} `{}`: {error}", path.display()))
}

/// A reader that has gone is no fault.
fn say(text: &str) -> Result {
    let _ = writeln!(io::stdout(), "{text}");
    Ok(())
}

fn run(mut parser: Parser) -> Result {
    match parser.next()? {
        Some(Arg::Value(command)) if command == "new" => new::run(parser),
        Some(Arg::Value(command)) if command == "web" => web::run(parser),
        Some(Arg::Value(command)) if command == "help" => say(HELP),
        Some(Arg::Short('h') | Arg::Long("help")) => say(HELP),
        Some(Arg::Short('V') | Arg::Long("version")) => {
            say(concat!("zenquad ", env!("CARGO_PKG_VERSION")))
        }
        Some(other) => Err(other.unexpected().into()),
        None => Err(Fault::Usage("name a command: `new` or `web`".into())),
    }
}

fn main() -> ExitCode {
    let (message, status) = match run(Parser::from_env()) {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Fault::Failed(message)) => (message, 1),
        Err(Fault::Usage(message)) => (message + "\n  = help: see `zenquad --help`", 2),
    };
    let _ = writeln!(io::stderr(), "error: {message}");
    ExitCode::from(status)
}
