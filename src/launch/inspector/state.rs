//! The state, a row for each value, and the editing of one.

use crate::engine::Game;
use crate::platform::Key;
use crate::state::Leaf;
use crate::window::{Click, List, Row, Tone, Ui};

/// A larger state is read only every few frames.
const LEAVES_A_FRAME: usize = 1000;

#[derive(Default)]
pub(super) struct StateTab {
    leaves: Vec<Leaf>,
    stale: bool,
    /// Frames until `leaves` may be read again.
    rest: usize,
    edit: Option<Edit>,
}

struct Edit {
    path: String,
    text: String,
    fresh: bool,
    entered: bool,
    error: Option<String>,
}

impl StateTab {
    pub fn is_editing(&self) -> bool {
        self.edit.is_some()
    }

    pub fn stop_editing(&mut self) {
        self.edit = None;
    }

    pub fn press(&mut self, key: Key) {
        match (key, &mut self.edit) {
            (Key::Escape, edit) => *edit = None,
            (Key::Enter | Key::KpEnter, Some(edit)) => edit.entered = true,
            _ => {}
        }
    }

    /// `changed` is whether the state differs from the last call's. `read_only` forbids edits.
    pub fn show(&mut self, game: &Game, changed: bool, read_only: Option<&str>, ui: &mut dyn Ui) {
        self.stale |= changed;
        self.rest = self.rest.saturating_sub(1);
        if self.rest == 0 && std::mem::take(&mut self.stale) {
            self.leaves = game.built_in.tree.leaves();
            self.rest = self.leaves.len() / LEAVES_A_FRAME;
        }
        if let Some(reason) = read_only {
            ui.note(reason, Tone::Value);
        }
        let is_edited =
            |leaf: &Leaf| (self.edit.as_ref()).is_some_and(|edit| edit.path == leaf.path);
        let is_fresh = self.edit.as_ref().is_some_and(|edit| edit.fresh);
        let title = if read_only.is_some() {
            "Values"
        } else {
            "Values (click one to edit it)"
        };
        let list = List {
            share: if self.is_editing() { 0.62 } else { 1.0 },
            reveal: is_fresh
                .then(|| self.leaves.iter().position(is_edited))
                .flatten(),
            ..List::new(title, self.leaves.len(), "The state is empty.")
        };
        let click = ui.list(list, &|index| {
            let leaf = &self.leaves[index];
            let row = match leaf.writable {
                true => Row::new(0, &leaf.path, Tone::Plain).value(&leaf.ron, Tone::Value),
                false => Row::new(0, format!("{} (computed)", leaf.path), Tone::Muted)
                    .value(&leaf.ron, Tone::Muted),
            };
            Row {
                selected: is_edited(leaf),
                ..row
            }
        });
        self.edit.take_if(|edit| edit.show(game, ui));
        if let Some(Click::Row(index)) = click {
            let leaf = &self.leaves[index];
            self.edit = (leaf.writable && read_only.is_none()).then(|| Edit {
                path: leaf.path.clone(),
                text: leaf.ron.clone(),
                fresh: true,
                entered: false,
                error: None,
            });
        }
    }
}

impl Edit {
    /// Gives whether it is over.
    fn show(&mut self, game: &Game, ui: &mut dyn Ui) -> bool {
        ui.note(&self.path, Tone::Accent);
        ui.field(&mut self.text, std::mem::take(&mut self.fresh));
        let clicked = ui.buttons(&[("Set (Enter)", true), ("Cancel (Esc)", false)]);
        if std::mem::take(&mut self.entered) || clicked == Some(0) {
            match game.guard(|_| game.built_in.tree.set_at(&self.path, &self.text)) {
                Ok(()) => return true,
                Err(fault) => self.error = Some(fault.message().to_owned()),
            }
        }
        if let Some(error) = &self.error {
            ui.note(error, Tone::Error);
        }
        clicked == Some(1)
    }
}
