//! Decoded images.

use std::fmt;
use std::io::Cursor;
use std::rc::Rc;

use glam::{UVec2, Vec2};
use image::io::{Limits, Reader};
use image::{ImageFormat, RgbaImage};

use super::Color;
use crate::diagnostic::Diagnostic;

/// An image in memory. Clones share it, and are equal. The window frees its own copy soon after
/// the last one is dropped.
#[derive(Clone)]
pub struct Texture(Rc<Pixels>);

struct Pixels {
    name: String,
    image: RgbaImage,
}

impl Texture {
    /// Reads a PNG or a JPEG with no side longer than `max_side`. Messages call it `name`.
    pub(crate) fn decode(name: &str, bytes: &[u8], max_side: u32) -> Result<Self, Diagnostic> {
        let unreadable = || Diagnostic::new(format!("cannot read the image `{name}`"));
        let format = match image::guess_format(bytes) {
            Ok(format @ (ImageFormat::Png | ImageFormat::Jpeg)) => format,
            Ok(other) => {
                let kind = format!("{other:?}").to_uppercase();
                let fault = unreadable().note(format!("it holds {kind} data"));
                return Err(fault.help("save it as PNG or JPEG"));
            }
            Err(_) => return Err(unreadable().note("it is neither a PNG nor a JPEG")),
        };
        let damaged = |error| unreadable().note(format!("it is damaged: {error}"));
        let reader = || Reader::with_format(Cursor::new(bytes), format);
        let (width, height) = match png_size(bytes).filter(|_| format == ImageFormat::Png) {
            Some(size) => size,
            None => reader().into_dimensions().map_err(damaged)?,
        };
        if width.max(height) > max_side {
            return Err(Diagnostic::new(format!(
                "the image `{name}` is {width} by {height} pixels, and the limit is {max_side} a side"
            ))
            .help("make it smaller, or raise `Limits::image_side`"));
        }
        // Room for 16 bits a channel, and for what else the file holds.
        let mut limits = Limits::default();
        let area = u64::from(width) * u64::from(height);
        limits.max_alloc = Some(area.saturating_mul(8).saturating_add(64 << 20));
        let mut reader = reader();
        reader.limits(limits);
        Self::from_rgba(
            name,
            width,
            height,
            reader.decode().map_err(damaged)?.into_rgba8().into_raw(),
        )
    }

    /// Takes rows of red, green, blue and alpha bytes, from the top. Messages call it `name`.
    ///
    /// # Errors
    /// If there are no bytes, or not four for each pixel.
    pub fn from_rgba(
        name: &str,
        width: u32,
        height: u32,
        bytes: Vec<u8>,
    ) -> Result<Self, Diagnostic> {
        let length = bytes.len();
        let image = RgbaImage::from_raw(width, height, bytes)
            .filter(|_| length > 0 && length == width as usize * height as usize * 4)
            .ok_or_else(|| {
                Diagnostic::new(format!(
                    "{length} bytes do not make the image `{name}` of {width} by {height} pixels"
                ))
            })?;
        let name = name.to_owned();
        Ok(Self(Rc::new(Pixels { name, image })))
    }

    /// A magenta chequerboard that stands in for the image `name`.
    pub(crate) fn placeholder(name: &str) -> Self {
        let image = RgbaImage::from_fn(32, 32, |x, y| {
            let color = [Color::MAGENTA, Color::BLACK][(x / 8 + y / 8) as usize % 2];
            color.to_bytes().into()
        });
        let name = name.to_owned();
        Self(Rc::new(Pixels { name, image }))
    }

    /// The path that it was read from.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// Width and height in pixels.
    #[inline]
    pub fn size(&self) -> Vec2 {
        self.extent().as_vec2()
    }

    /// The colour of a pixel, counted from the top left.
    pub fn pixel(&self, x: u32, y: u32) -> Option<Color> {
        let [r, g, b, a] = self.0.image.get_pixel_checked(x, y)?.0;
        Some(Color::rgba(r, g, b, a))
    }

    #[inline]
    pub(crate) fn extent(&self) -> UVec2 {
        self.0.image.dimensions().into()
    }

    #[cfg(feature = "window")]
    pub(crate) fn rgba(&self) -> &[u8] {
        &self.0.image
    }

    /// A handle whose address tells this texture from all others for as long as it is held.
    #[cfg(feature = "window")]
    pub(crate) fn identity(&self) -> std::rc::Weak<dyn std::any::Any> {
        Rc::<Pixels>::downgrade(&self.0)
    }
}

/// The size in a PNG's header. The decoder would refuse a huge one without saying how huge.
fn png_size(bytes: &[u8]) -> Option<(u32, u32)> {
    let header = bytes.get(12..24)?.strip_prefix(b"IHDR")?;
    let (width, height) = (*header.first_chunk()?, *header.last_chunk()?);
    Some((u32::from_be_bytes(width), u32::from_be_bytes(height)))
}

/// A PNG file from rows of red, green and blue bytes, from the top.
#[cfg(any(test, feature = "window"))]
pub(crate) fn encode_png(width: u32, height: u32, rgb: &[u8]) -> Result<Vec<u8>, Diagnostic> {
    use image::ImageEncoder;
    let mut file = Vec::new();
    image::codecs::png::PngEncoder::new(&mut file)
        .write_image(rgb, width, height, image::ColorType::Rgb8)
        .map_err(|error| Diagnostic::new("cannot make a PNG").note(error.to_string()))?;
    Ok(file)
}

impl PartialEq for Texture {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl fmt::Debug for Texture {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("Texture").field(&self.name()).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn png() -> Vec<u8> {
        encode_png(2, 1, &[255, 0, 0, 0, 0, 255]).unwrap()
    }

    #[test]
    fn png_and_jpeg_decode() {
        let texture = Texture::decode("a.png", &png(), 2).unwrap();
        assert_eq!(
            (texture.pixel(1, 0), texture.pixel(2, 0)),
            (Some(Color::BLUE), None)
        );
        let mut jpeg = Vec::new();
        let mut encoder = image::codecs::jpeg::JpegEncoder::new(&mut jpeg);
        encoder
            .encode(&[128; 72], 9, 8, image::ColorType::L8)
            .unwrap();
        assert_eq!(
            Texture::decode("a.jpg", &jpeg, 9).unwrap().pixel(8, 7),
            Some(Color::GRAY)
        );
        assert!(Texture::decode("a.jpg", &jpeg, 8).is_err());
    }

    #[test]
    fn a_huge_image_is_refused_from_its_header() {
        let mut bytes = png();
        bytes[16..20].copy_from_slice(&900_000_000u32.to_be_bytes());
        let fault = Texture::decode("big.png", &bytes, 8192).unwrap_err();
        assert!(fault.message().contains("900000000 by 1") && fault.message().contains("8192"));
    }

    #[test]
    fn a_cut_or_foreign_file_is_named() {
        let whole = png();
        let cut = (0..whole.len() - 20).map(|length| &whole[..length]);
        for bytes in cut.chain([b"GIF89a....".as_slice()]) {
            let fault = Texture::decode("a.png", bytes, 8192).unwrap_err();
            assert!(fault.message().contains("`a.png`"));
        }
    }
}
