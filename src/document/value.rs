//! A value in a file, with the values that it overrides.

use std::fmt;
use std::rc::Rc;
use std::sync::Arc;

use serde::de::DeserializeOwned;

use super::read::Reading;
use super::syntax::{Expr, Kind, Syntax};
use super::{Item, Mention, Origin};
use crate::diagnostic::{Diagnostic, Place, Source};
use crate::platform::Limits;

/// Checks the syntax of a data file, a script or a snippet.
pub(crate) fn parse(source: &Arc<Source>) -> Result<Value, Diagnostic> {
    Syntax::scan(source, &Limits::default()).map(Value::whole)
}

/// A value whose type is not known yet. Only [`read`](Self::read) and [`Item::fields`] look at
/// the layers below; every other method speaks of the top one.
#[derive(Clone)]
pub(crate) struct Value {
    syntax: Rc<Syntax>,
    below: Option<Rc<Value>>,
    index: u32,
    origin: Origin,
    /// Whether the leading name chose the type, and so need not be checked against it.
    pub(super) names_type: bool,
}

impl Value {
    pub(super) fn whole(syntax: Syntax) -> Self {
        Self {
            syntax: Rc::new(syntax),
            below: None,
            index: 0,
            origin: Origin::default(),
            names_type: false,
        }
    }

    pub(super) fn expr(&self) -> Expr<'_> {
        self.syntax.expr(self.index)
    }

    /// Another expression of the same file.
    pub(super) fn expr_at(&self, index: u32) -> Expr<'_> {
        self.syntax.expr(index)
    }

    /// A part of the top layer, with nothing below it.
    pub(super) fn part(&self, expr: Expr) -> Self {
        Self {
            syntax: self.syntax.clone(),
            below: None,
            index: expr.index,
            origin: self.origin,
            names_type: false,
        }
    }

    pub(super) fn written_in(self, origin: Origin) -> Self {
        Self { origin, ..self }
    }

    pub(super) fn over(self, below: Option<Self>) -> Self {
        let below = below.map(Rc::new);
        Self { below, ..self }
    }

    /// From the top layer down.
    pub(super) fn layers(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |layer| layer.below.as_deref())
    }

    pub(super) fn layers_upward(&self) -> impl Iterator<Item = &Self> {
        let below: Vec<_> = self.layers().skip(1).collect();
        below.into_iter().rev().chain([self])
    }

    pub fn place(&self) -> Place {
        self.expr().place()
    }

    pub fn origin(&self) -> Origin {
        self.origin
    }

    pub fn text(&self) -> &str {
        self.expr().text()
    }

    /// The leading name: the `Wait` of `Wait(5)`, or the whole of `Left`.
    pub fn head(&self) -> Option<&str> {
        self.expr().head()
    }

    /// Any value with a leading name, over the layers that have the same one.
    pub fn as_item(&self) -> Option<Item> {
        let head = self.head()?;
        let same = self.layers().take_while(|layer| layer.head() == Some(head));
        let layers: Vec<_> = same.collect();
        let merged =
            (layers.into_iter().rev()).fold(None, |below, layer| Some(layer.clone().over(below)));
        merged.map(|value| Item::new(value, None))
    }

    /// The elements of a list.
    pub fn items(&self) -> Option<Vec<Self>> {
        self.each_item().map(Iterator::collect)
    }

    /// The same, for a list that may be too long to hold twice.
    pub fn each_item(&self) -> Option<impl Iterator<Item = Self>> {
        self.elements(Kind::List)
    }

    /// The elements of `Name(1, 2)` or `(1, 2)`.
    pub fn positional(&self) -> Option<Vec<Self>> {
        self.elements(Kind::Tuple).map(Iterator::collect)
    }

    fn elements(&self, kind: Kind) -> Option<impl Iterator<Item = Self>> {
        let expr = self.expr();
        (expr.kind() == kind).then(|| expr.children().map(|child| self.part(child)))
    }

    /// Reads a `T`. Structs merge the layers field by field; all else takes the top one. Node
    /// references and paths are added to `mentions`, which a fault leaves as it was.
    pub fn read<T: DeserializeOwned>(&self, mentions: &mut Vec<Mention>) -> Result<T, Diagnostic> {
        let mut reading = Reading::new(mentions);
        loop {
            match T::deserialize(reading.start(self)) {
                Ok(value) => return Ok(value),
                Err(fault) => reading.retry_after(fault, self)?,
            }
        }
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let layers = self.layers_upward().map(Self::text);
        f.write_str(&layers.collect::<Vec<_>>().join(" + "))
    }
}
