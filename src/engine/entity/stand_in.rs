//! A mock that is reached through a handle, as if it were an entity.

use std::any::Any;
use std::cell::{RefCell, RefMut};
use std::rc::Rc;

use super::erased::EntityRef;
use super::handle::{AccessError, Handle};
use super::page::{AnyPage, Head, Hook, View};
use super::store::{Kind, Store};
use crate::container::{Declaration, Site};
use crate::engine::compile::Session;
use crate::engine::node::Node;
use crate::engine::world::World;

/// A page of one.
struct StandIn<I: ?Sized> {
    head: Head,
    value: RefCell<Option<Box<I>>>,
}

/// The binding of a `Handle<I>` to `value`, which gets a node of its own when first asked for.
pub(crate) fn stand_in<I: ?Sized + 'static>(site: Site, value: Box<I>) -> Declaration {
    let shared = Rc::new((RefCell::new(Some(value)), RefCell::new(None)));
    Declaration::linked::<Handle<I>>(site, move |request| {
        let (world, shared) = (request.attached::<Session>()?.world.clone(), shared.clone());
        Some(Box::new(move |_| {
            Ok(shared
                .1
                .borrow_mut()
                .get_or_insert_with(|| place(&world, shared.0.take()))
                .clone())
        }))
    })
}

fn place<I: ?Sized + 'static>(world: &Rc<World>, value: Option<Box<I>>) -> Handle<I> {
    let node = Node::new(world, world.scenes.project_root()).add_child("Mock");
    let head = Head::new(world, &Kind::of::<I>("Mock", 0, false), 0, 1);
    let page = Rc::new(StandIn {
        head,
        value: RefCell::new(value),
    });
    let generation = page.head.occupy(0, node.id);
    node.write(|node| {
        node.entities.push(EntityRef {
            page: page.clone(),
            index: 0,
            generation,
        })
    });
    Store::add_alone(page.clone());
    Handle::new(page, 0, generation)
}

impl<I: ?Sized + 'static> View<I> for StandIn<I> {
    fn borrow(&self, index: u32, generation: u32) -> Result<RefMut<'_, I>, AccessError> {
        self.head
            .borrow(index, generation, &self.value, |value| &mut **value)
    }
}

impl<I: ?Sized + 'static> AnyPage for StandIn<I> {
    fn head(&self) -> &Head {
        &self.head
    }

    fn call(self: Rc<Self>, _: u32, _: Hook) {}

    fn drop_value(&self, _: u32) {
        self.value.take();
    }

    fn dump(&self, _: u32) -> Vec<(&'static str, serde_json::Value)> {
        Vec::new()
    }

    fn view(self: Rc<Self>, out: &mut dyn Any) {
        if let Some(out) = out.downcast_mut::<Option<Rc<dyn View<I>>>>() {
            *out = Some(self);
        }
    }
}
