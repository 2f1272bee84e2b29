//! Undo and redo.

use std::fmt;

use super::{Snapshot, StateTree};
use crate::state::transaction::atomically;
use crate::state::{Computed, Property};

/// Undo and redo for a [`StateTree`].
///
/// ```
/// use std::rc::Rc;
/// use zenquad::{History, Property, State, StateTree};
///
/// #[derive(State, Default)]
/// struct Game { gold: Property<u32> }
///
/// let game = Rc::new(Game::default());
/// let history = History::new(&StateTree::new(game.clone()));
/// history.checkpoint();
/// game.gold.set(5);
/// history.undo();
/// assert_eq!(game.gold.get(), 0);
/// ```
pub struct History {
    tree: StateTree,
    limit: usize,
    // Properties, so that a failed transaction takes its checkpoint back too.
    past: Property<Stack>,
    future: Property<Stack>,
    can_undo: Computed<bool>,
    can_redo: Computed<bool>,
}

#[derive(Clone, Default)]
struct Stack(Vec<Snapshot>);

impl PartialEq for Stack {
    fn eq(&self, other: &Self) -> bool {
        self.0.len() == other.0.len() && self.0.iter().zip(&other.0).all(|(a, b)| a.is(b))
    }
}

impl Stack {
    /// The latest snapshot that would change something.
    fn next(&self) -> Option<usize> {
        self.0.iter().rposition(|snapshot| !snapshot.is_current())
    }
}

impl History {
    /// An empty history that keeps 100 steps.
    pub fn new(tree: &StateTree) -> Self {
        let (past, future) = (Property::default(), Property::default());
        let has_step = |stack: &Property<Stack>| {
            let stack = Property(stack.0.clone());
            Computed::new(move || stack.with(Stack::next).is_some())
        };
        Self {
            tree: tree.clone(),
            limit: 100,
            can_undo: has_step(&past),
            can_redo: has_step(&future),
            past,
            future,
        }
    }

    /// Sets how many steps are kept. The oldest are forgotten first.
    #[must_use]
    pub fn limit(mut self, steps: usize) -> Self {
        self.limit = steps;
        self
    }

    /// Marks the state as it is now as one to come back to, and forgets what could be redone. Call
    /// it before each action. One that is followed by no change makes no step.
    pub fn checkpoint(&self) {
        atomically(|| {
            self.push_present(&self.past);
            self.future.set(Stack::default());
        });
    }

    /// Goes back to the last checkpoint, and tells whether there was one.
    pub fn undo(&self) -> bool {
        self.travel(&self.past, &self.future)
    }

    /// Takes back the last undo, and tells whether there was one.
    pub fn redo(&self) -> bool {
        self.travel(&self.future, &self.past)
    }

    /// Forgets every step, as after loading a save.
    pub fn clear(&self) {
        atomically(|| {
            self.past.set(Stack::default());
            self.future.set(Stack::default());
        });
    }

    /// Whether [`undo`](Self::undo) would do anything.
    pub fn can_undo(&self) -> &Computed<bool> {
        &self.can_undo
    }

    /// Whether [`redo`](Self::redo) would do anything.
    pub fn can_redo(&self) -> &Computed<bool> {
        &self.can_redo
    }

    fn push_present(&self, stack: &Property<Stack>) {
        stack.update(|Stack(snapshots)| {
            if !snapshots.last().is_some_and(Snapshot::is_current) {
                snapshots.push(self.tree.snapshot());
            }
            snapshots.drain(..snapshots.len().saturating_sub(self.limit));
        });
    }

    fn travel(&self, from: &Property<Stack>, to: &Property<Stack>) -> bool {
        let Some(index) = from.with(Stack::next) else {
            return false;
        };
        atomically(|| {
            self.push_present(to);
            from.update(|Stack(snapshots)| {
                snapshots[index].restore();
                snapshots.truncate(index);
            });
        });
        true
    }
}

impl fmt::Debug for History {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("History")
            .field("past", &self.past.with(|stack| stack.0.len()))
            .field("future", &self.future.with(|stack| stack.0.len()))
            .finish_non_exhaustive()
    }
}
