//! One pass over a text, with the open brackets on the heap.

use std::sync::Arc;

use super::cursor::Cursor;
use super::{Kind, Span, VALUE_DEPTH, mistakes, too_deep, too_many_nodes, value_too_deep};
use crate::diagnostic::{Diagnostic, Source};
use crate::platform::Limits;

/// Spans can take eight times the memory of their text. A file with more than this many is checked
/// to its end, limits included, before the rest are kept.
const UNCHECKED_SPANS: usize = if cfg!(test) { 64 } else { 1 << 22 };

/// What a value is to a scene. Nodes have limits of their own, and may nest deeper than values.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    File,
    Node,
    Nodes,
    Overrides,
    Override,
    Value,
}

/// A bracket that is still open.
#[derive(Clone, Copy)]
struct Frame {
    span: usize,
    bracket: usize,
    closer: u8,
    role: Role,
    /// The latest child.
    last: Option<usize>,
    /// Whether that child is a map's key.
    after_key: bool,
    node_depth: usize,
    value_depth: usize,
}

struct Scanner<'a> {
    cursor: Cursor<'a>,
    limits: &'a Limits,
    spans: Vec<Span>,
    open: Vec<Frame>,
    nodes: usize,
    /// Whether each span is dropped once the next one starts.
    only_checks: bool,
}

pub(super) fn scan(source: &Arc<Source>, limits: &Limits) -> Result<Vec<Span>, Diagnostic> {
    if u32::try_from(source.text.len()).is_err() {
        let message = format!("`{}` is larger than the limit of 4 GiB", source.path);
        return Err(Diagnostic::new(message));
    }
    match pass(source, limits, UNCHECKED_SPANS)? {
        Some(spans) => Ok(spans),
        None => pass(source, limits, usize::MAX).map(Option::unwrap_or_default),
    }
}

/// Checks the whole text, and gives its spans unless there are more than `most`.
fn pass(
    source: &Arc<Source>,
    limits: &Limits,
    most: usize,
) -> Result<Option<Vec<Span>>, Diagnostic> {
    let mut scanner = Scanner {
        cursor: Cursor { source, at: 0 },
        limits,
        spans: Vec::new(),
        open: Vec::new(),
        nodes: 0,
        only_checks: false,
    };
    scanner.cursor.skip_attributes()?;
    if scanner.cursor.peek().is_none() {
        return Err(scanner.cursor.fault("this file is empty", 0..0));
    }
    scanner.value(Role::File)?;
    while let Some(&frame) = scanner.open.last() {
        scanner.only_checks |= scanner.spans.len() > most;
        scanner.step(frame)?;
    }
    scanner.cursor.skip_blanks()?;
    match scanner.cursor.peek() {
        Some(_) => Err(scanner.cursor.trailing_text()),
        None => Ok((!scanner.only_checks).then_some(scanner.spans)),
    }
}

impl Scanner<'_> {
    /// Starts the next child of the innermost bracket, or closes it.
    fn step(&mut self, frame: Frame) -> Result<(), Diagnostic> {
        let kind = self.spans[frame.span].kind;
        let last = frame.last.map(|last| self.spans[last]);
        if self.only_checks {
            self.spans.truncate(frame.span + 1);
        }
        self.cursor.skip_blanks()?;
        if let Some(last) = last {
            if frame.after_key {
                self.colon(last)?;
                return self.value(match frame.role {
                    Role::Overrides => Role::Override,
                    _ => Role::Value,
                });
            }
            if self.cursor.eat(b',') {
                self.cursor.skip_blanks()?;
            } else if !matches!(self.cursor.peek(), None | Some(b')' | b']' | b'}')) {
                return Err(self.cursor.missing_comma(last, kind, frame.bracket));
            }
        }
        if self.cursor.eat(frame.closer) {
            self.spans[frame.span].end = self.cursor.at as u32;
            self.spans[frame.span].next = self.spans.len() as u32;
            self.open.pop();
            return Ok(());
        }
        if matches!(self.cursor.peek(), None | Some(b')' | b']' | b'}')) {
            return Err(self
                .cursor
                .unclosed_bracket(frame.bracket, frame.closer, last));
        }
        match kind {
            Kind::Struct => self.field(frame, last),
            Kind::Tuple if last.is_none() && self.at_field()? => {
                self.spans[frame.span].kind = Kind::Struct;
                self.field(frame, last)
            }
            Kind::List if frame.role == Role::Nodes => self.value(Role::Node),
            Kind::Map => match self.decimal_comma_in_map(last) {
                Some(fault) => Err(fault),
                None => self.value(Role::Value),
            },
            _ => self.value(Role::Value),
        }
    }

    /// In `{1:2,3:4}` the comma is a true one; in `{1:2,3}` it is not.
    fn decimal_comma_in_map(&self, last: Option<Span>) -> Option<Diagnostic> {
        let mut ahead = self.cursor;
        (ahead.literal().ok()?? == Kind::Number).then_some(())?;
        ahead.skip_blanks().ok()?;
        (!ahead.eat(b':')).then(|| mistakes::decimal_comma(ahead.source, last?))?
    }

    fn at_field(&self) -> Result<bool, Diagnostic> {
        let mut ahead = self.cursor;
        if !ahead.name() {
            return Ok(false);
        }
        ahead.skip_blanks()?;
        Ok(ahead.rest().starts_with([':', '=']) && !ahead.rest().starts_with("::"))
    }

    fn field(&mut self, frame: Frame, last: Option<Span>) -> Result<(), Diagnostic> {
        let start = self.cursor.at;
        if !self.cursor.name() {
            return Err(self.cursor.missing_field_name(last));
        }
        let name = &self.cursor.source.text[start..self.cursor.at];
        let key = self.push(Kind::Word, start, name.len())?;
        self.cursor.skip_blanks()?;
        self.colon(key)?;
        self.value(match (frame.role, name) {
            (Role::File | Role::Node | Role::Override, "nodes" | "children") => Role::Nodes,
            (Role::File | Role::Node, "overrides") => Role::Overrides,
            _ => Role::Value,
        })
    }

    fn colon(&mut self, key: Span) -> Result<(), Diagnostic> {
        if !self.cursor.eat(b':') {
            return Err(self.cursor.missing_colon(key));
        }
        self.cursor.skip_blanks()
    }

    /// Takes a whole literal or word, or opens a bracket.
    fn value(&mut self, mut role: Role) -> Result<(), Diagnostic> {
        let start = self.cursor.at;
        let span = self.spans.len();
        let (mut node_depth, mut value_depth) = (0, 0);
        if let Some(parent) = self.open.last_mut() {
            parent.last = Some(span);
            parent.after_key = parent.closer == b'}' && !parent.after_key;
            (node_depth, value_depth) = (parent.node_depth, parent.value_depth);
        }
        let here = self.cursor.source;
        if role == Role::Node {
            self.nodes += 1;
            node_depth += 1;
            if self.nodes > self.limits.nodes {
                return Err(too_many_nodes(self.limits).at(here.place(start..start + 1)));
            } else if node_depth > self.limits.node_depth {
                return Err(too_deep(self.limits).at(here.place(start..start + 1)));
            }
        }
        if let Some(kind) = self.cursor.literal()? {
            return self.push(kind, start, 0).map(drop);
        }
        self.cursor.name();
        let head = &here.text[start..self.cursor.at];
        let mut ahead = self.cursor;
        ahead.skip_blanks()?;
        let (kind, closer) = match ahead.peek() {
            Some(b'(') => (Kind::Tuple, b')'),
            _ if !head.is_empty() => return self.push(Kind::Word, start, head.len()).map(drop),
            Some(b'[') => (Kind::List, b']'),
            Some(b'{') => (Kind::Map, b'}'),
            _ => return Err(self.cursor.missing_value()),
        };
        if role == Role::File && !matches!(head, "Scene" | "Prefab") {
            role = Role::Value;
        }
        value_depth += usize::from(role == Role::Value);
        if value_depth > VALUE_DEPTH {
            return Err(value_too_deep().at(here.place(start..start + 1)));
        }
        // Only a list holds nodes; anything else there would escape the limits.
        if role == Role::Nodes && kind != Kind::List {
            role = Role::Value;
        }
        self.cursor.at = ahead.at + 1;
        self.push(kind, start, head.len())?;
        self.open.push(Frame {
            span,
            bracket: ahead.at,
            closer,
            role,
            last: None,
            after_key: false,
            node_depth,
            value_depth,
        });
        Ok(())
    }

    fn push(&mut self, kind: Kind, start: usize, head: usize) -> Result<Span, Diagnostic> {
        const LONGEST_NAME: usize = 1024;
        if head > LONGEST_NAME {
            let message = format!("this name is longer than the limit of {LONGEST_NAME} bytes");
            return Err(self.cursor.fault(message, start..start + 1));
        }
        let span = Span {
            start: start as u32,
            end: self.cursor.at as u32,
            next: self.spans.len() as u32 + 1,
            head: head as u16,
            kind,
        };
        self.spans.push(span);
        Ok(span)
    }
}
