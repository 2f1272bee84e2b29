//! The dependency graph as a Mermaid flowchart.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::binding::{Lifetime, Rank};
use super::key::{Key, Type, TypeMap};
use super::linker::Wiring;
use super::vertex::{Vertex, VertexSet};

impl Wiring {
    /// A box for each context, a node for each binding and entity type, and an arrow to each
    /// dependency: dotted if lazy, and labelled if it goes through an interface or an id.
    pub fn to_mermaid(&self) -> String {
        let needed: VertexSet = (self.vertices.iter())
            .filter(|vertex| vertex.name != Type::of::<()>())
            .flat_map(|vertex| {
                vertex
                    .edges
                    .borrow()
                    .iter()
                    .map(|edge| edge.to.as_ptr())
                    .collect::<Vec<_>>()
            })
            .collect();
        let mut by_plan = TypeMap::<_, Vec<&Rc<Vertex>>>::default();
        for vertex in &self.vertices {
            let built_in = matches!(vertex.binding, Some((_, Rank::BuiltIn)));
            if vertex.name != Type::of::<()>()
                && (!built_in || needed.contains(&Rc::as_ptr(vertex)))
            {
                by_plan
                    .entry(vertex.plan.as_ptr())
                    .or_default()
                    .push(vertex);
            }
        }

        let mut lines = vec!["flowchart LR".to_owned()];
        let mut numbers = TypeMap::default();
        for (index, plan) in self.plans.iter().enumerate() {
            let Some(vertices) = by_plan.get(&Rc::as_ptr(plan)) else {
                continue;
            };
            lines.push(format!(
                "  subgraph c{index}[\"{}\"]",
                escape(&unquoted(&plan.layer.label))
            ));
            let mut entity_types = TypeMap::default();
            for vertex in vertices {
                let fresh = numbers.len();
                let number = match vertex.binding {
                    Some(_) => fresh,
                    None => *entity_types.entry(vertex.name.id()).or_insert(fresh),
                };
                numbers.insert(Rc::as_ptr(vertex), number);
                if number == fresh {
                    lines.push(format!("    n{number}{}", shape(vertex)));
                }
            }
            lines.push("  end".to_owned());
        }

        let mut drawn = BTreeSet::new();
        for vertex in &self.vertices {
            let arrows = arrows(vertex, &numbers);
            lines.extend(
                arrows
                    .into_iter()
                    .filter(|arrow| drawn.insert(arrow.clone())),
            );
        }
        lines.join("\n") + "\n"
    }
}

fn shape(vertex: &Vertex) -> String {
    let other = |key: &&Key| key.id.is_some() || key.value != vertex.name;
    let keys: Vec<_> = vertex.keys.iter().filter(other).map(plain_name).collect();
    let name = escape(&match keys.is_empty() {
        true => vertex.name.to_string(),
        false => format!("{} as {}", vertex.name, keys.join(", ")),
    });
    match vertex.binding {
        Some((Lifetime::Single, _)) => format!("[\"{name}\"]"),
        Some((Lifetime::Scoped, _)) => format!("[\"{name} (scoped)\"]"),
        Some((Lifetime::Transient, _)) => format!("[\"{name} (transient)\"]"),
        None => format!("([\"{name}\"])"),
    }
}

fn arrows(vertex: &Rc<Vertex>, numbers: &TypeMap<*const Vertex, usize>) -> Vec<String> {
    let edges = vertex.edges.borrow();
    let arrows = edges.iter().filter_map(|edge| {
        let (from, to) = (
            numbers.get(&Rc::as_ptr(vertex))?,
            numbers.get(&edge.to.as_ptr())?,
        );
        let line = if edge.lazy { "-.->" } else { "-->" };
        let direct = edge.key.id.is_none() && edge.key.value == edge.to.upgrade()?.name;
        let label = match direct {
            true => String::new(),
            false => format!("|\"{}\"|", escape(&plain_name(&edge.key))),
        };
        Some(format!("  n{from} {line}{label} n{to}"))
    });
    arrows.collect()
}

fn plain_name(key: &Key) -> String {
    key.to_string().replace('`', "")
}

/// Drops the quotes that messages put around a name, and keeps any that are a part of it.
fn unquoted(label: &str) -> String {
    let words = label.split(' ').map(|word| {
        let word = word.strip_prefix('`').unwrap_or(word);
        word.strip_suffix('`').unwrap_or(word)
    });
    words.collect::<Vec<_>>().join(" ")
}

/// Keeps a name as text, whatever Mermaid, Markdown or HTML would make of it.
fn escape(text: &str) -> String {
    let mut escaped = String::new();
    let mut in_word = false;
    for letter in text.chars() {
        // Only an underscore that opens a word starts emphasis.
        if letter.is_alphanumeric() || " ./,-".contains(letter) || (letter == '_' && in_word) {
            escaped.push(letter);
        } else {
            escaped += &format!("#{};", u32::from(letter));
        }
        in_word = letter.is_alphanumeric();
    }
    escaped
}
