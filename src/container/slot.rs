//! A linked constructor, and the values that it has built.

use std::any::Any;
use std::cell::{OnceCell, RefCell};
use std::rc::{Rc, Weak};

use super::key::Type;
use super::plan::Plan;
use super::scope::Scope;
use super::vertex::Vertex;
use crate::diagnostic::Diagnostic;

/// Builds a `V`, with every dependency already resolved.
pub type Make<V> = Box<dyn Fn(&Scope) -> Result<V, Diagnostic>>;

/// The slot holds the values of all its plan's scopes side by side, rather than each scope holding
/// its own, so they stay typed and a new scope allocates nothing for them.
pub(crate) struct Slot<V> {
    make: OnceCell<Make<V>>,
    home: Option<Home>,
    values: RefCell<Vec<Entry<V>>>,
    vertex: Option<Rc<Vertex>>,
}

/// The plan in whose scopes a value is kept.
#[derive(Clone, Copy)]
struct Home {
    depth: u32,
    number: u32,
}

enum Entry<V> {
    Empty,
    Building,
    /// Also names the slot that the scope filled before this one.
    Built(V, Option<u32>),
}

pub(crate) trait AnySlot: Any {
    fn build(&self, scope: &Scope) -> Result<(), Diagnostic>;

    /// Drops a scope's value, and gives the slot that was filled before it.
    fn release(&self, scope: usize) -> Option<u32>;
}

impl<V: Clone + 'static> Slot<V> {
    pub fn unlinked(home: Option<&Plan>, vertex: Option<Rc<Vertex>>) -> Rc<Self> {
        Rc::new_cyclic(|slot: &Weak<Self>| Self {
            make: OnceCell::new(),
            home: home.map(|plan| Home {
                depth: plan.depth,
                number: plan.add_slot(slot.clone()),
            }),
            values: RefCell::default(),
            vertex,
        })
    }

    /// A slot that keeps nothing.
    pub fn direct(make: Make<V>) -> Rc<Self> {
        Rc::new(Self {
            make: make.into(),
            home: None,
            values: RefCell::default(),
            vertex: None,
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn get(&self, scope: &Scope) -> Result<V, Diagnostic> {
        let Some(home) = self.home else {
            return self.make(scope);
        };
        let scope = scope.ancestor(home.depth);
        if let Some(Entry::Built(value, _)) = self.values.borrow().get(scope.index()) {
            return Ok(value.clone());
        }
        self.fill(scope, home)
    }

    #[inline]
    fn make(&self, scope: &Scope) -> Result<V, Diagnostic> {
        let Some(make) = self.make.get() else {
            return Err(ended::<V>());
        };
        make(scope).map_err(|fault| match &self.vertex {
            Some(vertex) => vertex.while_building(fault),
            None => fault,
        })
    }

    #[inline(never)]
    fn fill(&self, scope: &Scope, home: Home) -> Result<V, Diagnostic> {
        if scope.is_closed() {
            return Err(ended::<V>());
        }
        if let Entry::Building = self.replace(scope.index(), Entry::Building) {
            return Err(read_too_early::<V>());
        }
        let unfinished = Unfinished(self, scope.index());
        let value = self.make(scope)?;
        std::mem::forget(unfinished);
        self.replace(
            scope.index(),
            Entry::Built(value.clone(), scope.note_filled(home.number)),
        );
        Ok(value)
    }

    #[cfg(feature = "dev")]
    pub(super) fn each_built(&self, visit: &mut impl FnMut(&mut V)) {
        for entry in self.values.borrow_mut().iter_mut() {
            if let Entry::Built(value, _) = entry {
                visit(value);
            }
        }
    }

    #[inline]
    fn replace(&self, index: usize, entry: Entry<V>) -> Entry<V> {
        #[cold]
        fn grow<V>(values: &mut Vec<Entry<V>>, length: usize) {
            // Most slots serve one scope.
            values.reserve_exact(usize::from(values.is_empty()));
            values.resize_with(length, || Entry::Empty);
        }

        let mut values = self.values.borrow_mut();
        if values.len() <= index {
            grow(&mut values, index + 1);
        }
        std::mem::replace(&mut values[index], entry)
    }
}

/// Empties the entry again if its constructor fails or panics.
struct Unfinished<'a, V: Clone + 'static>(&'a Slot<V>, usize);

impl<V: Clone + 'static> Drop for Unfinished<'_, V> {
    fn drop(&mut self) {
        self.0.replace(self.1, Entry::Empty);
    }
}

#[cold]
pub(super) fn ended<V: 'static>() -> Diagnostic {
    Diagnostic::new(format!(
        "`{}` was asked for after its context ended",
        Type::of::<V>()
    ))
}

#[cold]
pub(super) fn read_too_early<V: 'static>() -> Diagnostic {
    Diagnostic::new(format!(
        "`{}` was asked for while it was being built",
        Type::of::<V>()
    ))
    .help("a `Lazy` that closes a cycle cannot be read in a constructor; read it later")
}

impl<V: Clone + 'static> AnySlot for Slot<V> {
    fn build(&self, scope: &Scope) -> Result<(), Diagnostic> {
        self.get(scope).map(drop)
    }

    fn release(&self, scope: usize) -> Option<u32> {
        match self.replace(scope, Entry::Empty) {
            Entry::Built(_, earlier) => earlier,
            Entry::Empty | Entry::Building => None,
        }
    }
}

/// A dependency, resolved.
pub struct Provider<V>(pub(super) Rc<Slot<V>>);

impl<V> Clone for Provider<V> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<V: Clone + 'static> Provider<V> {
    pub(super) fn from_any(slot: Rc<dyn AnySlot>) -> Self {
        let slot: Rc<dyn Any> = slot;
        Self(
            slot.downcast()
                .unwrap_or_else(|_| unreachable!("a key names its slot's type")),
        )
    }

    pub(super) fn complete(&self, make: Make<V>) {
        self.0.make.get_or_init(|| make);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn get(&self, scope: &Scope) -> Result<V, Diagnostic> {
        self.0.get(scope)
    }
}

#[cfg(feature = "engine")]
impl<V: Clone + 'static> Provider<V> {
    /// A value that is not built, but put into each scope of `home` with [`Self::seed`].
    pub(crate) fn seeded(home: &Plan) -> Self {
        let slot = Slot::unlinked(Some(home), None);
        home.keep(slot.clone());
        Self(slot)
    }

    pub(crate) fn seed(&self, scope: &Scope, value: V) {
        let home = self.0.home.expect("a seeded slot has a home");
        self.0.replace(
            scope.index(),
            Entry::Built(value, scope.note_filled(home.number)),
        );
    }
}
