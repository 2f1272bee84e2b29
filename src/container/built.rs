//! Reaching the values that a binding has built, so that hot reload can change them.

use std::any::Any;
use std::rc::{Rc, Weak};

use super::request::Request;
use super::slot::Slot;

/// The values of one binding, in every scope of its plan.
#[derive(Clone)]
pub(crate) struct Built<V>(Vec<Weak<Slot<V>>>);

impl<V: Clone + 'static> Built<V> {
    pub fn for_each(&self, mut visit: impl FnMut(&mut V)) {
        let slots = self.0.iter().filter_map(Weak::upgrade);
        slots.for_each(|slot| slot.each_built(&mut visit));
    }
}

impl Request<'_> {
    /// What the binding that is being linked will come to build.
    pub(crate) fn built<V: Clone + 'static>(&self) -> Built<V> {
        let linked = self.plan.linked.borrow();
        let own = (linked.values()).filter(|one| Rc::ptr_eq(&one.vertex, &self.vertex));
        let slots = own.filter_map(|one| (one.slot.clone() as Rc<dyn Any>).downcast().ok());
        Built(slots.map(|slot| Rc::downgrade(&slot)).collect())
    }
}
