//! Cutting a polygon into triangles.

use glam::Vec2;

/// Scratch space for clipping ears.
#[derive(Default)]
pub(super) struct Triangulator {
    /// Each remaining corner's neighbours.
    ring: Vec<(usize, usize)>,
    /// The corners that turn inwards, which are the only ones that can spoil an ear.
    dents: Vec<usize>,
}

/// Twice the area, positive if the points run clockwise on the screen.
pub(super) fn signed_area(points: &[Vec2]) -> f32 {
    let from_first = |index: usize| points[index] - points[0];
    (2..points.len())
        .map(|index| from_first(index - 1).perp_dot(from_first(index)))
        .sum()
}

impl Triangulator {
    /// Gives the triangles of a clockwise polygon. If its edges cross, they cover it only roughly.
    pub fn run(&mut self, points: &[Vec2], mut emit: impl FnMut([usize; 3])) {
        let count = points.len();
        let turn =
            |a: usize, b: usize, c: usize| (points[b] - points[a]).perp_dot(points[c] - points[a]);
        let Self { ring, dents } = self;
        ring.clear();
        ring.extend((0..count).map(|at| ((at + count - 1) % count, (at + 1) % count)));
        dents.clear();
        dents.extend((0..count).filter(|&at| turn(ring[at].0, at, ring[at].1) < 0.0));
        let (mut at, mut left, mut misses) = (0, count, 0);
        while left >= 3 {
            let (before, after) = ring[at];
            let spoils = |&dent: &usize| {
                turn(before, at, dent) >= 0.0
                    && turn(at, after, dent) >= 0.0
                    && turn(after, before, dent) >= 0.0
                    && ![before, at, after]
                        .iter()
                        .any(|&own| points[own] == points[dent])
            };
            if misses > left {
                // A whole lap found no ear, so the edges cross. Fan out what is left.
                ring[at].1 = ring[after].1;
                emit([at, after, ring[at].1]);
                left -= 1;
            } else if turn(before, at, after) >= 0.0 && !dents.iter().any(spoils) {
                emit([before, at, after]);
                (ring[before].1, ring[after].0) = (after, before);
                dents.retain(|&dent| dent != at);
                (at, left, misses) = (ring[after].1, left - 1, 0);
            } else {
                (at, misses) = (after, misses + 1);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use glam::vec2;

    fn covered(points: &[Vec2]) -> f32 {
        let mut area = 0.0;
        Triangulator::default().run(points, |corners| {
            area += signed_area(&corners.map(|index| points[index])).abs();
        });
        area
    }

    #[test]
    fn concave_shapes_are_covered_exactly_from_any_first_corner() {
        let comb = [
            (0, 0),
            (1, 0),
            (1, 3),
            (2, 3),
            (2, 0),
            (3, 0),
            (3, 3),
            (4, 3),
            (4, 0),
            (5, 0),
            (5, 2),
            (5, 4),
            (0, 4),
        ];
        let star = (0..14).map(|i| Vec2::from_angle(i as f32 * 0.4488) * [9.0, 2.0][i % 2]);
        for mut points in [
            comb.map(|(x, y)| vec2(x as f32, y as f32)).to_vec(),
            star.collect(),
        ] {
            for _ in 0..points.len() {
                points.rotate_left(1);
                assert!((covered(&points) - signed_area(&points)).abs() < 1e-3);
            }
        }
    }

    #[test]
    fn a_tangle_still_ends() {
        let tangle: Vec<_> = (0..200).map(|i| Vec2::from_angle((i * i) as f32)).collect();
        assert!(covered(&tangle) > 0.0);
    }
}
