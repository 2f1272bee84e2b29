//! The way to an entity.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use super::page::{Stage, View};
use crate::container::Bound;
use crate::diagnostic::short_name;
use crate::engine::node::Node;
use crate::state::{Event, queue};

/// Reaches an entity, by its type or by an interface. It never keeps the entity alive, and once
/// dead it stays dead.
pub struct Handle<T: ?Sized> {
    page: Rc<dyn View<T>>,
    index: u32,
    generation: u32,
}

/// Why [`Handle::try_with`] could not reach its entity.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum AccessError {
    /// It has been despawned.
    Despawned,
    /// It is in a call already, further up the stack.
    #[non_exhaustive]
    Busy {
        /// The entity's type.
        entity: String,
        /// The path of its node.
        node: String,
    },
    /// A constructor reached for it before it was built.
    #[non_exhaustive]
    Unbuilt {
        /// The entity's type.
        entity: String,
        /// The path of its node.
        node: String,
    },
}

impl<T: ?Sized + 'static> Handle<T> {
    pub(crate) fn new(page: Rc<dyn View<T>>, index: u32, generation: u32) -> Self {
        Self {
            page,
            index,
            generation,
        }
    }

    /// Calls `action` on the entity, or gives `None` if it has been despawned. Changes and events
    /// that it causes are delivered after it returns.
    ///
    /// # Panics
    /// If the entity is in a call already. See [`try_with`](Self::try_with).
    #[track_caller]
    #[inline]
    pub fn with<R>(&self, action: impl FnOnce(&mut T) -> R) -> Option<R> {
        match self.try_with(action) {
            Ok(result) => Some(result),
            Err(AccessError::Despawned) => None,
            Err(error) => panic!("{error}"),
        }
    }

    /// Like [`with`](Self::with), but never panics.
    #[inline]
    pub fn try_with<R>(&self, action: impl FnOnce(&mut T) -> R) -> Result<R, AccessError> {
        queue::hold(|| Ok(action(&mut *self.page.borrow(self.index, self.generation)?)))
    }

    /// One of the entity's events, to listen to: `cx.on(button.event(Button::clicked), ..)`.
    /// That of a despawned entity never happens.
    #[track_caller]
    pub fn event<E: 'static>(&self, select: impl FnOnce(&T) -> &Event<E>) -> Event<E> {
        self.with(|entity| select(entity).clone())
            .unwrap_or_default()
    }

    /// Whether the entity has not been despawned.
    pub fn is_alive(&self) -> bool {
        self.page.head().stage(self.index, self.generation) == Stage::Live
    }

    /// The node that the entity is on. It is dead if the entity is.
    pub fn node(&self) -> Node {
        self.page.head().node(self.index, self.generation)
    }

    fn identity(&self) -> (usize, u32, u32) {
        (Rc::as_ptr(&self.page).addr(), self.index, self.generation)
    }
}

impl<T: ?Sized + 'static> Bound for Handle<T> {
    fn how_to_bind() -> String {
        let name = short_name::<T>();
        format!(
            "add `binder.entity::<{name}>(&node)` to an installer, or mark an entity's field `#[setting]` or `#[find(..)]`"
        )
    }
}

impl<T: ?Sized> Clone for Handle<T> {
    fn clone(&self) -> Self {
        Self {
            page: self.page.clone(),
            ..*self
        }
    }
}

impl<T: ?Sized + 'static> PartialEq for Handle<T> {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl<T: ?Sized + 'static> Eq for Handle<T> {}

impl<T: ?Sized + 'static> Hash for Handle<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.page.head().number, self.index, self.generation).hash(state);
    }
}

impl<T: ?Sized + 'static> fmt::Debug for Handle<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(
            f,
            "Handle<{}>({})",
            short_name::<T>(),
            self.node().describe()
        )
    }
}

impl fmt::Display for AccessError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Despawned => f.write_str("the entity has been despawned"),
            Self::Busy { entity, node } => write!(
                f,
                "the `{entity}` on node `{node}` is already in a call, so it cannot be entered again; \
                 answer it with an event, or use `try_with`"
            ),
            Self::Unbuilt { entity, node } => write!(
                f,
                "the `{entity}` on node `{node}` is not built yet; use it in `start`, not in a constructor"
            ),
        }
    }
}

impl std::error::Error for AccessError {}
