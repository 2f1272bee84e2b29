//! A RON value in its file: split into entries here, and parsed by `ron` only at the leaves, so that
//! every error has an exact place.

use std::collections::HashSet;
use std::ops::Range;
use std::sync::Arc;

use serde::de::DeserializeOwned;

use super::strict::{SKIPPED, Strict};
use super::token::{Token, tokens};
use super::{MAX_DEPTH, too_deep};
use crate::diagnostic::{Diagnostic, Source};

/// One value, from its first token to its last. Its brackets are known to match.
#[derive(Clone, Copy)]
pub struct Text<'a> {
    source: &'a Arc<Source>,
    start: usize,
    end: usize,
}

/// An item between commas, with what stands before its colon.
pub(in crate::state) type Entry<'a> = (Option<Text<'a>>, Text<'a>);

struct Bracket<'a> {
    open: char,
    at: usize,
    item_start: Option<usize>,
    keys: HashSet<&'a str>,
}

impl<'a> Text<'a> {
    /// The value in a file, checked for matching brackets, depth and repeated keys.
    pub(in crate::state) fn whole(source: &'a Arc<Source>) -> Result<Self, Diagnostic> {
        let part = |Range { start, end }| Self { source, start, end };
        let cut_short = |at: usize, what: &str| {
            part(at..at + 1)
                .error(format!("this {what} is never closed"))
                .help("the file may have been cut short")
        };
        let mut stack: Vec<Bracket> = Vec::new();
        let (mut start, mut end) = (None, 0);
        for (token, at) in tokens(&source.text, 0..source.text.len()) {
            start.get_or_insert(at.start);
            let depth = stack.len();
            match (token, stack.last_mut()) {
                (Token::Unclosed(what), _) => return Err(cut_short(at.start, what)),
                (Token::Close(open), Some(bracket)) if bracket.open == open => _ = stack.pop(),
                (Token::Close(_), _) => return Err(part(at).error("this bracket matches no other")),
                (Token::Open(_), _) if depth == MAX_DEPTH => {
                    return Err(too_deep().at(source.place(at)));
                }
                (Token::Comma, Some(bracket)) => bracket.item_start = None,
                (Token::Colon, Some(bracket)) => {
                    let key = bracket.item_start.take().map(|start| part(start..end));
                    if let Some(key) = key.filter(|key| !bracket.keys.insert(key.as_str())) {
                        return Err(key.repeated());
                    }
                }
                (_, Some(bracket)) => _ = bracket.item_start.get_or_insert(at.start),
                (_, None) => {}
            }
            if let Token::Open(open) = token {
                stack.push(Bracket {
                    open,
                    at: at.start,
                    item_start: None,
                    keys: HashSet::new(),
                });
            }
            end = at.end;
        }
        match (stack.last(), start) {
            (Some(bracket), _) => Err(cut_short(bracket.at, "bracket")),
            (None, Some(start)) => Ok(part(start..end)),
            (None, None) => Err(part(0..0).error("expected a value, found nothing")),
        }
    }

    pub(in crate::state) fn as_str(self) -> &'a str {
        &self.source.text[self.start..self.end]
    }

    /// The text as the name of a field or a variant.
    pub(in crate::state) fn as_name(self) -> &'a str {
        self.as_str().strip_prefix("r#").unwrap_or(self.as_str())
    }

    fn part(self, Range { start, end }: Range<usize>) -> Self {
        Self { start, end, ..self }
    }

    fn tokens(self) -> impl Iterator<Item = (Token, Range<usize>)> {
        tokens(&self.source.text, self.start..self.end)
    }

    /// An error that points at the first line of this text.
    pub(in crate::state) fn error(self, message: impl Into<String>) -> Diagnostic {
        let length = self.as_str().find('\n').unwrap_or(self.end - self.start);
        Diagnostic::new(message).at(self.source.place(self.start..self.start + length))
    }

    /// The start of the text, for a message.
    pub(in crate::state) fn excerpt(self) -> &'a str {
        let line = self.as_str().lines().next().unwrap_or_default();
        &line[..line.floor_char_boundary(60)]
    }

    pub(in crate::state) fn repeated(self) -> Diagnostic {
        self.error(format!("`{}` is given twice", self.excerpt()))
    }

    /// The word that the text starts with: `Name` in `Name(..)`.
    pub(in crate::state) fn head(self) -> Option<&'a str> {
        let (token, at) = self.tokens().next()?;
        (token == Token::Word).then(|| self.part(at).as_name())
    }

    /// What is between the brackets, which must be of the kind `open`.
    pub(in crate::state) fn entries(self, open: char) -> Result<Vec<Entry<'a>>, Diagnostic> {
        let mut tokens = self.tokens().peekable();
        tokens.next_if(|(token, _)| open == '(' && *token == Token::Word);
        if tokens.next().map(|(token, _)| token) != Some(Token::Open(open)) {
            return Err(self.error(format!("expected a value that starts with `{open}`")));
        }
        let mut entries = Vec::new();
        let (mut key, mut item) = (None, None::<Self>);
        let mut depth = 0_usize;
        while let Some((token, at)) = tokens.next() {
            let here = self.part(at.clone());
            match token {
                Token::Colon if depth == 0 && key.is_some() => {
                    return Err(here
                        .error("unexpected `:`")
                        .help("is a comma missing before this entry?"));
                }
                Token::Colon if depth == 0 => {
                    key = Some(
                        item.take()
                            .ok_or_else(|| here.error("expected a name before `:`"))?,
                    );
                }
                Token::Comma | Token::Close(_) if depth == 0 => {
                    match item.take() {
                        Some(item) => entries.push((key.take(), item)),
                        None if key.is_none() && token != Token::Comma => {}
                        None => return Err(here.error("expected a value")),
                    }
                    if token != Token::Comma
                        && let Some((_, at)) = tokens.next()
                    {
                        return Err(self.part(at).error("unexpected text after the value"));
                    }
                }
                _ => {
                    match token {
                        Token::Open(_) => depth += 1,
                        Token::Close(_) => depth -= 1,
                        _ => {}
                    }
                    item = Some(self.part(item.map_or(at.start, |item| item.start)..at.end));
                }
            }
        }
        Ok(entries)
    }

    /// The entries, which must all be `key: value`.
    pub(in crate::state) fn pairs(self, open: char) -> Result<Vec<(Self, Self)>, Diagnostic> {
        let pair = |(key, value): Entry<'a>| {
            Ok((
                key.ok_or_else(|| value.error("expected `name: value`"))?,
                value,
            ))
        };
        self.entries(open)?.into_iter().map(pair).collect()
    }

    /// The entries, which must all be bare values.
    pub(in crate::state) fn items(self, open: char) -> Result<Vec<Self>, Diagnostic> {
        let item = |(key, value): Entry<'a>| match key {
            Some(key) => Err(key.error("expected a value without a name")),
            None => Ok(value),
        };
        self.entries(open)?.into_iter().map(item).collect()
    }

    /// The value as a `T`. A field that `T` lacks is an error.
    pub(in crate::state) fn parse<T: DeserializeOwned>(self) -> Result<T, Diagnostic> {
        // ron counts up to three levels for one bracket.
        let options = ron::Options::default()
            .with_default_extension(ron::extensions::Extensions::IMPLICIT_SOME)
            .with_recursion_limit(MAX_DEPTH * 3);
        let mut parser = ron::Deserializer::from_str_with_options(self.as_str(), &options)
            .map_err(|error| self.error(error.code.to_string()))?;
        let value = T::deserialize(Strict(&mut parser));
        let value = value.and_then(|value| parser.end().map(|()| value));
        value.map_err(|error| self.explain(error, self.end - parser.remainder().len()))
    }

    /// Turns an error that ron met at `offset` into one that points at a token.
    fn explain(self, error: ron::Error, offset: usize) -> Diagnostic {
        use ron::Error::*;
        let read = || self.tokens().take_while(|(_, at)| at.start < offset);
        let last_word = read().filter(|(token, _)| *token == Token::Word).last();
        let last_word = last_word.map_or(self, |(_, at)| self.part(at));
        match &error {
            Message(message) if message == SKIPPED => last_word.unknown_field([]),
            NoSuchStructField { expected, .. } => last_word.unknown_field(expected.iter().copied()),
            NoSuchEnumVariant {
                expected, found, ..
            } => last_word.error(error.to_string()).suggest(found, *expected),
            IntegerOutOfBounds | ExpectedDifferentStructName { .. } | Message(_) => {
                last_word.error(error.to_string())
            }
            _ => {
                let next = self.tokens().find(|(_, at)| at.end > offset);
                let place = next.or_else(|| read().last());
                place
                    .map_or(self, |(_, at)| self.part(at))
                    .error(error.to_string())
            }
        }
    }

    pub(in crate::state) fn unknown_field(
        self,
        known: impl IntoIterator<Item = &'static str>,
    ) -> Diagnostic {
        self.error(format!("unknown field `{}`", self.excerpt()))
            .label("its value would be lost")
            .suggest(self.as_name(), known)
    }
}
