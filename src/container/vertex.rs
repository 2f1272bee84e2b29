//! The dependency graph, without types: what the check, the errors and the diagram read.

use std::cell::{Cell, RefCell};
use std::collections::HashSet;
use std::fmt;
use std::hash::BuildHasherDefault;
use std::rc::{Rc, Weak};

use super::binding::{Declaration, Lifetime, Rank};
use super::key::{Key, Mixer, Type};
use super::plan::Plan;
use crate::diagnostic::{Diagnostic, Place};

/// Where a binding or an entity was written.
#[derive(Clone, Default)]
pub(crate) struct Site {
    pub place: Option<Place>,
    /// Adds what a scene file knows of it: the installer's line, the node, the prefabs.
    pub context: Option<Rc<dyn Fn(Diagnostic) -> Diagnostic>>,
}

impl Site {
    pub fn explain(&self, fault: Diagnostic) -> Diagnostic {
        let fault = fault.at(self.place.clone());
        match &self.context {
            Some(context) => context(fault),
            None => fault,
        }
    }

    /// `, at file:line:column`, or nothing.
    pub fn suffix(&self) -> String {
        self.place
            .as_ref()
            .map(|place| format!(", at {place}"))
            .unwrap_or_default()
    }
}

/// A binding as linked in one plan, or something else that has dependencies, such as an entity.
pub(crate) struct Vertex {
    pub name: Type,
    pub site: Site,
    pub plan: Weak<Plan>,
    /// Only a binding has these.
    pub binding: Option<(Lifetime, Rank)>,
    /// What a binding answers to.
    pub keys: Vec<Key>,
    pub edges: RefCell<Vec<Edge>>,
    pub eager: Cell<bool>,
    pub(super) visit: Cell<Visit>,
}

/// Never iterate over one.
pub(super) type VertexSet = HashSet<*const Vertex, BuildHasherDefault<Mixer>>;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Visit {
    Never,
    Open,
    /// With the length of the longest chain that starts here.
    Done(usize),
}

#[derive(Clone)]
pub(crate) struct Edge {
    pub to: Weak<Vertex>,
    pub key: Key,
    pub member: Member,
    pub lazy: bool,
}

/// The part of a type or a function that asks.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Member {
    Whole,
    Field(&'static str),
    Parameter(usize),
}

impl fmt::Display for Member {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Whole => Ok(()),
            Self::Field(name) => write!(f, " for its field `{name}`"),
            Self::Parameter(number) => write!(f, " for parameter {number}"),
        }
    }
}

impl Vertex {
    pub fn new(name: Type, site: Site, plan: &Rc<Plan>) -> Self {
        Self {
            name,
            site,
            plan: Rc::downgrade(plan),
            binding: None,
            keys: Vec::new(),
            edges: RefCell::default(),
            eager: Cell::new(false),
            visit: Cell::new(Visit::Never),
        }
    }

    pub fn of_binding(binding: &Declaration, lifetime: Lifetime, home: &Rc<Plan>) -> Self {
        // An alias builds nothing, so it goes by the type that it answers to.
        let alias = binding.alias_of.and(binding.keys().next());
        let name = alias.map_or(binding.product, |key| key.value);
        Self {
            binding: Some((lifetime, binding.rank)),
            keys: binding.keys().collect(),
            ..Self::new(name, binding.site.clone(), home)
        }
    }

    /// What must be built before this can be.
    pub fn needs(&self) -> Vec<Rc<Vertex>> {
        let edges = self.edges.borrow();
        edges
            .iter()
            .filter(|edge| !edge.lazy)
            .filter_map(|edge| edge.to.upgrade())
            .collect()
    }

    #[cold]
    pub fn while_building(&self, fault: Diagnostic) -> Diagnostic {
        fault.at(self.site.place.clone()).note(format!(
            "while building `{}`{}",
            self.name,
            self.site.suffix()
        ))
    }
}
