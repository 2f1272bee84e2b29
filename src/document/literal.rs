//! Numbers, strings and characters. Plain ones are read directly, and the rest by `ron`.

use std::borrow::Cow;

use super::syntax::{Expr, Kind};
use crate::diagnostic::Diagnostic;

impl<'a> Expr<'a> {
    pub(super) fn boolean(self) -> Result<bool, Diagnostic> {
        match self.text() {
            "true" => Ok(true),
            "false" => Ok(false),
            other => Err(self
                .mismatch("`true` or `false`")
                .suggest(other, ["true", "false"])),
        }
    }

    /// The value of a number that is written as a whole one.
    pub(super) fn whole(self) -> Option<i128> {
        let text = (self.kind() == Kind::Number).then(|| self.text())?;
        text.parse().ok().or_else(|| {
            use ron::Number::{I8, I16, I32, I64, U8, U16, U32, U64};
            Some(match self.ron_number()? {
                I8(n) => n.into(),
                I16(n) => n.into(),
                I32(n) => n.into(),
                I64(n) => n.into(),
                U8(n) => n.into(),
                U16(n) => n.into(),
                U32(n) => n.into(),
                U64(n) => n.into(),
                _ => return None,
            })
        })
    }

    fn ron_number(self) -> Option<ron::Number> {
        match ron::from_str(self.text()) {
            Ok(ron::Value::Number(number)) => Some(number),
            _ => None,
        }
    }

    pub(super) fn integer(self, min: i128, max: i128) -> Result<i128, Diagnostic> {
        let message = match self.whole() {
            Some(number) if (min..=max).contains(&number) => return Ok(number),
            _ if self.kind() != Kind::Number => return Err(self.not_a_number("a whole number")),
            None if self.double()?.abs() < 1e18 => "expected a whole number, with no point".into(),
            _ => format!("expected a whole number from {min} to {max}"),
        };
        Err(Diagnostic::new(message).at(self.place()))
    }

    pub(super) fn double(self) -> Result<f64, Diagnostic> {
        let text = self.text();
        if self.kind() != Kind::Number && !matches!(text, "inf" | "NaN") {
            return Err(self.not_a_number("a number"));
        }
        let number = (text.parse().ok())
            .or_else(|| ron::from_str(text).ok())
            .or_else(|| self.ron_number().map(ron::Number::into_f64));
        match number {
            Some(number) if number.is_finite() => Ok(number),
            Some(_) => Err(self.not_finite()),
            None => Err(Diagnostic::new("this is not a number")
                .at(self.place())
                .help("write it like `12`, `-0.5` or `1e3`, with no unit")),
        }
    }

    pub(super) fn single(self) -> Result<f32, Diagnostic> {
        // Going through `f64` would round twice.
        let number = match self.text().parse::<f32>() {
            Ok(number) if self.kind() == Kind::Number => number,
            _ => self.double()? as f32,
        };
        if number.is_finite() {
            Ok(number)
        } else {
            Err(self.not_finite())
        }
    }

    fn not_finite(self) -> Diagnostic {
        let fault = Diagnostic::new("this number is not finite").at(self.place());
        if self.text().contains(|c: char| c.is_ascii_digit()) {
            fault.label("it is too large to hold")
        } else {
            fault
        }
    }

    fn not_a_number(self, wanted: &str) -> Diagnostic {
        let fault = self.mismatch(wanted);
        match self.string() {
            Ok(text) if text.parse::<f64>().is_ok() => fault.help("take the quotes off"),
            _ => fault,
        }
    }

    pub(super) fn string(self) -> Result<Cow<'a, str>, Diagnostic> {
        match (self.kind(), self.between_quotes()) {
            (Kind::String, Some(inside)) if !inside.contains('\\') => Ok(inside.into()),
            (Kind::String, _) => self.escaped::<String>().map(Cow::Owned),
            (Kind::Word | Kind::Number, _) => {
                Err(self.mismatch("a string").help("put it in double quotes"))
            }
            _ => Err(self.mismatch("a string")),
        }
    }

    /// A string in which a lone backslash parts folders, as in `"assets\tiles\new.png"`.
    pub(super) fn path(self) -> Result<String, Diagnostic> {
        let is_escaped = |text: &str| ["\\\\", "\\u{", "\\\""].iter().any(|e| text.contains(e));
        Ok(match self.between_quotes() {
            Some(inside) if !is_escaped(inside) => inside.replace('\\', "/"),
            _ => self.string()?.replace('\\', "/"),
        })
    }

    fn between_quotes(self) -> Option<&'a str> {
        self.text().strip_prefix('"')?.strip_suffix('"')
    }

    pub(super) fn character(self) -> Result<char, Diagnostic> {
        match self.kind() {
            Kind::Char => self.escaped(),
            _ => Err(self.mismatch("a character, like 'a'")),
        }
    }

    pub(super) fn bytes(self) -> Result<Vec<u8>, Diagnostic> {
        match self.escaped()? {
            ron::Value::Bytes(bytes) => Ok(bytes),
            _ => Err(self.mismatch("a byte string")),
        }
    }

    fn escaped<T: serde::de::DeserializeOwned>(self) -> Result<T, Diagnostic> {
        ron::from_str(self.text()).map_err(|_| {
            Diagnostic::new("this text has a `\\` that starts no known escape")
                .at(self.place())
                .help("a backslash is `\\\\`; others are `\\n`, `\\t`, `\\\"` and `\\u{e9}`")
        })
    }
}
