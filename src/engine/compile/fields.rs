//! The fields that a file gives one entity, installer or service.

use serde::de::value::{Error, UnitDeserializer};

use crate::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::document::private::Shape;
use crate::document::{Data, Item, Mention, Value};

/// Written by the derives of types that have settings.
pub trait Configurable {
    /// The fields that a file can give.
    fn settings() -> Vec<SettingInfo>;
}

/// One field that a file can give.
pub struct SettingInfo {
    /// Its name in files.
    pub name: &'static str,
    /// The names that it had before.
    pub former: &'static [&'static str],
    /// Its doc comment.
    pub doc: &'static str,
    /// Its type.
    pub shape: fn() -> Shape,
    /// Its default as RON, if it can be left out.
    pub default: fn() -> Option<String>,
}

/// The values written for one type, by their current names.
pub(crate) struct Written {
    pub owner: String,
    pub place: Place,
    values: Vec<(&'static str, Value)>,
    /// A misspelt field has been reported, and may be the one that seems to be missing.
    pub has_unknown: bool,
}

impl Written {
    pub fn new(item: &Item, settings: &[SettingInfo], faults: &mut Diagnostics) -> Self {
        let renames = settings
            .iter()
            .flat_map(|one| one.former.iter().map(|&former| (former, one.name)));
        let mut written = Self {
            owner: item.name().to_owned(),
            place: item.place(),
            values: Vec::new(),
            has_unknown: false,
        };
        for field in item.fields_renamed(&renames.collect::<Vec<_>>(), faults) {
            let name: &str = &field.name;
            match settings.iter().find(|one| one.name == name) {
                Some(setting) => written.values.push((setting.name, field.value)),
                None => {
                    written.has_unknown = true;
                    faults.push(unknown(item.name(), name, settings).at(field.place));
                }
            }
        }
        written
    }

    pub fn get(&self, name: &str) -> Option<&Value> {
        self.values
            .iter()
            .find(|(own, _)| *own == name)
            .map(|(_, value)| value)
    }
}

fn unknown(owner: &str, name: &str, settings: &[SettingInfo]) -> Diagnostic {
    let fault = Diagnostic::new(format!("`{owner}` has no setting `{name}`"));
    let names = settings.iter().map(|one| one.name);
    if crate::diagnostic::nearest(name, names.clone()).is_some() {
        return fault.suggest(name, names);
    }
    let names: Vec<_> = names.map(|name| format!("`{name}`")).collect();
    match names.is_empty() {
        true => fault.help("it has no settings; mark a field `#[setting]` to make it one"),
        false => fault.help(format!("its settings are {}", names.join(", "))),
    }
}

pub(super) fn missing(owner: impl std::fmt::Display, name: &str) -> Diagnostic {
    Diagnostic::new(format!("`{owner}` needs a value for `{name}`")).help(format!(
        "write `{owner}({name}: ..)`, or give the field a `#[setting(default = ..)]`"
    ))
}

/// Like [`missing`], for a type that code has bound or spawned, so that no file gives its settings.
pub(super) fn unwritten(owner: impl std::fmt::Display, name: &str) -> Diagnostic {
    Diagnostic::new(format!("`{owner}` needs a value for `{name}`"))
        .note("it is made from code here, so no file gives its settings")
        .help(format!(
            "give the field a `#[setting(default = ..)]`, or write `{owner}({name}: ..)` in a file; a test has `spawn_with` and `mock_entity`"
        ))
}

/// The value of a field that was left out and has no default: `None`, if it is an `Option`.
pub(super) fn absent<T: Data>() -> Option<T> {
    T::deserialize(UnitDeserializer::<Error>::new()).ok()
}

/// Reads an installer's fields.
pub struct Fields<'a> {
    pub(super) written: &'a Written,
    pub(super) mentions: &'a mut Vec<Mention>,
    pub(super) faults: &'a mut Diagnostics,
}

impl Fields<'_> {
    /// One field, or `None` if a fault has been reported.
    pub fn read<T: Data>(&mut self, name: &str, default: Option<fn() -> T>) -> Option<T> {
        if let Some(value) = self.written.get(name) {
            return value
                .read(self.mentions)
                .map_err(|fault| self.faults.push(fault))
                .ok();
        }
        let value = default.map(|default| default()).or_else(absent);
        if value.is_none() && !self.written.has_unknown {
            self.faults
                .push(missing(&self.written.owner, name).at(self.written.place.clone()));
        }
        value
    }
}
