//! A node's position, rotation and scale.

use glam::{Affine2, Mat2, Vec2};

/// Where a node is, relative to its parent or to the world. Scale applies first, then rotation,
/// then position.
///
/// ```
/// # use zenquad::Transform;
/// let turret = Transform::at((40.0, 80.0)).rotated(90.0).scaled((2.0, 2.0));
/// assert_eq!(turret.position.y, 80.0);
/// assert_eq!(turret.rotation, 90.0);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transform {
    /// In design pixels. The y axis points down.
    pub position: Vec2,
    /// In degrees, clockwise.
    pub rotation: f32,
    /// A factor for each axis. A negative one mirrors.
    pub scale: Vec2,
}

/// Which of its transforms a node keeps when it gets a new parent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Keep {
    /// The node keeps its offset from its parent, and so may jump.
    Local,
    /// The node stays where it is in the world.
    World,
}

impl Transform {
    /// At the origin, upright and at natural size.
    pub const IDENTITY: Self = Self {
        position: Vec2::ZERO,
        rotation: 0.0,
        scale: Vec2::ONE,
    };

    /// At `position`, upright and at natural size.
    #[inline]
    pub fn at(position: impl Into<Vec2>) -> Self {
        Self {
            position: position.into(),
            ..Self::IDENTITY
        }
    }

    /// Turned clockwise by a further `degrees`, on the spot.
    #[inline]
    #[must_use]
    pub fn rotated(mut self, degrees: f32) -> Self {
        self.rotation += degrees;
        self
    }

    /// With its scale multiplied by `factor`, on the spot.
    #[inline]
    #[must_use]
    pub fn scaled(mut self, factor: impl Into<Vec2>) -> Self {
        self.scale *= factor.into();
        self
    }

    pub(crate) fn to_affine(self) -> Affine2 {
        Affine2::from_mat2_translation(self.basis(), self.position)
    }

    /// Rotation and scale as a matrix. Quarter turns are exact, so that tiles stay on their grid.
    #[inline]
    pub(super) fn basis(self) -> Mat2 {
        #[inline(never)]
        fn turned(degrees: f32) -> Vec2 {
            match degrees.rem_euclid(360.0) {
                90.0 => Vec2::Y,
                180.0 => Vec2::NEG_X,
                270.0 => Vec2::NEG_Y,
                degrees => Vec2::from_angle(degrees.to_radians()),
            }
        }

        let along = match self.rotation {
            0.0 => Vec2::X,
            degrees => turned(degrees),
        };
        Mat2::from_cols(along * self.scale.x, along.perp() * self.scale.y)
    }

    /// -1 if a child's clockwise turn looks anticlockwise from outside, else 1.
    pub(super) fn handedness(self) -> f32 {
        if (self.scale.x < 0.0) == (self.scale.y < 0.0) {
            1.0
        } else {
            -1.0
        }
    }

    /// The transform that gives `basis`, less any shear. Of the many that would (extra turns,
    /// both axes mirrored), it is the one most like `self`.
    pub(super) fn fitted_to(self, basis: Mat2) -> Self {
        let tolerance = 1e-5 * basis.x_axis.length().max(basis.y_axis.length());
        let width = basis.x_axis.length().copysign(self.scale.x);
        if self.basis().abs_diff_eq(basis, tolerance) || !width.is_normal() {
            return self;
        }
        let along = basis.x_axis / width;
        let turn = along.to_angle().to_degrees() - self.rotation;
        Self {
            position: self.position,
            rotation: self.rotation + (turn + 180.0).rem_euclid(360.0) - 180.0,
            scale: Vec2::new(width, along.perp_dot(basis.y_axis)),
        }
    }
}

impl Default for Transform {
    fn default() -> Self {
        Self::IDENTITY
    }
}

impl From<Vec2> for Transform {
    #[inline]
    fn from(position: Vec2) -> Self {
        Self::at(position)
    }
}
