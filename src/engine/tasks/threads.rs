//! Work on other threads, and the frame on which it comes back.

use std::cell::{Cell, RefCell};
use std::future::poll_fn;
use std::rc::{Rc, Weak};
use std::task::{Poll, Waker};
use std::thread::{self, JoinHandle};

use crate::diagnostic::{Diagnostic, Place, short_name};
use crate::engine::cx::{Cx, Plays};

impl<T: 'static, Role: Plays<T>> Cx<T, Role> {
    /// Starts `work` on a thread of its own, for a [`task`](Cx::task) to await.
    ///
    /// In a window the result arrives on the first frame after it is ready, and in a recording on
    /// the frame on which it did then. In a test, a script or a headless run, the next frame waits
    /// for it, so that every run is the same. If the task ends first, the result is dropped. If
    /// `work` panics, the game stops with an error.
    #[track_caller]
    pub fn on_thread<R, F>(&self, work: F) -> impl Future<Output = R> + use<T, Role, R, F>
    where
        R: Send + 'static,
        F: FnOnce() -> R + Send + 'static,
    {
        let (world, place) = (self.node.world.clone(), Place::caller());
        let job = Rc::new(Job::start(work));
        (world.tasks.threads).expect(Rc::downgrade(&job) as _, world.clock.frame());
        poll_fn(move |context| {
            match job.outcome.take() {
                Some(Ok(result)) => return Poll::Ready(result),
                Some(Err(fault)) => {
                    let owner = format!("started by `{}`", short_name::<T>());
                    world.fail(fault.at(place.clone()).note(owner));
                }
                None => job.waker.set(Some(context.waker().clone())),
            }
            Poll::Pending
        })
    }
}

/// Which results a frame takes.
#[derive(Default)]
pub(crate) enum Arrival {
    /// All, however long they take.
    #[default]
    NextFrame,
    /// Those that are ready.
    WhenReady,
    /// Those with these numbers, however long they take.
    Recorded(Vec<u64>),
}

#[derive(Default)]
pub(crate) struct Threads {
    pub arrival: RefCell<Arrival>,
    /// The numbers of the work that has come back in this frame. Work is numbered from 1.
    pub arrived: RefCell<Vec<u64>>,
    started: Cell<u64>,
    expected: RefCell<Vec<Expected>>,
}

struct Expected {
    number: u64,
    frame: u64,
    job: Weak<dyn Pending>,
}

impl Threads {
    fn expect(&self, job: Weak<dyn Pending>, frame: u64) {
        self.started.update(|count| count + 1);
        let number = self.started.get();
        (self.expected.borrow_mut()).push(Expected { number, frame, job });
    }

    pub(super) fn deliver(&self, frame: u64) {
        self.arrived.borrow_mut().clear();
        self.expected.borrow_mut().retain(|expected| {
            let Some(job) = expected.job.upgrade() else {
                return false;
            };
            let arrives = expected.frame < frame
                && match &*self.arrival.borrow() {
                    Arrival::NextFrame => true,
                    Arrival::WhenReady => job.is_ready(),
                    Arrival::Recorded(numbers) => numbers.contains(&expected.number),
                };
            if arrives {
                self.arrived.borrow_mut().push(expected.number);
                job.arrive();
            }
            !arrives
        });
    }

    pub(super) fn clear(&self) {
        self.expected.take();
    }
}

trait Pending {
    fn is_ready(&self) -> bool;
    /// Waits for the result if need be, and wakes the task.
    fn arrive(&self);
}

enum Source<R> {
    Thread(JoinHandle<R>),
    Known(Result<R, Diagnostic>),
}

struct Job<R> {
    source: RefCell<Option<Source<R>>>,
    outcome: Cell<Option<Result<R, Diagnostic>>>,
    waker: Cell<Option<Waker>>,
}

impl<R: Send + 'static> Job<R> {
    fn start(work: impl FnOnce() -> R + Send + 'static) -> Self {
        // A browser has no threads.
        let source = if cfg!(target_arch = "wasm32") {
            Source::Known(Ok(work()))
        } else {
            let refused = |error: std::io::Error| {
                let fault = Diagnostic::new("cannot start a thread").note(error.to_string());
                Source::Known(Err(fault))
            };
            (thread::Builder::new().spawn(work)).map_or_else(refused, Source::Thread)
        };
        Self {
            source: RefCell::new(Some(source)),
            outcome: Cell::new(None),
            waker: Cell::new(None),
        }
    }
}

impl<R> Pending for Job<R> {
    fn is_ready(&self) -> bool {
        !matches!(&*self.source.borrow(), Some(Source::Thread(thread)) if !thread.is_finished())
    }

    fn arrive(&self) {
        self.outcome
            .set(self.source.take().map(|source| match source {
                Source::Known(outcome) => outcome,
                Source::Thread(thread) => thread.join().map_err(|panic| {
                    let text = panic.downcast_ref::<String>().map(String::as_str);
                    let text = text.or(panic.downcast_ref::<&str>().copied());
                    Diagnostic::new("work on another thread panicked")
                        .note(text.unwrap_or("with no message"))
                }),
            }));
        self.waker.take().into_iter().for_each(Waker::wake);
    }
}
