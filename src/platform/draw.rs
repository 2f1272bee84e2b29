//! The draw list: one frame's picture as plain data.

use std::fmt;
use std::rc::Rc;

use glam::{Affine2, BVec2, Vec2};

use super::{Color, Rect, TextLayout, Texture};

/// What a frame draws, back to front. The window turns it into pixels, and a test can read it.
#[derive(Clone, Debug)]
pub struct DrawList {
    background: Color,
    commands: Vec<DrawCommand>,
    clips: Vec<Rect>,
    /// What lies outside it is left out.
    area: Rect,
    /// Last frame's point lists, kept for their memory.
    spare: Vec<Vec<Vec2>>,
}

/// One thing to draw.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DrawCommand {
    /// What it is, in its own space.
    pub kind: DrawKind,
    /// From its own space to design pixels.
    pub transform: Affine2,
    /// A box around it, in design pixels.
    pub bounds: Rect,
    /// The part of the design area outside which it is cut off.
    pub clip: Option<Rect>,
}

/// The things that can be drawn.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum DrawKind {
    /// A rectangle. Its outline lies inside it.
    #[non_exhaustive]
    Rect {
        /// Its outer edges.
        rect: Rect,
        /// The radius of its corners.
        radius: f32,
        /// Its colours.
        paint: Paint,
    },
    /// A circle. Its outline lies inside it.
    #[non_exhaustive]
    Circle {
        /// Its middle.
        center: Vec2,
        /// The distance to its outer edge.
        radius: f32,
        /// Its colours.
        paint: Paint,
    },
    /// Straight lines from each point to the next.
    #[non_exhaustive]
    Line {
        /// The points.
        points: Vec<Vec2>,
        /// Its thickness.
        width: f32,
        /// Its colour.
        color: Color,
    },
    /// A polygon, which may be concave. Its outline is centred on its edges.
    #[non_exhaustive]
    Polygon {
        /// Its corners, either way round.
        points: Vec<Vec2>,
        /// Its colours.
        paint: Paint,
    },
    /// A part of a texture.
    #[non_exhaustive]
    Image {
        /// The texture.
        texture: Texture,
        /// The part, in the texture's pixels.
        source: Rect,
        /// What the part is stretched over.
        rect: Rect,
        /// Multiplies every pixel.
        tint: Color,
        /// Whether it is mirrored left to right (`x`) and top to bottom (`y`).
        flip: BVec2,
    },
    /// A text.
    #[non_exhaustive]
    Text {
        /// The words in their places.
        layout: TextLayout,
        /// Its top left corner.
        corner: Vec2,
        /// Its colour.
        color: Color,
    },
    /// A call that draws by itself. Only a window makes it.
    Custom(CustomDraw),
}

/// How a shape is filled and outlined.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Paint {
    /// The colour inside.
    pub fill: Color,
    /// The colour of the outline, which is drawn over the fill.
    pub outline: Color,
    /// The thickness of the outline.
    pub outline_width: f32,
}

impl Paint {
    /// Filled, with no outline.
    pub const fn filled(fill: Color) -> Self {
        Self {
            fill,
            outline: Color::TRANSPARENT,
            outline_width: 0.0,
        }
    }

    /// The same with an outline. For an outline alone, fill with [`Color::TRANSPARENT`].
    #[must_use]
    pub const fn outlined(self, outline: Color, outline_width: f32) -> Self {
        Self {
            outline,
            outline_width,
            ..self
        }
    }
}

impl From<Color> for Paint {
    fn from(fill: Color) -> Self {
        Self::filled(fill)
    }
}

/// A callback in a [`DrawList`].
#[derive(Clone)]
pub struct CustomDraw(pub(crate) Rc<dyn Fn()>);

impl PartialEq for CustomDraw {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl fmt::Debug for CustomDraw {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("CustomDraw")
    }
}

fn everywhere() -> Rect {
    Rect::from_center(Vec2::ZERO, Vec2::splat(1e18))
}

impl Default for DrawList {
    fn default() -> Self {
        Self {
            background: Color::BLACK,
            commands: Vec::new(),
            clips: Vec::new(),
            area: everywhere(),
            spare: Vec::new(),
        }
    }
}

impl DrawList {
    /// The colour behind everything.
    pub fn background(&self) -> Color {
        self.background
    }

    /// The commands, back to front.
    pub fn commands(&self) -> &[DrawCommand] {
        &self.commands
    }

    /// The words that are drawn, back to front.
    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.commands
            .iter()
            .filter_map(|command| match &command.kind {
                DrawKind::Text { layout, .. } => Some(layout.text()),
                _ => None,
            })
    }

    pub(crate) fn area(&self) -> Rect {
        self.area
    }

    pub(crate) fn set_area(&mut self, area: Rect) {
        self.area = area;
    }

    pub(crate) fn set_background(&mut self, color: Color) {
        self.background = color;
    }

    /// Empties the list, and keeps its memory and its background.
    pub(crate) fn clear(&mut self) {
        self.clips.clear();
        // Backwards, so that in a steady frame each command gets its own list again.
        for command in self.commands.drain(..).rev() {
            if let DrawKind::Line { points, .. } | DrawKind::Polygon { points, .. } = command.kind {
                self.spare.push(points);
            }
        }
    }

    /// Cuts what follows to the upright box around `rect`, within any clip that is open already.
    pub(crate) fn push_clip(&mut self, transform: Affine2, rect: Rect) {
        let clip = rect.transformed(transform);
        let outer = self.clips.last();
        self.clips
            .push(outer.map_or(clip, |outer| outer.intersection(clip)));
    }

    pub(crate) fn pop_clip(&mut self) {
        self.clips.pop();
    }

    pub(crate) fn rect(&mut self, transform: Affine2, rect: Rect, radius: f32, paint: Paint) {
        self.push(
            transform,
            rect,
            DrawKind::Rect {
                rect,
                radius,
                paint,
            },
        );
    }

    pub(crate) fn circle(&mut self, transform: Affine2, center: Vec2, radius: f32, paint: Paint) {
        let bounds = Rect::from_center(center, Vec2::splat(2.0 * radius));
        self.push(
            transform,
            bounds,
            DrawKind::Circle {
                center,
                radius,
                paint,
            },
        );
    }

    pub(crate) fn line(&mut self, transform: Affine2, points: &[Vec2], width: f32, color: Color) {
        // A mitred corner reaches at most one whole width past its point.
        let bounds = Rect::around(points).grown(width.max(0.0));
        let points = self.copy(points);
        self.push(
            transform,
            bounds,
            DrawKind::Line {
                points,
                width,
                color,
            },
        );
    }

    pub(crate) fn polygon(&mut self, transform: Affine2, points: &[Vec2], paint: Paint) {
        let bounds = Rect::around(points).grown(paint.outline_width.max(0.0));
        let points = self.copy(points);
        self.push(transform, bounds, DrawKind::Polygon { points, paint });
    }

    /// With no `source`, the whole texture.
    #[inline]
    pub(crate) fn image(
        &mut self,
        transform: Affine2,
        texture: &Texture,
        source: Option<Rect>,
        rect: Rect,
        tint: Color,
        flip: BVec2,
    ) {
        let source = source.unwrap_or_else(|| Rect::from_corner(Vec2::ZERO, texture.size()));
        let texture = texture.clone();
        self.push(
            transform,
            rect,
            DrawKind::Image {
                texture,
                source,
                rect,
                tint,
                flip,
            },
        );
    }

    pub(crate) fn text(
        &mut self,
        transform: Affine2,
        layout: &TextLayout,
        corner: Vec2,
        color: Color,
    ) {
        let bounds = Rect::from_corner(corner, layout.size());
        let layout = layout.clone();
        self.push(
            transform,
            bounds,
            DrawKind::Text {
                layout,
                corner,
                color,
            },
        );
    }

    /// It may draw anywhere, so it is never left out.
    pub(crate) fn custom(&mut self, transform: Affine2, draw: Rc<dyn Fn()>) {
        self.commands.push(DrawCommand {
            kind: DrawKind::Custom(CustomDraw(draw)),
            transform,
            bounds: self.area,
            clip: self.clips.last().copied(),
        });
    }

    #[inline]
    fn push(&mut self, transform: Affine2, own: Rect, kind: DrawKind) {
        let bounds = own.transformed(transform);
        let inked = match &kind {
            // Accents and overhangs reach outside the measured box.
            DrawKind::Text { layout, .. } => own.grown(layout.font_size()).transformed(transform),
            _ => bounds,
        };
        if inked.overlaps(self.area) {
            self.commands.push(DrawCommand {
                kind,
                transform,
                bounds,
                clip: self.clips.last().copied(),
            });
        } else if let DrawKind::Line { points, .. } | DrawKind::Polygon { points, .. } = kind {
            self.spare.push(points);
        }
    }

    fn copy(&mut self, points: &[Vec2]) -> Vec<Vec2> {
        let mut list = self.spare.pop().unwrap_or_default();
        points.clone_into(&mut list);
        list
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::platform::TextStyle;

    #[test]
    fn clips_nest_and_bounds_are_in_design_space() {
        let mut list = DrawList::default();
        let shift = Affine2::from_translation(Vec2::splat(5.0));
        let square = Rect::new(0.0, 0.0, 10.0, 10.0);
        list.push_clip(Affine2::IDENTITY, square);
        list.push_clip(shift, square);
        list.circle(shift, Vec2::ZERO, 5.0, Color::RED.into());
        list.pop_clip();
        list.rect(shift, square, 0.0, Color::RED.into());
        let [circle, rect] = list.commands() else {
            panic!("{list:?}")
        };
        assert_eq!(
            (circle.bounds, circle.clip),
            (square, Some(Rect::new(5.0, 5.0, 5.0, 5.0)))
        );
        assert_eq!(rect.clip, Some(square));
    }

    #[test]
    fn a_steady_frame_allocates_nothing() {
        let (mut list, at) = (DrawList::default(), Affine2::IDENTITY);
        let texture = Texture::placeholder("a.png");
        let text = TextLayout::new("Hi", &TextStyle::default());
        let custom: Rc<dyn Fn()> = Rc::new(|| ());
        let mut frame = || {
            list.clear();
            list.line(at, &[Vec2::ONE; 2], 1.0, Color::RED);
            list.polygon(at, &[Vec2::ONE; 50], Color::RED.into());
            list.image(
                at,
                &texture,
                None,
                Rect::default(),
                Color::WHITE,
                BVec2::FALSE,
            );
            list.text(at, &text, Vec2::ZERO, Color::WHITE);
            list.custom(at, custom.clone());
        };
        frame();
        frame();
        assert_eq!(allocation_counter::measure(frame).count_total, 0);
    }
}
