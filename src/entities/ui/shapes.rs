//! Plain shapes.

use crate::{Canvas, Color, Entity, EntityCx, Paint, Rect, Vec2};

/// A circle around its node.
#[derive(Entity)]
pub struct Circle {
    /// The distance to its outer edge.
    #[setting(default = 16.0)]
    radius: f32,
    /// The colour inside.
    #[setting(default = Color::WHITE)]
    color: Color,
    /// The colour of its edge, if it has one.
    #[setting]
    outline: Option<Color>,
    /// The thickness of that edge.
    #[setting(default = 2.0)]
    outline_width: f32,
    cx: EntityCx<Self>,
}

impl Circle {
    /// The distance to its outer edge.
    pub fn radius(&self) -> f32 {
        self.radius
    }

    /// Changes its radius.
    pub fn set_radius(&mut self, radius: f32) {
        self.radius = radius;
        self.cx.set_size(Vec2::splat(2.0 * radius));
    }

    /// The colour inside.
    pub fn color(&self) -> Color {
        self.color
    }

    /// Changes the colour inside.
    pub fn set_color(&mut self, color: Color) {
        self.color = color;
    }

    /// Changes the colour of its edge, or takes that away.
    pub fn set_outline(&mut self, outline: Option<Color>) {
        self.outline = outline;
    }
}

impl Entity for Circle {
    fn start(&mut self, _: &EntityCx<Self>) {
        self.set_radius(self.radius);
    }

    fn draw(&self, canvas: &mut Canvas) {
        let paint = paint(self.color, self.outline, self.outline_width);
        canvas.circle(Vec2::ZERO, self.radius, paint);
    }
}

/// A rectangle around its node.
#[derive(Entity)]
pub struct Rectangle {
    /// Width and height.
    #[setting(default = Vec2::splat(32.0))]
    size: Vec2,
    /// The colour inside.
    #[setting(default = Color::WHITE)]
    color: Color,
    /// The radius of its corners.
    #[setting(default = 0.0)]
    radius: f32,
    /// The colour of its edge, if it has one.
    #[setting]
    outline: Option<Color>,
    /// The thickness of that edge.
    #[setting(default = 2.0)]
    outline_width: f32,
    cx: EntityCx<Self>,
}

impl Rectangle {
    /// Width and height.
    pub fn size(&self) -> Vec2 {
        self.size
    }

    /// Changes its width and height.
    pub fn set_size(&mut self, size: impl Into<Vec2>) {
        self.size = size.into();
        self.cx.set_size(self.size);
    }

    /// The colour inside.
    pub fn color(&self) -> Color {
        self.color
    }

    /// Changes the colour inside.
    pub fn set_color(&mut self, color: Color) {
        self.color = color;
    }

    /// Changes the colour of its edge, or takes that away.
    pub fn set_outline(&mut self, outline: Option<Color>) {
        self.outline = outline;
    }
}

impl Entity for Rectangle {
    fn start(&mut self, _: &EntityCx<Self>) {
        self.set_size(self.size);
    }

    fn draw(&self, canvas: &mut Canvas) {
        let paint = paint(self.color, self.outline, self.outline_width);
        canvas.rounded_rect(Rect::from_center(Vec2::ZERO, self.size), self.radius, paint);
    }
}

fn paint(fill: Color, outline: Option<Color>, width: f32) -> Paint {
    let filled = Paint::filled(fill);
    outline.map_or(filled, |outline| filled.outlined(outline, width))
}
