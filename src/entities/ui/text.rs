//! Words.

use std::rc::Rc;

use crate::{
    Assets, Canvas, Color, Entity, EntityCx, Font, FontPath, TextAlign, TextLayout, TextTemplate,
    Theme, Ticket, Widget, vec2,
};

/// Words, centred on the node.
///
/// ```
/// use zenquad::prelude::*;
///
/// let scene = r#"Scene(nodes: [(name: "Title", entities: [Text(text: "Ready", size: 48)])])"#;
/// let bed = TestBed::new().scene_text(scene).start();
/// bed.entity::<Text>("Title").with(|text| text.set_text("Go!"));
/// assert_eq!(bed.text("Title"), "Go!");
/// ```
#[derive(Entity)]
#[entity(implements(Widget))]
pub struct Text {
    /// The words, shown as they are.
    #[setting(default)]
    text: String,
    /// Words that follow the state, in place of `text`: `"Score: {score}"`.
    #[setting]
    template: TextTemplate,
    /// The height of the font's em, in place of the theme's.
    #[setting]
    size: Option<f32>,
    /// A colour in place of the theme's.
    #[setting]
    color: Option<Color>,
    /// A font in place of the theme's.
    #[setting]
    font: Option<FontPath>,
    /// Uses the built-in bold font, if neither it nor the theme names one.
    #[setting(default = false)]
    bold: bool,
    /// How its lines line up, and where it lies in bounds that are wider than it.
    #[setting(default = TextAlign::Center)]
    align: TextAlign,
    /// The width at which lines break.
    #[setting]
    wrap: Option<f32>,
    /// A factor on the font's line height.
    #[setting(default = 1.0)]
    line_spacing: f32,
    #[init]
    layout: TextLayout,
    #[init]
    following: Ticket,
    theme: Rc<Theme>,
    assets: Rc<Assets>,
    cx: EntityCx<Self>,
}

impl Text {
    /// The words that it shows.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Shows these words as they are, braces and all, and stops following any template.
    pub fn set_text(&mut self, text: impl AsRef<str>) {
        self.following.cancel();
        self.template = TextTemplate::default();
        self.show(text.as_ref());
    }

    /// The height of the font's em.
    pub fn size(&self) -> f32 {
        self.size.unwrap_or(self.theme.text_size)
    }

    /// Changes the height of the font's em.
    pub fn set_size(&mut self, size: f32) {
        self.size = Some(size);
        self.measure();
    }

    /// Its colour.
    pub fn color(&self) -> Color {
        self.color.unwrap_or(self.theme.text)
    }

    /// Changes its colour.
    pub fn set_color(&mut self, color: Color) {
        self.color = Some(color);
    }

    fn show(&mut self, text: &str) {
        text.clone_into(&mut self.text);
        self.measure();
    }

    fn measure(&mut self) {
        let mut style = self.theme.text_style(&self.assets);
        if let Some(path) = &self.font {
            style.font = self.assets.font(path);
        } else if self.bold && self.theme.font.is_none() {
            style.font = Font::bold();
        }
        (style.size, style.align) = (self.size(), self.align);
        (style.wrap, style.line_spacing) = (self.wrap, self.line_spacing);
        self.layout.set(&self.text, &style);
        self.cx.set_size(self.layout.size());
    }
}

impl Entity for Text {
    fn start(&mut self, cx: &EntityCx<Self>) {
        if let Some(filled) = self.template.filled() {
            self.following = cx.watch(filled, |this, text| this.show(text));
        }
        self.measure();
    }

    fn draw(&self, canvas: &mut Canvas) {
        let bounds = canvas.bounds();
        let share = match self.align {
            TextAlign::Left => 0.0,
            TextAlign::Right => 1.0,
            _ => 0.5,
        };
        let corner = bounds.min() + (bounds.size() - self.layout.size()) * vec2(share, 0.5);
        canvas.text_layout(&self.layout, corner, self.color());
    }
}

impl Widget for Text {
    fn shown_text(&self) -> Option<&str> {
        Some(&self.text)
    }
}
