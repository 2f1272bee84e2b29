//! Shapes, and the exact tests between them. Shapes that only touch count as overlapping.

use glam::{Affine2, Vec2};

/// The outline of a [`Trigger`](crate::Trigger), around its centre.
#[zenquad_macros::data]
#[derive(Copy)]
#[non_exhaustive]
pub enum TriggerShape {
    /// Under an uneven scale it stays round, and takes the larger one.
    Circle {
        /// From its centre to its edge.
        radius: f32,
    },
    /// It turns and stretches with its node.
    Rectangle {
        /// Its width and height.
        size: Vec2,
    },
}

/// A shape in the world.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Placed {
    Disc {
        center: Vec2,
        radius: f32,
    },
    /// A parallelogram, whose arms go from its centre to the middles of two sides.
    Slab {
        center: Vec2,
        arms: [Vec2; 2],
    },
}

/// An upright box.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bounds {
    pub min: Vec2,
    pub max: Vec2,
}

impl Bounds {
    pub fn overlaps(self, other: Self) -> bool {
        self.min.x <= other.max.x
            && other.min.x <= self.max.x
            && self.min.y <= other.max.y
            && other.min.y <= self.max.y
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            min: self.min.min(other.min),
            max: self.max.max(other.max),
        }
    }

    /// Whether the segment from `from` to `from + path` may meet it.
    pub fn is_near(self, from: Vec2, path: Vec2) -> bool {
        let (to, across) = (from + path, path.perp());
        // A little is added, as this only narrows the search and must lose nothing to rounding.
        let half = (self.max - self.min) * 0.501 + 0.01;
        self.overlaps(Self {
            min: from.min(to),
            max: from.max(to),
        }) && (self.min.lerp(self.max, 0.5) - from).dot(across).abs() <= half.dot(across.abs())
    }
}

impl Placed {
    /// `None` if it is not finite.
    pub fn new(shape: TriggerShape, transform: Affine2) -> Option<Self> {
        let (center, x, y) = (transform.translation, transform.x_axis, transform.y_axis);
        let placed = match shape {
            TriggerShape::Circle { radius } => Self::Disc {
                center,
                radius: radius.abs() * x.length().max(y.length()),
            },
            TriggerShape::Rectangle { size } => Self::Slab {
                center,
                arms: [x * (size.x / 2.0), y * (size.y / 2.0)],
            },
        };
        let Bounds { min, max } = placed.bounds();
        (max - min).is_finite().then_some(placed)
    }

    pub fn bounds(self) -> Bounds {
        let (center, half) = match self {
            Self::Disc { center, radius } => (center, Vec2::splat(radius)),
            Self::Slab {
                center,
                arms: [u, v],
            } => (center, u.abs() + v.abs()),
        };
        Bounds {
            min: center - half,
            max: center + half,
        }
    }

    pub fn overlaps(self, other: Self) -> bool {
        use Placed::{Disc, Slab};
        match (self, other) {
            (
                Disc { center, radius },
                Disc {
                    center: at,
                    radius: reach,
                },
            ) => center.distance_squared(at) <= (radius + reach) * (radius + reach),
            (
                Slab { center, arms },
                Slab {
                    center: at,
                    arms: others,
                },
            ) => reaches([arms[0], arms[1], others[0], others[1]], at - center),
            (
                Slab {
                    center,
                    arms: [u, v],
                },
                Disc { center: at, radius },
            )
            | (
                Disc { center: at, radius },
                Slab {
                    center,
                    arms: [u, v],
                },
            ) => {
                let offset = at - center;
                let near = |(middle, arm): (Vec2, Vec2)| {
                    let gap = offset - middle;
                    let along = gap.dot(arm) / arm.length_squared().max(f32::MIN_POSITIVE);
                    gap.distance_squared(arm * along.clamp(-1.0, 1.0)) <= radius * radius
                };
                reaches([u, v], offset) || [(u, v), (-u, v), (v, u), (-v, u)].into_iter().any(near)
            }
        }
    }

    /// How much of `path` lies before the shape, and the outward normal there. From inside, those
    /// are zero.
    pub fn hit(self, from: Vec2, path: Vec2) -> Option<(f32, Vec2)> {
        match self {
            Self::Disc { center, radius } => {
                let offset = from - center;
                if offset.length_squared() <= radius * radius {
                    return Some((0.0, Vec2::ZERO));
                }
                let closest = -offset.dot(path) / path.length_squared();
                let spare = radius * radius - (offset + path * closest).length_squared();
                let part = closest - (spare / path.length_squared()).sqrt();
                let normal = (offset + path * part).normalize_or_zero();
                (0.0..=1.0).contains(&part).then_some((part, normal))
            }
            Self::Slab { center, arms } => {
                let (mut enters, mut leaves, mut normal) = (0.0, 1.0_f32, Vec2::ZERO);
                for (axis, reach) in axes(arms) {
                    let (start, speed) = ((from - center).dot(axis), path.dot(axis));
                    if speed == 0.0 {
                        if start.abs() > reach {
                            return None;
                        }
                        continue;
                    }
                    let side = speed.signum();
                    let first = (-side * reach - start) / speed;
                    if first > enters {
                        (enters, normal) = (first, axis * -side);
                    }
                    leaves = leaves.min((side * reach - start) / speed);
                }
                (enters <= leaves).then(|| (enters, normal.normalize_or_zero()))
            }
        }
    }
}

/// Each direction that could separate a point from the sum of `arms`, with how far the sum reaches
/// along it. The last two matter only for a shape that has been squashed flat.
fn axes<const N: usize>(arms: [Vec2; N]) -> impl Iterator<Item = (Vec2, f32)> {
    let directions = arms.into_iter().map(Vec2::perp).chain([Vec2::X, Vec2::Y]);
    directions.map(move |axis| (axis, arms.iter().map(|arm| arm.dot(axis).abs()).sum()))
}

fn reaches<const N: usize>(arms: [Vec2; N], offset: Vec2) -> bool {
    axes(arms).all(|(axis, reach)| offset.dot(axis).abs() <= reach)
}
