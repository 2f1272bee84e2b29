//! Bytes, as an editor saved them, to text.

use std::sync::Arc;

use crate::diagnostic::{Diagnostic, Source};

const SAVE_AS_UTF8: &str = "save the file as UTF-8";

/// Reads UTF-8 or UTF-16, with or without a byte order mark, and makes every line end `\n`.
pub(crate) fn decode(path: &str, bytes: &[u8]) -> Result<Arc<Source>, Diagnostic> {
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            Err(Diagnostic::new(format!("`{path}` is saved as UTF-32")).help(SAVE_AS_UTF8))
        }
        [0xEF, 0xBB, 0xBF, rest @ ..] => utf8(path, rest),
        [0xFF, 0xFE, rest @ ..] => utf16(path, rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(path, rest, u16::from_be_bytes),
        // RON all but always starts with ASCII, whose other byte in UTF-16 is zero.
        [1..=127, 0, ..] => utf16(path, bytes, u16::from_le_bytes),
        [0, 1..=127, ..] => utf16(path, bytes, u16::from_be_bytes),
        _ => utf8(path, bytes),
    }
}

fn utf8(path: &str, bytes: &[u8]) -> Result<Arc<Source>, Diagnostic> {
    /// How much to decode past a fault, to quote its line.
    const CONTEXT: usize = 200;
    let valid = match str::from_utf8(bytes) {
        Ok(text) => return Ok(source(path, text)),
        Err(error) => error.valid_up_to(),
    };
    let shown = &bytes[..bytes.len().min(valid + CONTEXT)];
    if shown.contains(&0) {
        return Err(Diagnostic::new(format!("`{path}` is not a text file")));
    }
    let fault = Diagnostic::new("this file is not UTF-8")
        .label(format!("the byte {:#04X}", bytes[valid]))
        .note("it was probably saved in a legacy code page, such as Windows-1252 (\"ANSI\")");
    Err(at_first_gap(
        fault,
        path,
        &String::from_utf8_lossy(shown),
        valid,
    ))
}

fn utf16(path: &str, bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Arc<Source>, Diagnostic> {
    let (pairs, odd) = bytes.as_chunks();
    let mut letters = char::decode_utf16(pairs.iter().map(|&pair| unit(pair)));
    let mut text = String::with_capacity(pairs.len());
    let complete = letters.try_for_each(|letter| letter.map(|letter| text.push(letter)));
    if complete.is_ok() && odd.is_empty() {
        return Ok(source(path, &text));
    }
    let valid = text.len();
    text.push(char::REPLACEMENT_CHARACTER);
    let fault = Diagnostic::new("this file is damaged UTF-16").label("half a character");
    Err(at_first_gap(fault, path, &text, valid))
}

fn at_first_gap(fault: Diagnostic, path: &str, text: &str, valid: usize) -> Diagnostic {
    let at = valid - text[..valid].matches("\r\n").count();
    fault
        .at(source(path, text).place(at..at + 1))
        .help(SAVE_AS_UTF8)
}

fn source(path: &str, text: &str) -> Arc<Source> {
    if text.contains('\r') {
        Source::new(path, text.replace("\r\n", "\n").replace('\r', "\n"))
    } else {
        Source::new(path, text)
    }
}
