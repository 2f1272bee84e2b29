//! What the widgets' looks have in common.

use crate::{Canvas, Color, Paint, Rect, Theme, Vec2};

/// Even numbers, so that the edges of something centred on a pixel fall on pixels too.
pub fn even(size: Vec2) -> Vec2 {
    (size / 2.0).ceil() * 2.0
}

/// A colour as the pointer changes it.
pub fn lit(canvas: &Canvas, color: Color) -> Color {
    let node = canvas.node();
    match (node.is_pressed(), node.is_hovered()) {
        (true, _) => color.lerp(Color::BLACK, 0.2),
        (false, true) => color.lerp(Color::WHITE, 0.14),
        (false, false) => color,
    }
}

/// Draws a ring around `rect` if the node has the keyboard.
pub fn focus_ring(canvas: &mut Canvas, theme: &Theme, rect: Rect, radius: f32) {
    const GAP: f32 = 4.0;
    if canvas.node().has_focus() {
        let ring = Paint::filled(Color::TRANSPARENT).outlined(theme.text, 2.0);
        let radius = if radius > 0.0 { radius + GAP } else { 0.0 };
        canvas.rounded_rect(rect.grown(GAP), radius, ring);
    }
}
