//! All entities of a type or an interface.

use std::marker::PhantomData;
use std::rc::Rc;

use super::handle::Handle;
use super::page::view_of;
use crate::container::{Dependency, Interface, Request, Scope};
use crate::diagnostic::Diagnostic;
use crate::engine::compile::Session;
use crate::engine::world::World;

/// Visits every entity of a type, or with an interface, in all loaded scenes. It needs no binding.
///
/// It reads the entities' own storage, so its cost does not depend on the size of the tree.
pub struct Query<T: ?Sized> {
    world: Rc<World>,
    target: PhantomData<fn(&T)>,
}

impl<T: Interface + ?Sized> Query<T> {
    pub(crate) fn new(world: &Rc<World>) -> Self {
        Self {
            world: world.clone(),
            target: PhantomData,
        }
    }

    /// The entities on active nodes, in the order that they update.
    ///
    /// It is safe to spawn and despawn on the way: neither kind is visited.
    pub fn iter(&self) -> impl Iterator<Item = Handle<T>> + use<T> {
        let (stores, began) = (self.world.stores.ordered(), self.world.serial());
        let pages = (0..stores.len()).flat_map(move |store| {
            let store = stores[store].clone();
            (0..).map_while(move |number| view_of::<T>(&store.page(number)?))
        });
        pages.flat_map(move |page| {
            (0..page.head().hot.len()).filter_map(move |index| {
                let generation = page.head().active_before(index, began)?;
                Some(Handle::new(page.clone(), index as u32, generation))
            })
        })
    }

    /// Whether [`iter`](Self::iter) would give none.
    pub fn is_empty(&self) -> bool {
        self.iter().next().is_none()
    }
}

impl<T: ?Sized> Clone for Query<T> {
    fn clone(&self) -> Self {
        Self {
            world: self.world.clone(),
            target: PhantomData,
        }
    }
}

impl<T: Interface + ?Sized> Dependency for Query<T> {
    type Plan = Self;

    fn plan(request: &mut Request) -> Option<Self> {
        Some(Self::new(&Session::required(request, "a `Query`")?.world))
    }

    fn get(plan: &Self, _: &Scope) -> Result<Self, Diagnostic> {
        Ok(plan.clone())
    }
}
