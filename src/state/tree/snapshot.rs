//! The state at one moment.

use std::fmt;
use std::rc::Rc;

use super::StateTree;
use crate::state::node::{Memory, Node};
use crate::state::transaction::atomically;

/// What a [`StateTree`] held at one moment, apart from the fields that saves leave out.
///
/// It shares the values that have not changed since, and is cheap to clone.
#[derive(Clone)]
pub struct Snapshot(Rc<[Box<dyn Memory>]>);

impl StateTree {
    /// Remembers the state as it is now.
    pub fn snapshot(&self) -> Snapshot {
        let mut memories = Vec::new();
        let mut stack = vec![self.game.clone()];
        while let Some(node) = stack.pop() {
            match node {
                Node::Struct(members) => {
                    let saved = members.iter().rev().filter(|member| member.saved);
                    stack.extend(saved.map(|member| member.node.clone()));
                }
                Node::Holder(holder) => {
                    memories.extend(holder.remember());
                    if let Some(items) = holder.items() {
                        stack.extend(items.live().into_iter().rev());
                    }
                }
                Node::Plain(_) => {}
            }
        }
        Snapshot(memories.into())
    }
}

impl Snapshot {
    /// Puts the state back in one transaction. A struct that has left a list or a map returns as
    /// itself, with its subscriptions.
    pub fn restore(&self) {
        let changed = self.0.iter().filter(|memory| !memory.is_current());
        atomically(|| changed.for_each(|memory| memory.restore()));
    }

    /// Whether restoring would change nothing. A [`Computed`](crate::Computed) can follow this.
    pub fn is_current(&self) -> bool {
        self.0.iter().all(|memory| memory.is_current())
    }

    pub(super) fn is(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl fmt::Debug for Snapshot {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Snapshot").finish_non_exhaustive()
    }
}
