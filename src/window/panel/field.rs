//! The text field, and its ways around what macroquad's own cannot do.

use glam::vec2;
use macroquad::ui::{InputHandler, widgets};

use super::skin::TEXT_SIZE;
use super::{CONTROL, GAP, Pass};
use crate::platform::InputEvent;

/// A longer text scrolls.
const MOST_BREAKS: usize = 3;

impl Pass<'_> {
    pub(super) fn add_field(&mut self, text: &mut String, fresh: bool) {
        if fresh {
            self.memory.fields += 1;
            self.memory.draft = self.broken(text);
        }
        let (id, mut draft) = (self.memory.fields, std::mem::take(&mut self.memory.draft));
        let breaks = draft.matches('\n').count().min(MOST_BREAKS);
        let area = self.take(CONTROL + breaks as f32 * f32::from(TEXT_SIZE));
        self.take(GAP);
        self.fill(area, self.skins.theme.accent);
        let inside = area.grown(-1.0);
        let mut field = widgets::Editbox::new(id, inside.size())
            .position(inside.min())
            .margin(vec2(GAP, 6.0))
            .multiline(breaks > 0);
        if fresh {
            field = field.select_all();
        }

        // It drops what is typed outside ASCII. So it gets a stand-in for each such character,
        // which is swapped for the real one afterwards.
        let typed = self.events.iter().filter_map(|event| match event {
            InputEvent::Character(letter) => Some(*letter),
            _ => None,
        });
        let typed: String = typed.collect();
        let unused = |letter: &char| !draft.contains(*letter) && !typed.contains(*letter);
        let stand_in = ('!'..='~').rev().find(unused).filter(|_| !typed.is_ascii());
        let dropped = || typed.chars().filter(|letter| !letter.is_ascii());
        if let Some(stand_in) = stand_in {
            dropped().for_each(|_| self.ui.char_event(stand_in, false, false));
        }
        self.ui.set_input_focus(id);
        self.skinned(&self.skins.controls, |ui| field.ui(ui, &mut draft));
        if let Some(stand_in) = stand_in {
            // The stand-ins went in after the rest of this frame's characters.
            let kept = typed.chars().filter(char::is_ascii);
            let run: String = kept.chain(dropped().map(|_| stand_in)).collect();
            draft = draft.replacen(&run, &typed, 1).replace(stand_in, "");
        }
        *text = draft.replace('\n', "");
        self.memory.draft = draft;
    }

    /// It neither wraps nor scrolls sideways, so a long line is broken, with some room to type in.
    fn broken(&self, mut text: &str) -> String {
        let mut lines = Vec::new();
        while !text.is_empty() {
            let end = self.skins.fitting(text, 0.85 * self.room.width);
            let (line, rest) = text.split_at(text.ceil_char_boundary(end.max(1)));
            lines.push(line);
            text = rest;
        }
        lines.join("\n")
    }
}
