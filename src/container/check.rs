//! Walks over the linked graph: cycles, depth, and the order in which eager bindings are built.

use std::rc::Rc;

use super::key::TypeMap;
use super::linker::Linked;
use super::slot::AnySlot;
use super::vertex::{Vertex, VertexSet, Visit};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::sort::sort_by_key;

/// Building recurses along a chain of dependencies. This many fit a 2 MiB stack in a debug build.
pub(super) const LONGEST_CHAIN: usize = 500;

struct Step {
    vertex: Rc<Vertex>,
    unvisited: std::vec::IntoIter<Rc<Vertex>>,
    longest_below: usize,
}

impl Step {
    fn open(vertex: Rc<Vertex>) -> Self {
        vertex.visit.set(Visit::Open);
        Self {
            unvisited: vertex.needs().into_iter(),
            vertex,
            longest_below: 0,
        }
    }
}

pub(super) fn cycles_and_depth(vertices: &[Rc<Vertex>], faults: &mut Diagnostics) {
    let mut path: Vec<Step> = Vec::new();
    // The length of a loop is no fault of its own.
    let mut looped = false;
    for start in vertices {
        if start.visit.get() == Visit::Never {
            path.push(Step::open(start.clone()));
        }
        while let Some(step) = path.last_mut() {
            match step.unvisited.next() {
                Some(next) => match next.visit.get() {
                    Visit::Never => path.push(Step::open(next)),
                    Visit::Open => {
                        looped = true;
                        faults.push(cycle(&path, &next));
                    }
                    Visit::Done(length) => step.longest_below = step.longest_below.max(length),
                },
                None => {
                    let length = step.longest_below + usize::from(step.vertex.binding.is_some());
                    if length > LONGEST_CHAIN && step.longest_below == LONGEST_CHAIN && !looped {
                        faults.push(too_long(&step.vertex));
                    }
                    step.vertex.visit.set(Visit::Done(length));
                    path.pop();
                    if let Some(above) = path.last_mut() {
                        above.longest_below = above.longest_below.max(length);
                    }
                }
            }
        }
    }
}

fn cycle(path: &[Step], first: &Rc<Vertex>) -> Diagnostic {
    let from = path
        .iter()
        .rposition(|step| Rc::ptr_eq(&step.vertex, first))
        .unwrap_or(0);
    let members: Vec<_> = path[from..].iter().map(|step| &step.vertex).collect();
    let mut fault = Diagnostic::new(format!("`{}` depends on itself", first.name));
    for (index, vertex) in members.iter().enumerate() {
        let next = members[(index + 1) % members.len()];
        let edges = vertex.edges.borrow();
        let Some(edge) = edges
            .iter()
            .find(|edge| !edge.lazy && edge.to.as_ptr() == Rc::as_ptr(next))
        else {
            continue;
        };
        let which = if edge.key.value == next.name {
            String::new()
        } else {
            format!(", which is `{}`", next.name)
        };
        let bound = next.site.suffix().replacen(", at", ", bound at", 1);
        fault = fault.note(format!(
            "`{}` needs {}{}{which}{bound}",
            vertex.name, edge.key, edge.member
        ));
    }
    first.site.explain(fault).help(match members.len() {
        1 => "to wrap another binding of the same key, use `decorate` in place of `bind`",
        _ => "break the loop with a `Lazy<_>` in place of one `Rc<_>`, or with an event",
    })
}

fn too_long(vertex: &Vertex) -> Diagnostic {
    let message = format!(
        "`{}` starts a chain of more than {LONGEST_CHAIN} dependencies",
        vertex.name
    );
    let fault = Diagnostic::new(message).note(format!(
        "the limit is {LONGEST_CHAIN}, so that building cannot overflow the stack"
    ));
    vertex
        .site
        .explain(fault)
        .help("a `Lazy<_>` starts a new chain")
}

/// The eager ones among a plan's `products`: by priority and then binding order, except that each
/// comes after those it depends on.
pub(super) fn start_order(mut products: Vec<(i32, Linked)>) -> Vec<Rc<dyn AnySlot>> {
    products.retain(|(_, linked)| linked.vertex.eager.get());
    sort_by_key(&mut products, |(priority, _)| *priority);
    let eager: Vec<Linked> = products.into_iter().map(|(_, linked)| linked).collect();
    let ranks = eager
        .iter()
        .enumerate()
        .map(|(rank, linked)| (Rc::as_ptr(&linked.vertex), rank))
        .collect();
    let mut sorter = Sorter {
        eager: &eager,
        ranks,
        placed: vec![false; eager.len()],
        order: Vec::new(),
    };
    (0..eager.len()).for_each(|rank| sorter.place(rank));
    sorter.order
}

struct Sorter<'a> {
    eager: &'a [Linked],
    ranks: TypeMap<*const Vertex, usize>,
    placed: Vec<bool>,
    order: Vec<Rc<dyn AnySlot>>,
}

impl Sorter<'_> {
    /// Recurses no deeper than [`LONGEST_CHAIN`].
    fn place(&mut self, rank: usize) {
        if std::mem::replace(&mut self.placed[rank], true) {
            return;
        }
        let (mut seen, mut before) = (VertexSet::default(), Vec::new());
        let mut frontier = self.eager[rank].vertex.needs();
        while let Some(vertex) = frontier.pop() {
            match self.ranks.get(&Rc::as_ptr(&vertex)) {
                Some(&other) => before.push(other),
                None if seen.insert(Rc::as_ptr(&vertex)) => frontier.extend(vertex.needs()),
                None => {}
            }
        }
        sort_by_key(&mut before, |&other| other);
        before.into_iter().for_each(|other| self.place(other));
        self.order.push(self.eager[rank].slot.clone());
    }
}
