//! The words that apply to a binding of something other than a service.

use std::rc::Rc;

use crate::container::{Declaration, Type};

/// A binding of an entity or a signal. It is complete as it is.
pub struct Keyed<'a>(pub(super) &'a mut Declaration);

impl Keyed<'_> {
    /// Gives it an id, which is any type. Only a [`Named<Id, _>`](crate::Named) finds it then.
    pub fn named<Id: 'static>(self) -> Self {
        self.0.id = Some(Type::of::<Id>());
        self
    }

    /// Uses it only for `Asker`, where it beats a binding with no condition. Repeat to add others.
    pub fn when_into<Asker: ?Sized + 'static>(self) -> Self {
        self.0.only_into.push(Type::of::<Rc<Asker>>());
        self
    }

    /// Uses it for anything but `Asker`. Repeat to leave out others.
    pub fn unless_into<Asker: ?Sized + 'static>(self) -> Self {
        self.0.never_into.push(Type::of::<Rc<Asker>>());
        self
    }
}
