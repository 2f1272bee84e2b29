//! A number to drag.

use std::rc::Rc;

use super::look::{accent, bar, even, focus_ring, ink};
use crate::{
    Canvas, Entity, EntityCx, Event, Interest, Key, Node, Rect, Theme, Widget, WidgetEvent, vec2,
};

/// A knob on a track. With the focus, Left, Right, Home and End move it too.
#[derive(Entity)]
#[entity(implements(Widget))]
pub struct Slider {
    /// Where it stands.
    #[setting(default = 0.0)]
    value: f32,
    /// The value at the left end.
    #[setting(default = 0.0)]
    min: f32,
    /// The value at the right end.
    #[setting(default = 1.0)]
    max: f32,
    /// The distance between the values that it stops at, or 0 to stop anywhere.
    #[setting(default = 0.0)]
    step: f32,
    /// Its least width.
    #[setting(default = 240.0)]
    width: f32,
    /// Whether it can be moved.
    #[setting(default = true)]
    enabled: bool,
    #[init]
    changed: Event<f32>,
    theme: Rc<Theme>,
    node: Node,
}

impl Slider {
    /// Happens with the new value when the player moves it.
    pub fn changed(&self) -> &Event<f32> {
        &self.changed
    }

    /// Where it stands.
    pub fn value(&self) -> f32 {
        self.value
    }

    /// Moves it to the nearest value that it can have, with no event.
    pub fn set_value(&mut self, value: f32) {
        if !value.is_nan() {
            // In double precision, so that three steps of a tenth are as near to 0.3 as can be.
            let (min, step) = (f64::from(self.min), f64::from(self.step));
            let stop = (min + ((f64::from(value) - min) / step).round() * step) as f32;
            let is_end = value == self.max;
            let value = if self.step > 0.0 && !is_end {
                stop
            } else {
                value
            };
            self.value = value
                .max(self.min.min(self.max))
                .min(self.min.max(self.max));
        }
    }

    /// Lets it be moved, or greys it out.
    pub fn set_enabled(&mut self, enabled: bool) {
        self.enabled = enabled;
    }

    fn knob_radius(&self) -> f32 {
        self.theme.text_size / 2.0
    }

    /// What the knob's middle runs along.
    fn run(&self) -> Rect {
        let bounds = self.node.bounds().unwrap_or_default();
        let size = vec2(bounds.width - 2.0 * self.knob_radius(), 0.0);
        Rect::from_center(bounds.center(), size)
    }
}

impl Entity for Slider {
    fn start(&mut self, cx: &EntityCx<Self>) {
        self.set_value(self.value);
        cx.set_size(even(vec2(self.width, 2.5 * self.knob_radius())));
    }

    fn draw(&self, canvas: &mut Canvas) {
        let (theme, run, radius) = (&*self.theme, self.run(), self.knob_radius());
        let share = match self.max == self.min {
            true => 0.0,
            false => (self.value - self.min) / (self.max - self.min),
        };
        let knob = run.min() + run.size() * share;
        let track = Rect::from_center(run.center(), vec2(run.width + 2.0 * radius, radius / 1.5));
        let color = accent(theme, self.enabled);
        bar(
            canvas,
            theme,
            track,
            (knob.x - track.x) / track.width,
            color,
        );
        if self.node.is_hovered() {
            canvas.circle(knob, 1.5 * radius, color.with_alpha(0.35));
        }
        canvas.circle(knob, radius, ink(theme, self.enabled));
        let around = Rect::from_center(knob, vec2(2.0, 2.0) * radius);
        focus_ring(canvas, theme, around, radius);
    }
}

impl Widget for Slider {
    fn interest(&self) -> Interest {
        match self.enabled {
            true => Interest::Focus,
            false => Interest::None,
        }
    }

    fn handle(&mut self, event: WidgetEvent) -> bool {
        let (before, range, run) = (self.value, self.max - self.min, self.run());
        let stride = match self.step > 0.0 {
            true => self.step.copysign(range),
            false => range / 20.0,
        };
        self.set_value(match event {
            WidgetEvent::Pressed(point) | WidgetEvent::Dragged(point) => {
                self.min + range * (point.x - run.x) / run.width
            }
            WidgetEvent::Key(Key::Left) => before - stride,
            WidgetEvent::Key(Key::Right) => before + stride,
            WidgetEvent::Key(Key::Home) => self.min,
            WidgetEvent::Key(Key::End) => self.max,
            _ => return false,
        });
        if self.value != before {
            self.changed.emit(self.value);
        }
        true
    }
}
