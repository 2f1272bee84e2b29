//! A picture on a node.

use std::cell::OnceCell;
use std::rc::Rc;

use super::sheet::Sheet;
use crate::{Assets, Canvas, Color, Entity, EntityCx, ImagePath, ImageStyle, Rect, Vec2};

/// An image, or one frame of a sheet: `Sprite(image: "assets/ship.png", grid: (4, 1), frame: 2)`.
#[derive(Entity)]
pub struct Sprite {
    /// A PNG or JPEG file.
    #[setting]
    image: ImagePath,
    /// How many columns and rows of frames the image has.
    #[setting(default = (1, 1))]
    grid: (u32, u32),
    /// The frame to show, counted from 0 along the rows.
    #[setting(default)]
    frame: u32,
    /// Width and height. By default, those of a frame.
    #[setting]
    size: Option<Vec2>,
    /// The point that sits on the node, from (0, 0) at the top left to (1, 1).
    #[setting(default = Vec2::splat(0.5))]
    pivot: Vec2,
    /// Multiplies every pixel.
    #[setting(default = Color::WHITE)]
    tint: Color,
    /// Mirrors it left to right.
    #[setting(default)]
    flip_x: bool,
    /// Mirrors it top to bottom.
    #[setting(default)]
    flip_y: bool,
    #[init]
    sheet: OnceCell<Sheet>,
    assets: Rc<Assets>,
    cx: EntityCx<Self>,
}

impl Sprite {
    /// Shows another image, which has this many columns and rows of frames.
    pub fn set_image(&mut self, image: impl Into<ImagePath>, grid: (u32, u32)) {
        (self.image, self.grid) = (image.into(), grid);
        self.sheet.take();
        self.take_up_room();
    }

    /// How many frames the image has.
    pub fn frames(&self) -> u32 {
        self.grid.0.max(1).saturating_mul(self.grid.1.max(1))
    }

    /// The frame that it shows.
    pub fn frame(&self) -> u32 {
        self.frame
    }

    /// Shows another frame. Past the last, the count starts again.
    pub fn set_frame(&mut self, frame: u32) {
        self.frame = frame;
    }

    /// Width and height.
    pub fn size(&self) -> Vec2 {
        self.size.unwrap_or_else(|| self.sheet().frame_size)
    }

    /// Stretches it to this width and height.
    pub fn set_size(&mut self, size: impl Into<Vec2>) {
        self.size = Some(size.into());
        self.take_up_room();
    }

    /// The colour that multiplies every pixel.
    pub fn tint(&self) -> Color {
        self.tint
    }

    /// Changes that colour. Its alpha fades the sprite.
    pub fn set_tint(&mut self, tint: Color) {
        self.tint = tint;
    }

    /// Mirrors it left to right, top to bottom, both or neither.
    pub fn set_flip(&mut self, x: bool, y: bool) {
        (self.flip_x, self.flip_y) = (x, y);
    }

    /// Bounds are centred on the node, so they reach as far as its farthest edge.
    fn take_up_room(&self) {
        let reach = self.pivot.max(1.0 - self.pivot);
        self.cx.set_size(2.0 * reach * self.size());
    }

    fn sheet(&self) -> &Sheet {
        (self.sheet).get_or_init(|| Sheet::new(self.assets.texture(&self.image), self.grid))
    }
}

impl Entity for Sprite {
    fn start(&mut self, _: &EntityCx<Self>) {
        self.take_up_room();
    }

    fn draw(&self, canvas: &mut Canvas) {
        let (sheet, size) = (self.sheet(), self.size());
        let style = ImageStyle::new()
            .source(sheet.frame(self.frame))
            .tint(self.tint)
            .flip(self.flip_x, self.flip_y);
        canvas.image_with(
            &sheet.texture,
            Rect::from_corner(-self.pivot * size, size),
            style,
        );
    }
}
