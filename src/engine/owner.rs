//! What ends a subscription, a timer or a task along with the thing that started it.

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

use slotmap::{DefaultKey, SlotMap};

use crate::state::{Subscription, queue};

/// Something that goes on until it is dropped.
pub(crate) trait Ongoing {
    fn suspend(&self);
    fn resume(self: Rc<Self>);
}

impl Ongoing for Subscription {
    fn suspend(&self) {
        Subscription::suspend(self);
    }

    fn resume(self: Rc<Self>) {
        Subscription::resume(&self);
    }
}

#[derive(Default)]
pub struct Owner {
    /// An entry is empty only while it is being started.
    ongoing: RefCell<SlotMap<DefaultKey, Option<Rc<dyn Ongoing>>>>,
    suspended: Cell<bool>,
    ended: Cell<bool>,
}

impl Owner {
    pub(crate) fn new(suspended: bool) -> Rc<Self> {
        Rc::new(Self {
            suspended: Cell::new(suspended),
            ..Self::default()
        })
    }

    /// Starts something and keeps it. `start` is given the ticket with which it can end itself.
    pub(crate) fn own(self: &Rc<Self>, start: impl FnOnce(Ticket) -> Rc<dyn Ongoing>) -> Ticket {
        if self.ended.get() {
            return Ticket::default();
        }
        // Held, so that a watch's first call finds it owned.
        queue::hold(|| {
            let key = self.ongoing.borrow_mut().insert(None);
            let ticket = Ticket {
                owner: Rc::downgrade(self),
                key,
            };
            let ongoing = start(ticket.clone());
            if self.suspended.get() {
                ongoing.suspend();
            }
            if let Some(place) = self.ongoing.borrow_mut().get_mut(key) {
                *place = Some(ongoing);
            }
            ticket
        })
    }

    pub(crate) fn set_suspended(&self, suspended: bool) {
        if self.suspended.replace(suspended) == suspended {
            return;
        }
        let all: Vec<_> = self.ongoing.borrow().values().flatten().cloned().collect();
        for ongoing in all {
            if suspended {
                ongoing.suspend()
            } else {
                ongoing.resume()
            }
        }
    }

    pub(crate) fn end(&self) {
        self.ended.set(true);
        self.ongoing.take();
    }
}

/// Cancels a subscription, a timer or a task before its owner ends. Dropping it does nothing.
///
/// The default ticket stands for nothing, which suits a field that is set later.
#[derive(Clone, Default, Debug)]
pub struct Ticket {
    owner: Weak<Owner>,
    key: DefaultKey,
}

impl Ticket {
    /// Ends it. Cancelling twice is harmless.
    pub fn cancel(&self) {
        if let Some(owner) = self.owner.upgrade() {
            let ended = owner.ongoing.borrow_mut().remove(self.key);
            drop(ended);
        }
    }

    /// Whether it has not yet finished, been cancelled, or ended with its owner.
    pub fn is_live(&self) -> bool {
        self.owner
            .upgrade()
            .is_some_and(|owner| owner.ongoing.borrow().contains_key(self.key))
    }
}
