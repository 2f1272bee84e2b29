//! The panel's look: macroquad's widgets in the built-in font and the default theme's colours.

use glam::Vec2;
use macroquad::math::RectOffset;
use macroquad::text::{self, Font, TextDimensions};
use macroquad::texture::Image;
use macroquad::ui::{Skin, StyleBuilder, root_ui};

use crate::engine::Theme;
use crate::platform::Color;
use crate::window::ui::Tone;

pub(super) const TEXT_SIZE: u16 = 13;
/// More than any line has room for.
const LONGEST_LINE: usize = 120;

pub(super) struct Skins {
    pub theme: Theme,
    /// For buttons and fields.
    pub controls: Skin,
    /// Its buttons show only under the pointer.
    pub rows: Skin,
    labels: Vec<(Tone, Skin)>,
    font: Font,
}

pub(super) fn theirs(color: Color) -> macroquad::color::Color {
    color.to_bytes().into()
}

impl Skins {
    pub fn new() -> Self {
        let font = text::load_ttf_font_from_bytes(dejavu::sans::regular());
        let font = font.expect("the built-in font is sound");
        let (theme, ui) = (Theme::default(), root_ui());
        let words = |color: Color| -> StyleBuilder {
            let style = ui.style_builder().with_font(&font);
            (style.expect("this never fails").font_size(TEXT_SIZE))
                .text_color(theirs(color))
                .text_color_hovered(theirs(color))
                .text_color_clicked(theirs(color))
        };
        let boxed = |rest: Color, hovered: Color| {
            (words(theme.text).background(rounded_box()))
                .background_margin(RectOffset::new(CORNER, CORNER, CORNER, CORNER))
                .color(theirs(rest))
                .color_hovered(theirs(hovered))
                .color_clicked(theirs(hovered))
                .color_selected(theirs(theme.accent))
                .color_selected_hovered(theirs(theme.accent.lerp(Color::WHITE, 0.15)))
        };
        let hovered = theme.outline.lerp(Color::WHITE, 0.12);
        let field = (words(theme.text).color(theirs(theme.well)))
            .color_clicked(theirs(theme.well))
            .color_selected(theirs(theme.accent));
        let label = |tone| Skin {
            label_style: words(color_of(tone, &theme)).build(),
            ..ui.default_skin()
        };
        use Tone::*;
        Self {
            controls: Skin {
                button_style: boxed(theme.outline, hovered).build(),
                editbox_style: field.build(),
                ..ui.default_skin()
            },
            rows: Skin {
                button_style: boxed(Color::TRANSPARENT, Color::WHITE.with_alpha(0.07)).build(),
                ..ui.default_skin()
            },
            labels: ([Plain, Muted, Accent, Value, Error].iter())
                .map(|&tone| (tone, label(tone)))
                .collect(),
            theme,
            font,
        }
    }

    pub fn label(&self, tone: Tone) -> &Skin {
        let found = self.labels.iter().find(|(own, _)| *own == tone);
        found.map_or(&self.controls, |(_, skin)| skin)
    }

    pub fn measure(&self, text: &str) -> TextDimensions {
        text::measure_text(text, Some(&self.font), TEXT_SIZE, 1.0)
    }

    /// As much of a text as fits in `width`, on one line, with an ellipsis if that is not all.
    pub fn fit(&self, text: &str, width: f32) -> String {
        let mut line = one_line(text);
        if self.measure(&line).width > width {
            line.truncate(self.fitting(&line, width - f32::from(TEXT_SIZE)));
            line.push('…');
        }
        line
    }

    /// The first lines of a text, broken at spaces where it can be.
    pub fn wrap(&self, mut text: &str, width: f32, most: usize) -> Vec<String> {
        let mut lines = Vec::new();
        while !text.is_empty() && lines.len() + 1 < most {
            let paragraph = text.split('\n').next().unwrap_or(text);
            let mut end = self.fitting(paragraph, width);
            if end < paragraph.len() {
                let space = paragraph[..end].rfind(' ').filter(|&at| at > end / 2);
                end = space.unwrap_or(end.max(paragraph.ceil_char_boundary(1)));
            }
            lines.push(one_line(&text[..end]));
            text = text[end..].trim_start();
        }
        lines.extend((!text.is_empty()).then(|| self.fit(text, width)));
        lines
    }

    /// How many bytes of a text fit in `width`.
    pub fn fitting(&self, text: &str, mut width: f32) -> usize {
        let mut letters = text.char_indices().enumerate();
        let past = letters.find(|(count, (_, letter))| {
            width -= self.measure(letter.encode_utf8(&mut [0; 4])).width;
            width < 0.0 || *count == LONGEST_LINE
        });
        past.map_or(text.len(), |(_, (at, _))| at)
    }
}

fn one_line(text: &str) -> String {
    let printable = |letter: char| if letter.is_control() { ' ' } else { letter };
    text.chars().take(LONGEST_LINE).map(printable).collect()
}

pub(super) fn color_of(tone: Tone, theme: &Theme) -> Color {
    match tone {
        Tone::Plain => theme.text,
        Tone::Muted => theme.muted,
        Tone::Accent => theme.accent.lerp(Color::WHITE, 0.45),
        Tone::Value => Color::rgb(0xf2, 0xcc, 0x8f),
        Tone::Error => Color::rgb(0xff, 0x8a, 0x8a),
    }
}

const CORNER: f32 = 4.0;

/// A white square with round corners, to be stretched and tinted.
fn rounded_box() -> Image {
    const SIDE: u16 = 12;
    let pixel = |index: u16| {
        let at = Vec2::new(f32::from(index % SIDE), f32::from(index / SIDE)) + 0.5;
        let core = at.clamp(Vec2::splat(CORNER), Vec2::splat(f32::from(SIDE) - CORNER));
        let cover = (CORNER + 0.5 - at.distance(core)).clamp(0.0, 1.0);
        [255, 255, 255, (255.0 * cover) as u8]
    };
    Image {
        bytes: (0..SIDE * SIDE).flat_map(pixel).collect(),
        width: SIDE,
        height: SIDE,
    }
}
