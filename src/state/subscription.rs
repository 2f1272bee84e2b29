//! Subscriptions, and the two ways to get one.

use std::any::Any;
use std::fmt;
use std::rc::{Rc, Weak};

/// Keeps [`Listen`] and [`Watch`] to this crate and its derives.
pub trait Sealed {}

/// Something that happens: an [`Event`](super::Event), or the `changes()` of a property, a list or
/// a map.
pub trait Listen: Sealed {
    /// What a handler is given.
    type Item: 'static;

    /// Calls `handler` each time it happens, from now on.
    #[track_caller]
    fn listen(&self, handler: impl FnMut(&Self::Item) + 'static) -> Subscription;
}

/// Something that has a value: a property, a computed value, a list, a map or a state struct.
pub trait Watch: Sealed {
    /// What a handler is given.
    type Value: 'static;

    /// Calls `handler` once for the value as it is, and then on each change.
    #[track_caller]
    fn watch(&self, handler: impl FnMut(&Self::Value) + 'static) -> Subscription;
}

macro_rules! forward {
    ($($pointer:ty),*) => {$(
        impl<S: Sealed> Sealed for $pointer {}

        impl<S: Listen> Listen for $pointer {
            type Item = S::Item;

            fn listen(&self, handler: impl FnMut(&S::Item) + 'static) -> Subscription {
                S::listen(self, handler)
            }
        }

        impl<S: Watch> Watch for $pointer {
            type Value = S::Value;

            fn watch(&self, handler: impl FnMut(&S::Value) + 'static) -> Subscription {
                S::watch(self, handler)
            }
        }
    )*};
}

forward!(&S, Rc<S>);

/// A handler's place in its sender's list.
pub(super) trait Link {
    fn cancel(&self);
    fn suspend(&self);
    fn resume(self: Rc<Self>);
}

/// A handler that is being called. Dropping this ends the calls.
#[must_use = "dropping a subscription ends it; keep it, or call `detach`"]
pub struct Subscription {
    link: Option<Weak<dyn Link>>,
    sender: Option<Rc<dyn Any>>,
}

impl Subscription {
    pub(super) fn new(link: Weak<dyn Link>) -> Self {
        Self {
            link: Some(link),
            sender: None,
        }
    }

    /// A subscription to something that will never happen.
    pub(crate) fn ended() -> Self {
        Self {
            link: None,
            sender: None,
        }
    }

    /// Keeps alive a sender that may have no other owner.
    pub(super) fn keeping(mut self, sender: Rc<dyn Any>) -> Self {
        self.sender = Some(sender);
        self
    }

    /// Leaves the handler in place for as long as the thing that it follows exists.
    pub fn detach(mut self) {
        self.link = None;
    }

    /// Stops deliveries, those already queued too, until [`resume`](Self::resume).
    pub(crate) fn suspend(&self) {
        if let Some(link) = self.link() {
            link.suspend();
        }
    }

    /// Starts deliveries again. A watch that missed anything is given the current value once.
    pub(crate) fn resume(&self) {
        if let Some(link) = self.link() {
            link.resume();
        }
    }

    fn link(&self) -> Option<Rc<dyn Link>> {
        self.link.as_ref()?.upgrade()
    }
}

impl Drop for Subscription {
    fn drop(&mut self) {
        if let Some(link) = self.link() {
            link.cancel();
        }
    }
}

impl fmt::Debug for Subscription {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Subscription").finish_non_exhaustive()
    }
}
