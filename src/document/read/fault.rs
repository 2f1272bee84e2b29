//! What serde reports, in our words.

use std::fmt;

use serde::de::{self, Expected, Unexpected};

use crate::diagnostic::Diagnostic;
use crate::document::syntax::Expr;

#[derive(Debug)]
pub(in crate::document) enum Fault {
    Plain(Diagnostic),
    /// A visitor was given the same field under two names.
    SameField(&'static str),
    /// The read has learned an alias, and should start again.
    Retry,
}

impl Fault {
    /// Places the fault, unless it has a more exact place already.
    pub fn at(self, expr: Expr) -> Self {
        match self {
            Self::Retry => self,
            _ => Self::Plain(self.into_diagnostic().at(expr.head_place())),
        }
    }

    pub fn into_diagnostic(self) -> Diagnostic {
        match self {
            Self::Plain(fault) => fault,
            Self::SameField(name) => {
                Diagnostic::new(format!("the field `{name}` is written twice"))
            }
            Self::Retry => Diagnostic::new("a field is written under two of its names"),
        }
    }
}

/// The fault of a name that is not one of `known`.
pub(in crate::document) fn unknown(message: String, name: &str, known: &[&str]) -> Diagnostic {
    const LISTED: usize = 16;
    let fault = Diagnostic::new(message);
    if crate::diagnostic::nearest(name, known).is_some() || known.is_empty() {
        return fault.suggest(name, known);
    }
    let more = if known.len() > LISTED { ", ..." } else { "" };
    let listed = known[..known.len().min(LISTED)].join("`, `");
    fault.help(format!("the choices are `{listed}`{more}"))
}

impl From<Diagnostic> for Fault {
    fn from(fault: Diagnostic) -> Self {
        Self::Plain(fault)
    }
}

impl de::Error for Fault {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Diagnostic::new(message.to_string()).into()
    }

    fn invalid_type(found: Unexpected, wanted: &dyn Expected) -> Self {
        Self::custom(format!("expected {wanted}, found {found}"))
    }

    fn invalid_value(found: Unexpected, wanted: &dyn Expected) -> Self {
        Self::invalid_type(found, wanted)
    }

    fn unknown_variant(name: &str, known: &'static [&'static str]) -> Self {
        unknown(format!("there is no choice `{name}`"), name, known).into()
    }

    fn unknown_field(name: &str, known: &'static [&'static str]) -> Self {
        unknown(format!("there is no field `{name}`"), name, known).into()
    }

    fn missing_field(name: &'static str) -> Self {
        let fault = Diagnostic::new(format!("the field `{name}` is missing"));
        fault.label("it has no default").into()
    }

    fn duplicate_field(name: &'static str) -> Self {
        Self::SameField(name)
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Plain(fault) => f.write_str(fault.message()),
            Self::SameField(_) | Self::Retry => f.write_str("a field is written twice"),
        }
    }
}

impl std::error::Error for Fault {}
