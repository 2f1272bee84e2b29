//! Upright rectangles.

use glam::{Affine2, Vec2};
use serde::{Deserialize, Serialize};

/// An upright rectangle. In a file: `(x: 0, y: 0, width: 16, height: 16)`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Rect {
    /// The left edge.
    pub x: f32,
    /// The top edge.
    pub y: f32,
    /// The distance to the right edge.
    pub width: f32,
    /// The distance to the bottom edge.
    pub height: f32,
}

impl Rect {
    /// A rectangle with its top left corner at `x`, `y`.
    #[inline]
    pub const fn new(x: f32, y: f32, width: f32, height: f32) -> Self {
        Self {
            x,
            y,
            width,
            height,
        }
    }

    /// A rectangle of `size` with this top left corner.
    #[inline]
    pub fn from_corner(corner: Vec2, size: Vec2) -> Self {
        Self::new(corner.x, corner.y, size.x, size.y)
    }

    /// A rectangle of `size` around `center`.
    #[inline]
    pub fn from_center(center: Vec2, size: Vec2) -> Self {
        Self::from_corner(center - size / 2.0, size)
    }

    /// The top left corner.
    #[inline]
    pub fn min(self) -> Vec2 {
        Vec2::new(self.x, self.y)
    }

    /// The bottom right corner.
    #[inline]
    pub fn max(self) -> Vec2 {
        Vec2::new(self.x + self.width, self.y + self.height)
    }

    /// The x of its left edge.
    #[inline]
    pub fn left(self) -> f32 {
        self.x
    }

    /// The x of its right edge.
    #[inline]
    pub fn right(self) -> f32 {
        self.x + self.width
    }

    /// The y of its top edge.
    #[inline]
    pub fn top(self) -> f32 {
        self.y
    }

    /// The y of its bottom edge.
    #[inline]
    pub fn bottom(self) -> f32 {
        self.y + self.height
    }

    /// The middle.
    #[inline]
    pub fn center(self) -> Vec2 {
        Vec2::new(self.x + self.width / 2.0, self.y + self.height / 2.0)
    }

    /// Width and height.
    #[inline]
    pub fn size(self) -> Vec2 {
        Vec2::new(self.width, self.height)
    }

    /// Whether `point` is inside. The top and left edges are; the others belong to a neighbour.
    #[inline]
    pub fn contains(self, point: Vec2) -> bool {
        point.cmpge(self.min()).all() && point.cmplt(self.max()).all()
    }

    /// Whether the two overlap. Sharing an edge is not enough.
    #[inline]
    pub fn overlaps(self, other: Self) -> bool {
        self.x < other.x + other.width
            && other.x < self.x + self.width
            && self.y < other.y + other.height
            && other.y < self.y + self.height
    }

    /// With every edge moved outwards by `margin`, or inwards if that is negative.
    #[inline]
    #[must_use]
    pub fn grown(self, margin: f32) -> Self {
        let (x, y, both) = (self.x - margin, self.y - margin, 2.0 * margin);
        Self::new(x, y, self.width + both, self.height + both)
    }

    /// The part that is in both, which has no area if they do not overlap.
    #[must_use]
    pub fn intersection(self, other: Self) -> Self {
        let min = self.min().max(other.min());
        Self::from_corner(min, (self.max().min(other.max()) - min).max(Vec2::ZERO))
    }

    /// The smallest rectangle around both.
    #[must_use]
    pub fn union(self, other: Self) -> Self {
        let min = self.min().min(other.min());
        Self::from_corner(min, self.max().max(other.max()) - min)
    }

    /// The smallest upright rectangle around this one once it is transformed.
    #[inline]
    pub(crate) fn transformed(self, by: Affine2) -> Self {
        let size = (by.matrix2.x_axis * self.width).abs() + (by.matrix2.y_axis * self.height).abs();
        Self::from_center(by.transform_point2(self.center()), size)
    }

    /// The smallest rectangle around some points.
    pub(crate) fn around(points: &[Vec2]) -> Self {
        let first = points.first().copied().unwrap_or_default();
        let extend = |(min, max): (Vec2, Vec2), &point| (min.min(point), max.max(point));
        let (min, max) = points.iter().fold((first, first), extend);
        Self::from_corner(min, max - min)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn neighbours_share_no_point() {
        let (left, right) = (Rect::new(0.0, 0.0, 2.0, 2.0), Rect::new(2.0, 0.0, 2.0, 2.0));
        assert!(!left.overlaps(right) && left.grown(0.1).overlaps(right));
        assert!(!left.contains(right.min()) && right.contains(right.min()));
        assert_eq!(left.intersection(right).width, 0.0);
        assert_eq!(left.union(right), Rect::new(0.0, 0.0, 4.0, 2.0));
    }

    #[test]
    fn bounds_follow_a_quarter_turn() {
        let turn = Affine2::from_cols(Vec2::Y, Vec2::NEG_X, Vec2::ZERO);
        let turned = Rect::new(0.0, 0.0, 4.0, 2.0).transformed(turn);
        assert_eq!(turned, Rect::new(-2.0, 0.0, 2.0, 4.0));
    }
}
