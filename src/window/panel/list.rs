//! A list of any length. macroquad's own scrolling groups lay out every row, so this one counts
//! rows itself and adds widgets only for those in view.

use glam::vec2;

use super::{GAP, LINE, PADDING, Pass};
use crate::platform::{InputEvent, Rect};
use crate::window::ui::{Click, List, Row, Tone};

const INDENT: f32 = 14.0;
const SCROLL_BAR: f32 = 10.0;
const ROWS_PER_NOTCH: f32 = 3.0;

impl Pass<'_> {
    pub(super) fn add_list(&mut self, list: List, row: &dyn Fn(usize) -> Row) -> Option<Click> {
        let height = (self.room.height * list.share - LINE - 2.0)
            .max(LINE)
            .round();
        let heading = self.take(LINE + 2.0);
        self.write(heading.min(), list.title, Tone::Muted);
        let well = self.take(height);
        self.take(GAP);
        self.fill(well, self.skins.theme.well);
        let mut inside = well.grown(-2.0);
        let line = |inside: Rect, index: usize| {
            Rect::new(inside.x, inside.y + index as f32 * LINE, inside.width, LINE)
        };
        if list.len == 0 {
            let lines = self.skins.wrap(list.empty, inside.width - 2.0 * PADDING, 3);
            for (index, text) in lines.iter().enumerate() {
                let corner = line(inside, index).min() + vec2(PADDING, GAP);
                self.write(corner, text, Tone::Muted);
            }
        }

        let shown = ((inside.height / LINE) as usize).max(1);
        let first = self.scroll(&list, shown, inside);
        if list.len > shown {
            inside.width -= SCROLL_BAR;
        }
        let mut click = None;
        for index in first..list.len.min(first + shown) {
            click = click.or(self.add_row(index, &row(index), line(inside, index - first)));
        }
        click
    }

    /// Follows the wheel and the scroll bar, and gives the first row in view.
    fn scroll(&mut self, list: &List, shown: usize, area: Rect) -> usize {
        let last = list.len.saturating_sub(shown) as f32;
        let track = Rect::new(area.max().x - SCROLL_BAR, area.y, SCROLL_BAR, area.height);
        let thumb = (track.height * shown as f32 / list.len.max(1) as f32).max(LINE);
        let travel = (track.height - thumb).max(1.0);
        let memory = &mut *self.memory;
        let first = memory.scrolls.entry(list.title).or_default();
        if let Some(pointer) = memory.pointer {
            for event in self.events.iter().filter(|_| area.contains(pointer)) {
                if let InputEvent::Wheel(turn) = event {
                    *first -= turn.y * ROWS_PER_NOTCH;
                }
            }
            if memory.grip.is_some_and(|grip| track.contains(grip)) {
                *first = (pointer.y - track.y - thumb / 2.0) / travel * last;
            }
        }
        let in_view = *first as usize..*first as usize + shown;
        if let Some(row) = list.reveal.filter(|row| !in_view.contains(row)) {
            *first = row.saturating_sub(shown / 2) as f32;
        }
        *first = first.clamp(0.0, last);
        let first = *first;
        if last > 0.0 {
            let top = (track.y + travel * first / last).round();
            let handle = Rect::new(track.x + 3.0, top, SCROLL_BAR - GAP, thumb);
            self.fill(handle, self.skins.theme.outline);
        }
        first as usize
    }

    fn add_row(&mut self, index: usize, row: &Row, area: Rect) -> Option<Click> {
        let (skins, accent) = (self.skins, self.skins.theme.accent.with_alpha(0.4));
        if row.selected {
            self.fill(area, accent);
        } else if row.bar > 0.0 {
            let width = area.width * row.bar.min(1.0);
            self.fill(Rect { width, ..area }.grown(-1.0), accent);
        }
        let clicked = self.button(area, &skins.rows, false);

        let left = area.x + INDENT + (row.depth as f32 * INDENT).min(area.width / 2.0);
        if let Some(open) = row.open {
            let arrow = if open { "▾" } else { "▸" };
            self.write(vec2(left - 11.0, area.y), arrow, Tone::Plain);
        }
        // The label gives way to the value only down to three fifths of the line.
        let (right, width) = (area.max().x - GAP, |text: &str| skins.measure(text).width);
        let room = right - left;
        let mut value = skins.fit(&row.value.0, room);
        let label = skins.fit(
            &row.label.0,
            (room - width(&value) - PADDING).max(0.6 * room),
        );
        if !value.is_empty() {
            value = skins.fit(&value, room - width(&label) - PADDING);
        }
        self.write(vec2(left, area.y), &label, row.label.1);
        self.write(vec2(right - width(&value), area.y), &value, row.value.1);

        let pointer = self.memory.pointer.filter(|&at| area.contains(at));
        if pointer.is_some() && (label != row.label.0 || value != row.value.0) {
            self.tip = Some((format!("{}\n{}", row.label.0, row.value.0), area));
        }
        let on_arrow = row.open.is_some() && pointer.is_some_and(|at| at.x < left);
        clicked.then_some(if on_arrow {
            Click::Arrow(index)
        } else {
            Click::Row(index)
        })
    }
}
