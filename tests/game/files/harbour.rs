//! The game that the files in `tests/fixtures/v1` belong to. The fuzzers play it too.

use std::cell::RefCell;

use zenquad::prelude::*;
use zenquad::{Arg, Color, Computed, InputEvent, List, Map, MemoryFiles, Saves, Signal};

macro_rules! frozen {
    ($($name:literal),*) => {
        /// Each file's name and bytes.
        pub const FROZEN: &[(&str, &[u8])] =
            &[$(($name, include_bytes!(concat!("../../fixtures/v1/", $name)))),*];
    };
}

frozen!(
    "scene.ron",
    "prefab.ron",
    "variant.ron",
    "save.ron",
    "script.ron",
    "recording.ron",
    "nodes.jsonl",
    "sheet.png",
    "bite.wav",
    "program.rs"
);

pub fn frozen(name: &str) -> &'static [u8] {
    FROZEN
        .iter()
        .find(|file| file.0 == name)
        .expect("a frozen file")
        .1
}

/// The game, with the frozen files but for those that are `replaced`.
pub fn game(replaced: &[(&str, &[u8])]) -> GameEngine<Harbour> {
    let files = MemoryFiles::new();
    for &(name, bytes) in FROZEN.iter().chain(replaced) {
        files.insert(name, bytes);
    }
    GameEngine::new(Harbour::default()).files(files)
}

#[derive(State, Default)]
pub struct Harbour {
    #[state(was = "coins")]
    pub gold: Property<u32>,
    pub captain: Property<String>,
    pub extremes: Property<(i64, u64, f32, f64)>,
    pub docked: Property<bool>,
    pub mark: Property<char>,
    pub heading: Property<Option<Option<u8>>>,
    pub anchor: Property<Option<Vec2>>,
    pub spot: Property<Vec2>,
    pub flag: Property<Color>,
    pub lens: Property<Lens>,
    pub patterns: Property<Vec<Pattern>>,
    pub crew: List<Sailor>,
    pub stock: Map<String, u32>,
    pub chart: Map<(i32, i32), Pattern>,
    pub soundings: List<List<u8>>,
    pub log: List<String>,
    #[state(computed = |this: &Self| this.crew.len())]
    pub hands: Computed<usize>,
}

#[derive(State, Default)]
pub struct Sailor {
    pub name: Property<String>,
    pub skills: List<String>,
}

#[zenquad::data]
#[derive(Default)]
pub struct Lens {
    #[setting(default)]
    pub width: f32,
    #[setting(default)]
    pub tint: Color,
}

#[zenquad::data]
#[derive(Default)]
pub enum Pattern {
    #[default]
    Steady,
    Blink {
        lit: u32,
        dark: u32,
    },
    Fade(f32),
}

#[zenquad::data]
pub struct Chapter {
    pub number: u8,
}

#[derive(Entity)]
#[entity(was = "Lighthouse")]
pub struct Beacon {
    #[setting(default = 40)]
    pub watts: u32,
    #[setting(default, was = "on")]
    pub lit: bool,
    #[setting(default)]
    pub label: String,
    #[setting(default)]
    pub pattern: Pattern,
    #[setting(default)]
    pub lens: Lens,
    #[setting(default)]
    pub spares: std::collections::BTreeMap<char, Pattern>,
    #[setting]
    pub twin: Option<Handle<Beacon>>,
    #[setting(default)]
    pub wires: Vec<Node>,
}

impl Entity for Beacon {}

#[interface]
pub trait Horn {
    fn pitch(&self) -> u32;
}

#[derive(Inject)]
#[service(implements(Horn))]
struct Foghorn {
    #[setting(default = 70)]
    pitch: u32,
}

impl Horn for Foghorn {
    fn pitch(&self) -> u32 {
        self.pitch
    }
}

#[derive(Clone)]
pub struct Motto(pub String);

#[derive(Installer)]
struct HarbourInstaller {
    title: NodeRef,
    motto: String,
}

impl Installer for HarbourInstaller {
    fn install(&self, binder: &mut Binder) {
        binder.entity::<Text>(&self.title);
        binder.bind::<Motto>().to_value(Motto(self.motto.clone()));
    }
}

/// Holds what its contexts give it.
#[derive(Entity)]
pub struct Keeper {
    pub chapter: Arg<Chapter>,
    pub horn: Rc<dyn Horn>,
    pub motto: Rc<Motto>,
    pub title: Handle<Text>,
    pub beacon: Handle<Beacon>,
}

impl Entity for Keeper {}

/// Earns gold for clicks, and notes all input and what comes of some keys. The notes are outside
/// the state, so that they outlast a load.
#[derive(Entity)]
pub struct Scribe {
    #[init]
    pub heard: Vec<InputEvent>,
    #[init]
    pub notes: Rc<RefCell<Vec<String>>>,
    state: Rc<Harbour>,
    saves: Rc<dyn Saves>,
    random: Rc<dyn Random>,
    input: Signal<InputEvent>,
    #[setting]
    bell: Handle<Button>,
    cx: EntityCx<Self>,
}

impl Entity for Scribe {
    fn start(&mut self, cx: &EntityCx<Self>) {
        self.note(self.saves.slots().unwrap_or_default().join(" "));
        cx.on(self.bell.event(Button::clicked), |this, _| {
            this.state
                .gold
                .update(|gold| *gold = gold.saturating_add(1));
        });
        cx.on(&self.input, |this, event| {
            this.heard.push(*event);
            if let InputEvent::KeyDown(key) = *event {
                this.obey(key);
            }
        });
    }
}

impl Scribe {
    fn note(&self, note: impl ToString) {
        self.notes.borrow_mut().push(note.to_string());
    }

    fn obey(&self, key: Key) {
        let report = |result: Result<(), Diagnostic>| match result {
            Ok(()) => self.note("done"),
            Err(fault) => self.note(fault.message()),
        };
        match key {
            Key::G => self.note(self.state.gold.get()),
            Key::R => self.note(self.random.range(0..1_000_000)),
            Key::S => report(self.saves.save("quick")),
            Key::L => report(self.saves.load("quick")),
            Key::T => {
                _ = self.cx.task(async move |this, cx| {
                    let answer = cx.on_thread(|| 6 * 7).await;
                    this.with(|this| {
                        this.note(format!("{answer} after {} events", this.heard.len()))
                    });
                })
            }
            _ => {}
        }
    }
}
