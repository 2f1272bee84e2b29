//! From a draw list to batches of triangles.

use glam::{Affine2, BVec2, Mat2, Vec2};

use super::atlas::Atlas;
use super::batch::Batch;
use super::gpu::Gpu;
use super::shapes::{Shapes, is_upright, stretch};
use crate::platform::{
    Color, DrawCommand, DrawKind, DrawList, Rect, TextLayout, Texture, Viewport,
};

/// Larger text is drawn from glyphs of this size, enlarged.
const LARGEST_GLYPH: f32 = 512.0;
/// Text below this size is placed to a quarter of a pixel, which keeps its spacing even.
const FINE_TEXT: f32 = 48.0;
/// The longest side that every desktop card takes.
const LARGEST_PAGE: u32 = 8192;

#[derive(Default)]
pub(super) struct Painter {
    atlas: Atlas,
    batch: Batch,
    shapes: Shapes,
    pixel_art: bool,
}

/// The whole pixels nearest to a rectangle.
fn snapped(rect: Rect) -> Rect {
    let min = rect.min().round();
    Rect::from_corner(min, rect.max().round() - min)
}

/// Takes the unit square to `rect`, and on through `transform`.
#[inline]
fn placed(transform: &Affine2, rect: Rect) -> Affine2 {
    let (across, down) = (
        transform.x_axis * rect.width,
        transform.y_axis * rect.height,
    );
    Affine2::from_cols(across, down, transform.transform_point2(rect.min()))
}

/// The nearest of `steps` sizes in each doubling, so that animated text reuses its glyphs.
fn stepped(size: f32, steps: f32) -> f32 {
    let step = size.log2().floor().exp2() / steps;
    (size / step).round() * step
}

impl Painter {
    pub fn paint(&mut self, list: &DrawList, viewport: &Viewport, gpu: &mut impl Gpu) {
        self.pixel_art = viewport.pixel_art;
        self.atlas.begin_frame(gpu);
        let display = Rect::from_corner(Vec2::ZERO, viewport.display_size());
        let area = snapped(viewport.display_area()).intersection(display);
        let background =
            Color::BLACK.lerp(list.background(), f32::from(list.background().a) / 255.0);
        gpu.begin(display.size().as_uvec2(), background.with_alpha(1.0));

        let to_display = viewport.design_to_display();
        let (design, pixel) = (
            area.transformed(to_display.inverse()),
            1.0 / viewport.display_scale(),
        );
        for command in list.commands() {
            let margin = match &command.kind {
                // Accents and overhangs reach outside the measured box.
                DrawKind::Text { layout, .. } => layout.font_size() * stretch(&command.transform),
                _ => pixel,
            };
            let bounds = command.bounds.grown(margin);
            if !bounds.overlaps(design) || command.clip.is_some_and(|clip| !bounds.overlaps(clip)) {
                continue;
            }
            let clip = command.clip.map_or(area, |clip| {
                snapped(clip.transformed(to_display)).intersection(area)
            });
            if clip.width >= 1.0 && clip.height >= 1.0 {
                self.batch.set_clip(clip, gpu);
                self.command(command, to_display * command.transform, clip, gpu);
            }
        }
        self.bars(display, area, gpu);
        self.batch.flush(gpu);
        gpu.end();
    }

    /// Blacks out what lies around the design area.
    fn bars(&mut self, display: Rect, area: Rect, gpu: &mut impl Gpu) {
        let (end, size) = (area.max(), display.size());
        for bar in [
            Rect::new(0.0, 0.0, area.x, size.y),
            Rect::new(0.0, 0.0, size.x, area.y),
            Rect::new(end.x, 0.0, size.x - end.x, size.y),
            Rect::new(0.0, end.y, size.x, size.y - end.y),
        ] {
            if bar.width > 0.0 && bar.height > 0.0 {
                self.batch.set_clip(display, gpu);
                self.shapes
                    .rect(Affine2::IDENTITY, bar, 0.0, Color::BLACK.into());
                self.add_shape(gpu);
            }
        }
    }

    #[inline]
    fn command(
        &mut self,
        command: &DrawCommand,
        transform: Affine2,
        clip: Rect,
        gpu: &mut impl Gpu,
    ) {
        match &command.kind {
            DrawKind::Image {
                texture,
                source,
                rect,
                tint,
                flip,
            } => {
                return self.image(
                    texture,
                    *source,
                    placed(&transform, *rect),
                    *tint,
                    *flip,
                    gpu,
                );
            }
            DrawKind::Text {
                layout,
                corner,
                color,
            } => {
                let transform = transform * Affine2::from_translation(*corner);
                return self.text(layout, transform, *color, clip, gpu);
            }
            DrawKind::Custom(draw) => {
                self.batch.flush(gpu);
                return gpu.custom(transform, clip, &*draw.0);
            }
            DrawKind::Rect {
                rect,
                radius,
                paint,
            } => self.shapes.rect(transform, *rect, *radius, *paint),
            DrawKind::Circle {
                center,
                radius,
                paint,
            } => self.shapes.circle(transform, *center, *radius, *paint),
            DrawKind::Line {
                points,
                width,
                color,
            } => self.shapes.line(transform, points, *width, *color),
            DrawKind::Polygon { points, paint } => self.shapes.polygon(transform, points, *paint),
        }
        self.add_shape(gpu);
    }

    fn add_shape(&mut self, gpu: &mut impl Gpu) {
        let white = self.atlas.white(gpu);
        self.batch
            .mesh(&white, &self.shapes.points, &self.shapes.indices, gpu);
        self.shapes.clear();
    }

    #[inline]
    fn image(
        &mut self,
        texture: &Texture,
        mut source: Rect,
        mut place: Affine2,
        tint: Color,
        flip: BVec2,
        gpu: &mut impl Gpu,
    ) {
        if self.pixel_art && is_upright(&place) {
            // Between pixels, some rows of texels would come out thicker than others.
            let end = (place.transform_point2(Vec2::ONE) + 0.5).floor();
            place.translation = (place.translation + 0.5).floor();
            place.matrix2 = Mat2::from_diagonal(end - place.translation);
        }
        let level = self.level(texture, source, &place);
        if level > 0 {
            let shrink = 0.5f32.powi(level as i32);
            source = Rect::from_corner(source.min() * shrink, source.size() * shrink);
        }
        if flip.x {
            place.translation += place.x_axis;
            place.x_axis = -place.x_axis;
        }
        if flip.y {
            place.translation += place.y_axis;
            place.y_axis = -place.y_axis;
        }
        if let Some(tile) = self.atlas.image(texture, level, gpu) {
            self.batch.quad(&tile, source, place, tint, gpu);
        }
    }

    /// How often to halve a texture that is drawn small, so that it does not sparkle.
    #[inline]
    fn level(&self, texture: &Texture, source: Rect, place: &Affine2) -> u32 {
        let extent = texture.extent();
        let least = extent
            .max_element()
            .div_ceil(LARGEST_PAGE)
            .next_power_of_two()
            .ilog2();
        let shown = Vec2::new(place.x_axis.length_squared(), place.y_axis.length_squared());
        let crowding = (source.size() * source.size() / shown).min_element();
        if self.pixel_art || crowding < 4.0 {
            return least;
        }
        // A texel of the smaller copy must not straddle the edge of a sheet's frame.
        let inner_edges = [source.min(), source.max()].map(|edge| {
            let edge = edge.as_uvec2();
            glam::UVec2::select(edge.cmplt(extent), edge, glam::UVec2::ZERO)
        });
        let edges = inner_edges[0] | inner_edges[1];
        let most = (edges.x | edges.y)
            .trailing_zeros()
            .min(extent.min_element().ilog2());
        ((crowding.log2() / 2.0) as u32).min(most).max(least)
    }

    fn text(
        &mut self,
        layout: &TextLayout,
        transform: Affine2,
        color: Color,
        clip: Rect,
        gpu: &mut impl Gpu,
    ) {
        let shown = layout.font_size() * stretch(&transform);
        if !shown.is_finite() || shown < 0.5 || color.a == 0 {
            return;
        }
        // Plain text is copied texel for pixel. The rest is sampled, from a coarser set of sizes.
        let (across, down) = (transform.x_axis.x, transform.y_axis.y);
        let is_plain = is_upright(&transform)
            && (across - down).abs() < 1e-3 * across
            && shown <= LARGEST_GLYPH;
        let size = stepped(shown.min(LARGEST_GLYPH), if is_plain { 64.0 } else { 8.0 });
        let basis = match is_plain {
            true => Mat2::IDENTITY,
            false => transform.matrix2 * (layout.font_size() / size),
        };
        let places = if size < FINE_TEXT { 4.0 } else { 1.0 };
        let near = clip.grown(2.0 * shown);
        for glyph in layout.glyphs() {
            let mut pen = transform.transform_point2(glyph.position);
            let Some(id) = glyph.id.filter(|_| near.contains(pen)) else {
                continue;
            };
            let mut shift = 0.0;
            if is_plain {
                let x = (pen.x * places).round() / places;
                (pen, shift) = (Vec2::new(x.floor(), pen.y.round()), x - x.floor());
            }
            if let Some(tile) = self.atlas.glyph(layout.font(), id, size, shift, gpu) {
                let at_pen = Affine2::from_mat2_translation(basis, pen);
                let place = placed(&at_pen, Rect::from_corner(tile.offset, tile.size));
                self.batch.quad(
                    &tile,
                    Rect::from_corner(Vec2::ZERO, tile.size),
                    place,
                    color,
                    gpu,
                );
            }
        }
    }
}
