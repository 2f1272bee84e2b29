//! What `#[derive(Entity)]` says about a type, and the same with the type erased.

use std::any::{Any, TypeId};
use std::rc::Rc;

use super::erased::EntityRef;
use super::handle::Handle;
use super::hooks::Entity;
use super::store::Store;
use crate::container::{Binder, ImplementedBy, Interface, Request, Scope, Type};
use crate::diagnostic::{Diagnostic, short_name};
use crate::document::NodeRef;
use crate::engine::compile::{Configurable, SettingInfo};
use crate::engine::world::World;
use crate::graph::NodeId;

/// Builds an entity, or sets up again one that a pool kept.
pub type Build<T> = Box<dyn Fn(&Scope, Option<T>) -> Result<T, Diagnostic>>;

/// Written by `#[derive(Entity)]`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not derive `Entity`",
    note = "add `#[derive(Entity)]` to the struct"
)]
pub trait Described: Configurable + Interface + Sized {
    /// Its name in files.
    const NAME: &'static str;

    /// Whether it has `#[keep]` fields.
    const KEEPS: bool;

    /// Resolves its fields.
    fn link(request: &mut Request) -> Option<Build<Self>>;

    /// Shows the visitor the type itself and each interface that it lists.
    fn interfaces(visitor: &mut impl Interfaces<Self>);

    /// Its settings as they are now.
    fn dump(&self) -> Vec<(&'static str, serde_json::Value)>;
}

/// Visits the types that an entity can be found by.
pub trait Interfaces<T> {
    /// One of those types.
    fn visit<I: ImplementedBy<T> + Interface + ?Sized>(&mut self);
}

/// One of the types that an entity can be found by.
pub(crate) struct Facet {
    pub name: fn() -> String,
    /// Binds a handle of this type to the entity on a node.
    pub bind: fn(&mut Binder, &NodeRef),
}

#[derive(Clone, Copy)]
pub(crate) struct EntityType {
    /// As `Rc<T>`, which is how conditions name it.
    pub name: Type,
    pub keeps: bool,
    pub settings: fn() -> Vec<SettingInfo>,
    pub facets: fn() -> Vec<Facet>,
    pub is: fn(TypeId) -> bool,
    pub link: Link,
}

type Link = fn(&mut Request, &Rc<World>) -> Option<Box<dyn Placer>>;

impl EntityType {
    pub fn of<T: Entity>() -> Self {
        Self {
            name: Type::of::<Rc<T>>(),
            keeps: T::KEEPS,
            settings: T::settings,
            facets: || {
                let mut facets = Vec::new();
                T::interfaces(&mut facets);
                facets
            },
            is: |wanted| {
                let mut search = Search {
                    wanted,
                    found: false,
                };
                T::interfaces(&mut search);
                search.found
            },
            link: |request, world| {
                let build = T::link(request)?;
                Some(Box::new(Typed {
                    store: Store::of::<T>(world),
                    build,
                }))
            },
        }
    }
}

impl<T> Interfaces<T> for Vec<Facet> {
    fn visit<I: ImplementedBy<T> + Interface + ?Sized>(&mut self) {
        self.push(Facet {
            name: short_name::<I>,
            bind: |binder, node| _ = binder.entity::<I>(node),
        });
    }
}

struct Search {
    wanted: TypeId,
    found: bool,
}

impl<T> Interfaces<T> for Search {
    fn visit<I: ImplementedBy<T> + Interface + ?Sized>(&mut self) {
        self.found |= TypeId::of::<Handle<I>>() == self.wanted;
    }
}

/// Puts one entity of a blueprint on a node.
///
/// Reserving comes first for the whole blueprint, so that entities can refer to each other.
pub(crate) trait Placer {
    fn reserve(&self, node: NodeId) -> EntityRef;
    fn build(
        &self,
        entity: &EntityRef,
        scope: &Scope,
        kept: Option<&mut Box<dyn Any>>,
    ) -> Result<(), Diagnostic>;

    /// Moves a despawned entity's value into its pool.
    fn keep(&self, entity: &EntityRef, kept: &mut Box<dyn Any>);
    fn make_room(&self, count: usize);
}

struct Typed<T> {
    store: Rc<Store>,
    build: Build<T>,
}

impl<T: Entity> Placer for Typed<T> {
    fn reserve(&self, node: NodeId) -> EntityRef {
        self.store.reserve(node)
    }

    fn build(
        &self,
        entity: &EntityRef,
        scope: &Scope,
        kept: Option<&mut Box<dyn Any>>,
    ) -> Result<(), Diagnostic> {
        let old = kept.and_then(|kept| kept.downcast_mut::<Option<T>>()?.take());
        let value = (self.build)(scope, old)?;
        entity.typed::<T>().fill(entity.index, value);
        Ok(())
    }

    fn keep(&self, entity: &EntityRef, kept: &mut Box<dyn Any>) {
        let value = entity.typed::<T>().values[entity.index as usize].take();
        match kept.downcast_mut::<Option<T>>() {
            Some(place) => *place = value,
            None => *kept = Box::new(value),
        }
    }

    fn make_room(&self, count: usize) {
        self.store.make_room(count);
    }
}
