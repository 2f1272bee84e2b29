//! Shapes as triangles in display pixels. Each edge fades out over one pixel, which smooths it on
//! any driver, with no multisampling.

use std::f32::consts::FRAC_PI_2;

use glam::{Affine2, Vec2};

use super::triangulate::{Triangulator, signed_area};
use crate::platform::{Color, Paint, Rect};

/// How far a curve's straight pieces may stray from it, in pixels.
const TOLERANCE: f32 = 0.1;

/// One shape's triangles, and the scratch space for making them.
#[derive(Default)]
pub(super) struct Shapes {
    pub points: Vec<(Vec2, Color)>,
    pub indices: Vec<u32>,
    path: Vec<Vec2>,
    inner: Vec<Vec2>,
    /// For each point of the path, the unit normal of the edge that leaves it.
    normals: Vec<Vec2>,
    triangulator: Triangulator,
}

/// Whether a transform leaves edges level and plumb.
pub(super) fn is_upright(transform: &Affine2) -> bool {
    transform.matrix2.x_axis.y == 0.0 && transform.matrix2.y_axis.x == 0.0
}

/// The most that a transform stretches either axis.
pub(super) fn stretch(transform: &Affine2) -> f32 {
    transform
        .matrix2
        .x_axis
        .length()
        .max(transform.matrix2.y_axis.length())
}

/// The step from a corner that moves both of its edges out by one.
fn miter(before: Vec2, after: Vec2) -> Vec2 {
    (before + after) / (1.0 + before.dot(after)).max(0.125)
}

fn faded(color: Color, opacity: f32) -> Color {
    Color {
        a: (f32::from(color.a) * opacity.min(1.0) + 0.5) as u8,
        ..color
    }
}

impl Shapes {
    pub fn clear(&mut self) {
        self.points.clear();
        self.indices.clear();
    }

    /// An upright rectangle is moved onto whole pixels, so that it is crisp and tiles seamlessly.
    pub fn rect(&mut self, transform: Affine2, rect: Rect, radius: f32, mut paint: Paint) {
        let shown = rect.transformed(transform);
        if !is_upright(&transform) || shown.size().min_element() < 1.0 {
            return self.rounded(
                transform,
                rect.transformed(Affine2::IDENTITY),
                radius,
                paint,
            );
        }
        let (min, max) = ((shown.min() + 0.5).floor(), (shown.max() + 0.5).floor());
        let scale = Vec2::new(transform.x_axis.x, transform.y_axis.y).abs();
        let is_outlined = paint.outline_width > 0.0 && paint.outline.a > 0;
        if radius <= 0.0 && !is_outlined {
            let corners = [min, Vec2::new(max.x, min.y), max, Vec2::new(min.x, max.y)];
            self.points.extend(corners.map(|at| (at, paint.fill)));
            self.quad(0, 1, 2, 3);
        } else if scale.x == scale.y {
            if is_outlined {
                paint.outline_width = (paint.outline_width * scale.x).round().max(1.0);
            }
            let rect = Rect::from_corner(min, max - min);
            self.rounded(Affine2::IDENTITY, rect, radius * scale.x, paint);
        } else {
            self.rounded(
                transform,
                rect.transformed(Affine2::IDENTITY),
                radius,
                paint,
            );
        }
    }

    pub fn circle(&mut self, transform: Affine2, center: Vec2, radius: f32, paint: Paint) {
        if radius > 0.0 {
            let square = Rect::from_center(center, Vec2::splat(2.0 * radius));
            self.rounded(transform, square, radius, paint);
        }
    }

    pub fn line(&mut self, transform: Affine2, points: &[Vec2], width: f32, color: Color) {
        self.trace(transform, points);
        let is_closed = self.path.len() > 3 && self.close();
        self.stroke(
            width * transform.matrix2.determinant().abs().sqrt(),
            color,
            is_closed,
        );
    }

    pub fn polygon(&mut self, transform: Affine2, points: &[Vec2], paint: Paint) {
        self.trace(transform, points);
        self.close();
        if signed_area(&self.path) < 0.0 {
            self.path.reverse();
        }
        self.find_normals();
        self.fill(paint.fill, false);
        let scale = transform.matrix2.determinant().abs().sqrt();
        self.stroke(
            paint.outline_width * scale,
            paint.outline,
            self.path.len() > 2,
        );
    }

    fn rounded(&mut self, transform: Affine2, rect: Rect, radius: f32, paint: Paint) {
        let most = rect.size().min_element() / 2.0;
        let radius = radius.max(0.0).min(most);
        let width = paint.outline_width.max(0.0).min(most);
        let shown = radius * stretch(&transform);
        let steps = (FRAC_PI_2 * (shown / (8.0 * TOLERANCE)).sqrt())
            .ceil()
            .min(128.0) as usize;
        let is_mirrored = transform.matrix2.determinant() < 0.0;
        let contour = |path: &mut Vec<Vec2>, inset: f32| {
            let radius = (radius - inset).max(0.0);
            let reach = rect.size() / 2.0 - inset - radius;
            let turn = Vec2::from_angle(FRAC_PI_2 / steps.max(1) as f32);
            path.clear();
            for start in [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y] {
                let center = rect.center() + (start + start.perp()) * reach;
                let mut arm = start * radius;
                for _ in 0..=steps {
                    path.push(transform.transform_point2(center + arm));
                    arm = turn.rotate(arm);
                }
            }
            if is_mirrored {
                path.reverse();
            }
        };
        let is_outlined = width > 0.0 && paint.outline.a > 0;
        contour(&mut self.path, 0.0);
        self.find_normals();
        // Under a solid outline the fill stops short, or its edge would show through the fade.
        if is_outlined && paint.outline.a == 255 {
            contour(&mut self.path, width / 2.0);
        }
        let sides = Vec2::new(transform.x_axis.length(), transform.y_axis.length()) * rect.size();
        self.fill(
            faded(paint.fill, sides.min(Vec2::ONE).element_product()),
            true,
        );
        if is_outlined {
            contour(&mut self.path, 0.0);
            contour(&mut self.inner, width);
            let first = self.points.len() as u32;
            for index in 0..self.path.len() {
                let out = self.miter_at(index);
                self.rib(self.path[index], self.inner[index], out, paint.outline);
            }
            self.join_ribs(first, true);
        }
    }

    /// Sets the path, leaving out repeated points and any that are not finite.
    fn trace(&mut self, transform: Affine2, points: &[Vec2]) {
        self.path.clear();
        let shown = points
            .iter()
            .map(|&point| transform.transform_point2(point));
        self.path.extend(shown.filter(|point| point.is_finite()));
        self.path.dedup_by(|a, b| a.abs_diff_eq(*b, 0.01));
    }

    /// Drops a last point that repeats the first, and says whether there was one.
    fn close(&mut self) -> bool {
        let repeats = matches!(self.path[..], [first, .., last] if first.abs_diff_eq(last, 0.01));
        repeats && self.path.pop().is_some()
    }

    /// An edge of no length takes the normal of the one before.
    fn find_normals(&mut self) {
        let path = &self.path;
        let normal = |index: usize| {
            let edge = path[(index + 1) % path.len()] - path[index];
            (edge.length_squared() > 1e-5).then(|| -edge.perp().normalize_or_zero())
        };
        let mut last = (0..path.len()).rev().find_map(normal).unwrap_or_default();
        self.normals.clear();
        self.normals.extend((0..path.len()).map(|index| {
            last = normal(index).unwrap_or(last);
            last
        }));
    }

    fn normals_at(&self, index: usize) -> (Vec2, Vec2) {
        let before = index.checked_sub(1).unwrap_or(self.normals.len() - 1);
        (self.normals[before], self.normals[index])
    }

    fn miter_at(&self, index: usize) -> Vec2 {
        let (before, after) = self.normals_at(index);
        miter(before, after)
    }

    /// Fills the path, which runs clockwise.
    fn fill(&mut self, color: Color, is_convex: bool) {
        let (count, first) = (self.path.len() as u32, self.points.len() as u32);
        if color.a == 0 || count < 3 {
            return;
        }
        for index in 0..count {
            let (at, out) = (
                self.path[index as usize],
                self.miter_at(index as usize) / 2.0,
            );
            self.points
                .extend([(at - out, color), (at + out, faded(color, 0.0))]);
            let (this, next) = (first + 2 * index, first + 2 * ((index + 1) % count));
            self.quad(this, this + 1, next + 1, next);
        }
        let mut emit = |corners: [usize; 3]| {
            self.indices
                .extend(corners.map(|corner| first + 2 * corner as u32));
        };
        if is_convex {
            (2..count as usize).for_each(|index| emit([0, index - 1, index]));
        } else {
            self.triangulator.run(&self.path, emit);
        }
    }

    /// Draws a band along the middle of the path. Sharp corners are cut off.
    fn stroke(&mut self, width: f32, color: Color, is_closed: bool) {
        let (count, first) = (self.path.len(), self.points.len() as u32);
        if !width.is_finite() || width <= 0.0 || color.a == 0 || count < 2 {
            return;
        }
        self.find_normals();
        for index in 0..count {
            let (at, (before, after)) = (self.path[index], self.normals_at(index));
            let mut rib = |at: Vec2, out: Vec2, color| {
                self.rib(at + out * width / 2.0, at - out * width / 2.0, out, color);
            };
            if !is_closed && index == 0 {
                rib(at - after.perp() / 2.0, after, faded(color, 0.0));
                rib(at + after.perp() / 2.0, after, color);
            } else if !is_closed && index == count - 1 {
                rib(at - before.perp() / 2.0, before, color);
                rib(at + before.perp() / 2.0, before, faded(color, 0.0));
            } else if before.dot(after) < -0.501 {
                rib(at, before, color);
                rib(at, after, color);
            } else {
                rib(at, miter(before, after), color);
            }
        }
        self.join_ribs(first, is_closed);
    }

    /// One cross-section of a band: clear, solid, solid, clear. A band under a pixel wide is drawn
    /// a pixel wide and fainter.
    fn rib(&mut self, mut outer: Vec2, mut inner: Vec2, out: Vec2, mut color: Color) {
        let (width, half) = ((outer - inner).dot(out) / out.length_squared(), out / 2.0);
        if width < 1.0 {
            let middle = (outer + inner) / 2.0;
            (outer, inner, color) = (middle + half, middle - half, faded(color, width));
        }
        let clear = faded(color, 0.0);
        self.points.extend([
            (outer + half, clear),
            (outer - half, color),
            (inner + half, color),
            (inner - half, clear),
        ]);
    }

    fn join_ribs(&mut self, first: u32, is_closed: bool) {
        let ribs = (self.points.len() as u32 - first) / 4;
        for rib in 0..ribs - u32::from(!is_closed) {
            let (this, next) = (first + 4 * rib, first + 4 * ((rib + 1) % ribs));
            for lane in 0..3 {
                self.quad(this + lane, this + lane + 1, next + lane + 1, next + lane);
            }
        }
    }

    fn quad(&mut self, a: u32, b: u32, c: u32, d: u32) {
        self.indices.extend_from_slice(&[a, b, c, a, c, d]);
    }
}
