//! The inspector, on F12. It says what the panel shows through [`Ui`], and draws nothing itself.

mod activity;
mod contexts;
mod details;
mod gate;
mod state;
#[cfg(test)]
mod tests;
mod timing;
mod tree;

use glam::Vec2;

use super::driver::RunOptions;
use crate::engine::{Frame, Game, Ticks};
use crate::graph::NodeId;
use crate::platform::{InputEvent, Key, PointerButton, Rect, Viewport};
use crate::window::{Tone, Ui, beside_panel};
use gate::Gate;

pub(super) struct Inspector {
    /// Gives seconds.
    clock: fn() -> f64,
    /// Why the state may not be edited in this run.
    read_only: Option<&'static str>,
    gate: Gate,
    view: View,
    open: Option<Open>,
}

/// What is as it was left when the inspector opens again.
#[derive(Default)]
struct View {
    tab: Tab,
    tree: tree::Tree,
    contexts: contexts::Contexts,
}

/// What lasts only while it is open.
struct Open {
    paused: bool,
    step: bool,
    /// How often the panel has been shown.
    shown: u64,
    picking: bool,
    /// In window pixels, while it is over the game.
    pointer: Option<Vec2>,
    over_panel: bool,
    state: state::StateTab,
    activity: activity::Activity,
    timing: timing::Timing,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Tab {
    #[default]
    Nodes,
    Contexts,
    State,
    Activity,
    Stats,
}

const TABS: [(Tab, &str); 5] = [
    (Tab::Nodes, "Nodes"),
    (Tab::Contexts, "Contexts"),
    (Tab::State, "State"),
    (Tab::Activity, "Activity"),
    (Tab::Stats, "Stats"),
];

impl Inspector {
    pub fn new(clock: fn() -> f64, run: &RunOptions) -> Self {
        let read_only = match (&run.record, &run.play) {
            (Some(_), _) => Some("Editing is off: the recording would not have the edit."),
            (_, Some(_)) => Some("Editing is off: the playback would go astray."),
            (None, None) => None,
        };
        Self {
            clock,
            read_only,
            gate: Gate::default(),
            view: View::default(),
            open: None,
        }
    }

    pub fn is_open(&self) -> bool {
        self.open.is_some()
    }

    /// Takes its own input out of a window's frame, and gives the frame that the game should run.
    ///
    /// While paused there is none. A recording or a playback cannot tell that from a slow machine.
    pub fn filter<'a>(&'a mut self, game: &Game, live: Frame<'a>) -> Option<Frame<'a>> {
        let toggle = InputEvent::KeyDown(Key::F12);
        if !self.is_open() && !live.events.contains(&toggle) && self.gate.try_stand_aside() {
            return Some(live);
        }
        for event in live.events {
            let wanted = self.hear(game, event, live.viewport);
            let paused = self.open.as_ref().is_some_and(|open| open.paused);
            self.gate.offer(*event, wanted, paused);
        }
        let mut frame = live;
        if let Some(open) = &mut self.open {
            frame.viewport = beside_panel(frame.viewport);
            game.world.probe.begin_lap();
            if std::mem::take(&mut open.step) {
                frame.passed = Ticks::FRAME;
            } else if open.paused {
                return None;
            } else if open.shown == 1 {
                // The panel has just loaded its font, which must not make the game leap.
                frame.passed = frame.passed.min(Ticks::FRAME);
            }
        }
        frame.events = self.gate.release();
        Some(frame)
    }

    /// Acts on an event, and tells whether it was meant for the inspector.
    fn hear(&mut self, game: &Game, event: &InputEvent, whole: Viewport) -> bool {
        if *event == InputEvent::KeyDown(Key::F12) {
            self.toggle(game);
            return true;
        }
        let Some(open) = &mut self.open else {
            return false;
        };
        let viewport = beside_panel(whole);
        match *event {
            InputEvent::KeyDown(Key::F9) => open.paused = !open.paused,
            InputEvent::KeyDown(Key::F10) | InputEvent::KeyRepeat(Key::F10) => open.step(),
            InputEvent::KeyDown(key) if open.state.is_editing() => open.state.press(key),
            InputEvent::KeyDown(Key::Escape) if open.picking => open.picking = false,
            InputEvent::Character(_) | InputEvent::KeyRepeat(_) => return open.state.is_editing(),
            InputEvent::Wheel(_) => return open.over_panel,
            InputEvent::PointerLeft => {
                open.pointer = None;
                return false;
            }
            InputEvent::PointerMoved(at)
            | InputEvent::PointerDown(_, at)
            | InputEvent::Touch { position: at, .. } => {
                open.over_panel = at.x >= viewport.window.x;
                open.pointer = Some(at).filter(|_| !open.over_panel);
                if *event == InputEvent::PointerDown(PointerButton::Left, at) && !open.over_panel {
                    open.state.stop_editing();
                    if open.picking {
                        let under = game.nodes_at(viewport.window_to_design(at));
                        self.view.tree.pick(game, &under);
                        self.view.tab = Tab::Nodes;
                    }
                }
                return open.over_panel || open.picking;
            }
            _ => return false,
        }
        true
    }

    fn toggle(&mut self, game: &Game) {
        if self.open.take().is_some() {
            return game.world.probe.switch_off();
        }
        game.world.probe.switch_on(self.clock);
        self.open = Some(Open {
            paused: false,
            step: false,
            shown: 0,
            picking: false,
            pointer: None,
            over_panel: false,
            state: state::StateTab::default(),
            activity: activity::Activity::watch(game),
            timing: timing::Timing::default(),
        });
    }

    /// Fills the panel. Call it once a frame, after the game has been drawn in `viewport`.
    pub fn show(&mut self, game: &Game, viewport: Viewport, ui: &mut dyn Ui) {
        let (Some(open), view) = (&mut self.open, &mut self.view) else {
            return;
        };
        let probe = &game.world.probe;
        open.shown += 1;
        probe.lap("paint");
        open.timing.add(probe.take_laps(), (self.clock)());

        let mut outline = |id: NodeId, tone| {
            let extent = game.extent(id);
            let [min, max] = [extent.min(), extent.max()].map(|at| viewport.design_to_window(at));
            ui.outline(
                Rect::from_corner(min, max - min),
                &tree::name(game, id),
                tone,
            );
        };
        let selected = view.tree.selected(game).filter(|_| view.tab == Tab::Nodes);
        let pointer = open.pointer.filter(|_| open.picking);
        let under = pointer.map(|at| game.nodes_at(viewport.window_to_design(at)));
        let hovered = under.and_then(|under| under.first().copied());
        if let Some(id) = hovered.filter(|_| hovered != selected) {
            outline(id, Tone::Accent);
        }
        if let Some(id) = selected {
            outline(id, Tone::Value);
        }

        open.controls(game, ui);
        if let Some(index) = ui.buttons(&TABS.map(|(tab, name)| (name, tab == view.tab))) {
            if let Some(node) = selected {
                view.contexts.follow(game, node);
            }
            view.tab = TABS[index].0;
            open.state.stop_editing();
        }
        match view.tab {
            Tab::Nodes => {
                view.tree.show(game, ui);
                details::show(game, view.tree.selected(game), ui);
            }
            Tab::Contexts => view.contexts.show(game, ui),
            Tab::State => {
                let changed = open.activity.take_changed();
                open.state.show(game, changed, self.read_only, ui);
            }
            Tab::Activity => open.activity.show(game, ui),
            Tab::Stats => {
                open.timing.show(ui);
                view.contexts.show_pools(game, ui);
            }
        }
        probe.lap("inspector");
    }
}

impl Open {
    fn step(&mut self) {
        (self.paused, self.step) = (true, true);
    }

    fn controls(&mut self, game: &Game, ui: &mut dyn Ui) {
        let pause = if self.paused {
            "Resume (F9)"
        } else {
            "Pause (F9)"
        };
        let buttons = [
            (pause, self.paused),
            ("Step (F10)", false),
            ("Pick", self.picking),
        ];
        match ui.buttons(&buttons) {
            Some(0) => self.paused = !self.paused,
            Some(1) => self.step(),
            Some(_) => self.picking = !self.picking,
            None => {}
        }
        let (frame, nodes) = (game.world.clock.frame(), game.world.graph.borrow().len());
        let status = format!("frame {frame}  ·  {nodes} nodes  ·  {}", self.timing.rate());
        ui.note(&status, Tone::Muted);
    }
}
