//! `run`, command-line flags, hot reload and the inspector.

#[cfg(feature = "window")]
mod browser;
mod check;
mod driver;
mod flags;
#[cfg(all(feature = "dev", feature = "window"))]
mod inspector;
mod output;
mod paths;
#[cfg(feature = "dev")]
mod reload;
#[cfg(feature = "dev")]
mod schema;
#[cfg(feature = "window")]
mod windowed;

use std::ffi::OsString;
use std::process::ExitCode;

use driver::Prepared;
use flags::{Command, Flags};

use crate::diagnostic::Diagnostics;
use crate::document::ScenePath;
use crate::engine::{Blueprints, Config, GameEngine};
use crate::state::State;
#[cfg(feature = "window")]
use crate::window::page;

impl<S: State> GameEngine<S> {
    /// Checks the game, then runs it from this scene until it quits or its window is closed.
    ///
    /// The command line can ask for something else, such as `--check` or `--headless`; `--help`
    /// lists the flags. Return the result from `main`: it is 0 for success, 1 for a fault, which has
    /// been printed, and 2 for wrong flags.
    pub fn run(self, scene: impl Into<ScenePath>) -> ExitCode {
        let wanted = if self.config.flags { usize::MAX } else { 0 };
        #[cfg(feature = "window")]
        if page::IS_BROWSER {
            return self.run_with_flags(scene, page::flags().into_iter().take(wanted));
        }
        self.run_with_flags(scene, std::env::args_os().skip(1).take(wanted))
    }

    /// Like [`run`](Self::run), with these flags in place of the command line. A game that has flags
    /// of its own can pass on the rest.
    ///
    /// ```
    /// use zenquad::prelude::*;
    ///
    /// let files = MemoryFiles::new();
    /// files.insert("scenes/empty.ron", "Scene()");
    /// let game = GameEngine::new(()).files(files);
    /// let status = game.run_with_flags("scenes/empty.ron", ["--headless", "--frames", "3"]);
    /// assert_eq!(status, ExitCode::SUCCESS);
    /// ```
    pub fn run_with_flags(
        self,
        scene: impl Into<ScenePath>,
        flags: impl IntoIterator<Item = impl Into<OsString>>,
    ) -> ExitCode {
        output::show_warnings();
        match Flags::parse(flags.into_iter().map(Into::into).collect()) {
            Ok(flags) => launch(self.config, scene.into().as_str(), flags)
                .unwrap_or_else(|faults| output::status(Err(faults))),
            Err(fault) => {
                output::complain(&fault.help("`--help` lists the flags"));
                ExitCode::from(2)
            }
        }
    }
}

fn launch(mut config: Config, scene: &str, flags: Flags) -> Result<ExitCode, Diagnostics> {
    if let Some(root) = flags.root {
        config.root = Some(paths::folder(root)?);
    }
    #[cfg(feature = "window")]
    if page::IS_BROWSER {
        browser::set_up(&mut config)?;
    }
    config.seed = flags.seed.or(config.seed);
    let chosen = flags.scene.as_deref();
    match flags.command {
        Command::Help => output::print(&flags::help(&config.title))?,
        Command::Check(paths) => {
            let (host, first) = paths::first_scene(&config, scene, chosen)?;
            check::run(&config, host, &first, &paths)?;
        }
        #[cfg(feature = "dev")]
        Command::Schema => output::print(schema::schema().trim_end())?,
        Command::Graph => {
            let (host, first) = paths::first_scene(&config, scene, chosen)?;
            let blueprints = Blueprints::compile(&config, host, Some(&first), |_| ())?;
            output::print(blueprints.wiring.to_mermaid().trim_end())?;
        }
        Command::Run if flags.run.headless => {
            let driver = Prepared::new(config, scene, chosen, flags.run)?.start();
            return Ok(output::status(driver.run_headless()));
        }
        #[cfg(feature = "window")]
        Command::Run => return windowed::run(config, scene, chosen, flags.run),
        #[cfg(not(feature = "window"))]
        Command::Run => {
            let fault = crate::diagnostic::Diagnostic::new(
                "this game was built without the `window` feature",
            );
            let hint = "pass `--headless` with `--frames`, `--seconds` or `--play`";
            return Err(fault.help(hint).into());
        }
    }
    Ok(ExitCode::SUCCESS)
}
