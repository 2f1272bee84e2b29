//! The structure of a RON text, as a flat list of spans.
//!
//! The `ron` crate reads the literals, but not the structure. Its `Value` loses names, and its
//! `RawValue` scans a subtree again at each level, recurses as deep as the text nests, and cannot
//! say that a comma is a decimal one. One pass with a stack on the heap gives linear time, exact
//! places, and the size limits before the memory is spent.

mod cursor;
mod mistakes;
mod scan;

use std::sync::Arc;

use crate::diagnostic::{Diagnostic, Place, Source};
use crate::platform::Limits;

/// How deep brackets may nest in one value. Reading a value recurses, so this bounds the stack.
pub(super) const VALUE_DEPTH: usize = 128;

pub(super) struct Syntax {
    pub source: Arc<Source>,
    /// In pre-order, so the first is the whole file.
    spans: Vec<Span>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Number,
    String,
    Bytes,
    Char,
    /// A bare name, which includes `true`, `None` and `inf`.
    Word,
    /// `(1, 2)` or `()`, perhaps after a name.
    Tuple,
    /// `(a: 1)`, perhaps after a name. Its children are names and values in turn.
    Struct,
    List,
    /// Its children are keys and values in turn.
    Map,
}

#[derive(Clone, Copy)]
struct Span {
    start: u32,
    end: u32,
    /// One past the last descendant.
    next: u32,
    /// The length of the leading name.
    head: u16,
    kind: Kind,
}

impl Syntax {
    pub fn scan(source: &Arc<Source>, limits: &Limits) -> Result<Self, Diagnostic> {
        Ok(Self {
            source: source.clone(),
            spans: scan::scan(source, limits)?,
        })
    }

    pub fn expr(&self, index: u32) -> Expr<'_> {
        Expr {
            syntax: self,
            index,
        }
    }
}

/// One value in a file.
#[derive(Clone, Copy)]
pub(super) struct Expr<'a> {
    syntax: &'a Syntax,
    pub index: u32,
}

impl<'a> Expr<'a> {
    fn span(self) -> Span {
        self.syntax.spans[self.index as usize]
    }

    pub fn kind(self) -> Kind {
        self.span().kind
    }

    pub fn text(self) -> &'a str {
        let span = self.span();
        &self.syntax.source.text[span.start as usize..span.end as usize]
    }

    /// The leading name, without any `r#`.
    pub fn head(self) -> Option<&'a str> {
        let name = &self.text()[..self.span().head.into()];
        (!name.is_empty()).then(|| name.strip_prefix("r#").unwrap_or(name))
    }

    pub fn place(self) -> Place {
        let span = self.span();
        (self.syntax.source).place(span.start as usize..span.end as usize)
    }

    /// The place of the leading name, or else of the whole.
    pub fn head_place(self) -> Place {
        let Span { start, head, .. } = self.span();
        match usize::from(head) {
            0 => self.place(),
            head => (self.syntax.source).place(start as usize..start as usize + head),
        }
    }

    pub fn children(self) -> Children<'a> {
        Children {
            syntax: self.syntax,
            next: self.index + 1,
            end: self.span().next,
        }
    }

    /// The fields of a struct, or the entries of a map.
    pub fn pairs(self) -> impl Iterator<Item = (Self, Self)> {
        let mut children = self.children();
        std::iter::from_fn(move || Some((children.next()?, children.next()?)))
    }

    /// This value and all that are inside it.
    pub fn subtree(self) -> impl Iterator<Item = Self> {
        (self.index..self.span().next).map(|index| self.syntax.expr(index))
    }

    /// The `x` of `(x)` or `Name(x)`.
    pub fn only_child(self) -> Option<Self> {
        let mut children = self.children();
        let first = children.next()?;
        (self.kind() == Kind::Tuple && children.next().is_none()).then_some(first)
    }

    /// Whether this is `Name`, `Name()` or `()`.
    pub fn is_bare(self) -> bool {
        matches!(self.kind(), Kind::Word | Kind::Tuple) && self.children().next().is_none()
    }

    /// Whether this can stand for a struct with named fields.
    pub fn has_fields(self) -> bool {
        self.kind() == Kind::Struct || self.is_bare()
    }

    /// What an option holds, whether or not `Some` is written.
    pub fn unwrap_option(self) -> Option<Self> {
        match self.head() {
            Some("None") if self.kind() == Kind::Word => None,
            Some("Some") => self.only_child().or(Some(self)),
            _ => Some(self),
        }
    }

    /// The fault of being something other than `wanted`.
    pub fn mismatch(self, wanted: &str) -> Diagnostic {
        let found = match (self.kind(), self.head()) {
            (Kind::Word, _) => format!("`{}`", self.text()),
            (_, Some(head)) => format!("`{head}(...)`"),
            (Kind::Number, _) => "a number".into(),
            (Kind::String, _) => "a string".into(),
            (Kind::Bytes, _) => "a byte string".into(),
            (Kind::Char, _) => "a character".into(),
            (Kind::Tuple, _) => "`(...)` with no field names".into(),
            (Kind::Struct, _) => "`(...)` with field names".into(),
            (Kind::List, _) => "a list `[...]`".into(),
            (Kind::Map, _) => "a map `{...}`".into(),
        };
        Diagnostic::new(format!("expected {wanted}, found {found}")).at(self.place())
    }

    /// The fault of two elements like `1,5`, if this has them.
    pub fn decimal_comma(self) -> Option<Diagnostic> {
        let mut neighbours = self.children().zip(self.children().skip(1));
        neighbours
            .find_map(|(before, _)| mistakes::decimal_comma(&self.syntax.source, before.span()))
    }
}

#[derive(Clone)]
pub(super) struct Children<'a> {
    syntax: &'a Syntax,
    next: u32,
    end: u32,
}

impl<'a> Iterator for Children<'a> {
    type Item = Expr<'a>;

    fn next(&mut self) -> Option<Expr<'a>> {
        (self.next < self.end).then(|| {
            let expr = self.syntax.expr(self.next);
            self.next = expr.span().next;
            expr
        })
    }
}

pub(super) fn too_many_nodes(limits: &Limits) -> Diagnostic {
    let limit = with_commas(limits.nodes as u64);
    Diagnostic::new(format!("there are more nodes than the limit of {limit}"))
        .help("split the scene, or raise `Limits::nodes`")
}

pub(super) fn too_deep(limits: &Limits) -> Diagnostic {
    let limit = with_commas(limits.node_depth as u64);
    Diagnostic::new(format!("nodes nest deeper than the limit of {limit}"))
        .help("flatten the scene, or raise `Limits::node_depth`")
}

pub(super) fn value_too_deep() -> Diagnostic {
    Diagnostic::new(format!(
        "this value nests deeper than the limit of {VALUE_DEPTH}"
    ))
}

pub(super) fn with_commas(number: u64) -> String {
    match number / 1000 {
        0 => number.to_string(),
        thousands => format!("{},{:03}", with_commas(thousands), number % 1000),
    }
}
