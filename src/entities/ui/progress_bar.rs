//! A share of a whole.

use std::rc::Rc;

use super::look::bar;
use crate::{Canvas, Color, Entity, EntityCx, Theme, Vec2, vec2};

/// A bar that fills from the left.
#[derive(Entity)]
pub struct ProgressBar {
    /// How much it holds.
    #[setting(default = 0.0)]
    value: f32,
    /// The value at which it is full.
    #[setting(default = 1.0)]
    max: f32,
    /// Width and height.
    #[setting(default = vec2(240.0, 14.0))]
    size: Vec2,
    /// A colour in place of the theme's accent.
    #[setting]
    color: Option<Color>,
    theme: Rc<Theme>,
}

impl ProgressBar {
    /// How much it holds.
    pub fn value(&self) -> f32 {
        self.value
    }

    /// Changes how much it holds. Beyond its ends it shows as empty or full.
    pub fn set_value(&mut self, value: f32) {
        self.value = value;
    }

    /// Changes the value at which it is full.
    pub fn set_max(&mut self, max: f32) {
        self.max = max;
    }

    /// Gives it a colour in place of the theme's accent.
    pub fn set_color(&mut self, color: Color) {
        self.color = Some(color);
    }
}

impl Entity for ProgressBar {
    fn start(&mut self, cx: &EntityCx<Self>) {
        cx.set_size(self.size);
    }

    fn draw(&self, canvas: &mut Canvas) {
        let color = self.color.unwrap_or(self.theme.accent);
        bar(
            canvas,
            &self.theme,
            canvas.bounds(),
            self.value / self.max,
            color,
        );
    }
}
