//! A line to type in.

use std::rc::Rc;

use super::look::{even, ink, lit};
use crate::{
    Assets, Canvas, Entity, EntityCx, Event, Interest, Key, Paint, Rect, TextLayout, Theme, Vec2,
    Widget, WidgetEvent, vec2,
};

/// One line of text that the player can edit. While it has the focus the game hears no key
/// presses; Escape or a click elsewhere gives them back.
#[derive(Entity)]
#[entity(implements(Widget))]
pub struct TextField {
    /// What it holds.
    #[setting(default)]
    text: String,
    /// Shown faintly while it is empty.
    #[setting(default)]
    placeholder: String,
    /// The most characters that the player can make it hold.
    #[setting(default = 256)]
    max_length: usize,
    /// Its least width.
    #[setting(default = 240.0)]
    width: f32,
    /// Whether it can be edited.
    #[setting(default = true)]
    enabled: bool,
    /// Whether it takes the keyboard each time that its node becomes active.
    #[setting(default = false)]
    autofocus: bool,
    #[init]
    changed: Event<String>,
    #[init]
    submitted: Event<String>,
    /// The byte that the caret stands before.
    #[init]
    caret: usize,
    /// How much of the text has gone off to the left.
    #[init]
    scroll: f32,
    #[init]
    layout: TextLayout,
    #[init]
    hint: TextLayout,
    theme: Rc<Theme>,
    assets: Rc<Assets>,
    cx: EntityCx<Self>,
}

const CARET_WIDTH: f32 = 2.0;

impl TextField {
    /// Happens with the whole text after each of the player's edits.
    pub fn changed(&self) -> &Event<String> {
        &self.changed
    }

    /// Happens with the whole text on Enter.
    pub fn submitted(&self) -> &Event<String> {
        &self.submitted
    }

    /// What it holds.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Replaces what it holds, with no event. The same text again leaves the caret where it is, so
    /// a field can follow the property that it writes.
    pub fn set_text(&mut self, text: impl AsRef<str>) {
        if self.text != text.as_ref() {
            text.as_ref().clone_into(&mut self.text);
            self.caret = self.text.len();
            self.refresh();
        }
    }

    /// Lets it be edited, or greys it out.
    pub fn set_enabled(&mut self, enabled: bool) {
        self.enabled = enabled;
    }

    /// Where the text may show.
    fn window(&self) -> Rect {
        let bounds = self.cx.node().bounds().unwrap_or_default();
        let size = bounds.size() - vec2(self.theme.text_size, 0.0);
        Rect::from_center(bounds.center(), size)
    }

    /// The text's top left corner.
    fn corner(&self) -> Vec2 {
        let window = self.window();
        let top = window.center().y - self.layout.line_height() / 2.0;
        vec2(window.x - self.scroll_in(window), top)
    }

    /// The nearest scroll to the last one that shows the caret and wastes no room.
    fn scroll_in(&self, window: Rect) -> f32 {
        let (caret, room) = (self.layout.caret(self.caret).x, window.width - CARET_WIDTH);
        let scroll = self.scroll.min(caret).max(caret - room);
        scroll.min(self.layout.size().x - room).max(0.0)
    }

    fn refresh(&mut self) {
        let style = self.theme.text_style(&self.assets);
        self.layout.set(&self.text, &style);
        self.hint.set(&self.placeholder, &style);
        let height = self.layout.line_height() + 0.8 * style.size;
        self.cx.set_size(even(vec2(self.width, height)));
    }

    /// Gives whether the key is the field's.
    fn press(&mut self, key: Key) -> bool {
        let previous = self.text.floor_char_boundary(self.caret.saturating_sub(1));
        let next = self.text.ceil_char_boundary(self.caret + 1);
        match key {
            Key::Tab | Key::Up | Key::Down => return false,
            Key::Left => self.caret = previous,
            Key::Right => self.caret = next,
            Key::Home => self.caret = 0,
            Key::End => self.caret = self.text.len(),
            Key::Backspace => {
                self.text.replace_range(previous..self.caret, "");
                self.caret = previous;
            }
            Key::Delete => self.text.replace_range(self.caret..next, ""),
            Key::Enter | Key::KpEnter => self.submitted.emit(self.text.clone()),
            Key::Escape => self.cx.node().unfocus(),
            _ => {}
        }
        true
    }
}

impl Entity for TextField {
    fn start(&mut self, cx: &EntityCx<Self>) {
        self.caret = self.text.len();
        self.refresh();
        self.active_changed(cx, true);
    }

    fn active_changed(&mut self, cx: &EntityCx<Self>, active: bool) {
        if active && self.autofocus {
            cx.node().focus();
        }
    }

    fn draw(&self, canvas: &mut Canvas) {
        let (theme, corner, focused) = (&*self.theme, self.corner(), canvas.node().has_focus());
        let edge = match focused {
            true => theme.accent,
            false => lit(canvas, theme.outline),
        };
        let paint = Paint::filled(theme.well).outlined(edge, 2.0);
        canvas.rounded_rect(canvas.bounds(), theme.radius, paint);
        canvas.clipped(self.window().grown(1.0), |canvas| {
            match self.text.is_empty() {
                true => canvas.text_layout(&self.hint, corner, theme.muted),
                false => canvas.text_layout(&self.layout, corner, ink(theme, self.enabled)),
            }
            if focused {
                let top = (corner + self.layout.caret(self.caret)).round();
                let size = vec2(CARET_WIDTH, self.layout.line_height());
                canvas.rect(Rect::from_corner(top, size), theme.text);
            }
        });
    }
}

impl Widget for TextField {
    fn interest(&self) -> Interest {
        match self.enabled {
            true => Interest::Typing,
            false => Interest::None,
        }
    }

    fn handle(&mut self, event: WidgetEvent) -> bool {
        self.scroll = self.scroll_in(self.window());
        let length = self.text.len();
        match event {
            WidgetEvent::Pressed(point) | WidgetEvent::Dragged(point) => {
                self.caret = self.layout.byte_at(point - self.corner());
            }
            WidgetEvent::Typed(letter) => {
                if !letter.is_control() && self.text.chars().count() < self.max_length {
                    self.text.insert(self.caret, letter);
                    self.caret += letter.len_utf8();
                }
            }
            WidgetEvent::Key(key) if self.press(key) => {}
            _ => return false,
        }
        // Each edit adds or removes one character.
        if self.text.len() != length {
            self.refresh();
            self.changed.emit(self.text.clone());
        }
        true
    }

    fn shown_text(&self) -> Option<&str> {
        Some(&self.text)
    }
}
