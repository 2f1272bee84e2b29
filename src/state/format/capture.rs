//! Turns anything that serde can write into a [`Value`].

use std::fmt::Display;

use serde::ser::{self, Serialize};

use super::{MAX_DEPTH, Value};
use crate::diagnostic::Diagnostic;
use crate::sort::sort_by_key;

/// `value` as data, for a place that is already `depth` brackets deep.
pub(in crate::state) fn capture<T: Serialize>(
    value: &T,
    depth: usize,
) -> Result<Value, Diagnostic> {
    value.serialize(Capture(depth)).map_err(|error| error.0)
}

pub(in crate::state) fn too_deep() -> Diagnostic {
    Diagnostic::new(format!("values are nested more than {MAX_DEPTH} deep"))
}

#[derive(Debug)]
struct Error(Diagnostic);

impl Display for Error {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(self.0.message())
    }
}

impl std::error::Error for Error {}

impl ser::Error for Error {
    fn custom<T: Display>(message: T) -> Self {
        Self(Diagnostic::new(format!(
            "a value cannot be written: {message}"
        )))
    }
}

type Outcome<T = Value> = Result<T, Error>;

#[derive(Clone, Copy)]
struct Capture(usize);

impl Capture {
    fn inside<T: Serialize + ?Sized>(self, value: &T) -> Outcome {
        if self.0 >= MAX_DEPTH {
            return Err(Error(too_deep()));
        }
        value.serialize(Self(self.0 + 1))
    }

    fn group<T>(self, variant: Option<&'static str>) -> Outcome<Group<T>> {
        Ok(Group {
            capture: self,
            variant,
            items: Vec::new(),
        })
    }
}

struct Group<T> {
    capture: Capture,
    variant: Option<&'static str>,
    items: Vec<T>,
}

impl<T> Group<T> {
    fn finish(self, wrap: fn(Vec<T>) -> Value) -> Outcome {
        let content = wrap(self.items);
        Ok(match self.variant {
            Some(name) => Value::Variant(name, Some(Box::new(content))),
            None => content,
        })
    }
}

/// Serde shows the type of a collection only here, and the order of any other kind may matter.
fn is_in_hash_order<I>() -> bool {
    let name = std::any::type_name::<I>();
    let outer = name.split('<').next().unwrap_or(name);
    outer.ends_with("::HashMap") || outer.ends_with("::HashSet")
}

fn sort_key(value: &Value) -> (i128, String) {
    match value {
        Value::Int(number) => (*number, String::new()),
        _ => (0, value.to_ron()),
    }
}

macro_rules! scalars {
    ($($method:ident($type:ty) => $variant:ident),* $(,)?) => {$(
        fn $method(self, value: $type) -> Outcome {
            Ok(Value::$variant(value.into()))
        }
    )*};
}

impl ser::Serializer for Capture {
    type Ok = Value;
    type Error = Error;
    type SerializeSeq = Group<Value>;
    type SerializeTuple = Group<Value>;
    type SerializeTupleStruct = Group<Value>;
    type SerializeTupleVariant = Group<Value>;
    type SerializeMap = Group<(Value, Value)>;
    type SerializeStruct = Group<(&'static str, Value)>;
    type SerializeStructVariant = Group<(&'static str, Value)>;

    scalars! {
        serialize_bool(bool) => Bool, serialize_char(char) => Char, serialize_str(&str) => Str,
        serialize_f32(f32) => F32, serialize_f64(f64) => F64, serialize_i128(i128) => Int,
        serialize_i8(i8) => Int, serialize_i16(i16) => Int,
        serialize_i32(i32) => Int, serialize_i64(i64) => Int,
        serialize_u8(u8) => Int, serialize_u16(u16) => Int,
        serialize_u32(u32) => Int, serialize_u64(u64) => Int,
    }

    fn serialize_u128(self, value: u128) -> Outcome {
        value.try_into().map(Value::Int).map_err(ser::Error::custom)
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Outcome {
        self.collect_seq(bytes)
    }

    fn serialize_none(self) -> Outcome {
        Ok(Value::Option(None))
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Outcome {
        Ok(Value::Option(Some(Box::new(self.inside(value)?))))
    }

    fn serialize_unit(self) -> Outcome {
        Ok(Value::Unit)
    }

    fn serialize_unit_struct(self, _: &'static str) -> Outcome {
        Ok(Value::Unit)
    }

    fn serialize_unit_variant(self, _: &'static str, _: u32, name: &'static str) -> Outcome {
        Ok(Value::Variant(name, None))
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        value: &T,
    ) -> Outcome {
        Ok(Value::Newtype(Box::new(self.inside(value)?)))
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        name: &'static str,
        value: &T,
    ) -> Outcome {
        let content = self.serialize_newtype_struct(name, value)?;
        Ok(Value::Variant(name, Some(Box::new(content))))
    }

    fn serialize_seq(self, _: Option<usize>) -> Outcome<Self::SerializeSeq> {
        self.group(None)
    }

    fn serialize_tuple(self, _: usize) -> Outcome<Self::SerializeTuple> {
        self.group(None)
    }

    fn serialize_tuple_struct(self, _: &'static str, _: usize) -> Outcome<Self::SerializeTuple> {
        self.group(None)
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        _: u32,
        name: &'static str,
        _: usize,
    ) -> Outcome<Self::SerializeTuple> {
        self.group(Some(name))
    }

    fn serialize_map(self, _: Option<usize>) -> Outcome<Self::SerializeMap> {
        self.group(None)
    }

    fn serialize_struct(self, _: &'static str, _: usize) -> Outcome<Self::SerializeStruct> {
        self.group(None)
    }

    fn serialize_struct_variant(
        self,
        _: &'static str,
        _: u32,
        name: &'static str,
        _: usize,
    ) -> Outcome<Self::SerializeStruct> {
        self.group(Some(name))
    }

    fn collect_seq<I: IntoIterator<Item: Serialize>>(self, items: I) -> Outcome {
        let items = items.into_iter().map(|item| self.inside(&item));
        let mut items = items.collect::<Outcome<Vec<_>>>()?;
        if is_in_hash_order::<I>() {
            sort_by_key(&mut items, sort_key);
        }
        Ok(Value::Seq(items))
    }

    fn collect_map<K: Serialize, V: Serialize, I: IntoIterator<Item = (K, V)>>(
        self,
        pairs: I,
    ) -> Outcome {
        let pairs = pairs
            .into_iter()
            .map(|(key, value)| Ok((self.inside(&key)?, self.inside(&value)?)));
        let mut pairs = pairs.collect::<Outcome<Vec<_>>>()?;
        if is_in_hash_order::<I>() {
            sort_by_key(&mut pairs, |(key, _)| sort_key(key));
        }
        Ok(Value::Map(pairs))
    }
}

macro_rules! groups {
    ($($trait:ident::$method:ident($($name:ident)?) of $item:ty => $variant:ident),* $(,)?) => {$(
        impl ser::$trait for Group<$item> {
            type Ok = Value;
            type Error = Error;

            fn $method<T: Serialize + ?Sized>(
                &mut self,
                $($name: &'static str,)?
                value: &T,
            ) -> Outcome<()> {
                self.items.push(($($name,)? self.capture.inside(value)?));
                Ok(())
            }

            fn end(self) -> Outcome {
                self.finish(Value::$variant)
            }
        }
    )*};
}

groups! {
    SerializeSeq::serialize_element() of Value => Seq,
    SerializeTuple::serialize_element() of Value => Tuple,
    SerializeTupleStruct::serialize_field() of Value => Tuple,
    SerializeTupleVariant::serialize_field() of Value => Tuple,
    SerializeStruct::serialize_field(name) of (&'static str, Value) => Struct,
    SerializeStructVariant::serialize_field(name) of (&'static str, Value) => Struct,
}

impl ser::SerializeMap for Group<(Value, Value)> {
    type Ok = Value;
    type Error = Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Outcome<()> {
        self.items.push((self.capture.inside(key)?, Value::Unit));
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Outcome<()> {
        if let Some(pair) = self.items.last_mut() {
            pair.1 = self.capture.inside(value)?;
        }
        Ok(())
    }

    fn end(self) -> Outcome {
        self.finish(Value::Map)
    }
}
