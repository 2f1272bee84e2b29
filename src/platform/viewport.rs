//! How the design area sits in the window.

use glam::{Affine2, Vec2};

use super::Rect;

/// The design area, scaled to fit the window and centred in it.
///
/// There are three units: design pixels, window pixels, and the display's own, of which `dpi`
/// make one window pixel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Viewport {
    pub design: Vec2,
    pub window: Vec2,
    pub dpi: f32,
    /// Enlarge by whole numbers only.
    pub pixel_art: bool,
}

impl Viewport {
    pub fn new(design: Vec2, window: Vec2) -> Self {
        Self {
            design,
            window,
            dpi: 1.0,
            pixel_art: false,
        }
    }

    /// Display pixels per design pixel. It is positive even in a minimised window.
    pub fn display_scale(&self) -> f32 {
        let fit = (self.display_size() / self.design.max(Vec2::ONE)).min_element();
        if self.pixel_art && fit > 1.0 {
            fit.floor()
        } else {
            fit
        }
    }

    /// The window's size in display pixels.
    pub fn display_size(&self) -> Vec2 {
        (self.window * self.dpi).round().max(Vec2::ONE)
    }

    /// The design area in display pixels. It starts on a whole one, which keeps edges sharp.
    pub fn display_area(&self) -> Rect {
        let size = self.design * self.display_scale();
        Rect::from_corner(((self.display_size() - size) / 2.0).round(), size)
    }

    pub fn design_to_display(&self) -> Affine2 {
        let scale = Vec2::splat(self.display_scale());
        Affine2::from_scale_angle_translation(scale, 0.0, self.display_area().min())
    }

    pub fn design_to_window(&self, point: Vec2) -> Vec2 {
        (point * self.display_scale() + self.display_area().min()) / self.dpi
    }

    pub fn window_to_design(&self, point: Vec2) -> Vec2 {
        (point * self.dpi - self.display_area().min()) / self.display_scale()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use glam::vec2;

    const DESIGN: Vec2 = vec2(800.0, 600.0);

    #[test]
    fn a_wide_window_gets_bars_at_the_sides_at_any_density() {
        for dpi in [1.0, 2.0] {
            let mut viewport = Viewport::new(DESIGN, vec2(2000.0, 1200.0));
            viewport.dpi = dpi;
            assert_eq!(viewport.design_to_window(Vec2::ZERO), vec2(200.0, 0.0));
            assert_eq!(viewport.window_to_design(vec2(1800.0, 1200.0)), DESIGN);
        }
    }

    #[test]
    fn pixel_art_grows_by_whole_numbers() {
        let mut viewport = Viewport::new(DESIGN, DESIGN * 2.5);
        viewport.pixel_art = true;
        assert_eq!(viewport.display_scale(), 2.0);
    }

    #[test]
    fn a_window_of_no_size_gives_finite_positions() {
        let viewport = Viewport::new(DESIGN, Vec2::ZERO);
        assert!(viewport.window_to_design(Vec2::ONE).is_finite());
    }
}
