//! The text field.

use glam::vec2;
use macroquad::ui::{InputHandler, widgets};

use super::{CONTROL, GAP, Pass};
use crate::platform::InputEvent;

impl Pass<'_> {
    pub(super) fn add_field(&mut self, text: &mut String, fresh: bool) {
        self.memory.fields += u64::from(fresh);
        let (id, area) = (self.memory.fields, self.take(CONTROL));
        self.take(GAP);
        self.fill(area, self.skins.theme.accent);
        let inside = area.grown(-1.0);
        let mut field = widgets::Editbox::new(id, inside.size())
            .position(inside.min())
            .margin(vec2(GAP, 5.0))
            .multiline(false);
        if fresh {
            field = field.select_all();
        }

        // macroquad's field drops what is typed outside ASCII. It gets a stand-in for each such
        // character, which is swapped for the real one afterwards.
        let typed = self.events.iter().filter_map(|event| match event {
            InputEvent::Character(letter) => Some(*letter),
            _ => None,
        });
        let typed: String = typed.collect();
        let unused = |letter: &char| !text.contains(*letter) && !typed.contains(*letter);
        let stand_in = ('!'..='~').rev().find(unused);
        let dropped = || typed.chars().filter(|letter| !letter.is_ascii());
        if let Some(stand_in) = stand_in {
            dropped().for_each(|_| self.ui.char_event(stand_in, false, false));
        }
        self.ui.set_input_focus(id);
        self.skinned(&self.skins.controls, |ui| field.ui(ui, text));
        if let Some(stand_in) = stand_in.filter(|_| !typed.is_ascii()) {
            // The stand-ins went in after the rest of this frame's characters.
            let kept = typed.chars().filter(char::is_ascii);
            let run: String = kept.chain(dropped().map(|_| stand_in)).collect();
            *text = text.replacen(&run, &typed, 1).replace(stand_in, "");
        }
    }
}
