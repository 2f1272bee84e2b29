//! A serde deserializer over the layers of a [`Value`].
//!
//! The type being read says whether a value is a struct, and so whether its layers merge. The
//! generic methods only hand over to the visitor; the work is in functions that compile once.

mod access;
mod deserializer;
mod fault;
mod fields;

use std::fmt::Write;
use std::rc::Rc;

use serde::de::Expected;

use super::syntax::{Expr, Kind, VALUE_DEPTH, value_too_deep};
use super::{Mention, MentionKind, Value};
use crate::diagnostic::Diagnostic;
use fault::Fault;
pub(super) use fault::unknown;
use fields::Alias;

/// What one call of [`Value::read`] keeps.
pub(super) struct Reading<'m> {
    mentions: &'m mut Vec<Mention>,
    mentions_before: usize,
    aliases: Vec<Alias>,
}

impl<'m> Reading<'m> {
    pub fn new(mentions: &'m mut Vec<Mention>) -> Self {
        Self {
            mentions_before: mentions.len(),
            mentions,
            aliases: Vec::new(),
        }
    }

    pub fn start(&mut self, value: &Value) -> Reader<'_, 'm> {
        Reader {
            value: value.clone(),
            reading: self,
            depth: 0,
        }
    }

    /// Gives the fault back, unless reading again may mend it.
    pub fn retry_after(&mut self, fault: Fault, value: &Value) -> Result<(), Diagnostic> {
        self.mentions.truncate(self.mentions_before);
        match fault {
            Fault::Retry => Ok(()),
            _ => Err(fault.at(value.expr()).into_diagnostic()),
        }
    }
}

pub(super) struct Reader<'r, 'm> {
    value: Value,
    reading: &'r mut Reading<'m>,
    /// Counts options and newtypes too, since a type can recurse through them with no bracket.
    depth: usize,
}

/// A string, with the index of its mention if it is one.
enum Text {
    Plain(String),
    Mentioned(String, usize),
}

impl<'m> Reader<'_, 'm> {
    fn inner(&mut self, value: Value) -> Result<Reader<'_, 'm>, Fault> {
        if self.depth == VALUE_DEPTH {
            return Err(value_too_deep().at(value.expr().head_place()).into());
        }
        Ok(Reader {
            value,
            reading: self.reading,
            depth: self.depth + 1,
        })
    }

    fn expr(&self) -> Expr<'_> {
        self.value.expr()
    }

    fn text(&mut self, visitor: &dyn Expected) -> Result<Text, Fault> {
        let mut expecting = String::new();
        _ = write!(expecting, "{visitor}");
        let expr = self.value.expr();
        let mut kinds = MentionKind::ALL.into_iter();
        let Some(kind) = kinds.find(|kind| kind.expecting() == expecting) else {
            if expr.kind() != Kind::String && expecting != "a string" {
                return Err(expr.mismatch(&expecting).into());
            }
            return Ok(Text::Plain(expr.string()?.into_owned()));
        };
        let text = match kind {
            _ if expr.kind() != Kind::String => return Err(expr.mismatch(&expecting).into()),
            MentionKind::Node => expr.string()?.into_owned(),
            _ => expr.path()?,
        };
        self.reading.mentions.push(Mention {
            kind,
            text: Rc::from(&*text),
            origin: self.value.origin(),
            place: expr.place(),
        });
        Ok(Text::Mentioned(text, self.reading.mentions.len() - 1))
    }

    /// What an option holds, in the layers above the topmost `None`.
    fn some(&self) -> Option<Value> {
        let inside = self.value.layers().map_while(|layer| {
            let expr = layer.expr().unwrap_option()?;
            Some(layer.part(expr))
        });
        let layers: Vec<_> = inside.collect();
        (layers.into_iter().rev()).fold(None, |below, layer| Some(layer.over(below)))
    }

    /// The `3` of `Metres(3)`, `(3)` or `3`.
    fn unwrapped(&self, name: &str) -> Value {
        let expr = self.expr();
        let inside = expr.only_child().filter(|_| is_named(&self.value, name));
        self.value.part(inside.unwrap_or(expr))
    }

    fn check_unit(&self, name: &str) -> Result<(), Fault> {
        if self.expr().is_bare() && is_named(&self.value, name) {
            return Ok(());
        }
        let wanted = format!("`{}()`", current_name(name));
        Err(self.expr().mismatch(&wanted).into())
    }

    fn check_tuple(&self, name: &str, length: usize) -> Result<(), Fault> {
        let expr = self.expr();
        // An array is a tuple to serde, but a list to whoever writes it.
        let is_array = name.is_empty() && expr.kind() == Kind::List;
        let is_tuple = expr.kind() == Kind::Tuple && is_named(&self.value, name);
        if !is_array && !is_tuple {
            let wanted = match length {
                _ if name == "Vec2" => "`(x, y)`".into(),
                1 => "one value in `(...)`".into(),
                _ => format!("{length} values in `(...)`"),
            };
            return Err(expr.mismatch(&wanted).into());
        }
        let found = expr.children().count();
        if found == length {
            return Ok(());
        }
        let comma = expr.decimal_comma().filter(|_| found > length);
        let plural = if length == 1 { "" } else { "s" };
        let fault = Diagnostic::new(format!("expected {length} value{plural}, found {found}"));
        Err(comma.unwrap_or_else(|| fault.at(expr.place())).into())
    }
}

/// Whether a value's leading name, if any, fits the type. `#[zenquad::data]` hands serde a type's
/// former names after its current one, with `+` between.
fn is_named(value: &Value, names: &str) -> bool {
    let fits = |head| names.split('+').any(|name| name == head);
    value.names_type || value.head().is_none_or(fits)
}

fn current_name(names: &str) -> &str {
    names.split('+').next().unwrap_or(names)
}
