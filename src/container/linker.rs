//! Turns bindings into slots, for any number of plans that are checked together.

use std::collections::VecDeque;
use std::rc::{Rc, Weak};

use super::binder::Binder;
use super::binding::{Declaration, Lifetime};
use super::check;
use super::explain::{self, Fault};
use super::key::{Key, Type, TypeMap};
use super::plan::{Layer, Match, Plan};
use super::request::Request;
use super::slot::AnySlot;
use super::vertex::{Site, Vertex};
use crate::diagnostic::Diagnostics;

/// Works through a queue rather than by recursion, so no graph can overflow the stack.
#[derive(Default)]
pub(crate) struct Linker {
    pub faults: Diagnostics,
    /// Seen by every request.
    #[cfg(feature = "engine")]
    pub attachments: Vec<Rc<dyn std::any::Any>>,
    pub(super) wiring_faults: Vec<Fault>,
    wiring: Wiring,
    queue: VecDeque<Job>,
    completions: Vec<Box<dyn FnOnce()>>,
    added: Vec<(Rc<Plan>, Memo)>,
}

/// Everything that one linker saw.
#[derive(Default)]
pub(crate) struct Wiring {
    pub(super) plans: Vec<Rc<Plan>>,
    pub(super) vertices: Vec<Rc<Vertex>>,
    /// The plans behind facades. A plan keeps its parent alive, so the parent cannot own these:
    /// whoever owns the parent must.
    pub subcontainers: Vec<Rc<Plan>>,
}

#[derive(Clone)]
pub(super) struct Linked {
    pub slot: Rc<dyn AnySlot>,
    pub vertex: Rc<Vertex>,
}

/// Identifies a slot within its plan.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Memo {
    binding: *const Declaration,
    /// For a decorator, what it wraps.
    around: *const Vertex,
    /// Set for a cast of the binding's product.
    cast_to: Option<Type>,
}

struct Job {
    plan: Rc<Plan>,
    binding: Rc<Declaration>,
    linked: Linked,
    inner: Option<(Key, Linked)>,
}

impl Linker {
    /// Freezes a binder, and queues every binding in it to be checked.
    pub fn plan(&mut self, binder: Binder, layer: Layer) -> Rc<Plan> {
        let plan = Rc::new(binder.freeze(layer, &mut self.faults));
        self.wiring.plans.push(plan.clone());
        for binding in plan.bindings.iter().filter(|binding| binding.checked) {
            let found = Match {
                plan: plan.clone(),
                binding: binding.clone(),
            };
            let product = self.product(&plan, binding, found.lifetime(), None);
            product.vertex.eager.set(binding.eager);
            for key in binding.keys() {
                self.provide(&plan, &found, key, 0);
            }
        }
        let mut decorated = TypeMap::default();
        for (decorator, key) in
            (plan.decorators.iter()).flat_map(|one| one.keys().map(move |key| (one, key)))
        {
            // Providing a key once applies all of its decorators.
            if decorated.insert(key, ()).is_some() && !decorator.eager {
                continue;
            }
            let own_and_inherited = plan.lineage().flat_map(|ancestor| {
                let bindings = ancestor.bindings.iter();
                bindings
                    .filter(move |binding| binding.checked && binding.keys().any(|one| one == key))
                    .map(|binding| Match {
                        plan: ancestor.clone(),
                        binding: binding.clone(),
                    })
            });
            for found in own_and_inherited {
                let wrapped = self.provide(&plan, &found, key, 0);
                if decorator.eager && found.lifetime() == Lifetime::Transient {
                    self.faults
                        .push(explain::eager_around_transient(decorator, &found.binding));
                } else if decorator.eager {
                    wrapped.vertex.eager.set(true);
                    plan.eagerly_decorated
                        .borrow_mut()
                        .push((decorator.priority, wrapped));
                }
            }
        }
        plan
    }

    pub fn own(&mut self, subcontainer: Rc<Plan>) -> Weak<Plan> {
        Rc::downgrade(self.wiring.subcontainers.push_mut(subcontainer))
    }

    /// Links something that is not a binding but has dependencies.
    pub fn link<R>(
        &mut self,
        plan: &Rc<Plan>,
        name: Type,
        site: Site,
        link: impl FnOnce(&mut Request) -> R,
    ) -> R {
        let vertex = Rc::new(Vertex::new(name, site, plan));
        self.wiring.vertices.push(vertex.clone());
        link(&mut Request::new(self, plan.clone(), vertex, vec![name]))
    }

    /// The slot that gives `found` to a request for `key` from `asking`, decorators included.
    /// Those declared above `first_decorator_depth` are left out.
    pub(super) fn provide(
        &mut self,
        asking: &Rc<Plan>,
        found: &Match,
        key: Key,
        first_decorator_depth: u32,
    ) -> Linked {
        let lifetime = found.lifetime();
        let mut home = match lifetime {
            Lifetime::Single => &found.plan,
            Lifetime::Scoped => asking.context(),
            Lifetime::Transient => asking,
        };
        let product = self.product(home, &found.binding, lifetime, None);
        let mut linked = self.cast(home, &found.binding, product, key.value);

        let mut decorating: Vec<_> = asking
            .lineage()
            .filter(|plan| !plan.decorators.is_empty())
            .collect();
        decorating.retain(|plan| plan.depth >= first_decorator_depth);
        for plan in decorating.into_iter().rev() {
            for decorator in plan.decorators.iter().filter(|one| one.keys().eq([key])) {
                if plan.depth > home.depth {
                    home = plan;
                }
                let product = self.product(home, decorator, lifetime, Some((key, linked)));
                linked = self.cast(home, decorator, product, key.value);
            }
        }
        linked
    }

    pub(super) fn product(
        &mut self,
        home: &Rc<Plan>,
        binding: &Rc<Declaration>,
        lifetime: Lifetime,
        inner: Option<(Key, Linked)>,
    ) -> Linked {
        let around = inner
            .as_ref()
            .map_or(std::ptr::null(), |(_, inner)| Rc::as_ptr(&inner.vertex));
        let memo = Memo {
            binding: Rc::as_ptr(binding),
            around,
            cast_to: None,
        };
        self.once(home, memo, |linker| {
            let vertex = Rc::new(Vertex::of_binding(binding, lifetime, home));
            let linked = Linked {
                slot: binding.recipe.slot(home, lifetime, vertex.clone()),
                vertex: vertex.clone(),
            };
            linker.wiring.vertices.push(vertex);
            let (plan, binding) = (home.clone(), binding.clone());
            linker.queue.push_back(Job {
                plan,
                binding,
                linked: linked.clone(),
                inner,
            });
            linked
        })
    }

    fn cast(
        &mut self,
        home: &Rc<Plan>,
        binding: &Rc<Declaration>,
        product: Linked,
        to: Type,
    ) -> Linked {
        let exposure = binding
            .exposures
            .iter()
            .find(|exposure| exposure.value == to);
        let Some(cast) = exposure.and_then(|exposure| exposure.cast.as_ref()) else {
            return product;
        };
        let around = Rc::as_ptr(&product.vertex);
        let memo = Memo {
            binding: Rc::as_ptr(binding),
            around,
            cast_to: Some(to),
        };
        self.once(home, memo, |_| Linked {
            slot: cast(product.slot),
            vertex: product.vertex,
        })
    }

    fn once(
        &mut self,
        home: &Rc<Plan>,
        memo: Memo,
        make: impl FnOnce(&mut Self) -> Linked,
    ) -> Linked {
        if let Some(linked) = home.linked.borrow().get(&memo) {
            return linked.clone();
        }
        let linked = make(self);
        home.linked.borrow_mut().insert(memo, linked.clone());
        self.added.push((home.clone(), memo));
        linked
    }

    /// Links everything that is queued, and all that it leads to.
    pub fn run(&mut self) {
        while let Some(Job {
            plan,
            binding,
            linked,
            inner,
        }) = self.queue.pop_front()
        {
            let mut request = Request::new(self, plan, linked.vertex, binding.identities());
            request.belong_to(&binding, inner);
            let completion = binding.recipe.link(linked.slot, &mut request);
            request.report_unused_arguments();
            self.completions.extend(completion);
        }
    }

    /// Whether a fault with this headline has been reported.
    #[cfg(feature = "dev")]
    pub fn has_fault(&self, message: &str) -> bool {
        let of_requests = self
            .wiring_faults
            .iter()
            .filter_map(|fault| match &fault.problem {
                explain::Problem::Other(fault) => Some(fault),
                _ => None,
            });
        (self.faults.iter().chain(of_requests)).any(|fault| fault.message() == message)
    }

    /// Checks the whole graph. If anything is wrong, plans from earlier linkers stay as they were.
    pub fn finish(mut self) -> Result<Wiring, Diagnostics> {
        self.run();
        explain::report(&self.wiring, &self.wiring_faults, &mut self.faults);
        check::cycles_and_depth(&self.wiring.vertices, &mut self.faults);
        if let Err(faults) = self.faults.into_result() {
            for (plan, memo) in self.added {
                plan.linked.borrow_mut().remove(&memo);
            }
            return Err(faults);
        }
        self.completions.into_iter().for_each(|complete| complete());
        for plan in &self.wiring.plans {
            plan.eager
                .get_or_init(|| check::start_order(plan.own_products()));
        }
        Ok(self.wiring)
    }
}

impl Plan {
    /// The checked bindings that this plan declares, in binding order, and then its eager
    /// decorators, with their priorities.
    pub(super) fn own_products(&self) -> Vec<(i32, Linked)> {
        let linked = self.linked.borrow();
        let product = |binding: &Rc<Declaration>| {
            let memo = Memo {
                binding: Rc::as_ptr(binding),
                around: std::ptr::null(),
                cast_to: None,
            };
            Some((binding.priority, linked.get(&memo)?.clone()))
        };
        self.bindings
            .iter()
            .filter(|binding| binding.checked)
            .filter_map(product)
            .chain(self.eagerly_decorated.borrow().iter().cloned())
            .collect()
    }
}
