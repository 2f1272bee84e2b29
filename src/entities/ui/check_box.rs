//! A yes or a no.

use std::rc::Rc;

use super::look::{accent, even, focus_ring, ink, lit};
use crate::{
    Assets, Canvas, Entity, EntityCx, Event, Interest, Paint, Rect, TextLayout, Theme, Vec2,
    Widget, WidgetEvent, vec2,
};

/// A box to tick, with a label beside it.
#[derive(Entity)]
#[entity(implements(Widget))]
pub struct CheckBox {
    /// The words beside it.
    #[setting(default)]
    label: String,
    /// Whether it is ticked.
    #[setting(default = false)]
    checked: bool,
    /// Whether it can be clicked.
    #[setting(default = true)]
    enabled: bool,
    #[init]
    changed: Event<bool>,
    #[init]
    layout: TextLayout,
    theme: Rc<Theme>,
    assets: Rc<Assets>,
    cx: EntityCx<Self>,
}

/// Where the label starts, in widths of the box.
const INDENT: f32 = 1.45;

impl CheckBox {
    /// Happens when the player ticks or clears it, with whether it is now ticked.
    pub fn changed(&self) -> &Event<bool> {
        &self.changed
    }

    /// Whether it is ticked.
    pub fn is_checked(&self) -> bool {
        self.checked
    }

    /// Ticks or clears it, with no event.
    pub fn set_checked(&mut self, checked: bool) {
        self.checked = checked;
    }

    /// Changes the words beside it.
    pub fn set_label(&mut self, label: impl AsRef<str>) {
        label.as_ref().clone_into(&mut self.label);
        self.measure();
    }

    /// Lets it be clicked, or greys it out.
    pub fn set_enabled(&mut self, enabled: bool) {
        self.enabled = enabled;
    }

    fn box_size(&self) -> Vec2 {
        even(Vec2::splat(1.1 * self.theme.text_size))
    }

    fn measure(&mut self) {
        self.layout
            .set(&self.label, &self.theme.text_style(&self.assets));
        let indent = if self.label.is_empty() { 0.0 } else { INDENT };
        let size = self.layout.size() + vec2(indent * self.box_size().x, 0.0);
        self.cx.set_size(even(size).max(self.box_size()));
    }
}

impl Entity for CheckBox {
    fn start(&mut self, _: &EntityCx<Self>) {
        self.measure();
    }

    fn draw(&self, canvas: &mut Canvas) {
        let (theme, bounds, size) = (&*self.theme, canvas.bounds(), self.box_size());
        let left = vec2(bounds.x, bounds.center().y);
        let square = Rect::from_corner(left - vec2(0.0, size.y / 2.0), size);
        let radius = theme.radius.min(size.x / 4.0);
        if self.checked {
            canvas.rounded_rect(square, radius, lit(canvas, accent(theme, self.enabled)));
            let tick = [vec2(0.24, 0.52), vec2(0.43, 0.7), vec2(0.77, 0.31)];
            let tick = tick.map(|point| square.min() + point * size);
            canvas.line(&tick, size.x / 9.0, theme.on_accent);
        } else {
            let edge = if self.enabled {
                theme.muted
            } else {
                theme.outline
            };
            let paint = Paint::filled(lit(canvas, theme.well)).outlined(edge, 2.0);
            canvas.rounded_rect(square, radius, paint);
        }
        let corner = left + vec2(INDENT * size.x, -self.layout.size().y / 2.0);
        canvas.text_layout(&self.layout, corner, ink(theme, self.enabled));
        focus_ring(canvas, theme, square, radius);
    }
}

impl Widget for CheckBox {
    fn interest(&self) -> Interest {
        match self.enabled {
            true => Interest::Focus,
            false => Interest::None,
        }
    }

    fn handle(&mut self, event: WidgetEvent) -> bool {
        if event == WidgetEvent::Clicked {
            self.checked = !self.checked;
            self.changed.emit(self.checked);
        }
        false
    }

    fn shown_text(&self) -> Option<&str> {
        Some(&self.label)
    }
}
