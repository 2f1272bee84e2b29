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

/// Draws a track with a share of it filled, from 0 to 1.
pub fn bar(canvas: &mut Canvas, theme: &Theme, track: Rect, share: f32, color: Color) {
    canvas.rounded_rect(track, theme.radius, theme.outline);
    if share > 0.0 {
        let width = track.width * share.min(1.0);
        canvas.rounded_rect(Rect { width, ..track }, theme.radius, color);
    }
}

/// The theme's accent, or what stands for it on a disabled widget.
pub fn accent(theme: &Theme, enabled: bool) -> Color {
    if enabled { theme.accent } else { theme.muted }
}

/// The theme's colour of words, or what stands for it on a disabled widget.
pub fn ink(theme: &Theme, enabled: bool) -> Color {
    if enabled { theme.text } else { theme.muted }
}
