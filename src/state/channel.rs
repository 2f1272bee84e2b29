//! A list of handlers, and the messages on their way to it.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::panic::Location;
use std::rc::{Rc, Weak};

use super::observed::Observed;
use super::queue::{self, Job};
use super::subscription::{Link, Subscription};
use super::transaction;
use crate::diagnostic::short_name;

type Handler<M> = Box<dyn FnMut(&M)>;
/// Makes the message that tells a watcher the current value.
type Greeting<M> = Box<dyn Fn() -> Option<M>>;

const NEVER: u64 = u64::MAX;

#[derive(Clone, Copy, PartialEq)]
enum Status {
    Live,
    Suspended,
    Ended,
}

struct Slot<M> {
    channel: Weak<Channel<M>>,
    handler: RefCell<Option<Handler<M>>>,
    greeting: Option<Greeting<M>>,
    status: Cell<Status>,
    /// The number of the first message that is meant for this slot.
    since: Cell<u64>,
    /// The number of broadcasts that had been sent when the last message heard was.
    heard: Cell<u64>,
    place: &'static Location<'static>,
}

struct Letter<M> {
    message: M,
    number: u64,
    broadcasts: u64,
    /// The one receiver of a greeting.
    only: Option<Rc<Slot<M>>>,
}

pub(super) struct Channel<M> {
    slots: RefCell<Vec<Rc<Slot<M>>>>,
    live: Cell<usize>,
    ended: Cell<usize>,
    delivering: Cell<bool>,
    letters: RefCell<VecDeque<Letter<M>>>,
    sent: Cell<u64>,
    broadcasts: Cell<u64>,
    name: Name,
}

/// What an error calls a channel.
enum Name {
    Event,
    Of(Weak<dyn Observed>),
    Text(&'static str),
}

impl<M> Channel<M> {
    pub fn new() -> Rc<Self> {
        Self::with_name(Name::Event)
    }

    pub fn named(name: &'static str) -> Rc<Self> {
        Self::with_name(Name::Text(name))
    }

    fn with_name(name: Name) -> Rc<Self> {
        Rc::new(Self {
            slots: RefCell::default(),
            live: Cell::new(0),
            ended: Cell::new(0),
            delivering: Cell::new(false),
            letters: RefCell::default(),
            sent: Cell::new(0),
            broadcasts: Cell::new(0),
            name,
        })
    }

    /// A channel that errors call by the name of `owner`.
    pub fn of(owner: Weak<dyn Observed>) -> Rc<Self> {
        Self::with_name(Name::Of(owner))
    }

    #[inline]
    pub fn is_heard(&self) -> bool {
        self.live.get() > 0
    }

    /// Sweeps out ended slots once they are the greater part, which makes cancelling O(1). It waits
    /// while a delivery is reading them.
    #[inline]
    fn tidy(&self) {
        if self.ended.get() > self.live.get() && !self.delivering.get() {
            self.sweep();
        }
    }

    #[cold]
    fn sweep(&self) {
        self.ended.set(0);
        let mut slots = self.slots.borrow_mut();
        slots.retain(|slot| slot.status.get() != Status::Ended);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deliver(&self, message: &M, number: u64, broadcasts: u64) {
        struct Delivery<'a, M>(&'a Channel<M>, bool);

        impl<M> Drop for Delivery<'_, M> {
            fn drop(&mut self) {
                self.0.delivering.set(self.1);
                self.0.tidy();
            }
        }

        let _delivery = Delivery(self, self.delivering.replace(true));
        for index in 0..self.live.get() + self.ended.get() {
            let slot = self.slots.borrow()[index].clone();
            if slot.since.get() <= number {
                slot.call(message, broadcasts);
            }
        }
    }

    /// Calls the handlers without queueing, for bookkeeping that runs none of the game's handlers.
    #[inline]
    pub fn call_now(&self, message: &M) {
        self.deliver(message, self.sent.get(), 0);
    }
}

impl<M: 'static> Channel<M> {
    #[track_caller]
    fn add(self: &Rc<Self>, handler: Handler<M>, greeting: Option<Greeting<M>>) -> Rc<Slot<M>> {
        let slot = Rc::new(Slot {
            channel: Rc::downgrade(self),
            handler: RefCell::new(Some(handler)),
            status: Cell::new(Status::Live),
            since: Cell::new(greeting.as_ref().map_or(self.sent.get(), |_| NEVER)),
            greeting,
            heard: Cell::new(NEVER),
            place: Location::caller(),
        });
        self.slots.borrow_mut().push(slot.clone());
        self.live.set(self.live.get() + 1);
        slot
    }

    #[track_caller]
    pub fn listen(self: &Rc<Self>, handler: impl FnMut(&M) + 'static) -> Subscription {
        let slot = self.add(Box::new(handler), None);
        Subscription::new(Rc::downgrade(&slot) as _)
    }

    /// Like `listen`, with a first message from `greeting`.
    #[track_caller]
    pub fn watch(
        self: &Rc<Self>,
        greeting: impl Fn() -> Option<M> + 'static,
        handler: impl FnMut(&M) + 'static,
    ) -> Subscription {
        let slot = self.add(Box::new(handler), Some(Box::new(greeting)));
        let subscription = Subscription::new(Rc::downgrade(&slot) as _);
        self.greet(slot);
        subscription
    }

    fn greet(self: &Rc<Self>, slot: Rc<Slot<M>>) {
        if transaction::is_open() {
            // The value may yet be rolled back.
            let channel = self.clone();
            return transaction::afterwards(move || channel.greet(slot));
        }
        if slot.status.get() == Status::Live && slot.since.get() == NEVER {
            slot.since.set(self.sent.get());
            if let Some(message) = slot.greeting.as_ref().and_then(|greeting| greeting()) {
                self.post(message, Some(slot));
            }
        }
    }

    #[inline]
    pub fn send(self: &Rc<Self>, message: M) {
        if self.is_heard() {
            self.send_then(message, || ());
        }
    }

    /// Sends, and runs `bookkeeping` before any handler. What that sends comes after `message`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn send_then(self: &Rc<Self>, message: M, bookkeeping: impl FnOnce()) {
        let is_first = queue::is_idle();
        let broadcasts = self.broadcasts.get() + 1;
        self.broadcasts.set(broadcasts);
        if is_first {
            // It would be the first job of a drain, so it need not wait in line.
            let _hold = queue::Hold::new();
            let number = self.sent.replace(self.sent.get() + 1);
            bookkeeping();
            self.deliver(&message, number, broadcasts);
        } else {
            self.post(message, None);
            bookkeeping();
        }
    }

    #[inline(never)]
    fn post(self: &Rc<Self>, message: M, only: Option<Rc<Slot<M>>>) {
        // Greetings get a token each: a chain of new watchers is no feedback.
        let number = self.sent.replace(self.sent.get() + 1);
        let token = only.as_ref().map_or(0, |_| number + 1);
        self.letters.borrow_mut().push_back(Letter {
            message,
            number,
            broadcasts: self.broadcasts.get(),
            only,
        });
        queue::push(self.clone(), token);
    }

    #[inline]
    fn next_letter(&self) -> Option<Letter<M>> {
        self.letters.borrow_mut().pop_front()
    }
}

impl Channel<()> {
    /// Wakes handlers that read the value for themselves, unless they are due to be woken anyway.
    pub fn wake(self: &Rc<Self>) {
        let last_is_broadcast = self.letters.borrow().back().map(|last| last.only.is_none());
        let only_greeted = self.live.get() == 1 && {
            let letters = self.letters.borrow();
            let slot = letters.back().and_then(|last| last.only.as_ref());
            slot.is_some_and(|slot| slot.status.get() == Status::Live)
        };
        if last_is_broadcast != Some(true) && !only_greeted {
            self.send(());
        }
    }
}

impl<M: 'static> Job for Channel<M> {
    fn run(self: Rc<Self>, _: u64) {
        let Some(letter) = self.next_letter() else {
            return;
        };
        match &letter.only {
            None => self.deliver(&letter.message, letter.number, letter.broadcasts),
            Some(slot) if slot.since.get() <= letter.number => {
                slot.call(&letter.message, letter.broadcasts);
            }
            Some(_) => {}
        }
    }

    fn discard(&self, _: u64) {
        self.next_letter();
    }

    fn describe(&self) -> String {
        let name = match &self.name {
            Name::Of(owner) => owner
                .upgrade()
                .map_or("a dropped value".into(), |o| o.describe()),
            Name::Text(name) => (*name).into(),
            Name::Event => format!("an `Event<{}>`", short_name::<M>()),
        };
        let slots = self.slots.borrow();
        let live = slots.iter().filter(|s| s.status.get() == Status::Live);
        let mut places: Vec<_> = live.map(|slot| slot.place).collect();
        places.dedup();
        let places: Vec<_> = places.iter().take(3).map(|at| at.to_string()).collect();
        if places.is_empty() {
            return name;
        }
        format!("{name}, handled at {}", places.join(" and "))
    }
}

impl<M> Slot<M> {
    #[inline]
    fn call(&self, message: &M, broadcasts: u64) {
        /// Drops a handler that cancelled itself, which could not be done while it ran.
        struct Call<'a, M>(&'a Slot<M>);

        impl<M> Drop for Call<'_, M> {
            fn drop(&mut self) {
                if self.0.status.get() == Status::Ended {
                    std::hint::cold_path();
                    drop(self.0.take_handler());
                }
            }
        }

        let _call = Call(self);
        if let Ok(mut handler) = self.handler.try_borrow_mut()
            && let Some(handler) = handler.as_mut()
        {
            self.heard.set(broadcasts);
            handler(message);
        }
    }

    #[inline(never)]
    fn take_handler(&self) -> Option<Handler<M>> {
        self.handler.try_borrow_mut().ok()?.take()
    }
}

impl<M: 'static> Link for Slot<M> {
    fn cancel(&self) {
        self.status.set(Status::Ended);
        self.since.set(NEVER);
        let handler = self.take_handler();
        if let Some(channel) = self.channel.upgrade() {
            channel.live.set(channel.live.get() - 1);
            channel.ended.set(channel.ended.get() + 1);
            channel.tidy();
        }
        drop(handler);
    }

    fn suspend(&self) {
        self.status.set(Status::Suspended);
        self.since.set(NEVER);
    }

    fn resume(self: Rc<Self>) {
        if self.status.replace(Status::Live) == Status::Live {
            return;
        }
        let Some(channel) = self.channel.upgrade() else {
            return;
        };
        if self.greeting.is_some() && self.heard.get() != channel.broadcasts.get() {
            channel.greet(self);
        } else {
            self.since.set(channel.sent.get());
        }
    }
}
