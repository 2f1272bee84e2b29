//! A dependency that is built when first read.

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

use super::dependency::Dependency;
use super::request::Request;
use super::scope::{Cache, Scope};
use super::slot::{Provider, Slot, ended, read_too_early};
use crate::diagnostic::Diagnostic;

/// A service that is not built until [`get`](Self::get) is first called.
///
/// It is checked like any other dependency, but may close a cycle. The context lets go of the
/// service when it ends, so such a cycle does not leak.
pub struct Lazy<T: ?Sized> {
    link: Rc<LazyLink<T>>,
    scope: Scope,
    value: Rc<RefCell<Option<Rc<T>>>>,
}

pub struct LazyLink<T: ?Sized> {
    /// Weak, as this may be the edge that closes a cycle of slots.
    slot: Weak<Slot<Rc<T>>>,
    reading: Cell<bool>,
}

impl<T: ?Sized + 'static> Lazy<T> {
    /// The service: the same one each time, even if its binding is transient.
    ///
    /// # Panics
    /// If [`try_get`](Self::try_get) fails.
    #[track_caller]
    pub fn get(&self) -> Rc<T> {
        match self.try_get() {
            Ok(service) => service,
            Err(fault) => panic!("{fault:?}"),
        }
    }

    /// Fails if a constructor does, if the service is being built, or if the context has ended.
    pub fn try_get(&self) -> Result<Rc<T>, Diagnostic> {
        if let Some(service) = &*self.value.borrow() {
            return Ok(service.clone());
        }
        let scope = &self.scope;
        let slot = self
            .link
            .slot
            .upgrade()
            .filter(|_| !scope.is_closed())
            .ok_or_else(ended::<Rc<T>>)?;
        if self.link.reading.replace(true) {
            return Err(read_too_early::<Rc<T>>());
        }
        let _reading = Reading(&self.link.reading);
        let service = Provider(slot).get(scope)?;
        self.value.replace(Some(service.clone()));
        scope.own(Rc::<RefCell<_>>::downgrade(&self.value));
        Ok(service)
    }
}

struct Reading<'a>(&'a Cell<bool>);

impl Drop for Reading<'_> {
    fn drop(&mut self) {
        self.0.set(false);
    }
}

impl<T: ?Sized> Cache for RefCell<Option<Rc<T>>> {
    fn clear(&self) {
        self.take();
    }
}

impl<T: ?Sized> Clone for Lazy<T> {
    fn clone(&self) -> Self {
        Self {
            link: self.link.clone(),
            scope: self.scope.clone(),
            value: self.value.clone(),
        }
    }
}

impl<T: ?Sized + 'static> Dependency for Lazy<T> {
    type Plan = Rc<LazyLink<T>>;

    fn plan(request: &mut Request) -> Option<Self::Plan> {
        let provider = request.under(|terms| terms.lazy = true, Request::one::<Rc<T>>)?;
        Some(Rc::new(LazyLink {
            slot: Rc::downgrade(&provider.0),
            reading: Cell::new(false),
        }))
    }

    fn get(link: &Self::Plan, scope: &Scope) -> Result<Self, Diagnostic> {
        Ok(Self {
            link: link.clone(),
            scope: scope.clone(),
            value: Rc::default(),
        })
    }
}
