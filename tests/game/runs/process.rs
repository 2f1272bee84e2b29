//! A small game, run as a process of its own so that its output and exit status can be seen.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use zenquad::prelude::*;

use super::Diary;

pub const SCENE: &str = "scenes/main.ron";
const FLAGS: &str = "ZENQUAD_TEST_FLAGS";
/// Set, it makes the game run again and again until it is killed.
pub const ENDLESS: &str = "ZENQUAD_TEST_ENDLESS";
/// The game's own output comes after this line.
pub const BEGINNING: &str = "-- the game --";

/// Counts clicks, and does one thing for each of a few keys.
#[derive(Entity)]
pub struct Diarist {
    #[find(node)]
    button: Handle<Button>,
    diary: Rc<Diary>,
    random: Rc<dyn Random>,
    saves: Rc<dyn Saves>,
    engine: Rc<EngineState>,
    input: Signal<InputEvent>,
    cx: EntityCx<Self>,
}

impl Entity for Diarist {
    fn start(&mut self, cx: &EntityCx<Self>) {
        cx.on(self.button.event(Button::clicked), |this, _| {
            this.diary.count.update(|count| *count += 1);
        });
        cx.on(&self.input, |this, event| match *event {
            InputEvent::KeyDown(key) => this.obey(key),
            InputEvent::Character(letter) => this.diary.write(letter),
            _ => {}
        });
    }
}

impl Diarist {
    fn obey(&self, key: Key) {
        let note = |result: Result<(), Diagnostic>| {
            result.unwrap_or_else(|fault| self.diary.write(fault));
        };
        match key {
            Key::R => self.diary.write(self.random.range(0..1_000_000)),
            Key::S => note(self.saves.save("quick")),
            Key::L => note(self.saves.load("quick")),
            Key::W => log::warn!("mind the gap"),
            Key::Q => self.engine.quitting.set(true),
            Key::F => self.cx.fail("out of ink"),
            Key::P => panic!("a blot"),
            Key::T => {
                let diary = self.diary.clone();
                self.cx.task(async move |_, cx| {
                    diary.write(cx.on_thread(|| "worked").await);
                });
            }
            _ => {}
        }
    }
}

#[test]
#[ignore = "the other tests run it, as their game"]
fn game() {
    let Ok(flags) = std::env::var(FLAGS) else {
        return;
    };
    println!("\n{BEGINNING}");
    loop {
        let game = GameEngine::new(Diary::default()).save_folder("slots");
        let status = game.run_with_flags(SCENE, flags.split_whitespace());
        if std::env::var_os(ENDLESS).is_none() || status != ExitCode::SUCCESS {
            let code = (0..=2).find(|&code| ExitCode::from(code) == status);
            std::process::exit(code.unwrap().into());
        }
    }
}

/// The game's root, which is also its working folder.
pub struct Folder(tempfile::TempDir);

pub struct Outcome {
    pub status: i32,
    pub out: String,
    pub error: String,
}

impl Folder {
    pub fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        let scene = r#"Scene(nodes: [
            (name: "Add", position: (400, 300), entities: [Button(label: "+1"), Diarist]),
            (name: "Count", entities: [Text(template: "Count: {count}")]),
        ])"#;
        folder.write(SCENE, scene);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, contents).unwrap();
        path
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// `program` must hand its last arguments to this test binary.
    pub fn prepare(&self, mut program: Command, flags: &str) -> Command {
        program
            .args(["--exact", "runs::process::game", "--ignored", "--nocapture"])
            .env(FLAGS, flags)
            .env("CARGO_MANIFEST_DIR", self.0.path())
            .env_remove("DISPLAY")
            .current_dir(self.0.path());
        program
    }

    pub fn command(&self, flags: &str) -> Command {
        self.prepare(Command::new(this_program()), flags)
    }

    pub fn run(&self, flags: &str) -> Outcome {
        Outcome::of(&mut self.command(flags))
    }

    /// Plays a script headless.
    pub fn play(&self, script: impl AsRef<[u8]>, flags: &str) -> Outcome {
        self.write("play.ron", script);
        self.run(&format!("--headless --play play.ron {flags}"))
    }

    /// A bed with the same files.
    pub fn bed(&self) -> TestBedBuilder<Diary> {
        super::bed().file(SCENE, self.read(SCENE)).scene(SCENE)
    }
}

pub fn this_program() -> impl AsRef<std::ffi::OsStr> + AsRef<Path> {
    std::env::current_exe().unwrap()
}

impl Outcome {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let out = String::from_utf8(output.stdout).unwrap();
        Self {
            status: output.status.code().unwrap(),
            out: out.split_once(BEGINNING).unwrap().1.trim().to_owned(),
            error: String::from_utf8(output.stderr).unwrap(),
        }
    }

    /// Its standard output.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!((self.status, &*self.error), (0, ""));
        self.out
    }

    #[track_caller]
    pub fn ends(&self, status: i32, words: &[&str]) {
        assert_eq!(self.status, status, "{}", self.error);
        super::assert_has(&self.error, words);
    }
}
