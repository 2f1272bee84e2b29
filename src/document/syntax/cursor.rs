//! Steps over the tokens of RON.

use std::ops::Range;
use std::sync::Arc;

use super::Kind;
use crate::diagnostic::{Diagnostic, Source};

#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    pub source: &'a Arc<Source>,
    pub at: usize,
}

impl<'a> Cursor<'a> {
    pub fn rest(&self) -> &'a str {
        &self.source.text[self.at..]
    }

    pub fn peek(&self) -> Option<u8> {
        self.source.text.as_bytes().get(self.at).copied()
    }

    pub fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    pub fn fault(&self, message: impl Into<String>, bytes: Range<usize>) -> Diagnostic {
        Diagnostic::new(message).at(self.source.place(bytes))
    }

    pub fn fault_here(&self, message: impl Into<String>) -> Diagnostic {
        self.fault(message, self.at..self.at + 1)
    }

    /// Steps over white space and comments.
    pub fn skip_blanks(&mut self) -> Result<(), Diagnostic> {
        const WIDE_BLANKS: [char; 5] = ['\u{85}', '\u{200E}', '\u{200F}', '\u{2028}', '\u{2029}'];
        let bytes = self.source.text.as_bytes();
        loop {
            match bytes[self.at..] {
                [b' ' | b'\t'..=b'\r', ..] => self.at += 1,
                [b'/', b'/', ..] => self.at += self.rest().find('\n').unwrap_or(self.rest().len()),
                [b'/', b'*', ..] => self.block_comment()?,
                [0x80..=0xFF, ..] => match self.rest().strip_prefix(WIDE_BLANKS) {
                    Some(after) => self.at = bytes.len() - after.len(),
                    None => return Ok(()),
                },
                _ => return Ok(()),
            }
        }
    }

    fn block_comment(&mut self) -> Result<(), Diagnostic> {
        let (start, mut open) = (self.at, 0_usize);
        loop {
            match self.source.text.as_bytes()[self.at..] {
                [b'/', b'*', ..] => (open, self.at) = (open + 1, self.at + 2),
                [b'*', b'/', ..] => (open, self.at) = (open - 1, self.at + 2),
                [] => {
                    let fault = self.fault("this comment is not closed", start..start + 2);
                    return Err(fault.help("end it with `*/`"));
                }
                _ => self.at += 1,
            }
            if open == 0 {
                return Ok(());
            }
        }
    }

    /// Steps over the `#![...]` lines that open a file. Reading is lenient enough that no
    /// extension changes it.
    pub fn skip_attributes(&mut self) -> Result<(), Diagnostic> {
        self.skip_blanks()?;
        while self.rest().starts_with("#!") {
            let start = self.at;
            while !self.eat(b']') {
                match self.rest().chars().next() {
                    Some('"') => self.quoted()?,
                    Some(letter) => self.at += letter.len_utf8(),
                    None => {
                        return Err(self.fault("this attribute is not closed", start..start + 2));
                    }
                }
            }
            let attribute = &self.source.text[start..self.at];
            if let Err(error) = ron::Deserializer::from_str(attribute) {
                let message = format!("cannot read this attribute: {}", error.code);
                return Err(self.fault(message, start..self.at));
            }
            self.skip_blanks()?;
        }
        Ok(())
    }

    /// Steps over a name, if one is next.
    pub fn name(&mut self) -> bool {
        let rest = self.rest();
        let length = match rest.strip_prefix("r#") {
            Some(raw) => {
                match span_of(raw, |c| continues_name(c) || matches!(c, '.' | '+' | '-')) {
                    0 => 0,
                    length => length + 2,
                }
            }
            None if rest.starts_with(|c: char| c == '_' || c.is_alphabetic()) => {
                span_of(rest, continues_name)
            }
            None => 0,
        };
        self.at += length;
        length > 0
    }

    /// Steps over a literal, if one is next. What is in it is checked when it is read.
    pub fn literal(&mut self) -> Result<Option<Kind>, Diagnostic> {
        let (prefix, kind) = match self.rest().as_bytes() {
            [b'0'..=b'9' | b'+' | b'-' | b'.', ..] => {
                let part =
                    |c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | '.' | '+' | '-');
                self.at += span_of(self.rest(), part);
                return Ok(Some(Kind::Number));
            }
            [b'\'', ..] => (0, Kind::Char),
            [b'b', b'\'', ..] => (1, Kind::Number),
            [b'"', ..] => (0, Kind::String),
            [b'b', b'"', ..] => (1, Kind::Bytes),
            [b'r', ..] => return Ok(self.raw_string(1)?.then_some(Kind::String)),
            [b'b', b'r', ..] => return Ok(self.raw_string(2)?.then_some(Kind::Bytes)),
            _ => return Ok(None),
        };
        self.at += prefix;
        match kind {
            Kind::String | Kind::Bytes => self.quoted()?,
            _ => self.character()?,
        }
        Ok(Some(kind))
    }

    fn quoted(&mut self) -> Result<(), Diagnostic> {
        let start = self.at;
        let bytes = self.source.text.as_bytes();
        let mut at = start + 1;
        while let Some(&byte) = bytes.get(at) {
            at += if byte == b'\\' { 2 } else { 1 };
            if byte == b'"' {
                self.at = at;
                return Ok(());
            }
        }
        Err(self.unclosed_string(start))
    }

    fn raw_string(&mut self, prefix: usize) -> Result<bool, Diagnostic> {
        let after = &self.rest()[prefix..];
        let hashes = span_of(after, |c| c == '#');
        let Some(inside) = after[hashes..].strip_prefix('"') else {
            return Ok(false);
        };
        let closer = format!("\"{}", &after[..hashes]);
        let length = inside.find(&closer);
        let length = length.ok_or_else(|| self.fault_here("this raw string is not closed"))?;
        self.at += prefix + length + 2 * closer.len();
        Ok(true)
    }

    fn character(&mut self) -> Result<(), Diagnostic> {
        let mut letters = self.rest()[1..].chars();
        if letters.next() == Some('\\') {
            letters.next();
            let code = |c: char| c.is_ascii_hexdigit() || matches!(c, '{' | '}' | '\\' | 'x');
            letters = letters.as_str().trim_start_matches(code).chars();
        }
        if letters.next() != Some('\'') {
            let fault = self.fault_here("single quotes hold one character");
            return Err(fault.help("put a string in double quotes: \"...\""));
        }
        self.at = self.source.text.len() - letters.as_str().len();
        Ok(())
    }
}

fn span_of(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|c| !belongs(c)).unwrap_or(text.len())
}

/// Letters and digits, and the marks and joiners that many scripts put between them.
fn continues_name(letter: char) -> bool {
    letter.is_alphanumeric()
        || matches!(
            letter,
            '_' | '\u{B7}' | '\u{300}'..='\u{1FFF}' | '\u{200C}' | '\u{200D}'
        )
        || matches!(letter, '\u{3099}' | '\u{309A}')
}
