//! Something to click.

use std::rc::Rc;

use super::look::{even, focus_ring, lit};
use crate::{
    Assets, Canvas, Color, Entity, EntityCx, Event, Interest, Rect, TextAlign, TextLayout, Theme,
    Vec2, Widget, WidgetEvent, vec2,
};

/// A button with a label. Listen to it with `cx.on(button.event(Button::clicked), ..)`.
#[derive(Entity)]
#[entity(implements(Widget))]
pub struct Button {
    /// The words on it.
    #[setting(default)]
    label: String,
    /// Whether it can be clicked.
    #[setting(default = true)]
    enabled: bool,
    /// Whether it takes the keyboard each time that its node becomes active.
    #[setting(default = false)]
    autofocus: bool,
    /// Its least width and height. It grows to fit its label.
    #[setting(default)]
    size: Vec2,
    /// The size of its label, in place of the theme's.
    #[setting]
    text_size: Option<f32>,
    /// A colour in place of the theme's accent.
    #[setting]
    color: Option<Color>,
    #[init]
    clicked: Event,
    #[init]
    layout: TextLayout,
    theme: Rc<Theme>,
    assets: Rc<Assets>,
    cx: EntityCx<Self>,
}

/// How a [`Button`] looks just now.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ButtonState {
    /// At rest.
    Normal,
    /// Under the pointer.
    Hovered,
    /// Held down.
    Pressed,
    /// Greyed out.
    Disabled,
}

impl Button {
    /// Happens when a press on it ends on it, and on Enter or Space while it has the focus.
    pub fn clicked(&self) -> &Event {
        &self.clicked
    }

    /// The words on it.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// Changes the words on it.
    pub fn set_label(&mut self, label: impl AsRef<str>) {
        label.as_ref().clone_into(&mut self.label);
        self.measure();
    }

    /// Whether it can be clicked.
    pub fn is_enabled(&self) -> bool {
        self.enabled
    }

    /// Lets it be clicked, or greys it out.
    pub fn set_enabled(&mut self, enabled: bool) {
        self.enabled = enabled;
    }

    /// Gives it a colour in place of the theme's accent.
    pub fn set_color(&mut self, color: Color) {
        self.color = Some(color);
    }

    /// How it looks just now.
    pub fn state(&self) -> ButtonState {
        match self.cx.node() {
            _ if !self.enabled => ButtonState::Disabled,
            node if node.is_pressed() => ButtonState::Pressed,
            node if node.is_hovered() => ButtonState::Hovered,
            _ => ButtonState::Normal,
        }
    }

    fn measure(&mut self) {
        let mut style = self.theme.text_style(&self.assets);
        style.size = self.text_size.unwrap_or(style.size);
        style.align = TextAlign::Center;
        self.layout.set(&self.label, &style);
        let padding = vec2(2.2, 1.0) * self.layout.font_size();
        self.cx
            .set_size(even(self.layout.size() + padding).max(self.size));
    }
}

impl Entity for Button {
    fn start(&mut self, cx: &EntityCx<Self>) {
        self.measure();
        self.active_changed(cx, true);
    }

    fn active_changed(&mut self, cx: &EntityCx<Self>, active: bool) {
        if active && self.autofocus {
            cx.node().focus();
        }
    }

    fn draw(&self, canvas: &mut Canvas) {
        /// How far the face stands above its base, and sinks when pressed.
        const RISE: f32 = 3.0;
        let (theme, bounds) = (&*self.theme, canvas.bounds());
        let (fill, ink) = match self.enabled {
            true => (self.color.unwrap_or(theme.accent), theme.on_accent),
            false => (theme.outline, theme.muted),
        };
        let mut face = Rect::from_corner(bounds.min(), bounds.size() - vec2(0.0, RISE));
        match self.state() {
            ButtonState::Pressed | ButtonState::Disabled => face.y += RISE,
            _ => canvas.rounded_rect(bounds, theme.radius, fill.lerp(Color::BLACK, 0.35)),
        }
        canvas.rounded_rect(face, theme.radius, lit(canvas, fill));
        canvas.text_layout(&self.layout, face.center() - self.layout.size() / 2.0, ink);
        focus_ring(canvas, theme, bounds, theme.radius);
    }
}

impl Widget for Button {
    fn interest(&self) -> Interest {
        match self.enabled {
            true => Interest::Focus,
            false => Interest::None,
        }
    }

    fn handle(&mut self, event: WidgetEvent) -> bool {
        if event == WidgetEvent::Clicked {
            self.clicked.emit(());
        }
        false
    }

    fn shown_text(&self) -> Option<&str> {
        Some(&self.label)
    }
}
