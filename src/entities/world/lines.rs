//! Shapes that are made of points.

use crate::{Canvas, Color, Entity, Paint, Vec2};

/// Straight lines from each point to the next: `Line(points: [(0, 0), (40, 10)], width: 3)`.
#[derive(Entity)]
pub struct Line {
    /// In the node's own space.
    #[setting(default)]
    points: Vec<Vec2>,
    /// Its thickness.
    #[setting(default = 2.0)]
    width: f32,
    /// Its colour.
    #[setting(default = Color::WHITE)]
    color: Color,
}

impl Line {
    /// Its points.
    pub fn points(&self) -> &[Vec2] {
        &self.points
    }

    /// Its points, to change.
    pub fn points_mut(&mut self) -> &mut Vec<Vec2> {
        &mut self.points
    }

    /// Changes its thickness.
    pub fn set_width(&mut self, width: f32) {
        self.width = width;
    }

    /// Its colour.
    pub fn color(&self) -> Color {
        self.color
    }

    /// Changes its colour.
    pub fn set_color(&mut self, color: Color) {
        self.color = color;
    }
}

impl Entity for Line {
    fn draw(&self, canvas: &mut Canvas) {
        if self.points.len() >= 2 {
            canvas.line(&self.points, self.width, self.color);
        }
    }
}

/// A filled shape, which may be concave: `Polygon(points: [(0, -12), (9, 9), (0, 4), (-9, 9)])`.
#[derive(Entity)]
pub struct Polygon {
    /// Its corners in the node's own space, either way round.
    #[setting(default)]
    points: Vec<Vec2>,
    /// The colour inside.
    #[setting(default = Color::WHITE)]
    color: Color,
    /// The colour of its edge, if it has one.
    #[setting]
    outline: Option<Color>,
    /// The thickness of that edge.
    #[setting(default = 2.0)]
    outline_width: f32,
}

impl Polygon {
    /// Its corners.
    pub fn points(&self) -> &[Vec2] {
        &self.points
    }

    /// Its corners, to change.
    pub fn points_mut(&mut self) -> &mut Vec<Vec2> {
        &mut self.points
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

impl Entity for Polygon {
    fn draw(&self, canvas: &mut Canvas) {
        let filled = Paint::filled(self.color);
        let paint = (self.outline).map_or(filled, |edge| filled.outlined(edge, self.outline_width));
        if self.points.len() >= 3 {
            canvas.polygon(&self.points, paint);
        }
    }
}
