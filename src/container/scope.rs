//! One instance of a plan.

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

use super::plan::Plan;
use crate::diagnostic::Diagnostic;

/// Identifies one context's values, which its plan's slots hold until it is closed.
#[derive(Clone)]
pub struct Scope(Rc<Inner>);

struct Inner {
    plan: Rc<Plan>,
    parent: Option<Scope>,
    depth: u32,
    /// Its column in the plan's slots.
    index: usize,
    last_filled: Cell<Option<u32>>,
    closed: Cell<bool>,
    /// How many `Container`s need it open.
    users: Cell<usize>,
    /// Boxed, as most scopes have none.
    dependents: RefCell<Option<Box<Dependents>>>,
}

/// What closes with a scope, before its own values.
#[derive(Default)]
struct Dependents {
    children: Vec<Scope>,
    caches: Vec<Weak<dyn Cache>>,
}

/// Something that must let go of its value when the scope closes.
pub(super) trait Cache {
    fn clear(&self);
}

impl Scope {
    #[inline]
    pub(crate) fn new(plan: &Rc<Plan>, parent: Option<&Scope>) -> Self {
        Self(Rc::new(Inner {
            plan: plan.clone(),
            parent: parent.cloned(),
            depth: plan.depth,
            index: plan.take_column(),
            last_filled: Cell::new(None),
            closed: Cell::new(false),
            users: Cell::new(0),
            dependents: RefCell::default(),
        }))
    }

    #[inline]
    pub(crate) fn plan(&self) -> &Rc<Plan> {
        &self.0.plan
    }

    #[inline]
    pub(crate) fn parent(&self) -> Option<&Scope> {
        self.0.parent.as_ref()
    }

    /// Builds the eager bindings, each after those that it depends on.
    #[inline]
    pub(crate) fn build_eager(&self) -> Result<(), Diagnostic> {
        self.0
            .plan
            .eager()
            .iter()
            .try_for_each(|slot| slot.build(self))
    }

    /// Drops everything that was built here, the latest first.
    #[inline]
    pub(crate) fn close(&self) {
        self.0.close();
    }

    /// Makes a closed scope as good as new, unless something still refers to it.
    #[inline]
    pub(crate) fn reopen(&mut self) -> bool {
        Rc::get_mut(&mut self.0)
            .map(|inner| inner.closed.set(false))
            .is_some()
    }

    #[inline]
    pub(super) fn ancestor(&self, depth: u32) -> &Scope {
        let mut scope = self;
        while scope.0.depth > depth
            && let Some(parent) = &scope.0.parent
        {
            scope = parent;
        }
        scope
    }

    #[inline]
    pub(super) fn index(&self) -> usize {
        self.0.index
    }

    #[inline]
    pub(crate) fn is_closed(&self) -> bool {
        self.0.closed.get()
    }

    /// Gives the slot that was filled before.
    #[inline]
    pub(super) fn note_filled(&self, slot: u32) -> Option<u32> {
        self.0.last_filled.replace(Some(slot))
    }

    #[inline]
    pub(super) fn users(&self) -> &Cell<usize> {
        &self.0.users
    }

    /// Closes `child` along with this scope.
    pub(super) fn adopt(&self, child: Scope) {
        let mut dependents = self.0.dependents.borrow_mut();
        dependents.get_or_insert_default().children.push(child);
    }

    pub(super) fn own(&self, cache: Weak<dyn Cache>) {
        let mut dependents = self.0.dependents.borrow_mut();
        let caches = &mut dependents.get_or_insert_default().caches;
        if caches.len() == caches.capacity() {
            caches.retain(|cache| cache.strong_count() > 0);
            let live = caches.len();
            caches.reserve(live);
        }
        caches.push(cache);
    }
}

impl Dependents {
    #[cold]
    fn close(self) {
        self.children.iter().rev().for_each(Scope::close);
        drop(self.children);
        // The latest first, so that a long chain of lazy reads is not dropped by recursion.
        let caches = self.caches.iter().rev().filter_map(Weak::upgrade);
        caches.for_each(|cache| cache.clear());
    }
}

impl Inner {
    fn close(&self) {
        self.closed.set(true);
        // Closing a child can add a cache here.
        while let Some(dependents) = self.dependents.take() {
            dependents.close();
        }
        let mut next = self.last_filled.take();
        while let Some(number) = next {
            next = self
                .plan
                .slot(number)
                .and_then(|slot| slot.release(self.index));
        }
    }
}

impl Drop for Inner {
    fn drop(&mut self) {
        if !self.closed.get() {
            self.close();
        }
        self.plan.return_column(self.index);
        // A loop, because contexts nest to any depth.
        let mut parent = self.parent.take();
        while let Some(inner) = parent.as_mut().and_then(|scope| Rc::get_mut(&mut scope.0)) {
            parent = inner.parent.take();
        }
    }
}
