//! The panel that shows a broken edit over the game.

use std::cell::{OnceCell, RefCell};

use glam::{Affine2, Vec2, vec2};

use crate::diagnostic::Diagnostics;
use crate::platform::{Color, DrawList, Font, Rect, TextLayout, TextStyle, Viewport};

const PANEL: Color = Color::rgba(0x15, 0x12, 0x18, 0xf2);
const BANNER: Color = Color::rgb(0xb4, 0x2f, 0x3a);
const PLAIN: Color = Color::rgb(0xe8, 0xe6, 0xec);
const FAULT: Color = Color::rgb(0xff, 0x8a, 0x8a);
const FRAME: Color = Color::rgb(0x82, 0xaa, 0xe6);
const NOTE: Color = Color::rgb(0xb4, 0xb0, 0xbe);
const HELP: Color = Color::rgb(0x92, 0xdc, 0xa0);

/// It is measured in window pixels, so that it reads the same whatever the design size.
#[derive(Default)]
pub(super) struct Notice {
    font: OnceCell<Font>,
    laid: RefCell<Option<Laid>>,
}

struct Laid {
    /// The room that it was laid out for.
    room: Vec2,
    panel: Rect,
    banner: Rect,
    words: Vec<(TextLayout, Vec2, Color)>,
}

/// Runs of one colour.
type Row = Vec<(String, Color)>;

impl Notice {
    /// The faults have changed.
    pub fn forget(&mut self) {
        self.laid.take();
    }

    pub fn draw(&self, faults: &Diagnostics, list: &mut DrawList, viewport: &Viewport) {
        let scale = viewport.display_scale() / viewport.dpi;
        let room = list.area().size() * scale;
        let mut laid = self.laid.borrow_mut();
        laid.take_if(|laid| laid.room != room);
        let laid = laid.get_or_insert_with(|| self.lay_out(faults, room));
        let to_design = Affine2::from_scale(Vec2::splat(1.0 / scale));
        list.rect(to_design, laid.panel, 0.0, PANEL.into());
        list.rect(to_design, laid.banner, 0.0, BANNER.into());
        for (layout, corner, color) in &laid.words {
            list.text(to_design, layout, *corner, *color);
        }
    }

    /// Along the bottom, and no taller than it needs to be, so that the game stays in view.
    fn lay_out(&self, faults: &Diagnostics, room: Vec2) -> Laid {
        let style = TextStyle {
            font: self.font.get_or_init(Font::monospace).clone(),
            size: (room.x / 48.0).clamp(10.0, 14.0).round(),
            ..TextStyle::default()
        };
        let cell = vec2(
            TextLayout::new("0", &style).size().x,
            (style.size * 1.35).round(),
        );
        let (margin, banner) = (style.size, cell.y + style.size);
        let columns = ((room.x - 2.0 * margin) / cell.x).max(24.0) as usize;
        let most_rows = ((0.75 * room.y - banner - 2.0 * margin) / cell.y).max(4.0) as usize;
        let rows = rows(faults, columns, most_rows);

        let height = banner + 2.0 * margin + rows.len() as f32 * cell.y;
        let top = (room.y - height).round();
        let heading = match faults.len() {
            1 => "Reload failed. Mend this and save again.".to_owned(),
            count => format!("Reload failed. Mend these {count} and save again."),
        };
        let bold = TextStyle {
            font: Font::bold(),
            ..style.clone()
        };
        let heading = TextLayout::new(&heading, &bold);
        let corner = vec2(margin, top + ((banner - heading.size().y) / 2.0).round());
        let mut words = vec![(heading, corner, Color::WHITE)];
        for (index, row) in rows.iter().enumerate() {
            let mut corner = vec2(margin, top + banner + margin + index as f32 * cell.y);
            for (text, color) in row {
                words.push((TextLayout::new(text, &style), corner, *color));
                corner.x += text.chars().count() as f32 * cell.x;
            }
        }
        Laid {
            room,
            panel: Rect::new(0.0, top, room.x, height + 1.0),
            banner: Rect::new(0.0, top, room.x, banner),
            words,
        }
    }
}

/// As many whole faults as fit, or else the start of the first.
fn rows(faults: &Diagnostics, columns: usize, most: usize) -> Vec<Row> {
    let mut rows = Vec::new();
    for (index, fault) in faults.iter().enumerate() {
        let text = fault.render_within(columns);
        let mut own: Vec<_> = text.lines().flat_map(|line| wrap(line, columns)).collect();
        let is_last = index + 1 == faults.len();
        own.extend((!is_last).then(Row::new));
        if rows.len() + own.len() + usize::from(!is_last) > most {
            if rows.is_empty() {
                rows.extend(own.into_iter().take(most - 1));
            }
            rows.push(vec![("The rest is on standard error.".into(), NOTE)]);
            break;
        }
        rows.append(&mut own);
    }
    rows
}

/// Colours a line of a diagnostic, and breaks it between words.
fn wrap(line: &str, columns: usize) -> Vec<Row> {
    let (lead, lead_color, color) = lead(line);
    let (lead, mut rest) = line.split_at(lead);
    let width = columns.saturating_sub(lead.len()).max(8);
    let mut rows = Vec::new();
    let mut lead = lead.to_owned();
    loop {
        let end = match rest.char_indices().nth(width) {
            Some((limit, _)) => rest[..limit].rfind(' ').map_or(limit, |space| space + 1),
            None => rest.len(),
        };
        let indent = " ".repeat(lead.len());
        let lead = std::mem::replace(&mut lead, indent);
        rows.push(vec![(lead, lead_color), (rest[..end].to_owned(), color)]);
        rest = &rest[end..];
        if rest.is_empty() {
            return rows;
        }
    }
}

/// The length of a line's heading or margin, the colour of that, and the colour of the rest.
fn lead(line: &str) -> (usize, Color, Color) {
    let body = line.trim_start_matches(|letter: char| letter == ' ' || letter.is_ascii_digit());
    let margin = &line[..line.len() - body.len()];
    let quoted = if margin.trim().is_empty() {
        FAULT
    } else {
        PLAIN
    };
    let kinds = [
        ("error: ", FAULT, Color::WHITE),
        ("--> ", FRAME, FRAME),
        ("= note: ", NOTE, NOTE),
        ("= help: ", HELP, HELP),
        ("|", FRAME, quoted),
    ];
    match kinds.iter().find(|kind| body.starts_with(kind.0)) {
        Some(&(start, lead, rest)) => (margin.len() + start.len(), lead, rest),
        None => (0, NOTE, NOTE),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostic::Diagnostic;

    #[test]
    fn the_panel_stays_inside_any_window_and_says_what_it_leaves_out() {
        let mut faults = Diagnostics::default();
        for number in 0..40 {
            faults
                .push(Diagnostic::new(format!("fault {number}")).note("длинное слово ".repeat(30)));
        }
        for (design, window) in [(320.0, 320.0), (320.0, 1280.0), (1920.0, 700.0)] {
            let area = Rect::new(0.0, 0.0, design, 0.6 * design);
            let mut list = DrawList::default();
            list.set_area(area);
            let viewport = Viewport::new(area.size(), vec2(window, window));
            Notice::default().draw(&faults, &mut list, &viewport);

            assert!(list.texts().any(|text| text == "fault 0"));
            assert_eq!(list.texts().last(), Some("The rest is on standard error."));
            for command in list.commands() {
                assert_eq!(area.grown(4.0).union(command.bounds), area.grown(4.0));
            }
        }
    }
}
