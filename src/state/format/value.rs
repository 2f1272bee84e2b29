//! Any value as data, and the ways to write it.

use std::fmt::Write;

use serde::{Serialize, Serializer};

/// Unlike `ron::Value` this keeps the names of variants, and the difference between a struct and a
/// map.
#[derive(Clone)]
pub enum Value {
    Unit,
    Bool(bool),
    Int(i128),
    F32(f32),
    F64(f64),
    Char(char),
    Str(String),
    Option(Option<Box<Value>>),
    Newtype(Box<Value>),
    Seq(Vec<Value>),
    Tuple(Vec<Value>),
    Map(Vec<(Value, Value)>),
    Struct(Vec<(&'static str, Value)>),
    /// The content is a `Newtype`, a `Tuple` or a `Struct`.
    Variant(&'static str, Option<Box<Value>>),
}

impl Value {
    /// RON on one line.
    pub fn to_ron(&self) -> String {
        let mut out = String::new();
        self.write(&mut out, None);
        out
    }

    /// RON with a line for each field and item.
    pub fn to_pretty_ron(&self) -> String {
        let mut out = String::new();
        self.write(&mut out, Some(0));
        out
    }

    /// As a player should see it: no quotes, no `Some`, and nothing for `None`.
    pub fn to_display(&self) -> String {
        match self {
            Self::Str(text) => text.clone(),
            Self::Char(letter) => letter.to_string(),
            Self::F32(number) => number.to_string(),
            Self::F64(number) => number.to_string(),
            Self::Option(None) => String::new(),
            Self::Option(Some(inner)) | Self::Newtype(inner) => inner.to_display(),
            _ => self.to_ron(),
        }
    }

    /// As a step of a path. Text is quoted only where it could be misread.
    pub fn to_segment(&self) -> String {
        match self {
            Self::Newtype(inner) => inner.to_segment(),
            Self::Str(text) if !text.is_empty() && !text.contains(|c| ".\"'()[]{}".contains(c)) => {
                text.clone()
            }
            Self::F32(_) | Self::F64(_) => format!("\"{}\"", self.to_ron()),
            _ => self.to_ron(),
        }
    }

    fn to_json_key(&self) -> String {
        match self {
            Self::Newtype(inner) => inner.to_json_key(),
            Self::Str(_) | Self::Char(_) => self.to_display(),
            _ => self.to_ron(),
        }
    }

    fn write(&self, out: &mut String, indent: Option<usize>) {
        // Neither writing to a `String` nor RON's quoting can fail.
        match self {
            Self::Unit => out.push_str("()"),
            Self::Bool(truth) => _ = write!(out, "{truth}"),
            Self::Int(number) => _ = write!(out, "{number}"),
            Self::F32(number) => _ = write!(out, "{number:?}"),
            Self::F64(number) => _ = write!(out, "{number:?}"),
            Self::Char(letter) => _ = ron::ser::to_writer(out, letter),
            Self::Str(text) => _ = ron::ser::to_writer(out, text),
            Self::Option(None) => out.push_str("None"),
            Self::Option(Some(inner)) => {
                out.push_str("Some(");
                inner.write(out, indent);
                out.push(')');
            }
            Self::Newtype(inner) => {
                out.push('(');
                inner.write(out, indent);
                out.push(')');
            }
            Self::Tuple(items) => group(out, ['(', ')'], None, items, |out, item, _| {
                item.write(out, indent);
            }),
            Self::Seq(items) => group(out, ['[', ']'], indent, items, |out, item, indent| {
                item.write(out, indent);
            }),
            Self::Map(pairs) => group(out, ['{', '}'], indent, pairs, |out, pair, indent| {
                pair.0.write(out, None);
                out.push_str(": ");
                pair.1.write(out, indent);
            }),
            Self::Struct(fields) => group(out, ['(', ')'], indent, fields, |out, field, indent| {
                identifier(out, field.0);
                out.push_str(": ");
                field.1.write(out, indent);
            }),
            Self::Variant(name, content) => {
                identifier(out, name);
                if let Some(content) = content {
                    content.write(out, indent);
                }
            }
        }
    }
}

fn group<T>(
    out: &mut String,
    [open, close]: [char; 2],
    indent: Option<usize>,
    items: &[T],
    write: impl Fn(&mut String, &T, Option<usize>),
) {
    let new_line = |out: &mut String, indent| {
        out.push('\n');
        out.extend(std::iter::repeat_n("    ", indent));
    };
    out.push(open);
    for (index, item) in items.iter().enumerate() {
        match indent {
            Some(indent) => new_line(out, indent + 1),
            None if index > 0 => out.push_str(", "),
            None => {}
        }
        write(out, item, indent.map(|indent| indent + 1));
        if indent.is_some() {
            out.push(',');
        }
    }
    if let Some(indent) = indent.filter(|_| !items.is_empty()) {
        new_line(out, indent);
    }
    out.push(close);
}

fn identifier(out: &mut String, name: &str) {
    let is_reserved = matches!(name, "None" | "Some" | "true" | "false" | "inf" | "NaN");
    if is_reserved || name.contains(['.', '+', '-']) || name.starts_with(char::is_numeric) {
        out.push_str("r#");
    }
    out.push_str(name);
}

/// The shape that serde's derives give JSON, with every map key a string.
impl Serialize for Value {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Unit => out.serialize_unit(),
            Self::Bool(truth) => out.serialize_bool(*truth),
            Self::Int(number) => match (i64::try_from(*number), u64::try_from(*number)) {
                (Ok(number), _) => out.serialize_i64(number),
                (_, Ok(number)) => out.serialize_u64(number),
                _ => out.serialize_i128(*number),
            },
            Self::F32(number) => out.serialize_f32(*number),
            Self::F64(number) => out.serialize_f64(*number),
            Self::Char(letter) => out.serialize_char(*letter),
            Self::Str(text) => out.serialize_str(text),
            Self::Option(inner) => inner.serialize(out),
            Self::Newtype(inner) => inner.serialize(out),
            Self::Seq(items) | Self::Tuple(items) => out.collect_seq(items),
            Self::Map(pairs) => out.collect_map(pairs.iter().map(|(k, v)| (k.to_json_key(), v))),
            Self::Struct(fields) => out.collect_map(fields.iter().map(|(k, v)| (k, v))),
            Self::Variant(name, None) => out.serialize_str(name),
            Self::Variant(name, Some(content)) => out.collect_map([(name, content)]),
        }
    }
}
