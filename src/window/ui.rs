//! What a tool can put in the panel beside the game. It names no macroquad, so a test can stand in.

use crate::platform::{Rect, Viewport};

/// An immediate-mode panel, filled from top to bottom in every frame.
pub(crate) trait Ui {
    /// A row of buttons, each with whether it is lit. Gives the one that was clicked.
    fn buttons(&mut self, buttons: &[(&str, bool)]) -> Option<usize>;

    /// Words, wrapped to the panel's width.
    fn note(&mut self, text: &str, tone: Tone);

    /// A list that scrolls. It asks only for the rows in view.
    fn list(&mut self, list: List, row: &dyn Fn(usize) -> Row) -> Option<Click>;

    /// A field for one line, which has the keyboard. A `fresh` one has all its text selected.
    fn field(&mut self, text: &mut String, fresh: bool);

    /// Marks a part of the game's picture, in window pixels.
    fn outline(&mut self, area: Rect, caption: &str, tone: Tone);
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Tone {
    #[default]
    Plain,
    Muted,
    Accent,
    Value,
    Error,
}

#[derive(Clone, Copy)]
pub(crate) struct List<'a> {
    /// Its heading, which also tells it from the others.
    pub title: &'static str,
    pub len: usize,
    /// What it says when it has no rows.
    pub empty: &'a str,
    /// How much it takes of the height that is left, from 0 to 1.
    pub share: f32,
    /// A row to scroll to.
    pub reveal: Option<usize>,
}

impl<'a> List<'a> {
    pub fn new(title: &'static str, len: usize, empty: &'a str) -> Self {
        Self {
            title,
            len,
            empty,
            share: 1.0,
            reveal: None,
        }
    }
}

/// A label on the left and a value on the right.
#[derive(Clone, Debug, Default)]
pub(crate) struct Row {
    pub depth: usize,
    /// Whether it is open, if it has an arrow to open it by.
    pub open: Option<bool>,
    pub label: (String, Tone),
    pub value: (String, Tone),
    pub selected: bool,
    /// How far a bar behind it reaches, from 0 to 1.
    pub bar: f32,
}

impl Row {
    pub fn new(depth: usize, label: impl Into<String>, tone: Tone) -> Self {
        Self {
            depth,
            label: (label.into(), tone),
            ..Self::default()
        }
    }

    pub fn value(self, value: impl Into<String>, tone: Tone) -> Self {
        let value = (value.into(), tone);
        Self { value, ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Click {
    Row(usize),
    Arrow(usize),
}

/// What the panel leaves of the window for the game. The panel has all that lies to its right.
pub(crate) fn beside_panel(mut whole: Viewport) -> Viewport {
    let width = (whole.window.x * 0.36).clamp(360.0, 520.0);
    whole.window.x = (whole.window.x - width).round().max(1.0);
    whole
}
