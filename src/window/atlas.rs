//! Where pixels live on the card. Glyphs, small images and one white texel share a page, so that
//! most frames never change texture. The rest get a page each.

use std::any::Any;
use std::collections::BTreeMap;
use std::rc::Weak;

use etagere::{AllocId, AtlasAllocator, size2};
use glam::{UVec2, Vec2};

use super::gpu::{Bitmap, Gpu, Page};
use crate::platform::{Font, Texture};

/// The shared page starts at this side, and doubles when what is in use no longer fits.
const FIRST_SIDE: u32 = 1024;
const LAST_SIDE: u32 = 4096;
/// Anything with a longer side gets its own page.
const SMALL: u32 = 1024;
/// Frames between looks for what has been dropped.
pub(super) const SWEEP_EVERY: u64 = 32;

/// A bitmap on the card.
#[derive(Clone, Copy)]
pub(super) struct Tile {
    pub page: Page,
    /// Its top left corner on the page, in texels.
    pub corner: Vec2,
    pub size: Vec2,
    /// One texel in the page's texture coordinates.
    pub texel: Vec2,
    /// For a glyph, the way from the pen to its top left corner.
    pub offset: Vec2,
}

/// The first field is the address of the texture or the font.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Key {
    Image(usize, u32),
    /// With the glyph, and the bits of its size and its shift.
    Glyph(usize, u16, u32, u32),
}

struct Entry {
    /// `None` for a glyph with no ink.
    tile: Option<Tile>,
    /// Its space on the shared page, unless it has a page of its own.
    space: Option<AllocId>,
    /// Tells when the source is dropped, and keeps its address from being used again.
    source: Weak<dyn Any>,
    used: u64,
}

struct Shared {
    space: AtlasAllocator,
    side: u32,
    white: Tile,
}

impl Shared {
    fn new(side: u32, gpu: &mut impl Gpu) -> Self {
        let mut space = AtlasAllocator::new(size2(side as i32, side as i32));
        let corner = space.allocate(size2(1, 1)).map(|spot| spot.rectangle.min);
        let corner = corner.map_or(UVec2::ZERO, |at| UVec2::new(at.x as u32, at.y as u32));
        let page = gpu.create(Bitmap::filled(UVec2::splat(side), 0));
        gpu.upload(page, corner, Bitmap::filled(UVec2::ONE, 255));
        let white = Tile {
            page,
            corner: corner.as_vec2(),
            size: Vec2::ONE,
            texel: Vec2::splat(1.0 / side as f32),
            offset: Vec2::ZERO,
        };
        Self { space, side, white }
    }
}

#[derive(Default)]
pub(super) struct Atlas {
    shared: Option<Shared>,
    entries: BTreeMap<Key, Entry>,
    /// Shared pages that were outgrown, which a batch may still refer to.
    retired: Vec<Page>,
    frame: u64,
    /// The last frame in which everything idle was thrown out.
    purged: u64,
}

impl Atlas {
    pub fn begin_frame(&mut self, gpu: &mut impl Gpu) {
        self.retired.drain(..).for_each(|page| gpu.delete(page));
        self.frame += 1;
        let frame = self.frame;
        if frame.is_multiple_of(SWEEP_EVERY) {
            self.evict(gpu, |key, entry| {
                let is_loose_glyph = matches!(key, Key::Glyph(..)) && entry.space.is_none();
                entry.source.strong_count() == 0 || is_loose_glyph && entry.used + 1 < frame
            });
        }
    }

    pub fn white(&mut self, gpu: &mut impl Gpu) -> Tile {
        self.shared(gpu).white
    }

    /// A texture, halved `level` times.
    pub fn image(&mut self, texture: &Texture, level: u32, gpu: &mut impl Gpu) -> Option<Tile> {
        let source = texture.identity();
        let key = Key::Image(source.as_ptr().addr(), level);
        self.find(key, source, gpu, || {
            Some((Bitmap::of_texture(texture, level), Vec2::ZERO))
        })
    }

    pub fn glyph(
        &mut self,
        font: &Font,
        glyph: u16,
        size: f32,
        shift: f32,
        gpu: &mut impl Gpu,
    ) -> Option<Tile> {
        let source = font.identity();
        let key = Key::Glyph(
            source.as_ptr().addr(),
            glyph,
            size.to_bits(),
            shift.to_bits(),
        );
        self.find(key, source, gpu, || {
            Bitmap::of_glyph(font, glyph, size, shift)
        })
    }

    #[inline]
    fn find(
        &mut self,
        key: Key,
        source: Weak<dyn Any>,
        gpu: &mut impl Gpu,
        make: impl FnOnce() -> Option<(Bitmap, Vec2)>,
    ) -> Option<Tile> {
        if let Some(entry) = self.entries.get_mut(&key) {
            entry.used = self.frame;
            return entry.tile;
        }
        let (tile, space) = make()
            .map(|(bitmap, offset)| self.place(bitmap, offset, gpu))
            .unzip();
        let (space, used) = (space.flatten(), self.frame);
        self.entries.insert(
            key,
            Entry {
                tile,
                space,
                source,
                used,
            },
        );
        tile
    }

    fn place(
        &mut self,
        bitmap: Bitmap,
        offset: Vec2,
        gpu: &mut impl Gpu,
    ) -> (Tile, Option<AllocId>) {
        let size = bitmap.size.as_vec2();
        let Some(spot) = self.make_room(bitmap.size, gpu) else {
            let (page, corner, texel) = (gpu.create(bitmap), Vec2::ZERO, size.recip());
            return (
                Tile {
                    page,
                    corner,
                    size,
                    texel,
                    offset,
                },
                None,
            );
        };
        let corner = UVec2::new(spot.rectangle.min.x as u32, spot.rectangle.min.y as u32);
        let white = self.white(gpu);
        gpu.upload(white.page, corner, bitmap);
        let corner = corner.as_vec2();
        (
            Tile {
                corner,
                size,
                offset,
                ..white
            },
            Some(spot.id),
        )
    }

    /// Nothing that this frame has used is ever overwritten, since it may not be drawn yet.
    fn make_room(&mut self, size: UVec2, gpu: &mut impl Gpu) -> Option<etagere::Allocation> {
        if size.max_element() > SMALL {
            return None;
        }
        let (wanted, frame) = (size2(size.x as i32, size.y as i32), self.frame);
        loop {
            let shared = self.shared(gpu);
            if let Some(spot) = shared.space.allocate(wanted) {
                return Some(spot);
            }
            let (side, page) = (shared.side, shared.white.page);
            if self.purged != frame {
                // Idle images are worth growing for, as they cost more to make again than glyphs.
                self.purged = frame;
                self.evict(gpu, |key, entry| {
                    let is_cheap = matches!(key, Key::Glyph(..));
                    let is_in_the_way = side == LAST_SIDE && entry.space.is_some();
                    entry.source.strong_count() == 0
                        || entry.used + 1 < frame && (is_cheap || is_in_the_way)
                });
            } else if side < LAST_SIDE {
                self.entries.retain(|_, entry| entry.space.is_none());
                self.retired.push(page);
                self.shared = Some(Shared::new(side * 2, gpu));
            } else {
                return None;
            }
        }
    }

    fn evict(&mut self, gpu: &mut impl Gpu, mut is_unwanted: impl FnMut(&Key, &Entry) -> bool) {
        self.entries.retain(|key, entry| {
            if !is_unwanted(key, entry) {
                return true;
            }
            match (entry.space, &mut self.shared, entry.tile) {
                (Some(space), Some(shared), _) => shared.space.deallocate(space),
                (_, _, Some(tile)) => gpu.delete(tile.page),
                _ => {}
            }
            false
        });
    }

    fn shared(&mut self, gpu: &mut impl Gpu) -> &mut Shared {
        self.shared
            .get_or_insert_with(|| Shared::new(FIRST_SIDE, gpu))
    }
}
