//! The per-thread queue that makes notifications run to completion, in the order made.

mod runaway;

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::marker::PhantomData;
use std::rc::Rc;
use std::thread;

use crate::diagnostic::Diagnostic;
use runaway::{Lineage, Watchdog};

/// Work that waits for its turn. The same job with the same token counts as the same step of a loop.
pub(crate) trait Job {
    fn run(self: Rc<Self>, token: u64);

    /// What to call this job in the error about an endless loop.
    fn describe(&self) -> String;

    /// Called in place of `run` when a panic or an endless loop takes the job's turn away.
    fn discard(&self, _token: u64) {}
}

struct Entry {
    job: Rc<dyn Job>,
    token: u64,
    lineage: Lineage,
}

#[derive(Default)]
struct Queue {
    entries: RefCell<VecDeque<Entry>>,
    watchdog: Watchdog,
    deferred: Cell<u64>,
    catching: Cell<bool>,
    caught: Cell<Option<Diagnostic>>,
}

thread_local! {
    // These two have no destructor, so reading them is a plain load. They are written through
    // `with`, which is inlined where `set` is not.
    static HOLDS: Cell<u32> = const { Cell::new(0) };
    static PENDING: Cell<bool> = const { Cell::new(false) };
    static QUEUE: Queue = Queue::default();
}

/// Keeps the queue from draining. The outermost one drains it when dropped.
pub(crate) struct Hold {
    // A hold taken by a destructor during a panic is not itself being unwound.
    began_in_panic: bool,
    same_thread: PhantomData<*const ()>,
}

impl Hold {
    #[inline]
    pub fn new() -> Self {
        HOLDS.with(|holds| holds.set(holds.get() + 1));
        Self {
            began_in_panic: thread::panicking(),
            same_thread: PhantomData,
        }
    }

    /// Drains now, if this is the outermost hold.
    #[inline]
    pub fn flush(&self) {
        if PENDING.get() && HOLDS.get() == 1 {
            drain();
        }
    }

    #[inline(never)]
    fn end_outermost(&self) {
        if thread::panicking() && !self.began_in_panic {
            clear();
        } else {
            drain();
        }
    }
}

impl Drop for Hold {
    #[inline]
    fn drop(&mut self) {
        let _release = Release;
        if PENDING.get() && HOLDS.get() == 1 {
            self.end_outermost();
        }
    }
}

struct Release;

impl Drop for Release {
    #[inline]
    fn drop(&mut self) {
        HOLDS.with(|holds| holds.set(holds.get() - 1));
    }
}

/// Runs `f` with the queue held.
#[inline]
pub(crate) fn hold<R>(f: impl FnOnce() -> R) -> R {
    let _hold = Hold::new();
    f()
}

/// Whether nothing holds the queue, so that nothing waits in it either.
#[inline]
pub(super) fn is_idle() -> bool {
    HOLDS.get() == 0
}

/// Adds a job, and drains at once if the queue is not held.
#[inline]
pub(crate) fn push(job: Rc<dyn Job>, token: u64) {
    // While the thread is exiting there is no queue, and nobody left to tell.
    let _ = QUEUE.try_with(|queue| {
        let lineage = queue.watchdog.descend(&job, token);
        queue.entries.borrow_mut().push_back(Entry {
            job,
            token,
            lineage,
        });
        PENDING.with(|pending| pending.set(true));
    });
    if HOLDS.get() == 0 {
        drop(Hold::new());
    }
}

/// Lets what is waiting run now. For a job that calls several hooks, between one and the next.
#[inline]
pub(crate) fn let_through() {
    // Two holds are the drain's own. With any more, an entity may be borrowed.
    if HOLDS.get() == 2 {
        let _ = QUEUE.try_with(|queue| {
            while let Some((entry, backlog)) = queue.pop() {
                queue.watchdog.run_within(entry, backlog);
            }
        });
    }
}

/// Runs `f` as a job.
pub(crate) fn defer<F: FnOnce() + 'static>(f: F) {
    struct Once<F>(Cell<Option<F>>);

    impl<F: FnOnce()> Job for Once<F> {
        fn run(self: Rc<Self>, _: u64) {
            if let Some(f) = self.0.take() {
                f();
            }
        }

        fn describe(&self) -> String {
            let name = std::any::type_name::<F>().replace("::{{closure}}", "");
            format!("a call deferred by `{}`", crate::diagnostic::shorten(&name))
        }
    }

    // A token of its own, so that a reused address is not taken for a repeat.
    let token = QUEUE.try_with(|queue| queue.deferred.replace(queue.deferred.get() + 1));
    push(Rc::new(Once(Cell::new(Some(f)))), token.unwrap_or(0));
}

/// Runs `f`, and returns the first endless loop that was stopped inside it instead of panicking.
pub(crate) fn catch<R>(f: impl FnOnce() -> R) -> (R, Option<Diagnostic>) {
    struct Outer(bool, Option<Diagnostic>);

    impl Drop for Outer {
        fn drop(&mut self) {
            let _ = QUEUE.try_with(|queue| {
                queue.catching.set(self.0);
                queue.caught.set(self.1.take());
            });
        }
    }

    let _outer = QUEUE.try_with(|queue| Outer(queue.catching.replace(true), queue.caught.take()));
    let result = f();
    let caught = QUEUE.try_with(|queue| queue.caught.take());
    (result, caught.ok().flatten())
}

/// Whether the running job was caused, however indirectly, by a job that caused itself.
pub(super) fn is_in_feedback() -> bool {
    QUEUE
        .try_with(|queue| queue.watchdog.is_in_feedback())
        .unwrap_or(false)
}

impl Queue {
    #[inline]
    fn pop(&self) -> Option<(Entry, usize)> {
        let mut entries = self.entries.borrow_mut();
        entries.pop_front().map(|entry| (entry, entries.len()))
    }
}

fn drain() {
    struct ClearOnPanic;

    impl Drop for ClearOnPanic {
        fn drop(&mut self) {
            clear();
        }
    }

    // Jobs run one hold deeper, so that a job which reaches the outermost hold cannot flush it.
    HOLDS.with(|holds| holds.set(holds.get() + 1));
    let _release = Release;
    let _ = QUEUE.try_with(|queue| {
        let guard = ClearOnPanic;
        while let Some((entry, backlog)) = queue.pop() {
            queue.watchdog.run(entry, backlog);
        }
        std::mem::forget(guard);
        PENDING.with(|pending| pending.set(false));
        if let Some(fault) = queue.watchdog.finish() {
            if queue.catching.get() {
                queue.caught.set(queue.caught.take().or(Some(fault)));
            } else if !thread::panicking() {
                panic!("{fault}");
            }
        }
    });
}

#[cold]
fn clear() {
    let _ = QUEUE.try_with(|queue| {
        while let Some((entry, _)) = queue.pop() {
            entry.job.discard(entry.token);
        }
        queue.watchdog.finish();
    });
    PENDING.with(|pending| pending.set(false));
}

#[cfg(test)]
mod tests;
