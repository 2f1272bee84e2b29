//! The look of the widgets.

use zenquad_macros::{Installer, data};

use super::Assets;
use crate::container::{self, Binder};
use crate::document::FontPath;
use crate::platform::{Color, Font, TextStyle};

/// The colours and sizes of the widgets, which inject it as `Rc<Theme>`.
///
/// It is its own installer. A scene or a node writes `installers: [Theme(accent: "#e0567a")]`,
/// and for a whole game:
///
/// ```
/// use zenquad::prelude::*;
///
/// let mut theme = Theme::default();
/// theme.accent = Color::ORANGE;
/// let game = GameEngine::new(()).install(theme);
/// ```
#[derive(Installer)]
#[data]
#[non_exhaustive]
pub struct Theme {
    /// Buttons, ticks and filled bars.
    #[setting(default = Theme::default().accent)]
    pub accent: Color,
    /// Words and marks on the accent colour.
    #[setting(default = Theme::default().on_accent)]
    pub on_accent: Color,
    /// Words elsewhere.
    #[setting(default = Theme::default().text)]
    pub text: Color,
    /// Hints, and whatever is disabled.
    #[setting(default = Theme::default().muted)]
    pub muted: Color,
    /// Panels.
    #[setting(default = Theme::default().surface)]
    pub surface: Color,
    /// The inside of fields and boxes.
    #[setting(default = Theme::default().well)]
    pub well: Color,
    /// Edges, empty bars and disabled buttons.
    #[setting(default = Theme::default().outline)]
    pub outline: Color,
    /// The radius of corners.
    #[setting(default = Theme::default().radius)]
    pub radius: f32,
    /// The size of words. Widgets grow with it.
    #[setting(default = Theme::default().text_size)]
    pub text_size: f32,
    /// A font in place of the built-in one.
    #[setting(default)]
    pub font: Option<FontPath>,
}

impl Default for Theme {
    fn default() -> Self {
        Self {
            accent: Color::rgb(0x4f, 0x6b, 0xed),
            on_accent: Color::WHITE,
            text: Color::rgb(0xe9, 0xec, 0xf5),
            muted: Color::rgb(0x8a, 0x92, 0xab),
            surface: Color::rgb(0x1f, 0x24, 0x33),
            well: Color::rgb(0x12, 0x15, 0x1e),
            outline: Color::rgb(0x36, 0x3d, 0x54),
            radius: 10.0,
            text_size: 24.0,
            font: None,
        }
    }
}

impl Theme {
    /// Its font at its size.
    pub fn text_style(&self, assets: &Assets) -> TextStyle {
        TextStyle {
            font: (self.font.as_ref()).map_or_else(Font::regular, |path| assets.font(path)),
            size: self.text_size,
            ..TextStyle::default()
        }
    }
}

impl container::Installer for Theme {
    fn install(&self, binder: &mut Binder) {
        binder.bind::<Self>().to_value(self.clone());
    }
}
