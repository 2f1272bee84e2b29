//! The traits of what a state is made of.

use std::rc::Rc;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::format::{Text, capture};
use super::node::{Member, Node};
use super::observed::same;
use super::{Sealed, StatePath, Subscription, Watch, private};
use crate::diagnostic::Diagnostic;

/// A struct of properties, lists, maps, computed values and other such structs.
///
/// Derive it, together with `Default`, which gives the values that an older save lacks.
///
/// | On a field | Effect |
/// |---|---|
/// | `#[state(skip)]` | Left out of saves and snapshots |
/// | `#[state(was = "old")]` | Also loads from that former name; may be repeated |
/// | `#[state(computed = Self::method)]` | Gives a [`Computed`](super::Computed) its function |
///
/// [Watching](Watch) one hears the path of every change below it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a state struct",
    label = "needs `#[derive(State, Default)]`"
)]
pub trait State: StatePart + Default + Watch<Value = StatePath> {
    /// Readies the struct's computed fields and puts it in an `Rc`. A game or a
    /// [`StateTree`](super::StateTree) readies its state by itself.
    fn into_shared(self) -> Rc<Self> {
        self.wire(None);
        Rc::new(self)
    }

    #[doc(hidden)]
    fn members(&self) -> Vec<Member>;
}

/// What a [`List`](super::List) or a [`Map`](super::Map) can hold: a plain value that is
/// `Clone + PartialEq + Serialize + DeserializeOwned`, a [`State`] struct, or another list or map.
///
/// A plain value is read as a copy. The others are read as a second handle on the same properties.
/// Do not implement this yourself.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be kept in the state",
    label = "neither a plain value nor a state struct",
    note = "put `#[zenquad::data]` on a plain value, or `#[derive(State, Default)]` on a struct of properties"
)]
pub trait StatePart: Sized + 'static {
    /// Whether it can change from within.
    #[doc(hidden)]
    const LIVE: bool = true;

    /// A copy of a plain value; otherwise another handle.
    #[doc(hidden)]
    fn share(&self) -> Self;

    /// Equality for a plain value; otherwise identity.
    #[doc(hidden)]
    fn is_same(&self, other: &Self) -> bool;

    #[doc(hidden)]
    fn to_node(&self) -> Node;

    /// Gives computed fields their functions, and tells each part which field it is.
    #[doc(hidden)]
    fn wire(&self, _field: Option<&'static str>) {}

    /// An example of the type, for checking paths below it.
    #[doc(hidden)]
    fn blank() -> Option<Self> {
        None
    }

    #[doc(hidden)]
    fn from_text(text: Text) -> Result<Self, Diagnostic>;
}

#[diagnostic::do_not_recommend]
impl<T: Clone + PartialEq + Serialize + DeserializeOwned + 'static> StatePart for T {
    const LIVE: bool = false;

    fn share(&self) -> Self {
        self.clone()
    }

    fn is_same(&self, other: &Self) -> bool {
        same(self, other)
    }

    fn to_node(&self) -> Node {
        let value = self.clone();
        Node::Plain(Rc::new(move |depth| capture(&value, depth)))
    }

    fn from_text(text: Text) -> Result<Self, Diagnostic> {
        text.parse()
    }
}

/// What a state struct can have as a field.
#[doc(hidden)]
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a field of a state struct",
    label = "nobody would hear this change",
    note = "use `Property<{Self}>`, a `List`, a `Map`, a `Computed`, or a struct with `#[derive(State)]`"
)]
pub trait Field: StatePart {
    // The derive calls only these, so that a field of the wrong type is reported once.

    fn share_field(&self) -> Self {
        self.share()
    }

    fn is_same_field(&self, other: &Self) -> bool {
        self.is_same(other)
    }

    fn wire_field(&self, name: &'static str) {
        self.wire(Some(name));
    }

    fn to_member(
        &self,
        name: &'static str,
        former_names: &'static [&'static str],
        saved: bool,
    ) -> Member {
        Member {
            name,
            former_names,
            saved,
            node: self.to_node(),
        }
    }
}

/// The state of a game that has none.
impl State for () {
    fn members(&self) -> Vec<Member> {
        Vec::new()
    }
}

impl Sealed for () {}

impl Watch for () {
    type Value = StatePath;

    fn watch(&self, handler: impl FnMut(&StatePath) + 'static) -> Subscription {
        private::watch(self, handler)
    }
}
