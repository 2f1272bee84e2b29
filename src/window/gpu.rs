//! What painting needs from a graphics card, so that tests can stand in for one.

use glam::{Affine2, UVec2};
use macroquad::models::Vertex;

use crate::platform::{Color, Rect};

slotmap::new_key_type! {
    /// A texture on the card.
    pub(super) struct Page;
}

/// Pixels with their colour already multiplied by their alpha, which blend without dark fringes.
pub(super) struct Bitmap {
    pub size: UVec2,
    pub rgba: Vec<u8>,
}

/// Triangles. Positions are in display pixels, and a vertex's `normal` holds the least and the
/// greatest texture coordinates that may be sampled.
#[derive(Default)]
pub(super) struct Triangles {
    pub vertices: Vec<Vertex>,
    pub indices: Vec<u16>,
}

/// A clip is a rectangle of whole display pixels, within the display and not empty.
pub(super) trait Gpu {
    fn create(&mut self, pixels: Bitmap) -> Page;
    fn upload(&mut self, page: Page, corner: UVec2, pixels: Bitmap);
    /// The page lasts until the end of the frame.
    fn delete(&mut self, page: Page);

    fn begin(&mut self, display: UVec2, color: Color);
    /// Leaves `triangles` as it found them.
    fn draw(&mut self, page: Page, clip: Rect, triangles: &mut Triangles);
    /// `transform` leads from the callback's space to display pixels.
    fn custom(&mut self, transform: Affine2, clip: Rect, draw: &dyn Fn());
    fn end(&mut self);
}
