//! A game, described and ready to run, check or test.

use std::path::PathBuf;
use std::rc::Rc;

use glam::Vec2;

use super::audio::AudioOptions;
use super::compile::Install;
use super::engine_state::EngineState;
use super::game::{Blueprints, Host};
use super::saves::SaveOptions;
use super::time::Ticks;
use super::view::ViewOptions;
use crate::container::{Binder, Installer};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::document::ScenePath;
use crate::platform::{DiskFiles, Files, Limits};
use crate::state::{State, StateTree};

/// Owns the one state tree and the loop.
///
/// ```no_run
/// use zenquad::prelude::*;
///
/// #[derive(State, Default)]
/// struct GameState {
///     score: Property<u32>,
/// }
///
/// fn main() -> ExitCode {
///     GameEngine::new(GameState::default()).title("My game").run("scenes/title.ron")
/// }
/// ```
///
/// The state is bound in the project context as `Rc<GameState>`, beside [`EngineState`].
#[must_use = "a game does nothing until `run` is called"]
pub struct GameEngine<S = ()> {
    pub(crate) state: Rc<S>,
    pub(crate) config: Config,
}

/// All of a [`GameEngine`] that does not depend on the type of its state.
#[derive(Clone)]
pub(crate) struct Config {
    pub title: String,
    pub size: Vec2,
    pub fixed_step: Ticks,
    pub limits: Limits,
    pub root: Option<PathBuf>,
    pub files: Option<Rc<dyn Files>>,
    pub seed: Option<u64>,
    pub flags: bool,
    pub view: ViewOptions,
    pub audio: AudioOptions,
    pub layers: Option<Vec<String>>,
    pub saves: SaveOptions,
    pub installers: Vec<Install>,
    pub overlays: Vec<(String, Install)>,
    pub bind_state: Install,
    pub make_tree: Rc<dyn Fn(Rc<EngineState>) -> Result<StateTree, Diagnostic>>,
}

impl<S: State> GameEngine<S> {
    /// A game with this state. Pass `()` if it has none.
    pub fn new(state: S) -> Self {
        let state = Rc::new(state);
        let (bound, in_tree) = (state.clone(), state.clone());
        let config = Config {
            title: "zenquad".into(),
            size: Vec2::new(800.0, 600.0),
            fixed_step: Ticks::FRAME,
            limits: Limits::default(),
            root: None,
            files: None,
            seed: None,
            flags: true,
            view: ViewOptions::default(),
            audio: AudioOptions::default(),
            layers: None,
            saves: SaveOptions::default(),
            installers: Vec::new(),
            overlays: Vec::new(),
            bind_state: Rc::new(move |binder| super::built_in::provide(binder, bound.clone())),
            make_tree: Rc::new(move |engine| {
                StateTree::with_reserved(in_tree.clone(), "engine", engine)
            }),
        };
        Self { state, config }
    }

    /// The window's title. It also names the folder that saves go in.
    pub fn title(mut self, title: impl Into<String>) -> Self {
        self.config.title = title.into();
        self
    }

    /// The design size, which positions are measured in and which is scaled to fit the window.
    /// The default is 800 by 600.
    pub fn size(mut self, width: u32, height: u32) -> Self {
        self.config.size = Vec2::new(width.max(1) as f32, height.max(1) as f32);
        self
    }

    /// How many times a game second `fixed_update` runs, from 1 to 10,000. The default is 60.
    pub fn fixed_rate(mut self, per_second: u32) -> Self {
        self.config.fixed_step = Ticks(Ticks::SECOND.0 / u64::from(per_second.clamp(1, 10_000)));
        self
    }

    /// Adds an installer to the project context, which outlives every scene.
    pub fn install(mut self, installer: impl Installer) -> Self {
        self.config.installers.push(shared(installer));
        self
    }

    /// Runs an installer in a scene's context after the scene's own, each time it is loaded. That
    /// adds cheats or [rebinds](Binder::rebind) a service without editing the file.
    pub fn overlay(mut self, scene: impl Into<ScenePath>, installer: impl Installer) -> Self {
        self.config
            .overlays
            .push((scene.into().as_str().to_owned(), shared(installer)));
        self
    }

    /// Seeds the [`Random`](crate::Random) service, unless `--seed` does. By default the seed is
    /// new for each run in a window, and 0 otherwise.
    pub fn seed(mut self, seed: u64) -> Self {
        self.config.seed = Some(seed);
        self
    }

    /// Changes the limits on the size of files and scenes.
    pub fn limits(mut self, change: impl FnOnce(&mut Limits)) -> Self {
        change(&mut self.config.limits);
        self
    }

    /// The folder that holds `scenes/` and `assets/`, unless `--root` names another.
    pub fn root(mut self, folder: impl Into<PathBuf>) -> Self {
        self.config.root = Some(folder.into());
        self
    }

    /// Reads scenes and assets from `files`, in place of the root folder, unless `--root` is given.
    /// With [`embed!`](crate::embed) they are inside the executable.
    pub fn files(mut self, files: impl Files + 'static) -> Self {
        self.config.files = None;
        if !files.defers_to_root() {
            self.config.files = Some(Rc::new(files));
            self.config.root = None;
        }
        self
    }

    /// Leaves the command line to the game.
    pub fn without_flags(mut self) -> Self {
        self.config.flags = false;
        self
    }

    /// Checks the project, this first scene and all that they can reach, as `--check` does.
    /// Installers run, but nothing is built.
    pub fn check(&self, scene: impl Into<ScenePath>) -> Result<(), Diagnostics> {
        self.graph(scene).map(drop)
    }

    /// The dependency graph of all that [`check`](Self::check) covers, as a Mermaid flowchart.
    pub fn graph(&self, scene: impl Into<ScenePath>) -> Result<String, Diagnostics> {
        let compiled = Blueprints::compile(
            &self.config,
            Host::default(),
            Some(scene.into().as_str()),
            |_| (),
        )?;
        Ok(compiled.wiring.to_mermaid())
    }
}

pub(crate) fn shared(installer: impl Installer) -> Install {
    Rc::new(move |binder: &mut Binder| binder.install(&installer))
}

impl Config {
    /// The folder that holds `scenes/` and `assets/`.
    pub fn root(&self) -> PathBuf {
        let beside_executable = || {
            let folder = std::env::current_exe().ok()?.parent()?.to_owned();
            folder.join("scenes").is_dir().then_some(folder)
        };
        let under_cargo = || std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from);
        self.root
            .clone()
            .or_else(under_cargo)
            .or_else(beside_executable)
            .unwrap_or_else(|| ".".into())
    }

    pub fn files(&self) -> Rc<dyn Files> {
        self.files
            .clone()
            .filter(|_| self.root.is_none())
            .unwrap_or_else(|| Rc::new(DiskFiles::new(self.root())))
    }
}
