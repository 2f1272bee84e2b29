//! Making the pixels that go on the card.

use glam::{UVec2, Vec2};

use super::gpu::Bitmap;
use crate::platform::{Font, Texture};

impl Bitmap {
    pub fn filled(size: UVec2, byte: u8) -> Self {
        let rgba = vec![byte; size.x as usize * size.y as usize * 4];
        Self { size, rgba }
    }

    /// A texture, halved `level` times.
    pub fn of_texture(texture: &Texture, level: u32) -> Self {
        let mut rgba = texture.rgba().to_vec();
        for [r, g, b, a] in rgba.as_chunks_mut().0 {
            if *a != 255 {
                let faded = |value: u8| ((u16::from(value) * u16::from(*a) + 127) / 255) as u8;
                (*r, *g, *b) = (faded(*r), faded(*g), faded(*b));
            }
        }
        let whole = Self {
            size: texture.extent(),
            rgba,
        };
        (0..level).fold(whole, |bitmap, _| bitmap.halved())
    }

    fn halved(&self) -> Self {
        let mut half = Self::filled((self.size + 1) / 2, 0);
        let (width, height) = (self.size.x as usize, self.size.y as usize);
        let pixels = self.rgba.as_chunks::<4>().0;
        for (y, out) in half
            .rgba
            .chunks_exact_mut(width.div_ceil(2) * 4)
            .enumerate()
        {
            let upper = &pixels[2 * y * width..];
            let lower = &pixels[(2 * y + 1).min(height - 1) * width..];
            for (x, out) in out.as_chunks_mut::<4>().0.iter_mut().enumerate() {
                let (left, right) = (2 * x, (2 * x + 1).min(width - 1));
                let (a, b, c, d) = (upper[left], upper[right], lower[left], lower[right]);
                let mean = |i: usize| {
                    ((a[i] as u16 + b[i] as u16 + c[i] as u16 + d[i] as u16 + 2) / 4) as u8
                };
                *out = [mean(0), mean(1), mean(2), mean(3)];
            }
        }
        half
    }

    /// A white glyph within a clear border, and the way from the pen to its top left corner.
    pub fn of_glyph(font: &Font, glyph: u16, size: f32, shift: f32) -> Option<(Self, Vec2)> {
        let outline = font.outline(glyph, size, shift)?;
        let bounds = outline.px_bounds();
        let ink = Vec2::new(bounds.width(), bounds.height());
        // Only a damaged font has a glyph this large.
        if !(ink.min_element() >= 1.0 && ink.max_element() <= 4096.0) {
            return None;
        }
        let mut bitmap = Self::filled(ink.as_uvec2() + 2, 0);
        let (width, pixels) = (bitmap.size.x, bitmap.rgba.as_chunks_mut::<4>().0);
        outline.draw(|x, y, coverage| {
            pixels[((y + 1) * width + x + 1) as usize] = [(coverage * 255.0 + 0.5) as u8; 4];
        });
        Some((bitmap, Vec2::new(bounds.min.x, bounds.min.y) - 1.0))
    }
}
