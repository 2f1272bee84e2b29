//! A backing for other widgets.

use std::rc::Rc;

use crate::{Canvas, Color, Entity, EntityCx, Interest, Paint, Theme, Vec2, Widget};

/// Fills its node's bounds, and keeps clicks from what lies below. On a node with a
/// [`Column`](crate::Column) or a [`Row`](crate::Row), it grows around their children.
#[derive(Entity)]
#[entity(implements(Widget))]
pub struct Panel {
    /// Its least width and height.
    #[setting(default)]
    size: Vec2,
    /// A flat colour, in place of the theme's surface and outline.
    #[setting]
    color: Option<Color>,
    /// The radius of its corners, in place of the theme's.
    #[setting]
    radius: Option<f32>,
    /// Lets clicks through to what lies below.
    #[setting(default = false)]
    click_through: bool,
    theme: Rc<Theme>,
    cx: EntityCx<Self>,
}

impl Panel {
    /// Changes its least width and height.
    pub fn set_size(&mut self, size: impl Into<Vec2>) {
        self.size = size.into();
        self.cx.set_size(self.size);
    }

    /// Gives it a flat colour.
    pub fn set_color(&mut self, color: Color) {
        self.color = Some(color);
    }
}

impl Entity for Panel {
    fn start(&mut self, cx: &EntityCx<Self>) {
        cx.set_size(self.size);
    }

    fn draw(&self, canvas: &mut Canvas) {
        let themed = Paint::filled(self.theme.surface).outlined(self.theme.outline, 1.0);
        let radius = self.radius.unwrap_or(1.6 * self.theme.radius);
        canvas.rounded_rect(
            canvas.bounds(),
            radius,
            self.color.map_or(themed, Paint::filled),
        );
    }
}

impl Widget for Panel {
    fn interest(&self) -> Interest {
        match self.click_through {
            true => Interest::None,
            false => Interest::Pointer,
        }
    }
}
