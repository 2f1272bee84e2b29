//! Prints the public API in a rustdoc JSON file, one item a line.

use std::collections::BTreeSet;

/// What the derives implement. Users cannot name these.
const HIDDEN: [&str; 6] = [
    "Configurable",
    "Described",
    "Findable",
    "Interface",
    "Sealed",
    "Setting",
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let json = std::env::args().nth(1).ok_or("usage: zenquad-api FILE")?;
    let api = public_api::Builder::from_rustdoc_json(json)
        .omit_blanket_impls(true)
        .omit_auto_trait_impls(true)
        .build()?;
    // The methods of a trait's impl are left out, since the trait lists them.
    let (mut trait_impls, mut printed) = (Vec::new(), BTreeSet::new());
    for item in api.items() {
        let mut line = without_modules(&item.to_string());
        // The prelude repeats each item that it exports, with all its members.
        if let Some((_, path)) = line.split_once("prelude::") {
            let name = path.split(|letter| !is_in_name(letter)).next();
            line = format!("pub use prelude::{}", name.unwrap_or_default());
        }
        if line.starts_with("impl") && line.contains(" for ") {
            trait_impls.push(item.id());
            if HIDDEN
                .iter()
                .any(|name| line.contains(&format!(" {name} for ")))
            {
                continue;
            }
        }
        let is_in_trait_impl = item.parent_id().is_some_and(|id| trait_impls.contains(&id));
        if (!is_in_trait_impl || line.starts_with("pub type")) && printed.insert(line.clone()) {
            println!("{line}");
        }
    }
    Ok(())
}

fn is_in_name(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

/// Leaves only the last name of each path, so that moving a private module changes no line.
fn without_modules(line: &str) -> String {
    let mut short = String::new();
    for part in line.split_inclusive("::") {
        let before = part.trim_end_matches("::");
        let kept = before.trim_end_matches(is_in_name);
        let name = &before[kept.len()..];
        let is_module = part != before && name.starts_with(char::is_lowercase) && name != "prelude";
        short += if is_module { kept } else { part };
    }
    short
}
