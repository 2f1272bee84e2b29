//! Events.

use std::cell::OnceCell;
use std::fmt;
use std::rc::Rc;

use super::channel::Channel;
use super::{Listen, Sealed, Subscription, transaction};

/// Something that happens, with a value of type `E`. A clone is the same event.
///
/// ```
/// use zenquad::{Event, Listen, Property};
///
/// let hit = Event::<u32>::default();
/// let health = std::rc::Rc::new(Property::new(10));
/// let target = health.clone();
/// let _hurting = hit.listen(move |damage| target.update(|left| *left -= damage));
/// hit.emit(3);
/// assert_eq!(health.get(), 7);
/// ```
pub struct Event<E = ()>(OnceCell<Rc<Channel<E>>>);

impl<E> Event<E> {
    fn channel(&self) -> &Rc<Channel<E>> {
        self.0.get_or_init(Channel::new)
    }
}

impl<E: 'static> Event<E> {
    /// Tells those who listen now. Inside a transaction it waits for the commit.
    #[inline]
    pub fn emit(&self, event: E) {
        let Some(channel) = self.0.get().filter(|channel| channel.is_heard()) else {
            return;
        };
        if transaction::is_open() {
            let channel = channel.clone();
            transaction::record(move |committed| {
                if committed {
                    channel.send(event);
                }
            });
        } else {
            channel.send(event);
        }
    }
}

impl<E> Default for Event<E> {
    fn default() -> Self {
        Self(OnceCell::new())
    }
}

impl<E> Clone for Event<E> {
    fn clone(&self) -> Self {
        Self(self.channel().clone().into())
    }
}

impl<E> fmt::Debug for Event<E> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Event").finish_non_exhaustive()
    }
}

impl<E> Sealed for Event<E> {}

impl<E: 'static> Listen for Event<E> {
    type Item = E;

    fn listen(&self, handler: impl FnMut(&E) + 'static) -> Subscription {
        self.channel().listen(handler)
    }
}

/// The changes of a property, a list or a map, to [`listen`](Listen::listen) to.
pub struct Changes<C>(pub(super) Rc<Channel<C>>);

impl<C> fmt::Debug for Changes<C> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Changes").finish_non_exhaustive()
    }
}

impl<C> Sealed for Changes<C> {}

impl<C: 'static> Listen for Changes<C> {
    type Item = C;

    fn listen(&self, handler: impl FnMut(&C) + 'static) -> Subscription {
        self.0.listen(handler)
    }
}
