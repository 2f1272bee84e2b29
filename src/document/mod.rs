//! RON text to checked scene and prefab descriptions.
//!
//! A file is decoded, scanned into a `Syntax`, and read as a `Sheet`: its nodes as written. The
//! sheets that a scene uses are linked and measured, and only then expanded into a [`Tree`]. The
//! settings in a tree stay text, as [`Value`]s, until the engine reads them as their types.

mod data;
mod decode;
mod expand;
mod item;
mod library;
mod link;
mod literal;
mod lookup;
mod mention;
mod names;
mod read;
mod sheet;
mod syntax;
#[cfg(test)]
mod tests;
mod tree;
mod value;

pub use data::Data;
pub(crate) use data::shape::Shape;
#[cfg(feature = "dev")]
pub(crate) use data::shape::{Body, FieldShape, VariantShape};
pub(crate) use decode::decode;
pub(crate) use item::{Field, Item};
pub(crate) use library::{FileKind, Library};
pub use mention::{DataPath, FontPath, ImagePath, NodeRef, PrefabPath, ScenePath, SoundPath};
pub(crate) use mention::{Mention, MentionKind};
pub(crate) use names::Origin;
pub(crate) use tree::{NodeData, Tree};
pub(crate) use value::{Value, parse};

/// Whether to stop looking for faults. More would not be shown, and describing each can cost as
/// much as reading its line, which in a generated file is the whole file.
fn has_enough(faults: &crate::diagnostic::Diagnostics) -> bool {
    faults.len() >= 200
}

#[doc(hidden)]
pub mod private {
    pub use super::data::shape::{Body, FieldShape, Shape, VariantShape, to_ron};
}
