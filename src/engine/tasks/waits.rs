//! What a task can wait for on the game's own thread.

use std::cell::{Cell, RefCell};
use std::future::poll_fn;
use std::pin::Pin;
use std::rc::{Rc, Weak};
use std::task::{Context, Poll, Waker};
use std::time::Duration;

use super::task::Task;
use crate::engine::cx::{Cx, Plays};
use crate::engine::owner::{Ongoing, Ticket};
use crate::engine::time::{Ticks, TimeBase};
use crate::engine::world::World;
use crate::state::{Listen, Watch};

/// What a [`task`](Cx::task) can await.
impl<T: 'static, Role: Plays<T>> Cx<T, Role> {
    /// Waits for this much game time, or real time after [`real_time`](Self::real_time).
    ///
    /// A delay that follows another counts from when that one was due, so a loop of them never
    /// drifts. One under a millisecond lasts until a later frame.
    pub fn delay(&self, time: Duration) -> impl Future<Output = ()> + use<T, Role> {
        Delay {
            world: self.node.world.clone(),
            base: self.time_base,
            length: time.into(),
            due: None,
            alarm: Rc::default(),
        }
    }

    /// Waits for the next frame that is not paused, or after [`real_time`](Self::real_time) for any.
    pub fn next_frame(&self) -> impl Future<Output = ()> + use<T, Role> {
        let (world, base, mut began) = (self.node.world.clone(), self.time_base, None);
        poll_fn(move |context| {
            let frame = world.clock.frame();
            let stands_still = base == TimeBase::Game && world.state.paused.get();
            if frame > *began.get_or_insert(frame) && !stands_still {
                return Poll::Ready(());
            }
            context.waker().wake_by_ref();
            Poll::Pending
        })
    }

    /// Waits for an event or a signal, and gives a copy of it. It listens from this call on, and
    /// the task goes on as a handler would, in the same frame.
    #[track_caller]
    pub fn next<L>(&self, event: L) -> impl Future<Output = L::Item> + use<T, Role, L>
    where
        L: Listen<Item: Clone>,
    {
        let (inbox, world) = (Rc::new(Inbox::default()), self.node.world.clone());
        let filled = inbox.clone();
        let subscription = event.listen(move |item| filled.fill(item));
        let ticket = self.own(|_| Rc::new(subscription));
        Heard {
            world,
            inbox,
            ticket,
        }
    }

    /// Waits until `condition` holds of a property or a computed value, which may be at once, and
    /// gives that value.
    #[track_caller]
    pub fn until<W, F>(
        &self,
        value: W,
        mut condition: F,
    ) -> impl Future<Output = W::Value> + use<T, Role, W, F>
    where
        W: Watch<Value: Clone>,
        F: FnMut(&W::Value) -> bool + 'static,
    {
        let (inbox, world) = (Rc::new(Inbox::default()), self.node.world.clone());
        let filled = inbox.clone();
        let _hold = crate::state::queue::Hold::new();
        let subscription = value.watch(move |value| {
            if condition(value) {
                filled.fill(value);
            }
        });
        let ticket = self.own(|_| Rc::new(subscription));
        Heard {
            world,
            inbox,
            ticket,
        }
    }
}

struct Delay {
    world: Rc<World>,
    base: TimeBase,
    length: Ticks,
    /// On the task's own clock.
    due: Option<Ticks>,
    alarm: Rc<Cell<Option<Rc<dyn Ongoing>>>>,
}

impl Future for Delay {
    type Output = ();

    fn poll(mut self: Pin<&mut Self>, context: &mut Context) -> Poll<()> {
        let (base, task) = (self.base, self.world.tasks.current());
        let Some(task) = task.filter(|task| task.may_run()) else {
            return Poll::Pending;
        };
        let now = task.now(base);
        // Tiny delays do not catch up, or a loop of them could hold up the frame.
        let catches_up = self.length >= Duration::from_millis(1).into();
        let late = if catches_up {
            task.late(base).get()
        } else {
            Ticks(0)
        };
        let from_now = now.minus(late).plus(self.length.max(Ticks(1)));
        let due = *self.due.get_or_insert(from_now);
        if due <= now {
            task.late(base)
                .set(if catches_up { now.minus(due) } else { Ticks(0) });
            return Poll::Ready(());
        }
        let (waker, alarm) = (context.waker().clone(), Rc::downgrade(&self.alarm));
        let ring = Box::new(move || {
            waker.wake_by_ref();
            drop(alarm.upgrade().map(|alarm| alarm.take()));
        });
        let timer = self.world.start_timer(base, due.minus(now).into(), ring);
        self.alarm.set(Some(timer));
        Poll::Pending
    }
}

struct Inbox<V> {
    value: RefCell<Option<V>>,
    reader: Cell<Option<(Weak<Task>, Waker)>>,
}

impl<V> Default for Inbox<V> {
    fn default() -> Self {
        Self {
            value: RefCell::new(None),
            reader: Cell::new(None),
        }
    }
}

impl<V: Clone> Inbox<V> {
    /// Keeps the first value. The task runs at once, so that it is listening again for the next.
    fn fill(&self, value: &V) {
        (self.value.borrow_mut()).get_or_insert_with(|| value.clone());
        if let Some((task, waker)) = self.reader.take() {
            // A combinator may poll only those of its futures that were woken.
            waker.wake();
            task.upgrade().iter().for_each(Task::poll);
        }
    }
}

struct Heard<V> {
    world: Rc<World>,
    inbox: Rc<Inbox<V>>,
    ticket: Ticket,
}

impl<V> Future for Heard<V> {
    type Output = V;

    fn poll(self: Pin<&mut Self>, context: &mut Context) -> Poll<V> {
        if let Some(value) = self.inbox.value.take() {
            self.ticket.cancel();
            return Poll::Ready(value);
        }
        let task = self.world.tasks.current.borrow().clone();
        self.inbox.reader.set(Some((task, context.waker().clone())));
        Poll::Pending
    }
}

impl<V> Drop for Heard<V> {
    fn drop(&mut self) {
        self.ticket.cancel();
    }
}
