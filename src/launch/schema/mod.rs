//! `--schema`: all that a scene file can name, as Markdown.

mod markdown;
mod shapes;

use std::collections::BTreeSet;

use markdown::{code, list, prose};
use shapes::{Field, Types};

use crate::engine::{Entry, GameEngine, Role, catalog};

const INTRODUCTION: &str = include_str!("introduction.md");
/// The installers and providers that are part of the file format, and have no Rust type.
const INSTALLERS: &str = include_str!("installers.md");
const PROVIDERS: &str = include_str!("providers.md");
const VALUES: &str = include_str!("values.md");

impl<S> GameEngine<S> {
    /// What `--schema` prints: every entity, installer, service, provider and data type that a
    /// file can name, with its fields, defaults and doc comments, as Markdown. The game's own come
    /// first.
    pub fn schema(&self) -> String {
        schema()
    }
}

pub(super) fn schema() -> String {
    let (built_in, own): (Vec<_>, Vec<_>) =
        (catalog().into_iter()).partition(|entry| entry.about.is_built_in());
    // The built-in part is written first, so that it is the same for every game.
    let mut types = Types::default();
    let extras = [(Role::Installer, INSTALLERS), (Role::Provider, PROVIDERS)];
    let reference = part(&built_in, &[], &extras, &mut types);
    let mut text = part(&own, &built_in, &[], &mut types);
    if !text.is_empty() {
        text = format!("# This game's types\n\n{text}");
    }
    text + &format!("# Built-in types\n\n{INTRODUCTION}\n{reference}{VALUES}")
}

fn part(entries: &[Entry], below: &[Entry], extras: &[(Role, &str)], types: &mut Types) -> String {
    let chapters = [
        (Role::Entity, "Entities", "These go in a node's `entities`."),
        (
            Role::Installer,
            "Installers",
            "These go in the `installers` of a scene or a node.",
        ),
        (
            Role::Service,
            "Services",
            "The `Bind` installer binds these: `Bind(Interface: Service(field: value))`.",
        ),
        (
            Role::Provider,
            "Providers",
            "These stand in place of an entity's setting, and give it a value at each spawn.",
        ),
    ];
    let mut text = String::new();
    for (role, title, usage) in chapters {
        let extras = extras.iter().filter(|extra| extra.0 == role);
        let mut sections: Vec<_> = extras.map(|extra| format!("{}\n", extra.1)).collect();
        let in_role = entries.iter().filter(|entry| entry.role == role);
        sections.extend(in_role.map(|entry| section(entry, entries, below, types)));
        text += &chapter(title, usage, sections);
    }
    let data = entries.iter().filter(|entry| entry.role == Role::Argument);
    for shape in data.filter_map(|entry| entry.shape.as_ref()) {
        types.name(shape);
    }
    let usage =
        "These are the values of settings, the contents of data files, or a node's `argument`.";
    let sections: BTreeSet<_> = types.take_sections();
    text + &chapter("Data types", usage, sections.into_iter().collect())
}

fn chapter(title: &str, usage: &str, sections: Vec<String>) -> String {
    if sections.is_empty() {
        return String::new();
    }
    format!("## {title}\n\n{usage}\n\n{}", sections.concat())
}

/// `beside` are the entries of its own part, and `below` those that it can hide.
fn section(entry: &Entry, beside: &[Entry], below: &[Entry], types: &mut Types) -> String {
    let about = entry.about;
    let namesakes = |entries: &[Entry]| {
        let is_namesake =
            |other: &&Entry| (other.role, other.about.name) == (entry.role, about.name);
        entries.iter().filter(is_namesake).count()
    };
    let mut facts = Vec::new();
    if let Some(shape) = &entry.shape {
        facts.push(format!("Gives: {}.", types.name(shape)));
    }
    if !entry.interfaces.is_empty() {
        facts.push(format!("Interfaces: {}.", list(&entry.interfaces)));
    }
    if !about.former.is_empty() {
        facts.push(format!("Formerly {}.", list(about.former)));
    }
    if namesakes(below) > 0 {
        facts.push("It hides the built-in one of this name.".into());
    }
    if namesakes(beside) > 1 {
        let module = code(about.module);
        facts.push(format!(
            "This one is in {module}. No file can name it while another has the same name."
        ));
    }
    let fields = entry.settings.iter().map(|setting| Field {
        name: setting.name,
        former: setting.former,
        docs: setting.doc,
        shape: (setting.shape)(),
        default: (setting.default)(),
    });
    let table = types.table(fields).unwrap_or("It has no settings.".into());
    markdown::section(about.name, [prose(about.doc), facts.join(" "), table])
}
