//! Fonts: the built-in pair, and a game's own.

use std::cell::RefCell;
use std::collections::HashSet;
use std::fmt;
use std::rc::Rc;

use ab_glyph::{Font as _, FontArc, GlyphId};

use crate::diagnostic::Diagnostic;

/// A typeface. Clones share it, and are equal.
#[derive(Clone)]
pub struct Font(Rc<Face>);

struct Face {
    name: String,
    outlines: FontArc,
    units_per_em: f32,
    /// Missing characters that have been warned of.
    missing: RefCell<HashSet<char>>,
}

// One of each per thread, so that all text shares its glyphs and its warnings.
thread_local! {
    static REGULAR: Font = Font::built_in("DejaVu Sans", dejavu::sans::regular());
    static BOLD: Font = Font::built_in("DejaVu Sans Bold", dejavu::sans::bold());
}

impl Font {
    /// DejaVu Sans, which covers Latin, Greek and Cyrillic.
    pub fn regular() -> Self {
        REGULAR.with(Self::clone)
    }

    /// DejaVu Sans Bold.
    pub fn bold() -> Self {
        BOLD.with(Self::clone)
    }

    #[cfg(all(feature = "dev", feature = "window"))]
    pub(crate) fn monospace() -> Self {
        Self::built_in("DejaVu Sans Mono", dejavu::sans_mono::regular())
    }

    /// Reads a TrueType or OpenType file. Messages call it `name`.
    pub(crate) fn decode(name: &str, bytes: Vec<u8>) -> Result<Self, Diagnostic> {
        let is_web_font = bytes.starts_with(b"wOF");
        let outlines = FontArc::try_from_vec(bytes).ok();
        // The parser is lazy, and takes a file that was cut short for one with fewer tables.
        let usable = outlines.filter(|font| {
            font.height_unscaled() > 0.0
                && font.h_advance_unscaled(GlyphId(0)).is_finite()
                && font
                    .codepoint_ids()
                    .any(|(id, _)| font.outline(id).is_some())
        });
        usable
            .and_then(|font| Self::new(name, font))
            .ok_or_else(|| {
                Diagnostic::new(format!("cannot read the font `{name}`")).note(if is_web_font {
                    "it is a WOFF file; convert it to TrueType or OpenType"
                } else {
                    "it is damaged, or is not a TrueType or OpenType file with outlines"
                })
            })
    }

    fn built_in(name: &str, bytes: &'static [u8]) -> Self {
        let outlines = FontArc::try_from_slice(bytes).ok();
        (outlines.and_then(|font| Self::new(name, font))).expect("the built-in fonts are whole")
    }

    fn new(name: &str, outlines: FontArc) -> Option<Self> {
        Some(Self(Rc::new(Face {
            name: name.to_owned(),
            units_per_em: outlines.units_per_em()?,
            outlines,
            missing: RefCell::default(),
        })))
    }

    /// The path that it was read from, or a built-in font's name.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The glyph for a character, or the font's box for missing ones.
    pub(super) fn glyph(&self, letter: char) -> u16 {
        let GlyphId(id) = self.0.outlines.glyph_id(letter);
        if id == 0 && self.0.missing.borrow_mut().insert(letter) {
            let (name, code) = (self.name(), letter as u32);
            log::warn!("the font `{name}` has no glyph for {letter:?} (U+{code:04X})");
        }
        id
    }

    /// How far a glyph moves the pen, in ems.
    pub(super) fn advance(&self, glyph: u16) -> f32 {
        self.0.outlines.h_advance_unscaled(GlyphId(glyph)) / self.0.units_per_em
    }

    /// What to add between two glyphs, in ems.
    pub(super) fn kerning(&self, left: u16, right: u16) -> f32 {
        self.0.outlines.kern_unscaled(GlyphId(left), GlyphId(right)) / self.0.units_per_em
    }

    /// The height of a line, and how far below its top the baseline is, in ems.
    pub(super) fn line(&self) -> (f32, f32) {
        let (font, em) = (&self.0.outlines, self.0.units_per_em);
        let gap = font.line_gap_unscaled();
        let height = font.height_unscaled() + gap;
        (height / em, (font.ascent_unscaled() + gap / 2.0) / em)
    }

    /// A glyph at `size` pixels to the em, `shift` pixels right of the pen, ready to rasterise.
    #[cfg(feature = "window")]
    pub(crate) fn outline(
        &self,
        glyph: u16,
        size: f32,
        shift: f32,
    ) -> Option<ab_glyph::OutlinedGlyph> {
        let font = &self.0.outlines;
        let scale = size * font.height_unscaled() / self.0.units_per_em;
        font.outline_glyph(GlyphId(glyph).with_scale_and_position(scale, (shift, 0.0)))
    }

    /// A handle whose address tells this font from all others for as long as it is held.
    #[cfg(feature = "window")]
    pub(crate) fn identity(&self) -> std::rc::Weak<dyn std::any::Any> {
        Rc::<Face>::downgrade(&self.0)
    }
}

impl Default for Font {
    fn default() -> Self {
        Self::regular()
    }
}

impl PartialEq for Font {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl fmt::Debug for Font {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("Font").field(&self.name()).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_whole_font_loads_and_a_cut_one_is_named() {
        let bytes = dejavu::sans_mono::regular();
        let font = Font::decode("mono.ttf", bytes.to_vec()).unwrap();
        assert_eq!(font.advance(font.glyph('i')), font.advance(font.glyph('W')));
        for length in [0, 11, 400, bytes.len() / 2] {
            let fault = Font::decode("cut.ttf", bytes[..length].to_vec()).unwrap_err();
            assert!(fault.message().contains("cut.ttf"));
        }
    }

    #[test]
    fn a_missing_glyph_is_a_box_and_is_noted_once() {
        let font = Font::bold();
        assert_eq!([font.glyph('漢'), Font::bold().glyph('漢')], [0, 0]);
        assert_ne!(font.glyph('Ж'), 0);
        assert_eq!(*font.0.missing.borrow(), HashSet::from(['漢']));
    }
}
