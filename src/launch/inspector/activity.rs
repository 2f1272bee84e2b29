//! The latest changes to the state, and the latest signals.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use crate::diagnostic::shorten;
use crate::engine::{Game, Tally};
use crate::state::{StatePath, Subscription, Watch};
use crate::window::{List, Row, Tone, Ui};

pub(super) struct Activity {
    heard: Rc<Heard>,
    _watching: Subscription,
}

#[derive(Default)]
struct Heard {
    changes: RefCell<Tally<StatePath>>,
    anything: Cell<bool>,
}

impl Activity {
    pub fn watch(game: &Game) -> Self {
        let (heard, clock) = (Rc::<Heard>::default(), game.world.clock.clone());
        let ours = heard.clone();
        let _watching = game.built_in.tree.watch(move |path| {
            ours.anything.set(true);
            // The first call has no path.
            if !path.is_empty() {
                ours.changes.borrow_mut().add(path.clone(), clock.frame());
            }
        });
        Self { heard, _watching }
    }

    /// Whether the state has changed since the last call. The first call says that it has.
    pub fn take_changed(&self) -> bool {
        self.heard.anything.take()
    }

    pub fn show(&self, game: &Game, ui: &mut dyn Ui) {
        let when = |times, frame| format!("{times}×, frame {frame}");
        let changes = self.heard.changes.borrow().latest();
        let list = List {
            share: 0.5,
            ..List::new("Changes", changes.len(), "None since the inspector opened.")
        };
        ui.list(list, &|index| {
            let (path, count) = &changes[index];
            let label = match game.built_in.tree.ron_at(path) {
                Ok(value) => format!("{path} = {value}"),
                Err(_) => format!("{path} was removed"),
            };
            Row::new(0, label, Tone::Plain).value(when(count.times, count.last_frame), Tone::Muted)
        });

        let signals = game.world.probe.signals.borrow().latest();
        let list = List::new(
            "Signals",
            2 * signals.len(),
            "None since the inspector opened.",
        );
        ui.list(list, &|index| {
            let ((name, sender), count) = signals[index / 2];
            match index % 2 {
                0 => Row::new(0, shorten(name), Tone::Plain)
                    .value(when(count.times, count.last_frame), Tone::Muted),
                _ => Row::new(1, format!("at {sender}"), Tone::Muted),
            }
        });
    }
}
