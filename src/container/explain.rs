//! Wiring faults in words that say how to mend them.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::binding::{Declaration, Rank};
use super::key::{Key, Type};
use super::linker::Wiring;
use super::offer::Offer;
use super::plan::{Match, Plan, Reach};
use super::vertex::{Edge, Member, Vertex};
use crate::diagnostic::{Diagnostic, Diagnostics};

/// Worded only when linking ends, as a hint may point at a context that is linked later.
pub(super) struct Fault {
    pub vertex: Rc<Vertex>,
    pub member: Member,
    pub problem: Problem,
}

pub(super) enum Problem {
    Missing {
        key: Key,
        plan: Rc<Plan>,
        reach: Reach,
        how_to_bind: fn() -> String,
    },
    Tie(Key, Vec<Match>),
    Other(Diagnostic),
}

/// For each vertex, the first thing that needs it.
type Users<'a> = BTreeMap<*const Vertex, (&'a Rc<Vertex>, Edge)>;

pub(super) fn report(wiring: &Wiring, faults: &[Fault], all: &mut Diagnostics) {
    if faults.is_empty() {
        return;
    }
    let mut users = Users::new();
    for vertex in &wiring.vertices {
        for edge in vertex.edges.borrow().iter() {
            users
                .entry(edge.to.as_ptr())
                .or_insert_with(|| (vertex, edge.clone()));
        }
    }
    let follows_from_another = |fault: &&Fault| matches!(&fault.problem, Problem::Missing { plan, .. } if plan.lineage().any(|plan| plan.layer.incomplete));
    for fault in faults.iter().filter(|fault| !follows_from_another(fault)) {
        all.push(fault.explain(wiring, &users));
    }
}

impl Fault {
    fn explain(&self, wiring: &Wiring, users: &Users) -> Diagnostic {
        let Self {
            vertex,
            member,
            problem,
        } = self;
        let asks = |fault: Diagnostic| match vertex.name == Type::of::<()>() {
            true => fault.label("asked for here"),
            false => fault.label(format!("`{}` needs it{member}", vertex.name)),
        };
        let mut fault = match problem {
            Problem::Missing { key, .. } => {
                asks(Diagnostic::new(format!("nothing is bound for {key}")))
            }
            Problem::Tie(key, found) => tie(*key, found, asks),
            Problem::Other(fault) => fault.clone(),
        };
        fault = vertex.site.explain(fault);
        if !matches!(problem, Problem::Other(_)) {
            fault = chain(fault, vertex, users);
        }
        if let Some(plan) = vertex.plan.upgrade() {
            let mut routes: Vec<_> = plan
                .lineage()
                .filter_map(|plan| plan.layer.reached_by.as_ref())
                .collect();
            routes.dedup();
            fault = routes
                .into_iter()
                .fold(fault, |fault, route| fault.note(route));
        }
        if let Problem::Missing {
            key,
            plan,
            reach,
            how_to_bind,
        } = problem
        {
            let hints = near_misses(*key, plan, *reach, wiring);
            fault = match hints.is_empty() {
                true => guess(fault.help(how_to_bind()), *key, plan),
                false => hints.into_iter().take(3).fold(fault, Diagnostic::help),
            };
        }
        fault
    }
}

fn tie(key: Key, found: &[Match], asks: impl Fn(Diagnostic) -> Diagnostic) -> Diagnostic {
    let context = &found[0].plan.layer.label;
    let fault = asks(Diagnostic::new(format!(
        "{key} is bound {} times in {context}",
        found.len()
    )));
    let note = |fault: Diagnostic, one: &Match| {
        fault.note(format!(
            "one is `{}`{}",
            one.binding.product,
            one.binding.site.suffix()
        ))
    };
    found.iter().fold(fault, note).help(
        "ask for a `Vec` of them all, tell them apart with `named` or `when_into`, or use `rebind`",
    )
}

fn chain(mut fault: Diagnostic, start: &Rc<Vertex>, users: &Users) -> Diagnostic {
    let mut seen = BTreeSet::from([Rc::as_ptr(start)]);
    let mut current = start;
    while let Some((user, edge)) = users.get(&Rc::as_ptr(current))
        && seen.insert(Rc::as_ptr(user))
        && user.name != Type::of::<()>()
    {
        let (needed, place) = (current.name, user.site.suffix());
        fault = fault.note(format!(
            "`{}` needs `{needed}`{}{place}",
            user.name, edge.member
        ));
        current = user;
    }
    match &current.site.context {
        Some(context) if current.binding.is_none() && !Rc::ptr_eq(current, start) => context(fault),
        _ => fault,
    }
}

fn near_misses(key: Key, asking: &Rc<Plan>, reach: Reach, wiring: &Wiring) -> Vec<String> {
    let mut hints = Vec::new();
    let implementations = known_implementations(key.value, wiring);
    for binding in asking.lineage().flat_map(|plan| &plan.bindings) {
        let at = binding.site.suffix();
        let exposed = binding
            .exposures
            .iter()
            .any(|exposure| exposure.value == key.value);
        if exposed && binding.id != key.id {
            hints.push(match binding.id {
                Some(id) => {
                    format!("it is bound under the id `{id}`{at}; ask for `Named<{id}, _>`")
                }
                None => format!("it is bound without an id{at}"),
            });
        } else if exposed && binding.is_conditional() {
            hints.push(format!(
                "it is bound{at}, but that binding's condition leaves this type out"
            ));
        } else if exposed {
            let held = if reach == Reach::Own {
                "`Own`"
            } else {
                "`Inherited`"
            };
            hints.push(format!("it is bound{at}, where {held} does not look"));
        } else if let Some(other) = binding.exposures.first()
            && (binding.product == key.value || implementations.contains(&binding.product))
        {
            let (product, wanted) = (binding.product, key.value);
            hints.push(format!(
                "`{product}` is bound only as `{}`{at}; add `.also::<{wanted}>()` there",
                other.value
            ));
        }
    }
    let elsewhere = wiring
        .plans
        .iter()
        .filter(|plan| !asking.lineage().any(|own| Rc::ptr_eq(own, plan)));
    for plan in elsewhere {
        if let Some(binding) = plan
            .bindings
            .iter()
            .find(|binding| binding.keys().any(|one| one == key))
        {
            let (other, own) = (&plan.layer.label, &asking.context().layer.label);
            let at = binding.site.suffix();
            hints.push(format!(
                "it is bound only in {other}{at}, which {own} cannot see into"
            ));
            break;
        }
    }
    hints
}

/// Rust cannot list a trait's implementations, so these are the ones that the game has named.
fn known_implementations(interface: Type, wiring: &Wiring) -> Vec<Type> {
    let offered: Vec<Declaration> = Offer::all().into_iter().map(Offer::declaration).collect();
    let bound = wiring
        .plans
        .iter()
        .flat_map(|plan| &plan.bindings)
        .map(|binding| &**binding);
    bound
        .chain(&offered)
        .filter(|binding| {
            binding
                .exposures
                .iter()
                .any(|exposure| exposure.value == interface)
        })
        .map(|binding| binding.product)
        .collect()
}

/// Names the bindings that could be the missing interface's implementation.
fn guess(fault: Diagnostic, key: Key, asking: &Rc<Plan>) -> Diagnostic {
    let only_as_itself = |binding: &&Rc<Declaration>| {
        binding.rank == Rank::Explicit
            && binding
                .exposures
                .iter()
                .map(|exposure| exposure.value)
                .eq([binding.product])
            && !binding.product.is_interface()
            && !binding.product.to_string().contains('<')
    };
    let candidates: Vec<_> = asking
        .lineage()
        .flat_map(|plan| &plan.bindings)
        .filter(only_as_itself)
        .collect();
    if !key.value.is_interface() || candidates.is_empty() {
        return fault;
    }
    let mut names: Vec<_> = candidates
        .iter()
        .take(6)
        .map(|binding| format!("`{}`", binding.product))
        .collect();
    if candidates.len() > names.len() {
        names.push("others".into());
    }
    let (names, wanted) = (names.join(", "), key.value);
    fault.help(format!("if it is implemented by a type that is bound only as itself ({names}), add `.also::<{wanted}>()` there"))
}
