//! The types of values, in the words of a scene's author.

use std::collections::BTreeSet;

use super::markdown::{self, code, list, one_line, prose};
use crate::document::{Body, FieldShape, Shape, VariantShape};

pub(super) struct Field {
    pub name: &'static str,
    pub former: &'static [&'static str],
    pub docs: &'static str,
    pub shape: Shape,
    /// As RON. `None` if it must be written.
    pub default: Option<String>,
}

impl From<&FieldShape> for Field {
    fn from(field: &FieldShape) -> Self {
        let shape = (field.shape)();
        let absent = matches!(shape, Shape::Option(_)).then(|| "None".into());
        Self {
            name: field.name,
            former: field.former_names,
            docs: field.docs,
            default: field.default.map(|default| default()).or(absent),
            shape,
        }
    }
}

/// Collects the structs and enums that it is asked to name, so that each is described once.
#[derive(Default)]
pub(super) struct Types {
    named: Vec<Shape>,
    /// Whole sections, since two types may have one name.
    described: BTreeSet<String>,
}

impl Types {
    pub fn name(&mut self, shape: &Shape) -> String {
        match shape {
            Shape::Plain(name) => plain(name),
            Shape::Option(inner) => format!("optional {}", self.name(&inner())),
            Shape::List(item) => format!("list of {}", self.name(&item())),
            Shape::Array(item, length) => format!("tuple of {length} × {}", self.name(&item())),
            Shape::Map(key, value) => {
                format!("map from {} to {}", self.name(&key()), self.name(&value()))
            }
            Shape::Tuple(items) => self.tuple(items.iter().copied()),
            Shape::Struct { name, .. } | Shape::Enum { name, .. } => {
                self.named.push(shape.clone());
                code(name)
            }
        }
    }

    fn tuple(&mut self, items: impl Iterator<Item = fn() -> Shape>) -> String {
        let items: Vec<_> = items.map(|item| self.name(&item())).collect();
        format!("({})", items.join(", "))
    }

    /// `None` if there are no fields.
    pub fn table(&mut self, fields: impl Iterator<Item = Field>) -> Option<String> {
        let row = |field: Field| {
            let default = field.default.as_deref().map_or("required".into(), code);
            let meaning = meaning(field.docs, field.former);
            [code(field.name), self.name(&field.shape), default, meaning]
        };
        markdown::table(["Field", "Type", "Default", "Meaning"], fields.map(row))
    }

    /// Describes what has been named since the last call, and all that it contains.
    pub fn take_sections(&mut self) -> BTreeSet<String> {
        let mut sections = BTreeSet::new();
        while let Some(shape) = self.named.pop() {
            let before = self.named.len();
            let section = self.describe(&shape);
            if self.described.insert(section.clone()) {
                sections.insert(section);
            } else {
                // Its parts have been named before, and may include itself.
                self.named.truncate(before);
            }
        }
        sections
    }

    fn describe(&mut self, shape: &Shape) -> String {
        match shape {
            Shape::Struct { name, docs, body } => {
                let written = match body {
                    Body::Named(fields) => self.table(fields.iter().map(Field::from)),
                    _ => Some(format!("Written as {}.", self.form(name, body))),
                };
                markdown::section(name, [prose(docs), written.unwrap_or_default()])
            }
            Shape::Enum {
                name,
                docs,
                variants,
            } => {
                let blocks = [prose(docs)].into_iter().chain(self.variants(variants));
                markdown::section(name, blocks)
            }
            _ => String::new(),
        }
    }

    /// A table of them all, and then one of the fields of each that has named ones.
    fn variants(&mut self, variants: &[VariantShape]) -> Vec<String> {
        let row = |variant: &VariantShape| {
            let meaning = meaning(variant.docs, variant.former_names);
            [self.form(variant.name, &variant.body), meaning]
        };
        let choices = markdown::table(["One of", "Meaning"], variants.iter().map(row));
        let mut blocks = Vec::from_iter(choices);
        for variant in variants {
            if let Body::Named(fields) = &variant.body
                && let Some(table) = self.table(fields.iter().map(Field::from))
            {
                blocks.extend([format!("The fields of {}:", code(variant.name)), table]);
            }
        }
        blocks
    }

    fn form(&mut self, name: &str, body: &Body) -> String {
        match body {
            Body::Unit => code(name),
            Body::Tuple(fields) => code(name) + &self.tuple(fields.iter().map(|field| field.shape)),
            Body::Named(fields) => {
                let fields: Vec<_> = fields
                    .iter()
                    .map(|one| format!("{}: ..", one.name))
                    .collect();
                code(&format!("{name}({})", fields.join(", ")))
            }
        }
    }
}

fn meaning(docs: &str, former: &[&str]) -> String {
    match former {
        [] => one_line(docs),
        _ => format!("{} Formerly {}.", one_line(docs), list(former)),
    }
}

fn plain(name: &str) -> String {
    let words = match name {
        "bool" => "true or false",
        "char" => "character",
        "String" => "text",
        "f32" | "f64" => "number",
        "u8" => "whole number, 0 to 255",
        "i8" => "whole number, -128 to 127",
        "u16" => "whole number, 0 to 65535",
        "i16" => "whole number, -32768 to 32767",
        "u32" | "u64" | "u128" | "usize" => "whole number from 0",
        "i32" | "i64" | "i128" | "isize" => "whole number",
        _ if name.starts_with('(') => return code(name),
        _ => name,
    };
    words.to_owned()
}
