//! Children in a line.

use crate::{Entity, Layout, Node, Rect, Vec2, data};

/// Where the children of a [`Column`] or a [`Row`] lie across it.
#[data]
#[derive(Clone, Copy, Default, Eq)]
#[non_exhaustive]
pub enum Align {
    /// At the left of a column, or the top of a row.
    Start,
    /// In the middle.
    #[default]
    Center,
    /// At the right of a column, or the bottom of a row.
    End,
    /// As wide as the column, or as high as the row.
    Stretch,
}

macro_rules! stack {
    ($(#[$docs:meta])* $name:ident, $along:expr) => {
        $(#[$docs])*
        ///
        /// The outermost one centres them in the design area, offset by its own position.
        #[derive(Entity)]
        #[entity(implements(Layout))]
        pub struct $name {
            /// The room between two children.
            #[setting(default = 8.0)]
            gap: f32,
            /// The room around them all.
            #[setting(default = 0.0)]
            padding: f32,
            /// Where they lie across it.
            #[setting(default)]
            align: Align,
            /// Centres them on the node, and not in the design area.
            #[setting(default = false)]
            in_place: bool,
            node: Node,
        }

        impl $name {
            /// Changes the room between two children.
            pub fn set_gap(&mut self, gap: f32) {
                self.gap = gap;
                self.node.request_layout();
            }
        }

        impl Entity for $name {}

        impl Layout for $name {
            fn measure(&self, children: &[Vec2]) -> Vec2 {
                extent($along, self.gap, children.iter().copied()) + 2.0 * self.padding
            }

            fn arrange(&self, area: Rect, children: &mut [Rect]) {
                line_up($along, self.gap, self.align, area.grown(-self.padding), children);
            }

            fn centers_in_design_area(&self) -> bool {
                !self.in_place
            }
        }
    };
}

stack! {
    /// Places its node's children one below another.
    Column, Vec2::Y
}

stack! {
    /// Places its node's children side by side.
    Row, Vec2::X
}

fn extent(along: Vec2, gap: f32, sizes: impl Iterator<Item = Vec2>) -> Vec2 {
    let join = |a: Vec2, b: Vec2| (a + b + gap) * along + a.max(b) * (1.0 - along);
    sizes.reduce(join).unwrap_or_default()
}

fn line_up(along: Vec2, gap: f32, align: Align, area: Rect, children: &mut [Rect]) {
    let across = 1.0 - along;
    let used = extent(along, gap, children.iter().map(|child| child.size()));
    let mut corner = area.min() + (area.size() - used) / 2.0 * along;
    for child in children {
        let spare = (area.size() - child.size()) * across;
        *child = match align {
            Align::Start => Rect::from_corner(corner, child.size()),
            Align::Center => Rect::from_corner(corner + spare / 2.0, child.size()),
            Align::End => Rect::from_corner(corner + spare, child.size()),
            Align::Stretch => Rect::from_corner(corner, child.size() + spare),
        };
        corner += (child.size() + gap) * along;
    }
}
