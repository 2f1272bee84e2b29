//! A diagnostic as text.

use std::fmt;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::{Diagnostic, Place};

/// A longer line is not quoted: it was generated, and may be the whole of a huge file.
const LONGEST_QUOTED_LINE: usize = 10_000;

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.render_within(annotate_snippets::renderer::DEFAULT_TERM_WIDTH))
    }
}

impl Diagnostic {
    /// A quoted line that is wider than `columns` is cut to the part around the caret.
    pub(crate) fn render_within(&self, columns: usize) -> String {
        let parts = &*self.0;
        let mut group = Group::with_title(Level::ERROR.primary_title(&parts.message));
        let mut label = parts.label.as_deref();
        if let Some(place) = &parts.place {
            group = match quote(place, &mut label) {
                Some(snippet) => group.element(snippet),
                None => group.element(Origin::path(place.to_string())),
            };
        }
        let notes = label
            .into_iter()
            .chain(parts.notes.iter().map(String::as_str));
        let group = group
            .elements(notes.map(|note| Level::NOTE.message(note)))
            .elements(parts.hints.iter().map(|hint| Level::HELP.message(hint)));
        Renderer::plain().term_width(columns).render(&[group])
    }
}

/// The first line of `place` with a caret, which takes the label.
fn quote<'a>(
    place: &'a Place,
    label: &mut Option<&'a str>,
) -> Option<Snippet<'a, annotate_snippets::Annotation<'a>>> {
    let Place::File(source, bytes) = place else {
        return None;
    };
    let (number, line) = source.line_at(bytes.start);
    if line.is_empty() || line.len() > LONGEST_QUOTED_LINE {
        return None;
    }
    let span = bytes.start - line.start..bytes.end.min(line.end) - line.start;
    let snippet = Snippet::source(&source.text[line])
        .path(&source.path)
        .line_start(number)
        .annotation(AnnotationKind::Primary.span(span).label(label.take()));
    Some(snippet)
}
