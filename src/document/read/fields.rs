//! The fields of a struct, merged across layers.
//!
//! Serde lists a field's aliases side by side, but does not say which names belong together. So
//! fields are handed over in the order of that list. When the visitor calls one a duplicate, it
//! and the one before are the same field, and the read starts again knowing that.

use serde::de::{DeserializeSeed, MapAccess, value::StrDeserializer};

use super::{Fault, Reader, current_name, is_named, unknown};
use crate::diagnostic::Diagnostic;
use crate::document::Value;
use crate::document::item::repeated;
use crate::document::syntax::{Expr, Kind};

type Names = &'static [&'static str];

/// Two positions in a struct's list of names that are one field.
pub(super) struct Alias {
    owner: &'static str,
    names: Names,
    later: usize,
    earlier: usize,
}

pub(super) struct Fields<'a, 'r, 'm> {
    reader: &'a mut Reader<'r, 'm>,
    owner: &'static str,
    names: Names,
    /// By position in `names`.
    values: Vec<Option<Value>>,
    /// The positions of the last two keys handed over.
    current: Option<usize>,
    previous: Option<usize>,
}

impl<'a, 'r, 'm> Fields<'a, 'r, 'm> {
    pub fn new(
        reader: &'a mut Reader<'r, 'm>,
        owner: &'static str,
        names: Names,
    ) -> Result<Self, Fault> {
        let mut values = vec![None; names.len()];
        let aliases = &reader.reading.aliases;
        for layer in reader.value.layers_upward() {
            let expr = layer.expr();
            let named = reader.value.names_type || is_named(layer, owner);
            if !expr.has_fields() || !named {
                return Err(not_a_struct(expr, current_name(owner), names).into());
            }
            let mut keys: Vec<Option<Expr>> = vec![None; names.len()];
            for (key, value) in expr.pairs() {
                let name = key.head().unwrap_or_default();
                let Some(mut at) = names.iter().position(|known| *known == name) else {
                    let owner = expr.head().unwrap_or(current_name(owner));
                    let message = format!("`{owner}` has no field `{name}`");
                    return Err(unknown(message, name, names).at(key.place()).into());
                };
                while let Some(alias) = (aliases.iter())
                    .find(|alias| (alias.later, alias.owner, alias.names) == (at, owner, names))
                {
                    at = alias.earlier;
                }
                if let Some(first) = keys[at].replace(key) {
                    return Err(repeated("field", name, key.place(), &first.place()).into());
                }
                values[at] = Some(layer.part(value).over(values[at].take()));
            }
        }
        Ok(Self {
            reader,
            owner,
            names,
            values,
            current: None,
            previous: None,
        })
    }

    /// Places the visitor's fault, or learns an alias from it.
    pub fn blame(&mut self, fault: Fault) -> Fault {
        let (Fault::SameField(_), Some(later), Some(earlier)) =
            (&fault, self.current, self.previous)
        else {
            return fault.at(self.reader.expr());
        };
        self.reader.reading.aliases.push(Alias {
            owner: self.owner,
            names: self.names,
            later,
            earlier,
        });
        Fault::Retry
    }

    fn next_name(&mut self) -> Option<&'static str> {
        let from = self.current.map_or(0, |at| at + 1);
        let next = (from..self.names.len()).find(|&at| self.values[at].is_some())?;
        self.previous = self.current.replace(next);
        Some(self.names[next])
    }

    fn take_value(&mut self) -> Result<Value, Fault> {
        let value = self.current.and_then(|at| self.values[at].take());
        value.ok_or_else(|| Diagnostic::new("a value was read before its name").into())
    }
}

impl<'de> MapAccess<'de> for Fields<'_, '_, '_> {
    type Error = Fault;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Fault> {
        let name = self.next_name().map(StrDeserializer::new);
        name.map(|name| seed.deserialize(name)).transpose()
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Fault> {
        let value = self.take_value()?;
        self.reader.seed(value, seed)
    }
}

fn not_a_struct(expr: Expr, owner: &str, names: Names) -> Diagnostic {
    let example = names
        .first()
        .map_or(String::new(), |first| format!("{first}: ..."));
    let fault = expr.mismatch(&format!("`{owner}({example})`"));
    match expr.kind() {
        Kind::Map => fault.help("fields go in round brackets"),
        _ if expr.has_fields() => fault.suggest(expr.head().unwrap_or_default(), [owner]),
        _ => fault,
    }
}
