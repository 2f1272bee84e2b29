//! A small game, and a panel that is only words.

mod control;
mod showing;

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::time::Duration;

use glam::{Vec2, vec2};
use zenquad_macros::{Entity, Inject, Installer, State};

use super::Inspector;
use crate::container::{Binder, Installer};
use crate::engine::{
    Entity, EntityCx, Factory, Frame, GameEngine, Node, Service, Signal, Ticks, Time,
};
use crate::launch::driver::{Driver, Prepared, RunOptions};
use crate::platform::{InputEvent, Key, MemoryFiles, PointerButton, Rect, Viewport};
use crate::state::{Listen, Property, Subscription};
use crate::window::{self, Click, Row, Tone, Ui, beside_panel};

const SCENE: &str = r#"Scene(
    installers: [HarbourInstaller()],
    nodes: [
        Node(name: "Море", position: (200, 150), entities: [Circle(radius: 100)], children: [
            Node(name: "Πλοίο", entities: [Ferry(knots: 7), Circle(radius: 10)]),
        ]),
        Node(name: "Quay"),
    ],
)"#;

#[derive(State, Default)]
struct Harbour {
    coins: Property<u32>,
    wakes: Property<u32>,
}

struct Horn;

#[derive(Inject)]
struct Lighthouse {
    _buoys: Factory<(), Node>,
}

impl Service for Lighthouse {}

#[derive(Installer)]
struct HarbourInstaller {}

const LIGHTHOUSE_LINE: u32 = line!() + 3;
impl Installer for HarbourInstaller {
    fn install(&self, binder: &mut Binder) {
        binder.service::<Lighthouse>();
        binder.signal::<Horn>();
        binder
            .factory::<(), Node>()
            .from_prefab("buoy.ron")
            .pooled(3);
    }
}

#[derive(Entity)]
struct Ferry {
    #[setting]
    knots: u32,
    _light: Rc<Lighthouse>,
    _time: Rc<dyn Time>,
    horn: Signal<Horn>,
    buoys: Factory<(), Node>,
    state: Rc<Harbour>,
}

impl Entity for Ferry {
    fn update(&mut self, _: &EntityCx<Self>) {
        self.knots += 1;
        self.state.wakes.update(|wakes| *wakes += 1);
        if self.state.wakes.get() == 2 {
            self.horn.emit(Horn);
            self.buoys.spawn(());
        }
    }
}

thread_local!(static CLOCK_READS: Cell<u32> = const { Cell::new(0) });

/// Each reading is a millisecond after the last.
fn clock() -> f64 {
    CLOCK_READS.set(CLOCK_READS.get() + 1);
    f64::from(CLOCK_READS.get()) / 1000.0
}

#[derive(Default)]
struct Words {
    lines: Vec<String>,
    outlines: Vec<(String, Rect)>,
    /// The start of the button or the row to click.
    click: Option<&'static str>,
    typing: Option<&'static str>,
}

impl Words {
    const ROWS_IN_VIEW: usize = 30;

    fn is_clicked(&mut self, label: &str) -> bool {
        self.click
            .take_if(|start| label.starts_with(*start))
            .is_some()
    }
}

impl Ui for Words {
    fn buttons(&mut self, buttons: &[(&str, bool)]) -> Option<usize> {
        buttons.iter().position(|(label, _)| self.is_clicked(label))
    }

    fn note(&mut self, text: &str, _: Tone) {
        self.lines.push(text.to_owned());
    }

    fn list(&mut self, list: window::List, row: &dyn Fn(usize) -> Row) -> Option<Click> {
        let mut click = None;
        let first = list.reveal.unwrap_or(0);
        for index in first..list.len.min(first + Self::ROWS_IN_VIEW) {
            let Row { label, value, .. } = row(index);
            if self.is_clicked(&label.0) {
                click = Some(Click::Row(index));
            } else if self.is_clicked(&format!("▸{}", label.0)) {
                click = Some(Click::Arrow(index));
            }
            self.lines.push(format!("{} | {}", label.0, value.0));
        }
        click
    }

    fn field(&mut self, text: &mut String, _: bool) {
        self.typing
            .take()
            .into_iter()
            .for_each(|typed| *text = typed.to_owned());
    }

    fn outline(&mut self, area: Rect, caption: &str, _: Tone) {
        self.outlines.push((caption.to_owned(), area));
    }
}

struct Rig {
    inspector: Inspector,
    driver: Driver,
    ui: Words,
    /// What the game has been told.
    input: Rc<RefCell<Vec<InputEvent>>>,
    _listening: Subscription,
}

/// It leaves the game 400 by 300 beside the panel, which is its design size.
const WINDOW: Vec2 = vec2(760.0, 300.0);
const DESIGN: Vec2 = vec2(400.0, 300.0);

impl Rig {
    fn closed(options: RunOptions) -> Self {
        let files = MemoryFiles::new();
        files.insert("harbour.ron", SCENE);
        files.insert("buoy.ron", "Prefab()");
        let mut config = GameEngine::new(Harbour::default()).files(files).config;
        config.size = DESIGN;
        let options = RunOptions {
            headless: true,
            ..options
        };
        let inspector = Inspector::new(clock, &options);
        let driver = Prepared::new(config, "harbour.ron", None, options)
            .unwrap()
            .start();
        let input = Rc::<RefCell<Vec<_>>>::default();
        let heard = input.clone();
        let events = &driver.game.built_in.input_events;
        let _listening = events.listen(move |event| heard.borrow_mut().push(*event));
        Self {
            inspector,
            driver,
            ui: Words::default(),
            input,
            _listening,
        }
    }

    fn open() -> Self {
        let mut rig = Self::closed(RunOptions::default());
        rig.press(Key::F12);
        rig
    }

    /// One frame, as the window runs it.
    fn frame(&mut self, events: &[InputEvent]) {
        let viewport = Viewport::new(DESIGN, WINDOW);
        let passed = Ticks::from(Duration::from_millis(20));
        let live = Frame {
            passed,
            viewport,
            events,
        };
        let frame = self.inspector.filter(&self.driver.game, live);
        if let Some(frame) = frame.filter(|_| self.driver.goes_on()) {
            self.driver.frame(&frame);
        }
        self.driver.game.draw();
        self.ui.lines.clear();
        self.ui.outlines.clear();
        (self.inspector).show(&self.driver.game, beside_panel(viewport), &mut self.ui);
    }

    fn press(&mut self, key: Key) {
        self.frame(&[InputEvent::KeyDown(key), InputEvent::KeyUp(key)]);
    }

    fn click_at(&mut self, at: Vec2) {
        use InputEvent::*;
        let left = PointerButton::Left;
        self.frame(&[PointerMoved(at), PointerDown(left, at), PointerUp(left, at)]);
    }

    /// Clicks in the panel, and runs one more frame to show what came of it.
    #[track_caller]
    fn click(&mut self, label: &'static str) {
        self.ui.click = Some(label);
        self.frame(&[]);
        assert_eq!(self.ui.click, None, "{:#?}", self.ui.lines);
        self.frame(&[]);
    }

    fn enter(&mut self, text: &'static str) {
        self.ui.typing = Some(text);
        self.press(Key::Enter);
    }

    fn state(&self, path: &str) -> String {
        self.driver.game.built_in.tree.ron_at(path).unwrap()
    }

    fn shows(&self, words: &str) -> bool {
        self.ui.lines.join("\n").contains(words)
    }

    #[track_caller]
    fn expect(&self, words: &str) {
        assert!(self.shows(words), "no {words:?} in {:#?}", self.ui.lines);
    }
}
