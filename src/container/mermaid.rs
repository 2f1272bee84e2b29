//! The dependency graph as a Mermaid flowchart.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::binding::{Lifetime, Rank};
use super::key::Type;
use super::linker::Wiring;
use super::vertex::Vertex;

impl Wiring {
    /// A box for each context, a node for each binding and entity type, and an arrow to each
    /// dependency: dotted if lazy, and labelled if it goes through an interface or an id.
    pub fn to_mermaid(&self) -> String {
        let needed: BTreeSet<_> = (self.vertices.iter())
            .flat_map(|vertex| {
                vertex
                    .edges
                    .borrow()
                    .iter()
                    .map(|edge| edge.to.as_ptr())
                    .collect::<Vec<_>>()
            })
            .collect();
        let mut by_plan = BTreeMap::<_, Vec<&Rc<Vertex>>>::new();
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
        let mut numbers = BTreeMap::new();
        for (index, plan) in self.plans.iter().enumerate() {
            let Some(vertices) = by_plan.get(&Rc::as_ptr(plan)) else {
                continue;
            };
            lines.push(format!(
                "  subgraph c{index}[\"{}\"]",
                escape(&plan.layer.label)
            ));
            let mut entity_types = BTreeMap::new();
            for vertex in vertices {
                let fresh = numbers.len();
                let number = match vertex.binding {
                    Some(_) => fresh,
                    None => *entity_types.entry(vertex.name.id).or_insert(fresh),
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
    let name = escape(&vertex.name.to_string());
    match vertex.binding {
        Some((Lifetime::Single, _)) => format!("[\"{name}\"]"),
        Some((Lifetime::Scoped, _)) => format!("[\"{name} (scoped)\"]"),
        Some((Lifetime::Transient, _)) => format!("[\"{name} (transient)\"]"),
        None => format!("([\"{name}\"])"),
    }
}

fn arrows(vertex: &Rc<Vertex>, numbers: &BTreeMap<*const Vertex, usize>) -> Vec<String> {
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
            false => format!("|\"{}\"|", escape(&edge.key.to_string().replace('`', ""))),
        };
        Some(format!("  n{from} {line}{label} n{to}"))
    });
    arrows.collect()
}

/// Keeps a name as text, whatever Mermaid or HTML would make of it.
fn escape(text: &str) -> String {
    let plain = |letter: char| letter.is_alphanumeric() || " _./,-".contains(letter);
    let letters = text.chars().filter(|&letter| letter != '`');
    letters
        .map(|letter| {
            if plain(letter) {
                letter.to_string()
            } else {
                format!("#{};", u32::from(letter))
            }
        })
        .collect()
}
