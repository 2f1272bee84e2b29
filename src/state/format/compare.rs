//! Whether RON text says what a value is.

use super::{Text, Value};
use crate::diagnostic::Diagnostic;

impl Value {
    /// Text of another type than the value is an error. `Some` and a newtype's brackets may be left
    /// out.
    pub(in crate::state) fn matches(&self, text: Text) -> Result<bool, Diagnostic> {
        let only_item = || text.items('(').ok().filter(|items| items.len() == 1);
        Ok(match self {
            Self::Unit => text.items('(')?.is_empty(),
            Self::Bool(truth) => text.parse::<bool>()? == *truth,
            Self::Int(number) => {
                let signed = text.parse::<i64>().map(i128::from);
                signed.or_else(|error| text.parse::<u64>().map(i128::from).or(Err(error)))?
                    == *number
            }
            Self::F32(number) => same_number(text.parse::<f32>()?.into(), (*number).into()),
            Self::F64(number) => same_number(text.parse()?, *number),
            Self::Char(letter) => text.parse::<char>()? == *letter,
            Self::Str(string) => text.parse::<String>()? == *string,
            Self::Option(None) => text.as_str() == "None",
            Self::Option(Some(_)) if text.as_str() == "None" => false,
            Self::Option(Some(inner)) => {
                match only_item().filter(|_| text.head() == Some("Some")) {
                    Some(items) => inner.matches(items[0])?,
                    None => inner.matches(text)?,
                }
            }
            Self::Newtype(inner) => inner.matches(only_item().map_or(text, |items| items[0]))?,
            Self::Seq(items) => all_match(items, text.items('[')?)?,
            Self::Tuple(items) => all_match(items, text.items('(')?)?,
            Self::Map(pairs) => pairs_match(pairs, text.pairs('{')?, |key, text| {
                key.matches(text).unwrap_or(false)
            })?,
            Self::Struct(fields) => pairs_match(fields, text.pairs('(')?, |name, text| {
                *name == text.as_name()
            })?,
            Self::Variant(name, None) => text.as_name() == *name,
            Self::Variant(name, Some(content)) => {
                text.head() == Some(name) && content.matches(text)?
            }
        })
    }
}

fn same_number(a: f64, b: f64) -> bool {
    a == b || (a.is_nan() && b.is_nan())
}

fn all_match(values: &[Value], texts: Vec<Text>) -> Result<bool, Diagnostic> {
    let mut pairs = values.iter().zip(&texts);
    pairs.try_fold(values.len() == texts.len(), |so_far, (value, text)| {
        Ok(so_far && value.matches(*text)?)
    })
}

fn pairs_match<K>(
    pairs: &[(K, Value)],
    texts: Vec<(Text, Text)>,
    is_key: impl Fn(&K, Text) -> bool,
) -> Result<bool, Diagnostic> {
    if pairs.len() != texts.len() {
        return Ok(false);
    }
    for (key, value) in pairs {
        match texts.iter().find(|(text, _)| is_key(key, *text)) {
            Some((_, text)) if value.matches(*text)? => {}
            _ => return Ok(false),
        }
    }
    Ok(true)
}
