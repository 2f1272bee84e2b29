use std::rc::Rc;

use glam::{Affine2, BVec2, UVec2, Vec2, vec2};
use macroquad::models::Vertex;
use slotmap::SlotMap;

use super::atlas::SWEEP_EVERY;
use super::batch::{MAX_INDICES, MAX_VERTICES};
use super::gpu::{Bitmap, Gpu, Page, Triangles};
use super::painter::Painter;
use crate::platform::{Color, DrawList, Paint, Rect, TextLayout, TextStyle, Texture, Viewport};

const DESIGN: Vec2 = vec2(800.0, 600.0);
const HERE: Affine2 = Affine2::IDENTITY;

/// A card that keeps its pages and the last frame's triangles.
#[derive(Default)]
struct Card {
    pages: SlotMap<Page, Bitmap>,
    triangles: Vec<(Page, [Vertex; 3])>,
    /// Each call's clip, and whether it was a custom one.
    calls: Vec<(Rect, bool)>,
}

impl Gpu for Card {
    fn create(&mut self, pixels: Bitmap) -> Page {
        self.pages.insert(pixels)
    }

    fn upload(&mut self, page: Page, corner: UVec2, pixels: Bitmap) {
        let page = &mut self.pages[page];
        assert!((corner + pixels.size).cmple(page.size).all());
        for (y, row) in (corner.y..).zip(pixels.rgba.chunks(pixels.size.x as usize * 4)) {
            let start = (y * page.size.x + corner.x) as usize * 4;
            page.rgba[start..start + row.len()].copy_from_slice(row);
        }
    }

    fn delete(&mut self, page: Page) {
        self.pages.remove(page).unwrap();
    }

    fn begin(&mut self, _: UVec2, _: Color) {
        self.triangles.clear();
        self.calls.clear();
    }

    fn draw(&mut self, page: Page, clip: Rect, Triangles { vertices, indices }: &mut Triangles) {
        assert!(vertices.len() <= MAX_VERTICES && indices.len() <= MAX_INDICES);
        self.calls.push((clip, false));
        for corners in indices.as_chunks::<3>().0 {
            self.triangles
                .push((page, corners.map(|index| vertices[usize::from(index)])));
        }
    }

    fn custom(&mut self, _: Affine2, clip: Rect, _: &dyn Fn()) {
        self.calls.push((clip, true));
    }

    fn end(&mut self) {}
}

impl Card {
    fn texel(&self, page: Page, uv: Vec2) -> [u8; 4] {
        let page = &self.pages[page];
        let at = (uv * page.size.as_vec2()).as_uvec2();
        page.rgba.as_chunks().0[(at.y * page.size.x + at.x) as usize]
    }

    /// The first and the last texel that each quad may sample.
    fn quad_colors(&self) -> impl Iterator<Item = [[u8; 4]; 2]> {
        self.triangles
            .iter()
            .step_by(2)
            .map(|(page, [vertex, ..])| {
                let [x0, y0, x1, y1] = vertex.normal.to_array();
                [
                    self.texel(*page, vec2(x0, y0)),
                    self.texel(*page, vec2(x1, y1)),
                ]
            })
    }

    /// Area times opacity, in pixels.
    fn ink(&self) -> f32 {
        let each = self.triangles.iter().map(|(_, [a, b, c])| {
            let area = (b.position - a.position)
                .cross(c.position - a.position)
                .length()
                / 2.0;
            area * [a, b, c].map(|v| f32::from(v.color[3])).iter().sum::<f32>() / 765.0
        });
        each.sum()
    }

    fn bytes(&self) -> usize {
        self.pages.values().map(|page| page.rgba.len()).sum()
    }
}

#[derive(Default)]
struct Studio {
    painter: Painter,
    card: Card,
    list: DrawList,
}

impl Studio {
    fn frame(&mut self, draw: impl FnOnce(&mut DrawList)) -> &Card {
        self.frame_in(DESIGN, draw)
    }

    fn frame_in(&mut self, window: Vec2, draw: impl FnOnce(&mut DrawList)) -> &Card {
        self.list.clear();
        draw(&mut self.list);
        self.painter
            .paint(&self.list, &Viewport::new(DESIGN, window), &mut self.card);
        &self.card
    }
}

fn plain(side: u32, red: u8) -> Texture {
    let bytes = [red, 0, 0, 255].repeat((side * side) as usize);
    Texture::from_rgba("plain", side, side, bytes).unwrap()
}

fn sprite(list: &mut DrawList, texture: &Texture, at: Vec2) {
    let rect = Rect::from_corner(at, texture.size());
    list.image(HERE, texture, None, rect, Color::WHITE, BVec2::FALSE);
}

fn text(words: &str, size: f32) -> TextLayout {
    TextLayout::new(
        words,
        &TextStyle {
            size,
            ..TextStyle::default()
        },
    )
}

#[test]
fn twenty_thousand_mixed_sprites_come_in_order_in_few_batches() {
    let textures: Vec<_> = (0..7).map(|red| plain(8, red)).collect();
    let mut studio = Studio::default();
    let card = studio.frame(|list| {
        for index in 0..20_000 {
            sprite(list, &textures[index % 7], Vec2::ZERO);
            sprite(list, &textures[0], vec2(-20.0, 0.0));
        }
    });
    assert_eq!(card.calls.len(), 8);
    assert!(
        card.quad_colors()
            .eq((0..20_000).map(|index| [[(index % 7) as u8, 0, 0, 255]; 2]))
    );
}

#[test]
fn text_shapes_and_sprites_share_a_batch_and_a_steady_frame_allocates_nothing() {
    let (texture, words) = (plain(4, 9), text("Count: 0", 30.0));
    let mut studio = Studio::default();
    let mut frame = || {
        let card = studio.frame(|list| {
            list.rect(
                HERE,
                Rect::new(0.0, 0.0, 90.0, 30.0),
                8.0,
                Color::RED.into(),
            );
            list.text(HERE, &words, Vec2::ZERO, Color::WHITE);
            sprite(list, &texture, Vec2::ZERO);
            list.polygon(HERE, &[Vec2::ZERO, Vec2::X, Vec2::Y], Color::RED.into());
        });
        assert_eq!(card.calls.len(), 1);
    };
    frame();
    frame();
    assert_eq!(allocation_counter::measure(frame).count_total, 0);
}

#[test]
fn a_sheets_frame_never_samples_its_neighbour_at_any_size() {
    let row = [[1, 0, 0, 255].repeat(6), [200, 0, 0, 255].repeat(6)].concat();
    let sheet = Texture::from_rgba("sheet", 12, 8, row.repeat(8)).unwrap();
    let mut studio = Studio::default();
    let card = studio.frame(|list| {
        for side in [1.0, 3.0, 50.0] {
            let (source, rect) = (
                Rect::new(6.0, 0.0, 6.0, 8.0),
                Rect::new(0.0, 0.0, side, side),
            );
            list.image(HERE, &sheet, Some(source), rect, Color::WHITE, BVec2::TRUE);
        }
    });
    assert!(card.quad_colors().eq([[[200, 0, 0, 255]; 2]; 3]));
}

#[test]
fn the_atlas_grows_in_mid_frame_without_losing_a_picture() {
    let textures: Vec<_> = (0..6).map(|red| plain(400, red)).collect();
    let mut studio = Studio::default();
    let draw = |list: &mut DrawList| {
        textures
            .iter()
            .for_each(|each| sprite(list, each, Vec2::ZERO))
    };
    for calls in [2, 1] {
        let card = studio.frame(draw);
        assert!(
            card.quad_colors()
                .eq((0..6).map(|red| [[red, 0, 0, 255]; 2]))
        );
        assert_eq!((card.calls.len(), card.pages.len()), (calls, calls));
    }
}

#[test]
fn dropped_images_give_their_memory_back() {
    let mut studio = Studio::default();
    let before = studio
        .frame(|list| sprite(list, &plain(1, 0), Vec2::ZERO))
        .bytes();
    for side in [1100, 400, 400, 400, 400, 400, 400, 400] {
        studio.frame(|list| sprite(list, &plain(side, 0), Vec2::ZERO));
    }
    (0..SWEEP_EVERY).for_each(|_| _ = studio.frame(|_| ()));
    assert_eq!(studio.card.bytes(), before);
}

#[test]
fn an_animated_text_size_keeps_memory_bounded() {
    let mut studio = Studio::default();
    for step in 0..200 {
        let words = text("Wave", 8.0 + step as f32 * 0.9);
        let card = studio.frame(|list| list.text(HERE, &words, Vec2::ZERO, Color::WHITE));
        assert_eq!((card.triangles.len(), card.bytes()), (8, 4 << 20));
    }
}

#[test]
fn text_is_drawn_texel_for_pixel_where_it_was_measured() {
    let words = text("HH", 40.0);
    for scale in [1.0, 1.5] {
        let mut studio = Studio::default();
        let card = studio.frame_in(DESIGN * scale, |list| {
            list.text(HERE, &words, Vec2::ZERO, Color::WHITE)
        });
        let measured = Rect::from_corner(Vec2::ZERO, words.size() * scale);
        assert_eq!(card.triangles.len(), 4);
        for (page, [a, _, c]) in &card.triangles {
            let texels = (c.uv - a.uv) * card.pages[*page].size.as_vec2();
            assert_eq!((c.position - a.position).truncate(), texels);
            assert!((texels.y - 0.73 * 40.0 * scale).abs() < 4.0);
            assert!(
                [a, c]
                    .iter()
                    .all(|v| measured.contains(v.position.truncate()))
            );
        }
    }
}

#[test]
fn shapes_lay_down_as_much_ink_as_their_area() {
    use std::f32::consts::PI;
    let tilt = Affine2::from_scale_angle_translation(vec2(-1.0, 1.0), 0.3, DESIGN / 2.0);
    let ring = Paint::filled(Color::TRANSPARENT).outlined(Color::RED, 4.0);
    let square = Rect::new(0.0, 0.0, 40.0, 40.0);
    let bend = [
        Vec2::ZERO,
        vec2(50.0, 0.0),
        vec2(50.0, 0.0),
        vec2(50.0, 50.0),
    ];
    let dart = [
        Vec2::ZERO,
        vec2(40.0, 20.0),
        vec2(80.0, 0.0),
        vec2(40.0, 60.0),
    ];
    let check = |area: f32, draw: &dyn Fn(&mut DrawList)| {
        let ink = Studio::default().frame(draw).ink();
        assert!((ink / area - 1.0).abs() < 0.02, "{ink} for {area}");
    };
    check(PI * 400.0, &|list| {
        list.circle(tilt, Vec2::ZERO, 20.0, Color::RED.into())
    });
    check(PI * 144.0, &|list| {
        list.circle(tilt, Vec2::ZERO, 20.0, ring)
    });
    check(1600.0, &|list| {
        list.rect(HERE, square, 0.0, Color::RED.into())
    });
    check(576.0, &|list| list.rect(tilt, square, 0.0, ring));
    check(1200.0 + PI * 100.0, &|list| {
        list.rect(HERE, square, 10.0, Color::RED.into())
    });
    check(600.0, &|list| list.line(tilt, &bend, 6.0, Color::RED));
    check(25.0, &|list| list.line(tilt, &bend, 0.25, Color::RED));
    check(1600.0, &|list| list.polygon(tilt, &dart, Color::RED.into()));
    let long: Vec<_> = (0..=8000).map(|x| vec2(x as f32 * 2.0, 9.0)).collect();
    check(32_000.0, &|list| list.line(HERE, &long, 2.0, Color::RED));
}

#[test]
fn a_custom_command_runs_in_its_turn_within_the_letterbox_and_its_clip() {
    let mut studio = Studio::default();
    let card = studio.frame_in(vec2(1000.0, 600.0), |list| {
        list.circle(HERE, Vec2::ZERO, 9.0, Color::RED.into());
        list.push_clip(HERE, Rect::new(-50.0, 0.0, 100.0, 100.0));
        list.custom(HERE, Rc::new(|| ()));
        list.circle(HERE, vec2(300.0, 0.0), 9.0, Color::RED.into());
    });
    let expected = [
        (Rect::new(100.0, 0.0, 800.0, 600.0), false),
        (Rect::new(100.0, 0.0, 50.0, 100.0), true),
        (Rect::new(0.0, 0.0, 1000.0, 600.0), false),
    ];
    assert_eq!(card.calls, expected);
}

#[test]
fn senseless_numbers_spoil_nothing_else() {
    let (texture, words) = (plain(4, 7), text("a", 20.0));
    let odd = [0.0, -5.0, 1e-30, 1e30, f32::INFINITY, f32::NAN, 3.0];
    let mut studio = Studio::default();
    for (a, b) in odd.into_iter().flat_map(|a| odd.map(|b| (a, b))) {
        let card = studio.frame(|list| {
            for at in [HERE, Affine2::from_scale(vec2(a, b))] {
                let (rect, paint) = (
                    Rect::new(1.0, 1.0, a, b),
                    Paint::from(Color::RED).outlined(Color::RED, b),
                );
                let points = [Vec2::ZERO, vec2(a, 1.0), vec2(1.0, b), Vec2::ZERO];
                list.rect(at, rect, a, paint);
                list.circle(at, Vec2::ONE, a, paint);
                list.text(at, &words, vec2(a, b), Color::RED);
                list.image(at, &texture, Some(rect), rect, Color::RED, BVec2::FALSE);
                for count in 0..=4 {
                    list.line(at, &points[..count], a, Color::RED);
                    list.polygon(at, &points[..count], paint);
                }
            }
            sprite(list, &texture, Vec2::ZERO);
        });
        let (page, [last, ..]) = card.triangles.last().unwrap();
        assert_eq!(card.texel(*page, last.uv), [7, 0, 0, 255]);
    }
}
