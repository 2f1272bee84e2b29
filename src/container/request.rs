//! One type or function asking for its dependencies.

use std::any::Any;
use std::rc::Rc;

use super::binding::{Declaration, Lifetime};
use super::dependency::{Bound, Dependency};
use super::explain::{Fault, Problem};
use super::key::{Key, Type};
use super::linker::{Linked, Linker};
use super::plan::{Match, Plan, Reach};
use super::slot::Provider;
use super::vertex::{Edge, Member, Vertex};
use crate::diagnostic::Diagnostic;

/// Resolves dependencies to slots, and records what is missing.
pub struct Request<'a> {
    pub(crate) linker: &'a mut Linker,
    pub(crate) plan: Rc<Plan>,
    pub(super) vertex: Rc<Vertex>,
    /// The types that conditions know the asker by.
    asker: Vec<Type>,
    /// Its fixed arguments, and whether each has been asked for.
    fixed: Vec<(Rc<Declaration>, bool)>,
    /// For a decorator, what it wraps.
    inner: Option<(Key, Linked)>,
    attachments: Vec<Rc<dyn Any>>,
    priority: i32,
    pub(super) terms: Terms,
}

/// What the wrappers around a dependency's type have asked for.
#[derive(Clone, Copy)]
pub(super) struct Terms {
    pub member: Member,
    pub id: Option<Type>,
    pub reach: Reach,
    pub optional: bool,
    pub lazy: bool,
    pub first_decorator_depth: u32,
}

impl Terms {
    const PLAIN: Self = Self {
        member: Member::Whole,
        id: None,
        reach: Reach::All,
        optional: false,
        lazy: false,
        first_decorator_depth: 0,
    };
}

impl<'a> Request<'a> {
    pub(super) fn new(
        linker: &'a mut Linker,
        plan: Rc<Plan>,
        vertex: Rc<Vertex>,
        asker: Vec<Type>,
    ) -> Self {
        let (fixed, attachments) = (Vec::new(), Vec::new());
        Self {
            linker,
            plan,
            vertex,
            asker,
            fixed,
            inner: None,
            attachments,
            priority: 0,
            terms: Terms::PLAIN,
        }
    }

    pub(super) fn belong_to(&mut self, binding: &Declaration, inner: Option<(Key, Linked)>) {
        self.fixed = binding
            .fixed
            .iter()
            .map(|fixed| (fixed.clone(), false))
            .collect();
        self.attachments.clone_from(&binding.attachments);
        self.inner = inner;
        self.priority = binding.priority;
    }

    /// Asks for the dependency of a struct's field.
    pub fn field<D: Dependency>(&mut self, name: &'static str) -> Option<D::Plan> {
        self.in_field(name, D::plan)
    }

    pub(crate) fn in_field<R>(
        &mut self,
        name: &'static str,
        ask: impl FnOnce(&mut Self) -> R,
    ) -> R {
        self.under(|terms| terms.member = Member::Field(name), ask)
    }

    pub(super) fn under<R>(
        &mut self,
        change: impl FnOnce(&mut Terms),
        ask: impl FnOnce(&mut Self) -> R,
    ) -> R {
        let before = self.terms;
        change(&mut self.terms);
        let answer = ask(self);
        self.terms = before;
        answer
    }

    pub(crate) fn one<V: Bound>(&mut self) -> Option<Provider<V>> {
        let linked = self.find_one(Type::of::<V>(), V::how_to_bind)?;
        Some(Provider::from_any(linked.slot))
    }

    pub(crate) fn all<V: Bound>(&mut self) -> Vec<Provider<V>> {
        let linked = self.find_all(Type::of::<V>());
        linked
            .into_iter()
            .map(|linked| Provider::from_any(linked.slot))
            .collect()
    }

    fn find_one(&mut self, value: Type, how_to_bind: fn() -> String) -> Option<Linked> {
        let key = Key {
            value,
            id: self.terms.id,
        };
        // A decorator asks for what it wraps by type alone, even when that has an id.
        let wrapped = self
            .inner
            .clone()
            .filter(|(inner, _)| *inner == key || (inner.value == value && key.id.is_none()));
        if let Some(linked) = wrapped
            .map(|(_, linked)| linked)
            .or_else(|| self.find_fixed(key).pop())
        {
            return Some(self.depend_on(key, linked));
        }
        let mut found = self.plan.best(key, self.terms.reach, &self.asker);
        if found.len() > 1 {
            self.report(Problem::Tie(key, found));
            return None;
        }
        let Some(found) = found.pop() else {
            if !self.terms.optional {
                self.report(Problem::Missing {
                    key,
                    plan: self.plan.clone(),
                    reach: self.terms.reach,
                    how_to_bind,
                });
            }
            return None;
        };
        Some(self.take(key, &found))
    }

    fn find_all(&mut self, value: Type) -> Vec<Linked> {
        let key = Key {
            value,
            id: self.terms.id,
        };
        let fixed = self.find_fixed(key);
        if !fixed.is_empty() {
            return fixed
                .into_iter()
                .map(|linked| self.depend_on(key, linked))
                .collect();
        }
        let found = self.plan.all(key, self.terms.reach, &self.asker);
        found.iter().map(|found| self.take(key, found)).collect()
    }

    fn find_fixed(&mut self, key: Key) -> Vec<Linked> {
        let mut found = Vec::new();
        for (binding, used) in &mut self.fixed {
            if binding.keys().eq([key]) {
                *used = true;
                if !self.plan.mocks(key) {
                    found.push(
                        self.linker
                            .product(&self.plan, binding, Lifetime::Transient, None),
                    );
                }
            }
        }
        found
    }

    fn take(&mut self, key: Key, found: &Match) -> Linked {
        if found.is_mock() {
            found.binding.asked_for.set(true);
        }
        let linked = self
            .linker
            .provide(&self.plan, found, key, self.terms.first_decorator_depth);
        self.depend_on(key, linked)
    }

    pub(super) fn depend_on(&mut self, key: Key, linked: Linked) -> Linked {
        let Terms { member, lazy, .. } = self.terms;
        let edge = Edge {
            to: Rc::downgrade(&linked.vertex),
            key,
            member,
            lazy,
        };
        let mut edges = self.vertex.edges.borrow_mut();
        if edges.is_empty() {
            // Many have only one, and a first push would make room for four.
            edges.reserve_exact(1);
        }
        edges.push(edge);
        linked
    }

    /// Reports a fault of the asker, with all that is known of where it stands.
    pub(crate) fn fault(&mut self, fault: Diagnostic) {
        self.report(Problem::Other(fault));
    }

    fn report(&mut self, problem: Problem) {
        let fault = Fault {
            vertex: self.vertex.clone(),
            member: self.terms.member,
            problem,
        };
        self.linker.wiring_faults.push(fault);
    }

    pub(super) fn report_unused_arguments(&mut self) {
        for (binding, used) in std::mem::take(&mut self.fixed) {
            if !used {
                let (name, argument) = (self.vertex.name, binding.product);
                let fault = Diagnostic::new(format!(
                    "`{name}` has no use for its fixed argument `{argument}`"
                ))
                .at(binding.site.place.clone())
                .help("remove the argument, or add a field or a parameter of that type");
                self.fault(fault);
            }
        }
    }
}

#[cfg(feature = "engine")]
impl Request<'_> {
    pub(crate) fn attach(&mut self, attachment: Rc<dyn Any>) {
        self.attachments.push(attachment);
    }

    /// The latest `T` attached to this request or its binding, else to the linker, else to the
    /// nearest plan.
    pub(crate) fn attached<T: 'static>(&self) -> Option<Rc<T>> {
        let own = latest(&self.attachments).or_else(|| latest(&self.linker.attachments));
        own.or_else(|| self.plan.attached())
    }

    pub(crate) fn with_attached<R>(
        &mut self,
        attachment: Rc<dyn Any>,
        link: impl FnOnce(&mut Self) -> R,
    ) -> R {
        self.attach(attachment);
        let linked = link(self);
        self.attachments.pop();
        linked
    }

    /// Links a part that the asker builds for itself, but whose needs and faults are its own.
    pub(crate) fn part<R>(
        &mut self,
        name: Type,
        place: crate::diagnostic::Place,
        link: impl FnOnce(&mut Request) -> R,
    ) -> R {
        let site = super::vertex::Site {
            place: Some(place),
            context: self.vertex.site.context.clone(),
        };
        let edge = |part: &Request| Edge {
            to: Rc::downgrade(&part.vertex),
            key: Key {
                value: name,
                id: None,
            },
            member: self.terms.member,
            lazy: false,
        };
        self.linker.link(&self.plan, name, site, |part| {
            self.vertex.edges.borrow_mut().push(edge(part));
            part.attachments.clone_from(&self.attachments);
            link(part)
        })
    }

    pub(crate) fn is_mocked<V: 'static>(&self) -> bool {
        self.plan.mocks(Key {
            value: Type::of::<V>(),
            id: None,
        })
    }

    pub(crate) fn priority(&self) -> i32 {
        self.priority
    }

    pub(crate) fn asker(&self) -> Type {
        self.vertex.name
    }

    pub(crate) fn site(&self) -> &super::vertex::Site {
        &self.vertex.site
    }
}

#[cfg(feature = "engine")]
impl Plan {
    pub fn attach(&self, attachment: impl Any) {
        self.attachments.borrow_mut().push(Rc::new(attachment));
    }

    /// The `T` attached to this plan, or to the nearest ancestor that has one.
    pub fn attached<T: 'static>(self: &Rc<Self>) -> Option<Rc<T>> {
        self.lineage()
            .find_map(|plan| latest(&plan.attachments.borrow()))
    }
}

#[cfg(feature = "engine")]
fn latest<T: 'static>(attachments: &[Rc<dyn Any>]) -> Option<Rc<T>> {
    attachments
        .iter()
        .rfind(|one| one.is::<T>())?
        .clone()
        .downcast()
        .ok()
}
