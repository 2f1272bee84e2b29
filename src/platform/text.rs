//! Text layout. Measuring and drawing both read the result, so they cannot disagree.

use std::fmt;
use std::ops::Range;
use std::rc::Rc;

use glam::Vec2;
use serde::{Deserialize, Serialize};

use super::Font;

/// How the lines of a text line up with each other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum TextAlign {
    /// Their left ends are level.
    #[default]
    Left,
    /// Their middles are level.
    Center,
    /// Their right ends are level.
    Right,
}

/// Everything but the words that decides where glyphs go.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TextStyle {
    /// The typeface.
    pub font: Font,
    /// The font's em, in design pixels.
    pub size: f32,
    /// How lines line up, within the widest of them.
    pub align: TextAlign,
    /// The width at which lines break, if they should.
    pub wrap: Option<f32>,
    /// A factor on the font's own line height.
    pub line_spacing: f32,
}

impl Default for TextStyle {
    fn default() -> Self {
        Self {
            font: Font::regular(),
            size: 24.0,
            align: TextAlign::Left,
            wrap: None,
            line_spacing: 1.0,
        }
    }
}

/// A text that has been broken into lines and measured. Its top left corner is the origin.
/// Clones share the work.
#[derive(Clone, Default)]
pub struct TextLayout(Rc<Laid>);

#[derive(Clone, Default)]
struct Laid {
    text: String,
    style: TextStyle,
    glyphs: Vec<Glyph>,
    /// Never empty once laid out.
    lines: Vec<Line>,
    size: Vec2,
}

/// One character in its place.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Glyph {
    /// `None` for a character that leaves no ink.
    pub id: Option<u16>,
    /// The pen, on the baseline.
    pub position: Vec2,
    advance: f32,
    /// Where the character starts in the text.
    byte: usize,
}

#[derive(Clone)]
struct Line {
    glyphs: Range<usize>,
    /// Without the line break, or the spaces at which it wrapped.
    bytes: Range<usize>,
    left: f32,
    width: f32,
}

impl TextLayout {
    /// Lays out `text`.
    pub fn new(text: &str, style: &TextStyle) -> Self {
        let mut layout = Self::default();
        layout.set(text, style);
        layout
    }

    /// Lays out again if anything differs, in the same memory unless a clone is alive.
    pub fn set(&mut self, text: &str, style: &TextStyle) {
        if self.0.lines.is_empty() || self.0.text != text || self.0.style != *style {
            let laid = Rc::make_mut(&mut self.0);
            text.clone_into(&mut laid.text);
            laid.style = style.clone();
            laid.break_lines(text);
            laid.place_lines();
        }
    }

    /// The words.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// The width of the widest line, and the height of all. An empty text is one line high.
    pub fn size(&self) -> Vec2 {
        self.0.size
    }

    /// The font's em, in design pixels.
    pub fn font_size(&self) -> f32 {
        self.0.em()
    }

    /// The words on each line, after wrapping.
    pub fn lines(&self) -> impl Iterator<Item = &str> {
        (self.0.lines.iter()).map(|line| &self.0.text[line.bytes.clone()])
    }

    pub(crate) fn font(&self) -> &Font {
        &self.0.style.font
    }

    pub(crate) fn glyphs(&self) -> &[Glyph] {
        &self.0.glyphs
    }

    /// The distance from one line to the next.
    pub fn line_height(&self) -> f32 {
        self.0.line_height()
    }

    /// The top of a caret that stands before this byte of the text.
    pub fn caret(&self, byte: usize) -> Vec2 {
        let lines = &self.0.lines;
        let row = (lines.partition_point(|line| line.bytes.start <= byte)).saturating_sub(1);
        let x = lines.get(row).map_or(0.0, |line| {
            let mut glyphs = self.0.glyphs[line.glyphs.clone()].iter();
            let next = glyphs.find(|glyph| glyph.byte >= byte);
            next.map_or(line.left + line.width, |glyph| glyph.position.x)
        });
        Vec2::new(x, row as f32 * self.line_height())
    }

    /// The byte before which a click at `point` puts the caret.
    pub fn byte_at(&self, point: Vec2) -> usize {
        let row = (point.y / self.line_height()) as usize;
        let Some(line) = self.0.lines.get(row).or(self.0.lines.last()) else {
            return 0;
        };
        let mut glyphs = self.0.glyphs[line.glyphs.clone()].iter();
        let next = glyphs.find(|glyph| point.x < glyph.position.x + glyph.advance / 2.0);
        next.map_or(line.bytes.end, |glyph| glyph.byte)
    }
}

/// A finite length that is not negative, whatever a file or a tween supplied.
fn sane(length: f32) -> f32 {
    if length > 0.0 { length.min(1e6) } else { 0.0 }
}

fn is_line_break(letter: char) -> bool {
    matches!(letter, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// Whether a line may break here, and drop the character.
fn is_gap(letter: char) -> bool {
    letter == '\u{200b}'
        || letter.is_whitespace() && !matches!(letter, '\u{a0}' | '\u{2007}' | '\u{202f}')
}

/// Controls, joiners, direction marks and variation selectors.
fn is_invisible(letter: char) -> bool {
    letter.is_control()
        || matches!(
            letter,
            '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}'
        )
        || matches!(letter, '\u{fe00}'..='\u{fe0f}')
}

impl Laid {
    fn em(&self) -> f32 {
        sane(self.style.size)
    }

    fn line_height(&self) -> f32 {
        self.style.font.line().0 * self.em() * sane(self.style.line_spacing)
    }

    fn break_lines(&mut self, text: &str) {
        self.glyphs.clear();
        self.lines.clear();
        let mut next = Some(0);
        while let Some(start) = next {
            next = self.fill_line(text, start);
        }
    }

    /// Adds the line that begins at byte `start`, and says where the next one does.
    fn fill_line(&mut self, text: &str, start: usize) -> Option<usize> {
        let (font, em) = (&self.style.font, self.em());
        // The slack lets a text fit in exactly its own measured width.
        let limit = self.style.wrap.map_or(f32::INFINITY, |wrap| wrap + 1e-3);
        let first = self.glyphs.len();
        let (mut pen, mut previous) = (0.0, None);
        // The end of the last character that is no gap, and the best break so far.
        let mut ink_end = start;
        let mut after_break = false;
        let mut fallback = None;
        let (mut end, mut next) = (text.len(), None);
        for (offset, letter) in text[start..].char_indices() {
            let byte = start + offset;
            if is_line_break(letter) {
                let is_pair = text[byte..].starts_with("\r\n");
                (end, next) = (byte, Some(byte + letter.len_utf8() + usize::from(is_pair)));
                break;
            }
            let id = (!is_invisible(letter)).then(|| font.glyph(letter));
            let advance = match id {
                Some(id) => font.advance(id) * em,
                None if letter == '\t' => 4.0 * font.advance(font.glyph(' ')) * em,
                None => 0.0,
            };
            if let (Some(left), Some(right)) = (previous, id) {
                pen += font.kerning(left, right) * em;
            }
            if !is_gap(letter) {
                if after_break && ink_end > start {
                    fallback = Some((ink_end, byte));
                }
                if pen + advance > limit && advance > 0.0 && ink_end > start {
                    let (cut, resume) = fallback.unwrap_or((byte, byte));
                    (end, next) = (cut, Some(resume));
                    break;
                }
            }
            // A hyphen that starts a word is a minus sign, and stays with its number.
            let is_hyphen = matches!(letter, '-' | '–' | '—') && ink_end == byte && byte > start;
            after_break = is_gap(letter) || is_hyphen;
            if !is_gap(letter) {
                ink_end = byte + letter.len_utf8();
            }
            self.glyphs.push(Glyph {
                id: id.filter(|_| !letter.is_whitespace()),
                position: Vec2::new(pen, 0.0),
                advance,
                byte,
            });
            (pen, previous) = (pen + advance, id);
        }
        let kept = self.glyphs[first..].partition_point(|glyph| glyph.byte < end);
        self.glyphs.truncate(first + kept);
        let last = self.glyphs[first..].last();
        self.lines.push(Line {
            glyphs: first..first + kept,
            bytes: start..end,
            left: 0.0,
            width: last.map_or(0.0, |glyph| glyph.position.x + glyph.advance),
        });
        next
    }

    fn place_lines(&mut self) {
        let (em, step) = (self.em(), self.line_height());
        let (natural, ascent) = self.style.font.line();
        let baseline = ascent * em + (step - natural * em) / 2.0;
        let width = self.lines.iter().map(|line| line.width).fold(0.0, f32::max);
        let share = match self.style.align {
            TextAlign::Left => 0.0,
            TextAlign::Center => 0.5,
            TextAlign::Right => 1.0,
        };
        for (row, line) in self.lines.iter_mut().enumerate() {
            line.left = (width - line.width) * share;
            for glyph in &mut self.glyphs[line.glyphs.clone()] {
                glyph.position += Vec2::new(line.left, baseline + row as f32 * step);
            }
        }
        self.size = Vec2::new(width, self.lines.len() as f32 * step);
    }
}

impl PartialEq for TextLayout {
    fn eq(&self, other: &Self) -> bool {
        self.0.text == other.0.text && self.0.style == other.0.style
    }
}

impl fmt::Debug for TextLayout {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("TextLayout").field(&self.text()).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn width(text: &str) -> f32 {
        TextLayout::new(text, &TextStyle::default()).size().x
    }

    fn wrapped(text: &str, wrap: f32) -> Vec<String> {
        let style = TextStyle {
            wrap: Some(wrap),
            ..TextStyle::default()
        };
        let layout = TextLayout::new(text, &style);
        layout.lines().map(str::to_owned).collect()
    }

    #[test]
    fn pairs_are_kerned() {
        assert!(width("AV") < width("A") + width("V") - 1.0);
    }

    #[test]
    fn lines_break_at_spaces_then_hyphens_then_anywhere() {
        assert_eq!(
            wrapped("one two   three", width("one two")),
            ["one two", "three"]
        );
        assert_eq!(wrapped("well-known", width("well-kno")), ["well-", "known"]);
        assert_eq!(wrapped("a -100", width("a -10")), ["a", "-100"]);
        assert_eq!(wrapped("a b\u{a0}c", width("a b ")), ["a", "b\u{a0}c"]);
        assert_eq!(wrapped("Жук", -5.0), ["Ж", "у", "к"]);
    }

    #[test]
    fn every_kind_of_line_end_is_one_break() {
        assert_eq!(
            wrapped("a\r\nb\rc\n\nd\n", 999.0),
            ["a", "b", "c", "", "d", ""]
        );
    }

    #[test]
    fn short_lines_follow_the_alignment() {
        let style = TextStyle {
            align: TextAlign::Right,
            ..TextStyle::default()
        };
        let layout = TextLayout::new("wide line\nx", &style);
        let expected = Vec2::new(width("wide line") - width("x"), layout.line_height());
        assert_eq!(layout.caret(10), expected);
        assert_eq!(layout.size().y, 2.0 * layout.line_height());
    }

    #[test]
    fn a_click_on_the_caret_finds_its_byte() {
        let layout = TextLayout::new("añb c\n\nЖ", &TextStyle::default());
        let bytes = layout.text().char_indices().map(|(byte, _)| byte);
        for byte in bytes.chain([layout.text().len()]) {
            assert_eq!(layout.byte_at(layout.caret(byte) + Vec2::Y), byte);
        }
    }

    #[test]
    fn a_senseless_size_measures_as_a_finite_one() {
        for size in [f32::NAN, -3.0, f32::INFINITY] {
            let style = TextStyle {
                size,
                ..TextStyle::default()
            };
            assert!(TextLayout::new("a b", &style).size().is_finite());
        }
    }

    #[test]
    fn changing_the_words_reuses_the_memory() {
        let style = TextStyle::default();
        let mut layout = TextLayout::new("Count: 10", &style);
        let counted = allocation_counter::measure(|| layout.set("Count: 11", &style));
        assert_eq!((counted.count_total, layout.text()), (0, "Count: 11"));
    }
}
