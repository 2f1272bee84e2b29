//! What lies behind the world, and in front of it.

use crate::{Canvas, Color, Entity, EntityCx};

/// The colour behind everything, while its node is shown.
#[derive(Entity)]
#[non_exhaustive]
pub struct Background {
    /// The colour.
    #[setting]
    pub color: Color,
}

impl Entity for Background {
    fn draw(&self, canvas: &mut Canvas) {
        canvas.background(self.color);
    }
}

/// Fixes its node's subtree to the screen: it ignores the camera, and is drawn over the world.
#[derive(Entity)]
#[non_exhaustive]
pub struct ScreenLayer {}

impl Entity for ScreenLayer {
    fn start(&mut self, cx: &EntityCx<Self>) {
        cx.node().set_screen_layer(true);
    }
}
