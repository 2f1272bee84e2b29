//! Wiring faults in words that say how to mend them.

use std::rc::Rc;

use super::binding::{Declaration, Lifetime};
use super::hints::{guess, near_misses, offers};
use super::key::TypeMap;
use super::key::{Key, Type};
use super::linker::Wiring;
use super::plan::{Match, Plan, Reach};
use super::vertex::{Edge, Member, Vertex, VertexSet};
use crate::diagnostic::{Diagnostic, Diagnostics};

/// More of the types that need a missing one would bury the hint.
const LONGEST_SHOWN_CHAIN: usize = 20;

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
type Users<'a> = TypeMap<*const Vertex, (&'a Rc<Vertex>, Edge)>;

pub(super) fn report(wiring: &Wiring, faults: &[Fault], all: &mut Diagnostics) {
    if faults.is_empty() {
        return;
    }
    let mut users = Users::default();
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
        // Only a facade is looked for in another plan than the asker's.
        if let Problem::Missing { key, plan, .. } = problem
            && Rc::as_ptr(plan) != vertex.plan.as_ptr()
        {
            let fault = Diagnostic::new(format!(
                "{} does not bind its facade, {key}",
                plan.layer.label
            ));
            return vertex
                .site
                .explain(fault)
                .help(format!("bind {key} in one of its own installers"));
        }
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
            if let Some((Lifetime::Scoped | Lifetime::Transient, _)) = vertex.binding {
                let (name, context) = (vertex.name, &plan.context().layer.label);
                fault = fault.note(format!(
                    "`{name}` is built from each context that can ask for it, such as {context}"
                ));
            }
            let hints = near_misses(*key, plan, *reach, wiring);
            fault = match hints.is_empty() {
                true => guess(
                    offers(fault.help(how_to_bind()), *key),
                    *key,
                    vertex.name,
                    plan,
                ),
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
    let mut seen = VertexSet::from_iter([Rc::as_ptr(start)]);
    let mut current = start;
    while let Some((user, edge)) = users.get(&Rc::as_ptr(current))
        && seen.insert(Rc::as_ptr(user))
        && user.name != Type::of::<()>()
    {
        if seen.len() > LONGEST_SHOWN_CHAIN {
            return fault.note("and so on");
        }
        let (needed, place) = (current.name, user.site.suffix());
        fault = fault.note(format!(
            "`{}` needs `{needed}`{}{place}",
            user.name, edge.member
        ));
        current = user;
    }
    // A provider is on the same node as its entity.
    let told = |context| {
        start
            .site
            .context
            .iter()
            .any(|own| Rc::ptr_eq(own, context))
    };
    match &current.site.context {
        Some(context) if current.binding.is_none() && !told(context) => context(fault),
        _ => fault,
    }
}

pub(super) fn eager_around_transient(decorator: &Declaration, target: &Declaration) -> Diagnostic {
    let fault = Diagnostic::new(format!(
        "the decorator `{}` is eager or has hooks, but what it wraps is transient",
        decorator.product
    ));
    let fault = fault.note(format!(
        "it wraps `{}`{}",
        target.product,
        target.site.suffix()
    ));
    decorator
        .site
        .explain(fault)
        .help("make that binding single or scoped")
}
