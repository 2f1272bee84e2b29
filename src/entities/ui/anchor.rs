//! Holding a node to an edge.

use crate::{Entity, Positioner, Rect, Vec2, data, vec2};

/// Holds its node to a corner or an edge of its parent's bounds, or of the design area if the
/// parent has none. It stays there as its size changes.
#[derive(Entity)]
#[entity(implements(Positioner))]
pub struct Anchor {
    /// Where it is held.
    #[setting(default)]
    at: AnchorPoint,
    /// How far it keeps from the edges.
    #[setting(default = 0.0)]
    margin: f32,
    /// A further shift.
    #[setting(default)]
    offset: Vec2,
}

/// The places that an [`Anchor`] can hold to.
#[data]
#[derive(Clone, Copy, Default, Eq)]
pub enum AnchorPoint {
    /// The top left corner.
    TopLeft,
    /// The middle of the top edge.
    Top,
    /// The top right corner.
    TopRight,
    /// The middle of the left edge.
    Left,
    /// The middle.
    #[default]
    Center,
    /// The middle of the right edge.
    Right,
    /// The bottom left corner.
    BottomLeft,
    /// The middle of the bottom edge.
    Bottom,
    /// The bottom right corner.
    BottomRight,
}

impl Entity for Anchor {}

impl Positioner for Anchor {
    fn position(&self, size: Vec2, area: Rect) -> Vec2 {
        let (column, row) = (self.at as u8 % 3, self.at as u8 / 3);
        let side = vec2(column.into(), row.into()) - 1.0;
        area.center() + side * ((area.size() - size) / 2.0 - self.margin) + self.offset
    }
}
