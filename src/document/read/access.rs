//! Lists, maps and enums, as serde walks them.

use std::collections::HashMap;
use std::fmt::Write;

use serde::Deserializer;
use serde::de::value::StrDeserializer;
use serde::de::{DeserializeSeed, EnumAccess, MapAccess, SeqAccess, VariantAccess, Visitor};

use super::{Fault, Reader, current_name, unknown};
use crate::diagnostic::Diagnostic;
use crate::document::Value;
use crate::document::item::repeated;
use crate::document::syntax::{Expr, Kind};

impl Reader<'_, '_> {
    /// Reads a part. The fault is placed here too, for types that check what they have read.
    pub(super) fn seed<'de, S: DeserializeSeed<'de>>(
        &mut self,
        value: Value,
        seed: S,
    ) -> Result<S::Value, Fault> {
        let result = seed.deserialize(self.inner(value.clone())?);
        result.map_err(|fault| fault.at(value.expr()))
    }

    /// Leaves the top layer alone, as the chosen variant.
    pub(super) fn choose(&mut self, owner: &str, variants: &[&str]) -> Result<(), Fault> {
        let (expr, owner) = (self.expr(), current_name(owner));
        match expr.head() {
            Some(name) if variants.contains(&name) => {}
            Some(name) => {
                let message = format!("`{owner}` has no choice `{name}`");
                return Err(unknown(message, name, variants)
                    .at(expr.head_place())
                    .into());
            }
            None => {
                let wanted = format!("one of the choices of `{owner}`");
                let fault = expr.mismatch(&wanted);
                let text = expr.string().unwrap_or_default();
                return Err(match crate::diagnostic::nearest(&text, variants) {
                    Some(name) => fault.help(format!("write `{name}`, with no quotes")),
                    None => unknown(fault.message().into(), "", variants).at(expr.place()),
                }
                .into());
            }
        }
        self.value = self.value.part(expr);
        self.value.names_type = true;
        Ok(())
    }
}

/// The children of a list, a tuple or a map.
pub(super) struct Elements<'a, 'r, 'm> {
    reader: &'a mut Reader<'r, 'm>,
    children: std::vec::IntoIter<u32>,
}

impl<'a, 'r, 'm> Elements<'a, 'r, 'm> {
    pub fn new(reader: &'a mut Reader<'r, 'm>) -> Self {
        let children: Vec<_> = reader.expr().children().map(|child| child.index).collect();
        let children = children.into_iter();
        Self { reader, children }
    }

    pub fn entries(reader: &'a mut Reader<'r, 'm>) -> Result<Self, Fault> {
        let expr = reader.expr();
        if expr.kind() != Kind::Map && (expr.kind() == Kind::Word || !expr.has_fields()) {
            return Err(expr.mismatch("a map `{key: value}`").into());
        }
        let mut keys = HashMap::new();
        for (key, _) in expr.pairs() {
            if let Some(first) = keys.insert(canonical(key), key) {
                let name = key.text().trim_matches('"');
                return Err(repeated("key", name, key.place(), &first.place()).into());
            }
        }
        Ok(Self::new(reader))
    }

    fn next(&mut self) -> Option<Value> {
        let owner = &self.reader.value;
        Some(owner.part(owner.expr_at(self.children.next()?)))
    }
}

/// The same text for keys that differ only in spelling, such as `16` and `0x10`.
fn canonical(key: Expr) -> String {
    let mut text = String::new();
    for part in key.subtree() {
        _ = match (part.kind(), part.whole()) {
            (_, Some(number)) => write!(text, "{number},"),
            (Kind::String, _) if let Ok(string) = part.string() => write!(text, "{string:?},"),
            (Kind::Char, _) if let Ok(letter) = part.character() => write!(text, "{letter:?},"),
            (Kind::Number | Kind::String | Kind::Char | Kind::Bytes, _) => {
                write!(text, "{},", part.text())
            }
            _ => {
                let (head, count) = (part.head().unwrap_or_default(), part.children().count());
                write!(text, "{head}({count}),")
            }
        };
    }
    text
}

impl<'de> SeqAccess<'de> for Elements<'_, '_, '_> {
    type Error = Fault;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Fault> {
        match self.next() {
            Some(value) => self.reader.seed(value, seed).map(Some),
            None => Ok(None),
        }
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.children.len())
    }
}

impl<'de> MapAccess<'de> for Elements<'_, '_, '_> {
    type Error = Fault;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Fault> {
        if self.reader.expr().kind() == Kind::Map {
            return self.next_element_seed(seed);
        }
        let Some(key) = self.next() else {
            return Ok(None);
        };
        let name = StrDeserializer::<Fault>::new(key.head().unwrap_or_default());
        let result = seed.deserialize(name).map(Some);
        result.map_err(|fault| fault.at(key.expr()))
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Fault> {
        let value = self.next_element_seed(seed)?;
        value.ok_or_else(|| Diagnostic::new("a value was read before its key").into())
    }
}

impl<'de> EnumAccess<'de> for Reader<'_, '_> {
    type Error = Fault;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self), Fault> {
        let name = StrDeserializer::<Fault>::new(self.value.head().unwrap_or_default());
        Ok((seed.deserialize(name)?, self))
    }
}

impl<'de> VariantAccess<'de> for Reader<'_, '_> {
    type Error = Fault;

    fn unit_variant(self) -> Result<(), Fault> {
        if self.expr().is_bare() {
            return Ok(());
        }
        let name = self.value.head().unwrap_or_default();
        let fault = Diagnostic::new(format!("`{name}` takes no values"));
        Err(fault.at(self.value.place()).into())
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(mut self, seed: S) -> Result<S::Value, Fault> {
        let value = self.payload()?;
        self.seed(value, seed)
    }

    fn tuple_variant<V: Visitor<'de>>(self, length: usize, visitor: V) -> Result<V::Value, Fault> {
        self.deserialize_tuple(length, visitor)
    }

    fn struct_variant<V: Visitor<'de>>(
        self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        self.deserialize_struct("", fields, visitor)
    }
}

impl Reader<'_, '_> {
    /// The one value of a variant. A struct or a tuple may share the variant's brackets.
    fn payload(&self) -> Result<Value, Fault> {
        let expr = self.expr();
        match expr.only_child() {
            Some(child) => Ok(self.value.part(child)),
            None if expr.kind() == Kind::Word => {
                self.check_tuple("", 1).map(|()| self.value.clone())
            }
            None => Ok(self.value.clone()),
        }
    }
}
