//! How an entity's context reaches the entity.

use std::rc::Rc;

use glam::Vec2;

use super::handle::Handle;
use super::hooks::Entity;
use super::page::{Page, Stage};
use crate::container::{Make, Request, Type};
use crate::diagnostic::{Diagnostic, short_name};
use crate::engine::compile::{EntitySite, Locale};
use crate::engine::cx::{EntityCx, Plays};
use crate::engine::owner::Owner;
use crate::engine::world::Phase;

/// Marks a context as an entity's.
pub struct OfEntity;

pub struct Address<T> {
    pub(super) page: Rc<Page<T>>,
    pub(super) index: u32,
    pub(super) generation: u32,
}

impl<T> Clone for Address<T> {
    fn clone(&self) -> Self {
        Self {
            page: self.page.clone(),
            ..*self
        }
    }
}

impl<T: 'static> Plays<T> for OfEntity {
    type This<'a> = &'a mut T;
    type Target = Address<T>;

    #[inline]
    fn call(target: &Address<T>, callback: impl for<'a> FnOnce(&'a mut T)) {
        // The queue runs callbacks only while no entity is borrowed.
        if target.page.head.stage(target.index, target.generation) == Stage::Live
            && let Some(entity) = &mut *target.page.values[target.index as usize].borrow_mut()
        {
            callback(entity);
        }
    }

    fn owner(target: &Address<T>) -> Option<Rc<Owner>> {
        target.page.head.owner(target.index, target.generation)
    }

    fn mark_unused(target: &Address<T>, phase: Phase) {
        target.page.head.kind.unused.mark(phase);
    }

    fn link(request: &mut Request) -> Option<Make<EntityCx<T>>> {
        let own = request
            .attached::<EntitySite>()
            .filter(|_| request.asker() == Type::of::<Rc<T>>());
        let Some((site, locale)) = own.zip(request.attached::<Locale>()) else {
            let name = short_name::<T>();
            request.fault(Diagnostic::new(format!(
                "only the entity `{name}` itself can have an `EntityCx<{name}>`"
            )));
            return None;
        };
        let (instance, ordinal) = (locale.instance().clone(), site.ordinal);
        Some(Box::new(move |scope| {
            let entity = instance.get(scope)?.entity(ordinal);
            let node = entity.page.head().node(entity.index, entity.generation);
            let page: Rc<dyn std::any::Any> = entity.page;
            let page = page
                .downcast()
                .unwrap_or_else(|_| unreachable!("the asker is a `T`"));
            Ok(EntityCx::new(
                node,
                Address {
                    page,
                    index: entity.index,
                    generation: entity.generation,
                },
            ))
        }))
    }
}

impl<T: Entity> EntityCx<T> {
    /// Gives the size that it had. One that is gone has any size already.
    pub(crate) fn replace_size(&self, size: Vec2) -> Option<Vec2> {
        let Address {
            page,
            index,
            generation,
        } = &self.target;
        match page.head.stage(*index, *generation) {
            Stage::Live => page.head.cold[*index as usize].size.replace(Some(size)),
            _ => Some(size),
        }
    }

    /// A handle to this entity, to give to others.
    pub fn handle(&self) -> Handle<T> {
        Handle::new(
            self.target.page.clone(),
            self.target.index,
            self.target.generation,
        )
    }
}
