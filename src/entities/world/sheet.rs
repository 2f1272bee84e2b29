//! An image that is cut into equal frames.

use crate::{Rect, Texture, Vec2};

pub(super) struct Sheet {
    pub texture: Texture,
    columns: u64,
    rows: u64,
    pub frame_size: Vec2,
}

impl Sheet {
    pub fn new(texture: Texture, (columns, rows): (u32, u32)) -> Self {
        let (columns, rows) = (u64::from(columns.max(1)), u64::from(rows.max(1)));
        let frame_size = texture.size() / Vec2::new(columns as f32, rows as f32);
        Self {
            texture,
            columns,
            rows,
            frame_size,
        }
    }

    /// Counting along the rows from the top left, and round again past the last.
    pub fn frame(&self, number: u32) -> Rect {
        let number = u64::from(number);
        let cell = Vec2::new(
            (number % self.columns) as f32,
            (number / self.columns % self.rows) as f32,
        );
        Rect::from_corner(cell * self.frame_size, self.frame_size)
    }
}
