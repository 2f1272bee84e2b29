//! Gathering triangles into as few draw calls as their order allows.

use glam::{Affine2, Vec2, Vec4};
use macroquad::models::Vertex;

use super::atlas::Tile;
use super::gpu::{Gpu, Page, Triangles};
use crate::platform::{Color, Rect};

pub(super) const MAX_VERTICES: usize = 10_000;
pub(super) const MAX_INDICES: usize = 30_000;

#[derive(Default)]
pub(super) struct Batch {
    triangles: Triangles,
    page: Page,
    clip: Rect,
}

impl Batch {
    #[inline]
    pub fn set_clip(&mut self, clip: Rect, gpu: &mut impl Gpu) {
        if clip != self.clip {
            self.flush(gpu);
            self.clip = clip;
        }
    }

    pub fn flush(&mut self, gpu: &mut impl Gpu) {
        if !self.triangles.indices.is_empty() {
            gpu.draw(self.page, self.clip, &mut self.triangles);
        }
        self.triangles.vertices.clear();
        self.triangles.indices.clear();
    }

    /// Adds the part `source` of a tile, in texels. `place` takes the unit square to where it goes.
    #[inline]
    pub fn quad(
        &mut self,
        tile: &Tile,
        source: Rect,
        place: Affine2,
        color: Color,
        gpu: &mut impl Gpu,
    ) {
        let (min, max) = (source.min(), source.max());
        // The centres of the outermost texels that lie in the source, and on the tile.
        let last = tile.size - 0.5;
        let low = (min + 0.5).max(Vec2::splat(0.5)).min(last);
        let high = (max - 0.5).min(last).max(low);
        let uv = |texels: Vec2| (tile.corner + texels) * tile.texel;
        let normal = Vec4::from((uv(low), uv(high)));
        let (min, max, color) = (uv(min), uv(max), color.to_bytes());
        let vertex = |at: Vec2, uv: Vec2| Vertex {
            position: at.extend(0.0),
            uv,
            color,
            normal,
        };
        let (origin, across, down) = (
            place.translation,
            place.matrix2.x_axis,
            place.matrix2.y_axis,
        );
        let first = self.make_room(tile.page, 4, 6, gpu);
        self.triangles.vertices.extend_from_slice(&[
            vertex(origin, min),
            vertex(origin + across, Vec2::new(max.x, min.y)),
            vertex(origin + across + down, max),
            vertex(origin + down, Vec2::new(min.x, max.y)),
        ]);
        let indices = [first, first + 1, first + 2, first, first + 2, first + 3];
        self.triangles.indices.extend_from_slice(&indices);
    }

    /// Adds untextured triangles, however many.
    pub fn mesh(
        &mut self,
        white: &Tile,
        points: &[(Vec2, Color)],
        indices: &[u32],
        gpu: &mut impl Gpu,
    ) {
        let uv = (white.corner + 0.5) * white.texel;
        let vertex = |&(at, color): &(Vec2, Color)| Vertex {
            position: at.extend(0.0),
            uv,
            color: color.to_bytes(),
            normal: Vec4::from((uv, uv)),
        };
        if points.len() <= MAX_VERTICES && indices.len() <= MAX_INDICES {
            let first = self.make_room(white.page, points.len(), indices.len(), gpu);
            self.triangles.vertices.extend(points.iter().map(vertex));
            self.triangles
                .indices
                .extend(indices.iter().map(|&index| first + index as u16));
            return;
        }
        for triangle in indices.chunks_exact(3) {
            let first = self.make_room(white.page, 3, 3, gpu);
            let corners = triangle
                .iter()
                .map(|&index| vertex(&points[index as usize]));
            self.triangles.vertices.extend(corners);
            self.triangles.indices.extend(first..first + 3);
        }
    }

    /// Starts a new batch if need be, and gives the index of the next vertex.
    #[inline]
    fn make_room(
        &mut self,
        page: Page,
        vertices: usize,
        indices: usize,
        gpu: &mut impl Gpu,
    ) -> u16 {
        if page != self.page
            || self.triangles.vertices.len() + vertices > MAX_VERTICES
            || self.triangles.indices.len() + indices > MAX_INDICES
        {
            self.flush(gpu);
            self.page = page;
        }
        self.triangles.vertices.len() as u16
    }
}
