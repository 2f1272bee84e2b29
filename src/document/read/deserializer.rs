//! The methods that serde calls.

use std::time::Duration;

use serde::de::value::{MapDeserializer, SeqDeserializer};
use serde::de::{Deserializer, Visitor};

use super::access::Elements;
use super::fields::Fields;
use super::{Fault, Reader, Text};
use crate::diagnostic::Diagnostic;
use crate::document::syntax::{Expr, Kind};

impl Reader<'_, '_> {
    /// A literal. Where a variant holds one number, `Wait(1,5)` arrives here whole.
    fn scalar<T>(&self, read: impl FnOnce(Expr) -> Result<T, Diagnostic>) -> Result<T, Fault> {
        let expr = self.expr();
        read(expr).map_err(|fault| self.scalar_fault(fault))
    }

    fn scalar_fault(&self, fault: Diagnostic) -> Fault {
        if !self.value.names_type || self.expr().kind() != Kind::Tuple {
            return fault.into();
        }
        self.check_tuple("", 1).err().unwrap_or(fault.into())
    }

    fn integer(&self, min: i128, max: i128) -> Result<i128, Fault> {
        self.scalar(|expr| expr.integer(min, max))
    }

    fn seconds(&self) -> Result<Duration, Fault> {
        self.scalar(|expr| {
            if expr.kind() != Kind::Number {
                return Err(expr.mismatch("a number of seconds"));
            }
            let seconds = expr.double()?;
            Duration::try_from_secs_f64(seconds).map_err(|_| {
                let why = if seconds < 0.0 {
                    "negative"
                } else {
                    "too long"
                };
                Diagnostic::new(format!("this time is {why}")).at(expr.place())
            })
        })
    }
}

macro_rules! integers {
    ($($method:ident $visit:ident $type:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
            let number = self.integer($type::MIN.into(), $type::MAX.into())?;
            visitor.$visit(number as $type)
        }
    )*};
}

impl<'de> Deserializer<'de> for Reader<'_, '_> {
    type Error = Fault;

    integers! {
        deserialize_i8 visit_i8 i8
        deserialize_i16 visit_i16 i16
        deserialize_i32 visit_i32 i32
        deserialize_i64 visit_i64 i64
        deserialize_i128 visit_i128 i128
        deserialize_u8 visit_u8 u8
        deserialize_u16 visit_u16 u16
        deserialize_u32 visit_u32 u32
        deserialize_u64 visit_u64 u64
    }

    fn deserialize_u128<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        match self.expr().text().parse() {
            Ok(number) => visitor.visit_u128(number),
            Err(_) => visitor.visit_u128(self.integer(0, i128::MAX)? as u128),
        }
    }

    fn deserialize_any<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value, Fault> {
        let expr = self.expr();
        match (expr.kind(), expr.head()) {
            (Kind::Number, _) => match expr.whole() {
                Some(number) if let Ok(number) = number.try_into() => visitor.visit_u64(number),
                Some(number) if let Ok(number) = number.try_into() => visitor.visit_i64(number),
                _ => visitor.visit_f64(expr.double()?),
            },
            (Kind::String, _) => visitor.visit_str(&expr.string()?),
            (Kind::Bytes, _) => visitor.visit_byte_buf(expr.bytes()?),
            (Kind::Char, _) => visitor.visit_char(expr.character()?),
            (Kind::Word, Some("true" | "false")) => visitor.visit_bool(expr.boolean()?),
            (Kind::Word, Some("inf" | "NaN")) => visitor.visit_f64(expr.double()?),
            (Kind::Word, Some("None")) | (Kind::Tuple, Some("Some")) => {
                self.deserialize_option(visitor)
            }
            (Kind::Word, name) => visitor.visit_str(name.unwrap_or_default()),
            (Kind::Tuple, _) if expr.is_bare() => visitor.visit_unit(),
            (Kind::Tuple | Kind::List, _) => visitor.visit_seq(Elements::new(&mut self)),
            (Kind::Struct | Kind::Map, _) => self.deserialize_map(visitor),
        }
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_bool(self.scalar(|expr| expr.boolean())?)
    }

    fn deserialize_f32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_f32(self.scalar(|expr| expr.single())?)
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_f64(self.scalar(|expr| expr.double())?)
    }

    fn deserialize_char<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_char(self.expr().character()?)
    }

    fn deserialize_str<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value, Fault> {
        match self.text(&visitor)? {
            Text::Plain(text) => visitor.visit_string(text),
            Text::Mentioned(text, index) => {
                visitor.visit_map(MapDeserializer::new(std::iter::once((text, index))))
            }
        }
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        self.deserialize_str(visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value, Fault> {
        match self.some() {
            Some(value) => visitor.visit_some(self.inner(value)?),
            None => visitor.visit_none(),
        }
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        self.deserialize_unit_struct("", visitor)
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        self.check_unit(name)?;
        visitor.visit_unit()
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        mut self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        let value = self.unwrapped(name);
        visitor.visit_newtype_struct(self.inner(value)?)
    }

    fn deserialize_seq<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value, Fault> {
        if self.expr().kind() != Kind::List {
            return Err(self.expr().mismatch("a list `[...]`").into());
        }
        visitor.visit_seq(Elements::new(&mut self))
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value, Fault> {
        self.deserialize_tuple_struct("", len, visitor)
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        mut self,
        name: &'static str,
        len: usize,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        self.check_tuple(name, len)?;
        visitor.visit_seq(Elements::new(&mut self))
    }

    fn deserialize_map<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_map(Elements::entries(&mut self)?)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        mut self,
        name: &'static str,
        names: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        // To serde a `Duration` is a struct. That form loads too, since it is what a save holds.
        if name == "Duration" && names == ["secs", "nanos"] && self.expr().kind() != Kind::Struct {
            let time = self.seconds()?;
            let parts = [time.as_secs(), time.subsec_nanos().into()];
            return visitor.visit_seq(SeqDeserializer::new(parts.into_iter()));
        }
        let mut fields = Fields::new(&mut self, name, names)?;
        let result = visitor.visit_map(&mut fields);
        result.map_err(|fault| fields.blame(fault))
    }

    fn deserialize_enum<V: Visitor<'de>>(
        mut self,
        name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        self.choose(name, variants)?;
        visitor.visit_enum(self)
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_unit()
    }

    serde::forward_to_deserialize_any! { bytes byte_buf identifier }
}
