//! What an entity draws on.

use std::fmt;
use std::rc::Rc;

use glam::{Affine2, BVec2, Vec2};

use crate::engine::node::Node;
use crate::graph::Transform;
use crate::platform::{Color, DrawList, Paint, Rect, TextAlign, TextLayout, TextStyle, Texture};

/// What [`Entity::draw`](crate::Entity::draw) draws on. Positions are in the node's own space, and
/// what falls off the screen is left out.
///
/// ```
/// use zenquad::prelude::*;
///
/// #[derive(Entity)]
/// struct Target;
///
/// impl Entity for Target {
///     fn draw(&self, canvas: &mut Canvas) {
///         canvas.circle((0.0, 0.0), 30.0, Paint::filled(Color::WHITE).outlined(Color::RED, 8.0));
///         canvas.text("10", (0.0, 0.0), 20.0, Color::BLACK);
///     }
/// }
///
/// let mut bed = TestBed::new().start();
/// bed.spawn::<Target>(()).node().set_position((100.0, 100.0));
/// assert_eq!(bed.drawn().commands()[0].bounds, Rect::new(70.0, 70.0, 60.0, 60.0));
/// ```
pub struct Canvas<'a> {
    pub(super) list: &'a mut DrawList,
    pub(super) node: Node,
    /// From the space that is drawn in to design pixels.
    pub(super) transform: Affine2,
    /// The layouts behind [`text`](Self::text), which the same calls get again in the next frame.
    pub(super) labels: &'a mut Vec<TextLayout>,
    pub(super) labels_used: usize,
    /// Whether the hook that was just called is the default one.
    pub(crate) unused: bool,
}

/// How [`Canvas::image_with`] draws a texture.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct ImageStyle {
    source: Option<Rect>,
    tint: Color,
    flip: BVec2,
}

impl ImageStyle {
    /// The whole texture, as it is.
    pub const fn new() -> Self {
        Self {
            source: None,
            tint: Color::WHITE,
            flip: BVec2::FALSE,
        }
    }

    /// Only this part, in the texture's pixels.
    #[inline]
    pub fn source(self, source: impl Into<Option<Rect>>) -> Self {
        let source = source.into();
        Self { source, ..self }
    }

    /// With every pixel multiplied by a colour.
    #[inline]
    pub const fn tint(self, tint: Color) -> Self {
        Self { tint, ..self }
    }

    /// Mirrored left to right, top to bottom, or both.
    #[inline]
    pub const fn flip(self, x: bool, y: bool) -> Self {
        let flip = BVec2::new(x, y);
        Self { flip, ..self }
    }
}

impl Default for ImageStyle {
    fn default() -> Self {
        Self::new()
    }
}

impl Canvas<'_> {
    /// The node that is being drawn.
    pub fn node(&self) -> &Node {
        &self.node
    }

    /// The node's [bounds](Node::bounds), which a widget fills. They are empty if it has none.
    pub fn bounds(&self) -> Rect {
        self.node.bounds().unwrap_or_default()
    }

    /// A box around all that is on screen, so that a large map can skip the rest.
    pub fn visible_area(&self) -> Rect {
        let area = self.list.area().transformed(self.transform.inverse());
        Some(area)
            .filter(|area| area.max().is_finite())
            .unwrap_or_default()
    }

    /// Sets the colour behind everything in this frame. The last call wins.
    pub fn background(&mut self, color: Color) {
        self.list.set_background(color);
    }

    /// A rectangle. A [`Color`] serves as a [`Paint`].
    pub fn rect(&mut self, rect: Rect, paint: impl Into<Paint>) {
        self.rounded_rect(rect, 0.0, paint);
    }

    /// A rectangle with round corners.
    pub fn rounded_rect(&mut self, rect: Rect, radius: f32, paint: impl Into<Paint>) {
        self.list.rect(self.transform, rect, radius, paint.into());
    }

    /// A circle.
    pub fn circle(&mut self, center: impl Into<Vec2>, radius: f32, paint: impl Into<Paint>) {
        self.list
            .circle(self.transform, center.into(), radius, paint.into());
    }

    /// Straight lines from each point to the next.
    pub fn line(&mut self, points: &[Vec2], width: f32, color: Color) {
        self.list.line(self.transform, points, width, color);
    }

    /// A polygon, which may be concave.
    pub fn polygon(&mut self, points: &[Vec2], paint: impl Into<Paint>) {
        self.list.polygon(self.transform, points, paint.into());
    }

    /// A whole texture, stretched over `rect`.
    #[inline]
    pub fn image(&mut self, texture: &Texture, rect: Rect) {
        self.image_with(texture, rect, ImageStyle::new());
    }

    /// Like [`image`](Self::image), for a part of a texture, or a tinted or a mirrored one.
    #[inline]
    pub fn image_with(&mut self, texture: &Texture, rect: Rect, style: ImageStyle) {
        let ImageStyle { source, tint, flip } = style;
        self.list
            .image(self.transform, texture, source, rect, tint, flip);
    }

    /// Words in the built-in font, around `center`.
    pub fn text(&mut self, text: &str, center: impl Into<Vec2>, size: f32, color: Color) {
        if self.labels.len() == self.labels_used {
            self.labels.push(TextLayout::default());
        }
        let layout = &mut self.labels[self.labels_used];
        self.labels_used += 1;
        let style = TextStyle {
            size,
            align: TextAlign::Center,
            ..TextStyle::default()
        };
        layout.set(text, &style);
        let corner = center.into() - layout.size() / 2.0;
        self.list.text(self.transform, layout, corner, color);
    }

    /// A text that has been laid out and measured, from its top left corner.
    pub fn text_layout(&mut self, layout: &TextLayout, corner: impl Into<Vec2>, color: Color) {
        self.list.text(self.transform, layout, corner.into(), color);
    }

    /// Moves, turns and scales all that `draw` draws.
    pub fn transformed(&mut self, by: impl Into<Transform>, draw: impl FnOnce(&mut Self)) {
        let outer = self.transform;
        self.transform *= by.into().to_affine();
        draw(self);
        self.transform = outer;
    }

    /// Cuts off all that `draw` draws outside `rect`, or if that is turned, outside the upright box
    /// around it.
    pub fn clipped(&mut self, rect: Rect, draw: impl FnOnce(&mut Self)) {
        self.list.push_clip(self.transform, rect);
        draw(self);
        self.list.pop_clip();
    }

    /// Calls `draw` at this place in the draw order, with the graphics library's camera set to
    /// this space, so that it can use that library directly. Without a window it is never called.
    pub fn custom(&mut self, draw: impl Fn() + 'static) {
        self.list.custom(self.transform, Rc::new(draw));
    }
}

impl fmt::Debug for Canvas<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("Canvas").field(&self.node).finish()
    }
}
