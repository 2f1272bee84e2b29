//! What a type looks like in a file, for the schema.

use std::any::type_name;
use std::time::Duration;

use serde::Serialize;

/// Inner shapes are functions, so that a type may contain itself.
#[derive(Clone, Debug)]
pub enum Shape {
    /// A value with no parts, such as `"f32"` or `"colour"`.
    Plain(&'static str),
    Option(fn() -> Shape),
    List(fn() -> Shape),
    Array(fn() -> Shape, usize),
    Tuple(Vec<fn() -> Shape>),
    Map(fn() -> Shape, fn() -> Shape),
    Struct {
        name: &'static str,
        docs: &'static str,
        body: Body,
    },
    Enum {
        name: &'static str,
        docs: &'static str,
        variants: Vec<VariantShape>,
    },
}

#[derive(Clone, Debug)]
pub enum Body {
    Unit,
    /// The fields are named by their positions.
    Tuple(Vec<FieldShape>),
    Named(Vec<FieldShape>),
}

#[derive(Clone, Debug)]
pub struct FieldShape {
    pub name: &'static str,
    pub docs: &'static str,
    pub former_names: &'static [&'static str],
    /// Gives the default as RON.
    pub default: Option<fn() -> String>,
    pub shape: fn() -> Shape,
}

#[derive(Clone, Debug)]
pub struct VariantShape {
    pub name: &'static str,
    pub docs: &'static str,
    pub former_names: &'static [&'static str],
    pub body: Body,
}

/// A value on one line, as a user would write it.
pub fn to_ron<T: Serialize>(value: &T) -> String {
    let style = ron::ser::PrettyConfig::new().depth_limit(0);
    let text = ron::Options::default()
        .with_default_extension(ron::extensions::Extensions::IMPLICIT_SOME)
        .to_string_pretty(value, style)
        .unwrap_or_else(|error| format!("<{error}>"));
    if type_name::<T>() == type_name::<Duration>()
        && let Ok(time) = ron::from_str::<Duration>(&text)
    {
        return format!("{:?}", time.as_secs_f64());
    }
    text
}
