//! Values that follow from others.
//!
//! A computed value is pulled: reading it compares its inputs' versions, so it is never stale or
//! half updated. A change only wakes the watchers, which then read it.

use std::cell::{Cell, OnceCell, RefCell};
use std::fmt;
use std::rc::{Rc, Weak};

use super::channel::Channel;
use super::observed::{self, Observed, Reads, Signal, note_read, same};
use super::queue::Hold;
use super::{Sealed, Subscription, Watch, transaction};
use crate::diagnostic::short_name;

/// A value that follows from whatever state its function reads. A clone is the same value.
///
/// ```
/// use std::rc::Rc;
/// use zenquad::{Computed, Property};
///
/// let health = Rc::new(Property::new(3));
/// let input = health.clone();
/// let alive = Computed::new(move || input.get() > 0);
/// health.set(0);
/// assert!(!alive.get());
/// ```
///
/// As a field of a [`State`](super::State) struct it takes its function from
/// `#[state(computed = Self::method)]`.
pub struct Computed<T>(Reference<T>);

enum Reference<T> {
    Owned(Rc<Formula<T>>),
    /// How a struct's functions see its computed fields, which own those functions.
    Borrowed(Weak<Formula<T>>),
}

pub(super) struct Formula<T> {
    signal: Signal,
    compute: OnceCell<Box<dyn Fn() -> T>>,
    value: RefCell<Option<Rc<T>>>,
    reads: RefCell<Reads>,
    /// The other buffer of reads, kept so that recomputing allocates nothing.
    spare: RefCell<Reads>,
    taps: RefCell<Vec<Subscription>>,
    checked_at: Cell<u64>,
    woken_at: Cell<u64>,
    busy: Cell<bool>,
    watchers: OnceCell<Rc<Channel<()>>>,
}

impl<T: Clone + PartialEq + 'static> Computed<T> {
    /// A value given by `compute`, which runs again only after something that it read has changed.
    pub fn new(compute: impl Fn() -> T + 'static) -> Self {
        let computed = Self::default();
        computed.define(|| compute);
        computed
    }

    /// A copy of the value.
    ///
    /// # Panics
    /// If it depends on itself, or is a field of a struct that is in no [`StateTree`](super::StateTree)
    /// and has not been through [`State::into_shared`](super::State::into_shared).
    pub fn get(&self) -> T {
        self.with(T::clone)
    }

    /// Reads the value without copying it. Panics where [`get`](Self::get) does.
    pub fn with<R>(&self, read: impl FnOnce(&T) -> R) -> R {
        let formula = self.formula();
        let value = formula.current();
        note_read(&formula);
        read(&value)
    }

    /// Sets the function, unless there is one.
    pub(super) fn define<F: Fn() -> T + 'static>(&self, make: impl FnOnce() -> F) {
        self.formula().compute.get_or_init(|| Box::new(make()));
    }

    pub(super) fn borrowed(&self) -> Self {
        Self(Reference::Borrowed(Rc::downgrade(&self.formula())))
    }
}

impl<T> Computed<T> {
    pub(super) fn formula(&self) -> Rc<Formula<T>> {
        match &self.0 {
            Reference::Owned(formula) => formula.clone(),
            Reference::Borrowed(formula) => formula
                .upgrade()
                .expect("a computed field outlived another one of its struct, which it reads"),
        }
    }
}

impl<T: Clone + PartialEq + 'static> Formula<T> {
    pub fn current(self: &Rc<Self>) -> Rc<T> {
        self.clone().refresh();
        let value = self.value.borrow().clone();
        value.expect("refreshing leaves a value")
    }

    fn is_stale(&self) -> bool {
        self.value.borrow().is_none()
            || self.reads.borrow().iter().any(|(input, version)| {
                input.clone().refresh();
                input.signal().version() != *version
            })
    }

    fn recompute(self: &Rc<Self>) {
        let Some(compute) = self.compute.get() else {
            panic!(
                "{} has no function yet: give its field `#[state(computed = Self::method)]`, and \
                 outside a game make the struct with `into_shared()`",
                self.describe()
            );
        };
        let mut reads = self.spare.take();
        let value = observed::track(&mut reads, compute);
        self.follow(reads);

        let mut current = self.value.borrow_mut();
        if current.as_ref().is_some_and(|old| same(&**old, &value)) {
            return;
        }
        match current.as_mut().and_then(Rc::get_mut) {
            Some(unshared) => *unshared = value,
            None => *current = Some(Rc::new(value)),
        }
        self.signal.advance();
    }

    fn follow(self: &Rc<Self>, reads: Reads) {
        let address = |(input, _): &(Rc<dyn Observed>, u64)| Rc::as_ptr(input).addr();
        let mut old = self.reads.replace(reads);
        let reads = self.reads.borrow();
        if !reads.iter().map(address).eq(old.iter().map(address)) {
            let taps = reads.iter().map(|(input, _)| {
                let formula = Rc::downgrade(self);
                input.signal().tap(move || {
                    if let Some(formula) = formula.upgrade() {
                        formula.wake();
                    }
                })
            });
            self.taps.replace(taps.collect());
            if transaction::is_open() {
                // A rollback announces nothing, yet brings the former inputs back.
                observed::tick();
                self.wake();
            }
        }
        old.clear();
        self.spare.replace(old);
    }

    fn wake(&self) {
        // One announcement can arrive by many routes.
        if self.woken_at.replace(observed::now()) != observed::now() {
            if let Some(watchers) = self.watchers.get() {
                watchers.wake();
            }
            self.signal.relay();
        }
    }

    /// Calls `handler` for each value that differs from the last one, starting from `last`.
    #[track_caller]
    pub fn watch_from(
        self: &Rc<Self>,
        mut last: Option<T>,
        mut handler: impl FnMut(&T) + 'static,
    ) -> Subscription {
        let formula = Rc::downgrade(self);
        let watchers = self.watchers.get_or_init(|| Channel::of(formula.clone()));
        let mut seen = None;
        let read = move |(): &()| {
            let Some(formula) = formula.upgrade() else {
                return;
            };
            let value = formula.current();
            let version = Some(formula.signal.version());
            let is_new = std::mem::replace(&mut seen, version) != version;
            if is_new && !last.as_ref().is_some_and(|last| same(last, &value)) {
                handler(last.insert(T::clone(&value)));
            }
        };
        watchers.watch(|| Some(()), read)
    }
}

impl<T: Clone + PartialEq + 'static> Observed for Formula<T> {
    fn signal(&self) -> &Signal {
        &self.signal
    }

    fn kind(&self) -> String {
        format!("a `Computed<{}>`", short_name::<T>())
    }

    fn refresh(self: Rc<Self>) {
        struct Busy<'a>(&'a Cell<bool>);

        impl Drop for Busy<'_> {
            fn drop(&mut self) {
                self.0.set(false);
            }
        }

        let now = observed::now();
        if self.checked_at.get() == now {
            return;
        }
        assert!(!self.busy.get(), "{} depends on itself", self.describe());
        let _hold = Hold::new();
        self.busy.set(true);
        let _busy = Busy(&self.busy);
        if self.is_stale() {
            self.recompute();
        }
        self.checked_at.set(now);
    }
}

impl<T> Sealed for Computed<T> {}

impl<T: Clone + PartialEq + 'static> Watch for Computed<T> {
    type Value = T;

    fn watch(&self, handler: impl FnMut(&T) + 'static) -> Subscription {
        let formula = self.formula();
        formula.watch_from(None, handler).keeping(formula)
    }
}

/// A computed field that waits for its function from `#[state(computed = ...)]`.
impl<T> Default for Computed<T> {
    fn default() -> Self {
        Self(Reference::Owned(Rc::new(Formula {
            signal: Signal::default(),
            compute: OnceCell::new(),
            value: RefCell::new(None),
            reads: RefCell::default(),
            spare: RefCell::default(),
            taps: RefCell::default(),
            checked_at: Cell::new(0),
            woken_at: Cell::new(0),
            busy: Cell::new(false),
            watchers: OnceCell::new(),
        })))
    }
}

impl<T> Clone for Computed<T> {
    fn clone(&self) -> Self {
        Self(Reference::Owned(self.formula()))
    }
}

impl<T: Clone + PartialEq + fmt::Debug + 'static> fmt::Debug for Computed<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let formula = self.formula();
        if formula.compute.get().is_none() || formula.busy.get() {
            return f.debug_struct("Computed").finish_non_exhaustive();
        }
        formula.current().fmt(f)
    }
}
