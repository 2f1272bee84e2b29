//! The panel beside the game, made of macroquad's immediate-mode widgets.

mod field;
mod list;
mod skin;

use std::collections::HashMap;

use glam::{Vec2, vec2};
use macroquad::ui::{Skin, root_ui, widgets};

use super::ui::{Click, List, Row, Tone, Ui, beside_panel};
use crate::platform::{Color, InputEvent, PointerButton, Rect, Viewport};
use skin::{Skins, color_of, theirs};

const PADDING: f32 = 8.0;
const GAP: f32 = 4.0;
const LINE: f32 = 20.0;
const CONTROL: f32 = 26.0;

/// What the panel remembers between frames. It loads its font when it is first shown.
#[derive(Default)]
pub(super) struct Panel {
    skins: Option<Skins>,
    memory: Memory,
}

#[derive(Default)]
struct Memory {
    pointer: Option<Vec2>,
    /// Where the left button went down, while it is held.
    grip: Option<Vec2>,
    /// The first row in view of each list.
    scrolls: HashMap<&'static str, f32>,
    /// Numbers the fields, so that each has an undo history of its own.
    fields: u64,
    /// The text in the field, with the line breaks that wrap it.
    draft: String,
}

impl Panel {
    /// macroquad draws what `fill` adds at the very end of the frame.
    pub fn show(&mut self, whole: Viewport, events: &[InputEvent], fill: impl FnOnce(&mut dyn Ui)) {
        let memory = &mut self.memory;
        for event in events {
            match *event {
                InputEvent::PointerMoved(at) => memory.pointer = Some(at),
                InputEvent::PointerDown(PointerButton::Left, at) => {
                    (memory.pointer, memory.grip) = (Some(at), Some(at));
                }
                InputEvent::PointerLeft => memory.pointer = None,
                _ => {}
            }
        }
        let left = beside_panel(whole).window.x;
        let panel = Rect::new(left, 0.0, whole.window.x - left, whole.window.y);
        let skins = self.skins.get_or_insert_with(|| {
            make_room(whole.window);
            Skins::new()
        });
        let mut pass = Pass {
            ui: &mut root_ui(),
            skins,
            memory,
            events,
            picture: Rect::new(0.0, 0.0, left, panel.height),
            room: panel.grown(-PADDING),
            tip: None,
        };
        pass.fill(panel, skins.theme.surface);
        pass.fill(Rect::new(left, 0.0, 1.0, panel.height), skins.theme.outline);
        fill(&mut pass);
        pass.show_tip();
        if !macroquad::input::is_mouse_button_down(macroquad::input::MouseButton::Left) {
            self.memory.grip = None;
        }
    }
}

/// Enlarges a window that is too small to share.
fn make_room(window: Vec2) {
    let least = vec2(800.0, 600.0);
    if cfg!(not(target_arch = "wasm32")) && window.cmplt(least).any() {
        let size = window.max(least);
        macroquad::window::request_new_screen_size(size.x, size.y);
    }
}

/// One frame of the panel.
struct Pass<'a> {
    ui: &'a mut macroquad::ui::Ui,
    skins: &'a Skins,
    memory: &'a mut Memory,
    events: &'a [InputEvent],
    /// The game's part of the window.
    picture: Rect,
    /// What is still empty.
    room: Rect,
    /// The whole text of the row under the pointer, if it was cut short, and that row.
    tip: Option<(String, Rect)>,
}

impl Pass<'_> {
    fn take(&mut self, height: f32) -> Rect {
        let taken = Rect {
            height,
            ..self.room
        };
        self.room.y += height;
        self.room.height -= height;
        taken
    }

    fn fill(&mut self, area: Rect, color: Color) {
        let area = macroquad::math::Rect::new(area.x, area.y, area.width, area.height);
        self.ui.canvas().rect(area, None, theirs(color));
    }

    fn skinned<R>(&mut self, skin: &Skin, add: impl FnOnce(&mut macroquad::ui::Ui) -> R) -> R {
        self.ui.push_skin(skin);
        let result = add(self.ui);
        self.ui.pop_skin();
        result
    }

    /// Writes in the line whose top left corner is `corner`.
    fn write(&mut self, corner: Vec2, text: &str, tone: Tone) {
        if text.is_empty() {
            return;
        }
        // A label is centred on its ink, which would put each text on a baseline of its own.
        let ink = self.skins.measure(text);
        let label = widgets::Label::new(text)
            .position(corner.round() + vec2(0.5, 15.5 - ink.offset_y))
            .size(vec2(ink.width, ink.height));
        self.skinned(self.skins.label(tone), |ui| label.ui(ui));
    }

    fn button(&mut self, area: Rect, skin: &Skin, lit: bool) -> bool {
        let button = widgets::Button::new("").position(area.min());
        self.skinned(skin, |ui| button.size(area.size()).selected(lit).ui(ui))
    }

    fn show_tip(&mut self) {
        let Some((text, row)) = self.tip.take() else {
            return;
        };
        let lines = self.skins.wrap(&text, row.width - 2.0 * PADDING, 12);
        let height = lines.len() as f32 * LINE + 2.0 * GAP;
        let fits_below = row.max().y + height < self.picture.height;
        let y = if fits_below {
            row.max().y
        } else {
            row.y - height
        };
        let area = Rect { y, height, ..row };
        self.fill(area, self.skins.theme.muted);
        self.fill(area.grown(-1.0), self.skins.theme.surface);
        for (index, line) in lines.iter().enumerate() {
            let offset = vec2(PADDING, GAP + index as f32 * LINE);
            self.write(area.min() + offset, line, Tone::Plain);
        }
    }
}

impl Ui for Pass<'_> {
    fn buttons(&mut self, buttons: &[(&str, bool)]) -> Option<usize> {
        let row = self.take(CONTROL + GAP);
        let pitch = (row.width + GAP) / buttons.len() as f32;
        let mut clicked = None;
        for (index, &(label, lit)) in buttons.iter().enumerate() {
            let edge = |index: usize| (row.x + index as f32 * pitch).round();
            let area = Rect::new(
                edge(index),
                row.y,
                edge(index + 1) - edge(index) - GAP,
                CONTROL,
            );
            if self.button(area, &self.skins.controls, lit) {
                clicked = Some(index);
            }
            let size = vec2(self.skins.measure(label).width, LINE);
            self.write(area.center() - size / 2.0, label, Tone::Plain);
        }
        clicked
    }

    fn note(&mut self, text: &str, tone: Tone) {
        for line in self.skins.wrap(text, self.room.width, 6) {
            let corner = self.take(LINE).min();
            self.write(corner, &line, tone);
        }
        self.take(GAP);
    }

    fn list(&mut self, list: List, row: &dyn Fn(usize) -> Row) -> Option<Click> {
        self.add_list(list, row)
    }

    fn field(&mut self, text: &mut String, fresh: bool) {
        self.add_field(text, fresh);
    }

    fn outline(&mut self, area: Rect, caption: &str, tone: Tone) {
        let area = Rect::from_center(area.center(), area.size().max(Vec2::splat(6.0))).grown(2.0);
        if !area.overlaps(self.picture) {
            return;
        }
        let area = area.intersection(self.picture);
        let area = Rect::from_corner(area.min().round(), area.size().round());
        let (color, end) = (color_of(tone, &self.skins.theme), area.max() - 2.0);
        for edge in [
            Rect {
                height: 2.0,
                ..area
            },
            Rect { width: 2.0, ..area },
            Rect::new(area.x, end.y, area.width, 2.0),
            Rect::new(end.x, area.y, 2.0, area.height),
        ] {
            self.fill(edge, color);
        }
        let caption = self.skins.fit(caption, self.picture.width - 2.0 * GAP);
        let size = vec2(self.skins.measure(&caption).width + 2.0 * GAP, LINE);
        let corner = (area.min() - vec2(0.0, LINE)).min(self.picture.max() - size);
        let tag = Rect::from_corner(corner.max(Vec2::ZERO), size);
        self.fill(tag, self.skins.theme.surface);
        self.write(tag.min() + vec2(GAP, 0.0), &caption, tone);
    }
}
