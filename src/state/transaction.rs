//! Groups of writes that happen together or not at all.

use std::cell::{Cell, RefCell};

use super::queue::Hold;

/// Announces a write when given `true`, and undoes it when given `false`.
type Step = Box<dyn FnOnce(bool)>;

thread_local! {
    static OPEN: Cell<u32> = const { Cell::new(0) };
    static JOURNAL: RefCell<Vec<Step>> = const { RefCell::new(Vec::new()) };
    static AFTERWARDS: RefCell<Vec<Box<dyn FnOnce()>>> = const { RefCell::new(Vec::new()) };
}

/// Makes the writes in `body` one change.
///
/// `body` reads its own writes. If it returns `Ok`, each property that ends with a new value
/// notifies once. If it returns `Err` or panics, every property, list and map is put back, the
/// events that it emitted are dropped, and nobody hears anything. Transactions nest.
///
/// ```
/// use zenquad::{Property, transaction};
///
/// let gold = Property::new(5);
/// let bought = transaction(|| {
///     gold.update(|gold| *gold -= 8);
///     if gold.get() < 0 { Err("too dear") } else { Ok(()) }
/// });
/// assert_eq!((bought, gold.get()), (Err("too dear"), 5));
/// ```
pub fn transaction<T, E>(body: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
    let _hold = Hold::new();
    OPEN.set(OPEN.get() + 1);
    let mut scope = Scope {
        start: JOURNAL.with_borrow(Vec::len),
        succeeded: false,
    };
    let result = body();
    scope.succeeded = result.is_ok();
    result
}

/// A transaction that only a panic can fail.
pub(super) fn atomically(body: impl FnOnce()) {
    let Ok(()) = transaction(|| {
        body();
        Ok::<_, std::convert::Infallible>(())
    });
}

struct Scope {
    start: usize,
    succeeded: bool,
}

impl Drop for Scope {
    fn drop(&mut self) {
        OPEN.set(OPEN.get() - 1);
        if !self.succeeded {
            let steps = JOURNAL.with_borrow_mut(|journal| journal.split_off(self.start));
            steps.into_iter().rev().for_each(|step| step(false));
        }
        if !is_open() {
            JOURNAL.take().into_iter().for_each(|step| step(true));
            AFTERWARDS.take().into_iter().for_each(|work| work());
        }
    }
}

#[inline]
pub(super) fn is_open() -> bool {
    OPEN.get() > 0
}

/// Adds a step to the open transaction.
pub(super) fn record(step: impl FnOnce(bool) + 'static) {
    JOURNAL.with_borrow_mut(|journal| journal.push(Box::new(step)));
}

/// Runs `work` now, or if a transaction is open, once that has succeeded.
pub(crate) fn unless_rolled_back(work: impl FnOnce() + 'static) {
    if is_open() {
        record(|succeeded| succeeded.then(work).unwrap_or_default());
    } else {
        work();
    }
}

/// Runs `work` when the outermost transaction has ended, either way.
pub(super) fn afterwards(work: impl FnOnce() + 'static) {
    AFTERWARDS.with_borrow_mut(|all| all.push(Box::new(work)));
}
