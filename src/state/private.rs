//! What `#[derive(State)]` expands to calls on.

pub use super::format::Text;
pub use super::node::{Member, Node};
pub use super::part::Field;
pub use super::subscription::Sealed;
use super::{Computed, State, StatePart, StatePath, Subscription, bubble};
use crate::diagnostic::Diagnostic;

pub fn node<S: State>(state: &S) -> Node {
    Node::Struct(state.members().into())
}

/// `part`, with what `text` says written over it.
pub fn from_text<P: StatePart>(part: P, text: Text) -> Result<P, Diagnostic> {
    part.to_node().read(text)?;
    Ok(part)
}

#[track_caller]
pub fn watch<S: State>(state: &S, handler: impl FnMut(&StatePath) + 'static) -> Subscription {
    state.wire(None);
    bubble::watch_paths(&node(state), handler)
}

/// A handle that does not keep `field` alive, for the struct that its own function reads.
pub fn borrow<T: Clone + PartialEq + 'static>(field: &Computed<T>) -> Computed<T> {
    field.borrowed()
}

pub fn define<S: 'static, T: Clone + PartialEq + 'static>(
    field: &Computed<T>,
    inputs: impl FnOnce() -> S,
    compute: fn(&S) -> T,
) {
    field.define(|| {
        let inputs = inputs();
        move || compute(&inputs)
    });
}
