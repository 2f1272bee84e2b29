//! A grid of tiles, written as text.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use super::sheet::Sheet;
use crate::{Assets, Canvas, Color, Entity, EntityCx, ImagePath, ImageStyle, Node, Rect, Vec2};

/// How a character of a tile map looks.
#[zenquad::data]
enum Tile {
    /// A frame of the map's image.
    Frame(u32),
    /// A plain colour.
    Color(Color),
}

/// A grid of tiles, one for each character, with its top left on the node. Only those on screen
/// cost anything to draw.
///
/// ```
/// use zenquad::prelude::*;
///
/// let bed = TestBed::new().scene_text(r#"Scene(nodes: [(entities: [TileMap(
///     tile_size: (32, 32),
///     legend: {'W': Color("gray")},
///     rows: ["WWWW",
///            "W.@W"],
/// )])])"#).start();
/// bed.entity::<TileMap>("TileMap").with(|map| {
///     let start = map.cells_with('@').next().unwrap();
///     assert_eq!(map.center_of(start), vec2(80.0, 48.0));
///     assert_eq!(map.tile(map.cell_at((100.0, 48.0))), Some('W'));
/// });
/// ```
///
/// A cell is a column and a row, counted from 0.
#[derive(Entity)]
pub struct TileMap {
    /// The sheet that `Frame` tiles come from.
    #[setting]
    image: Option<ImagePath>,
    /// How many columns and rows of frames the image has.
    #[setting(default = (1, 1))]
    grid: (u32, u32),
    /// The width and height of a cell. By default those of a frame, or with no image 32 by 32.
    #[setting]
    tile_size: Option<Vec2>,
    /// `Frame(number)` or `Color(colour)` for each character. Others are not drawn.
    #[setting]
    legend: BTreeMap<char, Tile>,
    /// The map, top row first. Rows may differ in length.
    #[setting]
    rows: Vec<String>,
    /// The rows again, so that a cell is found without a walk along its row.
    #[init]
    cells: OnceCell<Vec<Vec<char>>>,
    #[init]
    sheet: OnceCell<Option<Sheet>>,
    assets: Rc<Assets>,
    node: Node,
}

impl TileMap {
    /// The character in a cell, unless that is outside the map.
    pub fn tile(&self, (column, row): (i32, i32)) -> Option<char> {
        let row = self.cells().get(usize::try_from(row).ok()?)?;
        row.get(usize::try_from(column).ok()?).copied()
    }

    /// Changes a cell, and gives what it held. Outside the map it does nothing.
    pub fn set_tile(&mut self, cell: (i32, i32), tile: char) -> Option<char> {
        let old = self.tile(cell)?;
        let (column, row) = (cell.0 as usize, cell.1 as usize);
        let cells = &mut self.cells.get_mut()?[row];
        cells[column] = tile;
        self.rows[row].clear();
        self.rows[row].extend(&*cells);
        Some(old)
    }

    /// Replaces the whole map.
    pub fn set_rows(&mut self, rows: impl IntoIterator<Item: Into<String>>) {
        self.rows = rows.into_iter().map(Into::into).collect();
        self.cells.take();
    }

    /// The cells that hold a character, in reading order.
    pub fn cells_with(&self, tile: char) -> impl Iterator<Item = (i32, i32)> {
        self.cells().iter().zip(0..).flat_map(move |(cells, row)| {
            let matching = cells.iter().zip(0..).filter(move |(own, _)| **own == tile);
            matching.map(move |(_, column)| (column, row))
        })
    }

    /// The cell at a point of the world, which may be outside the map.
    pub fn cell_at(&self, point: impl Into<Vec2>) -> (i32, i32) {
        let cell = (self.node.to_local(point) / self.tile_size()).floor();
        (cell.x as i32, cell.y as i32)
    }

    /// Where the middle of a cell is in the world.
    pub fn center_of(&self, (column, row): (i32, i32)) -> Vec2 {
        let cell = Vec2::new(column as f32, row as f32);
        self.node.to_world((cell + 0.5) * self.tile_size())
    }

    /// How many columns its longest row has, and how many rows it has.
    pub fn dimensions(&self) -> (usize, usize) {
        let columns = self.cells().iter().map(Vec::len).max();
        (columns.unwrap_or(0), self.rows.len())
    }

    /// The width and height of a cell.
    pub fn tile_size(&self) -> Vec2 {
        let of_frame = || self.sheet().map(|sheet| sheet.frame_size);
        self.tile_size
            .or_else(of_frame)
            .unwrap_or(Vec2::splat(32.0))
    }

    fn cells(&self) -> &[Vec<char>] {
        (self.cells).get_or_init(|| self.rows.iter().map(|row| row.chars().collect()).collect())
    }

    fn sheet(&self) -> Option<&Sheet> {
        let cut = |image| Sheet::new(self.assets.texture(image), self.grid);
        self.sheet
            .get_or_init(|| self.image.as_ref().map(cut))
            .as_ref()
    }
}

impl Entity for TileMap {
    fn start(&mut self, cx: &EntityCx<Self>) {
        let grid = self.image.as_ref().map(|_| self.grid);
        let count = grid.map_or(0, |(columns, rows)| {
            columns.max(1).saturating_mul(rows.max(1))
        });
        for (letter, tile) in &self.legend {
            match tile {
                Tile::Frame(frame) if *frame >= count => cx.fail(format!(
                    "the tile {letter:?} is frame {frame}, but the map's `image` and `grid` give {count} frames"
                )),
                _ => {}
            }
        }
        if self.tile_size().min_element() <= 0.0 {
            cx.fail("a map's `tile_size` must be above zero");
        }
    }

    fn draw(&self, canvas: &mut Canvas) {
        let (size, area, sheet) = (self.tile_size(), canvas.visible_area(), self.sheet());
        let (first, end) = ((area.min() / size).floor(), (area.max() / size).ceil());
        let rows = self.cells().iter().enumerate();
        for (row, cells) in rows.take(end.y as usize).skip(first.y as usize) {
            let cells = cells.iter().enumerate();
            for (column, letter) in cells.take(end.x as usize).skip(first.x as usize) {
                let rect = Rect::from_corner(Vec2::new(column as f32, row as f32) * size, size);
                match (self.legend.get(letter), sheet) {
                    (Some(Tile::Color(color)), _) => canvas.rect(rect, *color),
                    (Some(Tile::Frame(frame)), Some(sheet)) => {
                        let style = ImageStyle::new().source(sheet.frame(*frame));
                        canvas.image_with(&sheet.texture, rect, style);
                    }
                    _ => {}
                }
            }
        }
    }
}
