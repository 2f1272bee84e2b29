//! A value that notifies when it changes.

use std::cell::{Cell, OnceCell, RefCell};
use std::fmt;
use std::rc::Rc;

use super::channel::Channel;
use super::observed::{Observed, Signal, note_read, same};
use super::queue::Hold;
use super::{Changes, Sealed, Subscription, Watch, transaction};
use crate::diagnostic::short_name;

/// A value that notifies when it changes.
///
/// ```
/// use zenquad::{Property, Watch};
///
/// let lives = Property::new(3);
/// let _label = lives.watch(|lives| println!("{lives} left"));
/// lives.update(|lives| *lives -= 1);
/// assert_eq!(lives.get(), 2);
/// ```
pub struct Property<T>(pub(super) Rc<PropertyCell<T>>);

/// One change of a [`Property`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Change<T> {
    /// The value before.
    pub old: T,
    /// The value after.
    pub new: T,
}

pub(super) struct PropertyCell<T> {
    signal: Signal,
    /// Readers and snapshots share the value, so that it can be replaced while they look at it.
    value: RefCell<Rc<T>>,
    changes: OnceCell<Rc<Channel<Change<T>>>>,
    in_transaction: Cell<bool>,
}

impl<T: Clone + PartialEq + 'static> Property<T> {
    /// A property that starts as `value`.
    pub fn new(value: T) -> Self {
        Self(Rc::new(PropertyCell {
            signal: Signal::default(),
            value: RefCell::new(Rc::new(value)),
            changes: OnceCell::new(),
            in_transaction: Cell::new(false),
        }))
    }

    /// A copy of the value.
    #[inline]
    pub fn get(&self) -> T {
        note_read(&self.0);
        T::clone(&self.0.value.borrow())
    }

    /// Reads the value without copying it. If `read` writes the property, it keeps seeing the value
    /// that it was given.
    #[inline]
    pub fn with<R>(&self, read: impl FnOnce(&T) -> R) -> R {
        read(&self.shared())
    }

    /// Writes the value, and notifies unless it equals the old one.
    #[inline]
    pub fn set(&self, value: T) {
        let cell = &self.0;
        if **cell.value.borrow() == value {
            return;
        }
        let old = cell.replace(value);
        if transaction::is_open() {
            cell.clone().journal(old);
        } else {
            cell.announce(old);
        }
    }

    /// Lets `change` edit a copy of the value, and then [`set`](Self::set)s that.
    #[inline]
    pub fn update<R>(&self, change: impl FnOnce(&mut T) -> R) -> R {
        let _hold = Hold::new();
        let mut value = self.get();
        let result = change(&mut value);
        self.set(value);
        result
    }

    /// The changes alone, each with the old and the new value.
    pub fn changes(&self) -> Changes<Change<T>> {
        let create = || Channel::of(Rc::downgrade(&self.0) as _);
        Changes(self.0.changes.get_or_init(create).clone())
    }

    pub(super) fn shared(&self) -> Rc<T> {
        note_read(&self.0);
        self.0.value.borrow().clone()
    }
}

impl<T: Clone + PartialEq + 'static> PropertyCell<T> {
    #[inline]
    fn replace(&self, value: T) -> T {
        self.signal.touch();
        let mut current = self.value.borrow_mut();
        if let Some(unshared) = Rc::get_mut(&mut current) {
            return std::mem::replace(unshared, value);
        }
        std::hint::cold_path();
        let old = std::mem::replace(&mut *current, Rc::new(value));
        drop(current);
        Rc::unwrap_or_clone(old)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn announce(&self, old: T) {
        let current = self.value.borrow();
        if same(&old, &current) {
            return;
        }
        if let Some(changes) = self.changes.get().filter(|changes| changes.is_heard()) {
            let new = T::clone(&current);
            drop(current);
            changes.send_then(Change { old, new }, || self.signal.announce());
        } else {
            drop(current);
            let _hold = Hold::new();
            self.signal.announce();
        }
    }

    #[inline(never)]
    fn journal(self: Rc<Self>, old: T) {
        let first = !self.in_transaction.replace(true);
        transaction::record(move |committed| {
            if first {
                self.in_transaction.set(false);
            }
            if !committed {
                self.replace(old);
            } else if first {
                self.announce(old);
            }
        });
    }
}

impl<T: 'static> Observed for PropertyCell<T> {
    fn signal(&self) -> &Signal {
        &self.signal
    }

    fn kind(&self) -> String {
        format!("a `Property<{}>`", short_name::<T>())
    }
}

impl<T> Sealed for Property<T> {}

impl<T: Clone + PartialEq + 'static> Watch for Property<T> {
    type Value = T;

    fn watch(&self, mut handler: impl FnMut(&T) + 'static) -> Subscription {
        let cell = Rc::downgrade(&self.0);
        let greeting = move || {
            let new = T::clone(&cell.upgrade()?.value.borrow());
            let old = new.clone();
            Some(Change { old, new })
        };
        let Changes(channel) = self.changes();
        channel.watch(greeting, move |change| handler(&change.new))
    }
}

impl<T: Clone + PartialEq + Default + 'static> Default for Property<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

impl<T: Clone + PartialEq + 'static> From<T> for Property<T> {
    fn from(value: T) -> Self {
        Self::new(value)
    }
}

impl<T: fmt::Debug> fmt::Debug for Property<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.value.borrow().fmt(f)
    }
}
