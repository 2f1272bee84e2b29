//! Enough of RON's lexer to find where values begin and end.

use std::ops::Range;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Token {
    Open(char),
    /// Holds the opening bracket that it matches.
    Close(char),
    Comma,
    Colon,
    Word,
    /// A string, character or comment that the text ends in.
    Unclosed(&'static str),
}

/// The tokens of `text[range]`, with their places in `text`.
pub(super) fn tokens(
    text: &str,
    range: Range<usize>,
) -> impl Iterator<Item = (Token, Range<usize>)> {
    let mut rest = &text[range.clone()];
    std::iter::from_fn(move || {
        loop {
            rest = rest.trim_start_matches(is_space);
            let start = range.end - rest.len();
            let (token, length) = first(rest)?;
            rest = &rest[length..];
            if let Some(token) = token {
                return Some((token, start..start + length));
            }
        }
    })
}

fn is_space(letter: char) -> bool {
    letter.is_whitespace() || matches!(letter, '\u{200e}' | '\u{200f}')
}

/// The token that `text` starts with, or `None` for a comment, and its length.
fn first(text: &str) -> Option<(Option<Token>, usize)> {
    let closed = |length: Option<usize>, token, what| match length {
        Some(length) => (token, length),
        None => (Some(Token::Unclosed(what)), text.len()),
    };
    let word = Some(Token::Word);
    Some(match text.chars().next()? {
        open @ ('(' | '[' | '{') => (Some(Token::Open(open)), 1),
        ')' => (Some(Token::Close('(')), 1),
        ']' => (Some(Token::Close('[')), 1),
        '}' => (Some(Token::Close('{')), 1),
        ',' => (Some(Token::Comma), 1),
        ':' => (Some(Token::Colon), 1),
        '"' => closed(quoted(text), word, "string"),
        '\'' => closed(quoted(text), word, "character"),
        '/' if text.starts_with("//") => (None, text.find('\n').unwrap_or(text.len())),
        '/' if text.starts_with("/*") => closed(block_comment(text), None, "comment"),
        '/' => (word, 1),
        _ => {
            let ends_word = |letter| is_space(letter) || "()[]{},:\"'/".contains(letter);
            let (start, rest) = text.split_at(text.find(ends_word).unwrap_or(text.len()));
            let prefix = start.trim_end_matches('#');
            match rest.strip_prefix('"') {
                Some(content) if matches!(prefix, "r" | "br") => {
                    let close = format!("\"{}", &start[prefix.len()..]);
                    let end = content.find(&close);
                    closed(
                        end.map(|at| start.len() + 1 + at + close.len()),
                        word,
                        "string",
                    )
                }
                _ => (word, start.len()),
            }
        }
    })
}

fn quoted(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut at = 1;
    while *bytes.get(at)? != bytes[0] {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    Some(at + 1)
}

fn block_comment(text: &str) -> Option<usize> {
    let (mut at, mut depth) = (2, 1_usize);
    while depth > 0 {
        match text.as_bytes().get(at..at + 2)? {
            b"/*" => (at, depth) = (at + 2, depth + 1),
            b"*/" => (at, depth) = (at + 2, depth - 1),
            _ => at += 1,
        }
    }
    Some(at)
}
