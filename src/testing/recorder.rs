//! Keeping events and changes for a test to read.

use std::cell::RefCell;
use std::rc::Rc;

use crate::state::{Listen, Subscription, Watch};

/// Keeps what an event, a signal or a property delivers, until it is dropped.
///
/// ```
/// use zenquad::prelude::*;
///
/// let lives = Property::new(3);
/// let seen = Recorder::watching(&lives);
/// lives.set(2);
/// assert_eq!(seen.take(), [3, 2]);
/// ```
pub struct Recorder<T> {
    seen: Rc<RefCell<Vec<T>>>,
    _subscription: Subscription,
}

impl<T: Clone + 'static> Recorder<T> {
    /// Records an event, a signal, or the `changes()` of a property.
    pub fn listening(source: impl Listen<Item = T>) -> Self {
        Self::new(|keep| source.listen(keep))
    }

    /// Records a value as it is, and after each change.
    pub fn watching(source: impl Watch<Value = T>) -> Self {
        Self::new(|keep| source.watch(keep))
    }

    fn new(subscribe: impl FnOnce(Box<dyn FnMut(&T)>) -> Subscription) -> Self {
        let seen = Rc::<RefCell<Vec<T>>>::default();
        let shared = seen.clone();
        Self {
            seen,
            _subscription: subscribe(Box::new(move |item| shared.borrow_mut().push(item.clone()))),
        }
    }

    /// What has come since the last call, in order.
    pub fn take(&self) -> Vec<T> {
        self.seen.take()
    }
}
