//! Colours, and how files write them.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::diagnostic::{Diagnostic, nearest};

/// An sRGB colour with opacity. Files write `"#rgb"`, `"#rrggbb"`, `"#rrggbbaa"`, or the name of
/// one of the constants, such as `"red"`.
///
/// ```
/// # use zenquad::Color;
/// assert_eq!("#fc0".parse::<Color>().unwrap(), Color::rgb(255, 204, 0));
/// assert_eq!(Color::RED.with_alpha(0.5).to_string(), "#ff000080");
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Color {
    /// Red.
    pub r: u8,
    /// Green.
    pub g: u8,
    /// Blue.
    pub b: u8,
    /// Opacity: 0 is invisible and 255 is solid.
    pub a: u8,
}

macro_rules! named_colors {
    ($($name:ident = $rgba:literal,)*) => {
        impl Color {
            $(
                #[doc = concat!("`", stringify!($rgba), "`")]
                pub const $name: Self = Self::from_bytes(u32::to_be_bytes($rgba));
            )*
        }

        const NAMED: &[(&str, Color)] = &[$((stringify!($name), Color::$name)),*];
    };
}

// Each has the value that the same name has on the web.
named_colors! {
    TRANSPARENT = 0x00000000,
    BLACK = 0x000000ff,
    GRAY = 0x808080ff,
    SILVER = 0xc0c0c0ff,
    WHITE = 0xffffffff,
    RED = 0xff0000ff,
    MAROON = 0x800000ff,
    BROWN = 0xa52a2aff,
    ORANGE = 0xffa500ff,
    GOLD = 0xffd700ff,
    YELLOW = 0xffff00ff,
    OLIVE = 0x808000ff,
    LIME = 0x00ff00ff,
    GREEN = 0x008000ff,
    TEAL = 0x008080ff,
    CYAN = 0x00ffffff,
    SKY_BLUE = 0x87ceebff,
    BLUE = 0x0000ffff,
    NAVY = 0x000080ff,
    PURPLE = 0x800080ff,
    VIOLET = 0xee82eeff,
    MAGENTA = 0xff00ffff,
    PINK = 0xffc0cbff,
}

impl Color {
    /// A solid colour.
    pub const fn rgb(r: u8, g: u8, b: u8) -> Self {
        Self { r, g, b, a: 255 }
    }

    /// A colour with opacity `a`.
    pub const fn rgba(r: u8, g: u8, b: u8, a: u8) -> Self {
        Self { r, g, b, a }
    }

    /// The same colour with an opacity from 0 to 1.
    #[must_use]
    pub fn with_alpha(self, alpha: f32) -> Self {
        let a = (alpha * 255.0).round() as u8;
        Self { a, ..self }
    }

    /// The colour a fraction `t`, from 0 to 1, of the way to `other`.
    #[must_use]
    pub fn lerp(self, other: Self, t: f32) -> Self {
        let t = t.clamp(0.0, 1.0);
        let mix = |a: u8, b: u8| (f32::from(a) * (1.0 - t) + f32::from(b) * t).round() as u8;
        let (from, to) = (self.to_bytes(), other.to_bytes());
        Self::from_bytes(std::array::from_fn(|i| mix(from[i], to[i])))
    }

    pub(crate) const fn to_bytes(self) -> [u8; 4] {
        [self.r, self.g, self.b, self.a]
    }

    const fn from_bytes([r, g, b, a]: [u8; 4]) -> Self {
        Self { r, g, b, a }
    }

    fn from_hex(digits: &str) -> Option<Self> {
        if !digits.bytes().all(|digit| digit.is_ascii_hexdigit()) {
            return None;
        }
        let value = u32::from_str_radix(digits, 16).ok()?;
        let doubled = |shift: u32| (value >> shift & 0xf) as u8 * 0x11;
        match digits.len() {
            3 => Some(Self::rgb(doubled(8), doubled(4), doubled(0))),
            6 => Some(Self::from_bytes((value << 8 | 0xff).to_be_bytes())),
            8 => Some(Self::from_bytes(value.to_be_bytes())),
            _ => None,
        }
    }

    /// The error is one line, since that is all that serde carries.
    fn parse(text: &str) -> Result<Self, String> {
        let plain = |name: &str| name.replace(['_', ' '], "").to_lowercase();
        let wanted = plain(text).replace("grey", "gray");
        let found = match text.strip_prefix('#') {
            Some(digits) => Self::from_hex(digits),
            None => (NAMED.iter().find(|(name, _)| plain(name) == wanted)).map(|named| named.1),
        };
        found.ok_or_else(|| {
            let meant = match Self::from_hex(text) {
                Some(_) => Some(format!("#{text}")),
                None => nearest(text, NAMED.iter().map(|(name, _)| plain(name))),
            };
            match meant {
                Some(meant) => format!("{text:?} is not a colour; did you mean {meant:?}?"),
                None => format!("{text:?} is not a colour; write {FORMS}"),
            }
        })
    }
}

const FORMS: &str = r##""#rgb", "#rrggbb", "#rrggbbaa" or a name such as "red""##;

/// White, which as a tint changes nothing.
impl Default for Color {
    fn default() -> Self {
        Self::WHITE
    }
}

impl FromStr for Color {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        Self::parse(text).map_err(Diagnostic::new)
    }
}

impl fmt::Display for Color {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { r, g, b, a } = self;
        match a {
            255 => write!(f, "#{r:02x}{g:02x}{b:02x}"),
            _ => write!(f, "#{r:02x}{g:02x}{b:02x}{a:02x}"),
        }
    }
}

impl fmt::Debug for Color {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Serialize for Color {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Color {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Text;

        impl de::Visitor<'_> for Text {
            type Value = Color;

            fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                write!(f, "a colour: {FORMS}")
            }

            fn visit_str<E: de::Error>(self, text: &str) -> Result<Color, E> {
                Color::parse(text).map_err(E::custom)
            }
        }

        deserializer.deserialize_str(Text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_form_is_read_and_survives_being_written() {
        for (text, color) in [
            ("#F80", Color::rgb(255, 136, 0)),
            ("#102030", Color::rgb(16, 32, 48)),
            ("#10203040", Color::rgba(16, 32, 48, 64)),
            ("Grey", Color::GRAY),
            ("skyblue", Color::SKY_BLUE),
        ] {
            assert_eq!(ron::from_str(&format!("{text:?}")), Ok(color));
            assert_eq!(ron::from_str(&ron::to_string(&color).unwrap()), Ok(color));
        }
    }

    #[test]
    fn a_mistake_says_what_to_write() {
        for (text, hint) in [
            ("ffcc00", "\"#ffcc00\"?"),
            ("yelow", "\"yellow\"?"),
            ("#+ff", "#rrggbb"),
            ("#ЖЖЖ", "#rrggbb"),
            ("", "#rrggbb"),
        ] {
            let fault = text.parse::<Color>().unwrap_err();
            assert!(fault.message().contains(hint), "{fault}");
        }
    }

    #[test]
    fn blending_stops_at_both_ends() {
        assert_eq!(Color::BLACK.lerp(Color::WHITE, 0.5), Color::GRAY);
        assert_eq!(Color::RED.lerp(Color::BLUE, 7.0), Color::BLUE);
    }
}
