//! One `Type(field: value)`, and how several merge.

use std::fmt;

use super::lookup::Lookup;
use super::syntax::Expr;
use super::{Origin, Value, has_enough};
use crate::diagnostic::{Diagnostic, Diagnostics, Place};

/// An entity, an installer or an argument, perhaps merged from several files.
#[derive(Clone)]
pub(crate) struct Item {
    value: Value,
    /// The type's current name, where a former one is written.
    renamed: Option<&'static str>,
}

#[derive(Clone, Debug)]
pub(crate) struct Field {
    /// The current name, even where a former one is written.
    pub name: String,
    /// Of the name, in the last layer that writes it.
    pub place: Place,
    pub value: Value,
}

impl Item {
    pub(super) fn new(mut value: Value, renamed: Option<&'static str>) -> Self {
        value.names_type = true;
        Self { value, renamed }
    }

    /// The type's current name, even where a former one is written.
    pub fn name(&self) -> &str {
        self.renamed.unwrap_or_else(|| self.written_name())
    }

    pub(super) fn renamed(&self) -> Option<&'static str> {
        self.renamed
    }

    pub(super) fn written_name(&self) -> &str {
        self.value.head().unwrap_or_default()
    }

    /// Of the type's name, in the last layer.
    pub fn place(&self) -> Place {
        self.value.expr().head_place()
    }

    pub fn value(&self) -> Value {
        self.value.clone()
    }

    /// The fields of all layers, merged by name.
    pub fn fields(&self, faults: &mut Diagnostics) -> Vec<Field> {
        self.fields_renamed(&[], faults)
    }

    /// As [`fields`](Self::fields), given pairs of a former name and the current one.
    pub fn fields_renamed(&self, renames: &[(&str, &str)], faults: &mut Diagnostics) -> Vec<Field> {
        let mut fields: Vec<Field> = Vec::new();
        let mut positions = Lookup::default();
        for layer in self.value.layers_upward() {
            let expr = layer.expr();
            if !expr.has_fields() {
                faults.push(unnamed_fields(expr));
                continue;
            }
            let mut in_layer = Lookup::default();
            for (key, value) in expr.pairs() {
                let written = key.head().unwrap_or_default();
                let rename = renames.iter().find(|(former, _)| *former == written);
                let name = rename.map_or(written, |(_, current)| current);
                let (place, value) = (key.place(), layer.part(value));
                let repeat = in_layer.seen(name).is_some();
                match positions.seen(name).map(|at| &mut fields[at]) {
                    Some(_) if repeat && has_enough(faults) => {}
                    Some(field) if repeat => {
                        faults.push(repeated("field", name, place, &field.place))
                    }
                    Some(field) => {
                        field.value = value.over(Some(field.value.clone()));
                        field.place = place;
                    }
                    None => fields.push(Field {
                        name: name.into(),
                        place,
                        value,
                    }),
                }
            }
        }
        fields
    }

    /// This item as written in `origin`, merged over `below` if that is of the same type.
    pub(super) fn placed(&self, origin: Origin, below: Option<&Self>) -> Self {
        let below = below.filter(|below| below.name() == self.name());
        Self {
            value: self.value().written_in(origin).over(below.map(Self::value)),
            renamed: self.renamed,
        }
    }
}

/// Merges by type, and adds the new types at the end.
pub(super) fn merge(items: &mut Vec<Item>, written: &[Item], origin: Origin) {
    if written.is_empty() {
        return;
    }
    let mut types = Lookup::default();
    let positions: Vec<_> = if items.is_empty() {
        Vec::new()
    } else {
        items.iter().for_each(|item| _ = types.seen(item.name()));
        written.iter().map(|item| types.seen(item.name())).collect()
    };
    items.reserve_exact(written.len());
    for (index, item) in written.iter().enumerate() {
        match positions.get(index) {
            Some(&Some(at)) => items[at] = item.placed(origin, Some(&items[at])),
            _ => items.push(item.placed(origin, None)),
        }
    }
}

pub(super) fn repeated(what: &str, name: &str, place: Place, first: &Place) -> Diagnostic {
    Diagnostic::new(format!("the {what} `{name}` is written twice"))
        .at(place)
        .note(format!("it is also at {first}"))
}

fn unnamed_fields(expr: Expr) -> Diagnostic {
    let name = expr.head().unwrap_or_default();
    Diagnostic::new(format!("the fields of `{name}` need their names"))
        .at(expr.place())
        .help(format!("write `{name}(field: value)`"))
}

impl fmt::Debug for Item {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.value.fmt(f)
    }
}
