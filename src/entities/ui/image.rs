//! A picture among widgets.

use std::rc::Rc;

use crate::{Assets, Canvas, Color, Entity, EntityCx, ImagePath, ImageStyle, Rect, Texture, Vec2};

/// A picture, as large as fits its node's bounds without changing its shape.
#[derive(Entity)]
pub struct Image {
    /// The file.
    #[setting]
    image: ImagePath,
    /// The room that it takes, in place of the picture's own size.
    #[setting]
    size: Option<Vec2>,
    /// Multiplies every pixel.
    #[setting(default = Color::WHITE)]
    tint: Color,
    #[init]
    texture: Option<Texture>,
    assets: Rc<Assets>,
    cx: EntityCx<Self>,
}

impl Image {
    /// Shows another file.
    pub fn set_image(&mut self, image: impl Into<ImagePath>) {
        self.image = image.into();
        let texture = self.texture.insert(self.assets.texture(&self.image));
        self.cx.set_size(self.size.unwrap_or(texture.size()));
    }

    /// Multiplies every pixel by a colour.
    pub fn set_tint(&mut self, tint: Color) {
        self.tint = tint;
    }
}

impl Entity for Image {
    fn start(&mut self, _: &EntityCx<Self>) {
        self.set_image(self.image.clone());
    }

    fn draw(&self, canvas: &mut Canvas) {
        let (Some(texture), bounds) = (&self.texture, canvas.bounds()) else {
            return;
        };
        let fit = (bounds.size() / texture.size()).min_element();
        let rect = Rect::from_center(bounds.center(), texture.size() * fit);
        canvas.image_with(texture, rect, ImageStyle::new().tint(self.tint));
    }
}
