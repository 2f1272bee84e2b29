//! Bindings and dependencies in words, for the inspector.

use std::rc::Rc;

use super::binding::{Lifetime, Rank};
use super::key::{Key, Type};
use super::plan::Plan;
use super::request::Request;
use super::vertex::{Member, Site, Vertex};
use crate::diagnostic::Diagnostic;

/// One binding of a context.
pub(crate) struct BindingInfo {
    /// What it builds, and what that is bound as.
    pub name: String,
    /// Its lifetime, or that it is a decorator.
    pub manner: &'static str,
    pub built_in: bool,
    /// The line that bound it, and then how that line came to run.
    pub origin: Vec<String>,
    pub needs: Vec<Need>,
}

/// One dependency, and the binding that meets it.
pub(crate) struct Need {
    /// The field or the parameter that asks.
    pub member: String,
    pub provider: String,
    /// `None` for the engine's own bindings.
    pub context: Option<String>,
    pub origin: Vec<String>,
}

/// Something that was linked, kept to tell later what it was given.
pub(crate) struct Asker(Rc<Vertex>);

impl Asker {
    pub fn of(request: &Request) -> Self {
        Self(request.vertex.clone())
    }

    pub fn needs(&self) -> Vec<Need> {
        needs(&self.0)
    }
}

impl Plan {
    /// Its own bindings in the order written, and then its decorators.
    pub fn describe(&self) -> Vec<BindingInfo> {
        let products = self.own_products();
        let own = products.len() - self.eagerly_decorated.borrow().len();
        let bindings = products[..own].iter().map(|(_, linked)| {
            let vertex = &linked.vertex;
            BindingInfo {
                name: name(vertex.name, vertex.keys.iter().copied()),
                manner: match vertex.binding {
                    Some((Lifetime::Scoped, _)) => "scoped",
                    Some((Lifetime::Transient, _)) => "transient",
                    _ => "single",
                },
                built_in: is_built_in(vertex),
                origin: origin(&vertex.site),
                needs: needs(vertex),
            }
        });
        let decorators = self.decorators.iter().map(|decorator| BindingInfo {
            name: name(decorator.product, decorator.keys()),
            manner: "decorator",
            built_in: false,
            origin: origin(&decorator.site),
            needs: Vec::new(),
        });
        bindings.chain(decorators).collect()
    }
}

fn needs(vertex: &Vertex) -> Vec<Need> {
    let edges = vertex.edges.borrow();
    let needs = edges.iter().filter_map(|edge| {
        let to = edge.to.upgrade()?;
        let is_given = is_built_in(&to) && to.site.place.is_none();
        let plan = to.plan.upgrade().filter(|_| !is_given);
        Some(Need {
            member: match edge.member {
                Member::Whole => "needs".to_owned(),
                Member::Field(name) => name.to_owned(),
                Member::Parameter(number) => format!("parameter {number}"),
            },
            provider: name(to.name, [edge.key].into_iter()),
            context: plan.map(|plan| plan.layer.label.clone()),
            origin: origin(&to.site),
        })
    });
    needs.collect()
}

fn is_built_in(vertex: &Vertex) -> bool {
    matches!(vertex.binding, Some((_, Rank::BuiltIn)))
}

fn name(product: Type, keys: impl Iterator<Item = Key>) -> String {
    let others = keys.filter(|key| key.id.is_some() || key.value != product);
    let others: Vec<_> = others.map(|key| key.to_string().replace('`', "")).collect();
    match others.is_empty() {
        true => product.to_string(),
        false => format!("{product} as {}", others.join(", ")),
    }
}

fn origin(site: &Site) -> Vec<String> {
    let place = site.place.iter().map(|place| format!("at {place}"));
    let explained = site.explain(Diagnostic::new(""));
    place.chain(explained.notes().iter().cloned()).collect()
}
