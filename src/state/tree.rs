//! The state as a whole.

use std::any::Any;
use std::rc::Rc;

use crate::diagnostic::Diagnostic;

/// A struct of properties.
pub trait State: Default + 'static {}

impl State for () {}

/// A state, with its type forgotten.
#[derive(Clone)]
pub struct StateTree(Vec<Rc<dyn Any>>);

impl StateTree {
    /// The tree of `state`.
    pub fn new<S: State>(state: Rc<S>) -> Self {
        Self(vec![state])
    }

    pub(crate) fn with_reserved<S: State, R: State>(
        game: Rc<S>,
        _name: &'static str,
        branch: Rc<R>,
    ) -> Result<Self, Diagnostic> {
        Ok(Self(vec![game, branch]))
    }
}
