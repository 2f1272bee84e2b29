//! Names the slip that most likely made the scanner stop.

use std::ops::Range;
use std::sync::Arc;

use super::cursor::Cursor;
use super::{Kind, Span};
use crate::diagnostic::{Diagnostic, Source};

const CURLY_QUOTES: [char; 9] = ['“', '”', '„', '‟', '‘', '’', '‚', '«', '»'];

impl Span {
    fn bytes(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// The fault of a whole number with a comma and more digits straight after it.
pub(super) fn decimal_comma(source: &Arc<Source>, number: Span) -> Option<Diagnostic> {
    let Range { start, end } = number.bytes();
    let whole = &source.text[start..end];
    let after = source.text[end..].strip_prefix(',')?;
    let fraction = after.split(|c: char| !c.is_ascii_digit()).next()?;
    (whole.parse::<i64>().is_ok() && (1..40).contains(&fraction.len())).then(|| {
        Diagnostic::new("this number has a decimal comma")
            .at(source.place(start..end + 1 + fraction.len()))
            .help(format!("write it with a point: `{whole}.{fraction}`"))
    })
}

impl Cursor<'_> {
    /// The fault of a character that is wrong wherever it stands.
    fn stray_character(&self) -> Option<Diagnostic> {
        let letter = self.rest().chars().next()?;
        let (message, help) = match letter {
            _ if CURLY_QUOTES.contains(&letter) => (
                "this is a curly quote".into(),
                "use straight quotes: \"...\"",
            ),
            '=' => ("found `=` where `:` belongs".into(), "write `name: value`"),
            ';' => (
                "found `;` where `,` belongs".into(),
                "separate values with commas",
            ),
            '#' => (
                "found `#` outside a string".into(),
                "a colour goes in quotes, like \"#ffcc00\"; a comment starts with `//`",
            ),
            '<' if self.rest().starts_with("<<<<<<<") => (
                "this file has a merge conflict".into(),
                "keep one side, and delete the markers",
            ),
            _ if letter.is_ascii_graphic() || letter.is_alphanumeric() => return None,
            _ => (
                format!(
                    "unexpected character {letter:?} (U+{:04X})",
                    u32::from(letter)
                ),
                "it may be invisible, or only look like ASCII; delete it and type it again",
            ),
        };
        Some(self.fault_here(message).help(help))
    }

    fn expected(&self, wanted: &str) -> Diagnostic {
        self.stray_character()
            .unwrap_or_else(|| match self.rest().chars().next() {
                Some(found) => self.fault_here(format!("expected {wanted}, found `{found}`")),
                None => {
                    let end = self.source.text.trim_end().len();
                    self.fault(format!("expected {wanted}, but the file ends"), end..end)
                }
            })
    }

    /// `start` is the opening quote.
    pub(super) fn unclosed_string(&self, start: usize) -> Diagnostic {
        let line = self.source.text[start..].lines().next().unwrap_or_default();
        if let Some(curly) = line.find(CURLY_QUOTES) {
            return self
                .fault("this string is not closed", start..start + curly + 1)
                .label("it ends with a curly quote")
                .help("use straight quotes: \"...\"");
        }
        let fault = self.fault("this string is not closed", start..start + line.len());
        fault.help(if line.contains("\\\"") {
            "end it with `\"`; `\\\"` is a quote inside the string"
        } else {
            "end it with `\"`"
        })
    }

    /// A string that lost its closing quote runs on to the opening quote of the next one.
    fn runaway_string(&self, last: Span) -> Option<Diagnostic> {
        let Range { start, end } = last.bytes();
        let text = &self.source.text;
        (last.kind == Kind::String && text[start..].starts_with('"')).then_some(())?;
        let line = text[start..].lines().next()?;
        let quotes = line.replace("\\\\", "").replace("\\\"", "");
        let odd = quotes.matches('"').count() % 2 == 1;
        let cut_short = text[end..].starts_with(|c: char| !c.is_whitespace());
        (odd && (cut_short || start + line.len() > end)).then(|| self.unclosed_string(start))
    }

    pub(super) fn missing_comma(&self, last: Span, inside: Kind, bracket: usize) -> Diagnostic {
        if let Some(fault) = self.runaway_string(last).or_else(|| self.stray_character()) {
            return fault;
        }
        let Range { start, end } = last.bytes();
        let touching = end == self.at;
        let (message, help) = match (self.rest().as_bytes(), last.kind) {
            ([b':', b':', ..], Kind::Word) => (
                "a name in a file has no path",
                "write only the last part: `Left`, not `Side::Left`",
            ),
            ([b':', ..], Kind::String) if inside == Kind::Tuple => {
                ("a field's name takes no quotes", "write `name: value`")
            }
            ([b':', ..], Kind::Word) if inside == Kind::Tuple => (
                "a named field follows a value with no name",
                "name every field: `(a: 1, b: 2)`",
            ),
            ([b':', ..], Kind::Word) if inside == Kind::List => {
                let (line, _) = self.source.line_at(bracket);
                return self
                    .fault("a list cannot hold a field", start..end)
                    .help(format!(
                        "close the `[` of line {line} before it, or put the fields in `(...)`"
                    ));
            }
            ([b'{', ..], Kind::Word) => {
                ("fields go in round brackets", "write `Name(field: value)`")
            }
            ([b'/' | b'\\' | b'.', ..], Kind::Word) if touching => {
                ("this text has no quotes", "put a string in double quotes")
            }
            ([next, ..], _) if next.is_ascii_punctuation() && !b"([{\"'+-._".contains(next) => {
                return self.expected("`,`");
            }
            _ => {
                let fault = self.fault("a comma is missing", end - 1..end);
                let fault = fault.label("put `,` after this");
                return match last.kind {
                    Kind::String if touching => fault.note("a quote inside a string is `\\\"`"),
                    _ => fault,
                };
            }
        };
        self.fault(message, start..end).help(help)
    }

    pub(super) fn missing_colon(&self, key: Span) -> Diagnostic {
        let fault = self.runaway_string(key).or_else(|| self.stray_character());
        fault.unwrap_or_else(|| {
            self.fault("expected `:` and a value after this", key.bytes())
                .help(match self.peek() {
                    Some(b'(') => "write `name: value`, or close the bracket that comes before",
                    _ => "write `name: value`",
                })
        })
    }

    pub(super) fn missing_field_name(&self, last: Option<Span>) -> Diagnostic {
        let fault = last.and_then(|last| decimal_comma(self.source, last));
        fault.unwrap_or_else(|| match self.peek() {
            Some(b'"') => self.expected("a field's name").help("it takes no quotes"),
            Some(b'(') => (self.expected("a field's name")).help("is a `)` missing before it?"),
            _ => self.expected("a field's name"),
        })
    }

    pub(super) fn missing_value(&self) -> Diagnostic {
        self.expected("a value")
    }

    pub(super) fn unclosed_bracket(&self, at: usize, closer: u8, last: Option<Span>) -> Diagnostic {
        if let Some(fault) = last.and_then(|last| self.runaway_string(last)) {
            return fault;
        }
        let (opener, closer) = (&self.source.text[at..=at], char::from(closer));
        if self.peek().is_none() {
            return self
                .fault(format!("this `{opener}` is not closed"), at..at + 1)
                .label(format!("the file ends before its `{closer}`"));
        }
        let place = self.source.place(at..at + 1);
        self.expected(&format!("`{closer}`"))
            .note(format!("the `{opener}` at {place} is still open"))
    }

    pub(super) fn trailing_text(&self) -> Diagnostic {
        self.expected("the end of the file")
            .note("a file holds one value, and its brackets are all closed before this")
    }
}
