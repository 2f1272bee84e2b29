//! A fixed run of entities of one type.
//!
//! Pages never move, so entities can be added while others are in a call.

use std::any::Any;
use std::cell::{Cell, RefCell, RefMut};
use std::rc::Rc;

use glam::Vec2;

use super::described::Interfaces;
use super::handle::AccessError;
use super::hooks::Entity;
use super::role::Address;
use super::store::Kind;
use crate::container::{ImplementedBy, Interface};
use crate::engine::cx::EntityCx;
use crate::engine::node::Node;
use crate::engine::owner::Owner;
use crate::engine::view::Canvas;
use crate::engine::world::{Phase, World};
use crate::graph::NodeId;
use crate::state::queue::Hold;

/// Pages double from the first size to the last. Short ones keep a rare type small, and long ones
/// let the processor read ahead.
pub(super) fn page_size(number: usize) -> usize {
    32 << number.min(7)
}

pub struct Page<T> {
    pub(crate) head: Head,
    pub(super) values: Vec<RefCell<Option<T>>>,
}

/// The part of a page that does not depend on the type.
pub(crate) struct Head {
    pub world: Rc<World>,
    pub kind: Rc<Kind>,
    pub(super) number: u32,
    /// What the loop reads, kept apart from the rest so that it stays in the cache.
    pub(super) hot: Box<[Hot]>,
    pub(super) cold: Box<[Cold]>,
    pub(super) running: Cell<u32>,
}

#[derive(Default)]
pub(super) struct Hot {
    pub node: Cell<NodeId>,
    pub generation: Cell<u32>,
    pub stage: Cell<Stage>,
    /// Whether the loop calls its hooks.
    pub running: Cell<bool>,
}

#[derive(Default)]
pub(super) struct Cold {
    pub born: Cell<u64>,
    /// The room that it takes.
    pub size: Cell<Option<Vec2>>,
    pub started: Cell<u64>,
    /// Its node is inactive.
    pub suspended: Cell<bool>,
    /// What `active_changed` last told it.
    pub told_inactive: Cell<bool>,
    pub owner: RefCell<Option<Rc<Owner>>>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Stage {
    #[default]
    Free,
    Live,
    /// Despawned, and waiting for its `stop`.
    Doomed,
}

#[derive(Clone, Copy)]
pub(crate) enum Hook {
    Start,
    ActiveChanged(bool),
    Stop,
}

impl Head {
    pub fn new(world: &Rc<World>, kind: &Rc<Kind>, number: u32, size: usize) -> Self {
        Self {
            world: world.clone(),
            kind: kind.clone(),
            number,
            hot: std::iter::repeat_with(Hot::default).take(size).collect(),
            cold: std::iter::repeat_with(Cold::default).take(size).collect(),
            running: Cell::new(0),
        }
    }

    /// Gives the generation of the entity that will live in the cell.
    pub fn occupy(&self, index: u32, node: NodeId) -> u32 {
        let (hot, cold) = (&self.hot[index as usize], &self.cold[index as usize]);
        hot.node.set(node);
        hot.stage.set(Stage::Live);
        cold.born.set(self.world.serial());
        cold.started.set(0);
        cold.size.set(None);
        cold.suspended.set(false);
        cold.told_inactive.set(false);
        hot.generation.get()
    }

    #[inline]
    pub fn stage(&self, index: u32, generation: u32) -> Stage {
        let hot = &self.hot[index as usize];
        if hot.generation.get() == generation {
            hot.stage.get()
        } else {
            Stage::Free
        }
    }

    /// Whether a handle may touch it. `stop` hooks can reach what is going along with them.
    #[inline]
    pub fn is_reachable(&self, index: u32, generation: u32) -> bool {
        match self.stage(index, generation) {
            Stage::Live => true,
            Stage::Doomed => self.world.lifecycle.is_stopping(),
            Stage::Free => false,
        }
    }

    pub fn node(&self, index: u32, generation: u32) -> Node {
        let here = self.stage(index, generation) != Stage::Free;
        Node::new(
            &self.world,
            if here {
                self.hot[index as usize].node.get()
            } else {
                NodeId::default()
            },
        )
    }

    pub(super) fn owner(&self, index: u32, generation: u32) -> Option<Rc<Owner>> {
        let cold = &self.cold[index as usize];
        let live = self.stage(index, generation) == Stage::Live;
        live.then(|| {
            cold.owner
                .borrow_mut()
                .get_or_insert_with(|| Owner::new(cold.suspended.get()))
                .clone()
        })
    }

    /// The generation of the entity in a cell, if it is live, active, and older than `serial`.
    pub(super) fn active_before(&self, index: usize, serial: u64) -> Option<u32> {
        let (hot, cold) = (&self.hot[index], &self.cold[index]);
        let found =
            hot.stage.get() == Stage::Live && !cold.suspended.get() && cold.born.get() < serial;
        found.then(|| hot.generation.get())
    }

    #[inline]
    pub fn borrow<'a, T, I: ?Sized>(
        &self,
        index: u32,
        generation: u32,
        value: &'a RefCell<Option<T>>,
        cast: impl FnOnce(&mut T) -> &mut I,
    ) -> Result<RefMut<'a, I>, AccessError> {
        if !self.is_reachable(index, generation) {
            return Err(AccessError::Despawned);
        }
        let value = value
            .try_borrow_mut()
            .map_err(|_| self.refusal(index, generation, true))?;
        RefMut::filter_map(value, |value| value.as_mut().map(cast))
            .map_err(|_| self.refusal(index, generation, false))
    }

    #[cold]
    fn refusal(&self, index: u32, generation: u32, busy: bool) -> AccessError {
        let (entity, node) = (
            self.kind.name.to_string(),
            self.node(index, generation).path(),
        );
        if busy {
            AccessError::Busy { entity, node }
        } else {
            AccessError::Unbuilt { entity, node }
        }
    }
}

impl<T: Entity> Page<T> {
    pub(super) fn new_erased(head: Head) -> Rc<dyn AnyPage> {
        let mut values = Vec::with_capacity(head.hot.len());
        for _ in 0..head.hot.len() {
            values.push(RefCell::new(None));
        }
        Rc::new(Self { head, values })
    }

    /// One context serves the whole page, so that a call costs no reference counting.
    #[inline]
    fn each(self: Rc<Self>, hold: &Hold, hook: impl Fn(&mut T, &EntityCx<T>)) {
        let address = Address {
            page: self.clone(),
            index: 0,
            generation: 0,
        };
        let mut cx = EntityCx::new(Node::new(&self.head.world, NodeId::default()), address);
        for (index, (hot, value)) in self.head.hot.iter().zip(&self.values).enumerate() {
            if !hot.running.get() {
                continue;
            }
            cx.node.id = hot.node.get();
            (cx.target.index, cx.target.generation) = (index as u32, hot.generation.get());
            if let Some(entity) = &mut *value.borrow_mut() {
                hook(entity, &cx);
            }
            hold.flush();
        }
    }

    pub(super) fn fill(&self, index: u32, value: T) {
        self.values[index as usize].replace(Some(value));
    }
}

/// A page, as the type or the interface that a handle names.
pub(crate) trait View<I: ?Sized>: AnyPage {
    fn borrow(&self, index: u32, generation: u32) -> Result<RefMut<'_, I>, AccessError>;
}

impl<T: Entity, I: ImplementedBy<T> + ?Sized> View<I> for Page<T> {
    fn borrow(&self, index: u32, generation: u32) -> Result<RefMut<'_, I>, AccessError> {
        self.head
            .borrow(index, generation, &self.values[index as usize], I::from_mut)
    }
}

pub(crate) trait AnyPage: Any {
    fn head(&self) -> &Head;
    fn call(self: Rc<Self>, index: u32, hook: Hook);
    fn run(self: Rc<Self>, _: Phase, _: &Hold) {}
    fn draw(&self, _index: u32, _: &mut Canvas) {}
    fn drop_value(&self, index: u32);
    fn dump(&self, index: u32) -> Vec<(&'static str, serde_json::Value)>;

    /// Fills `out` if it is an `Option<Rc<dyn View<I>>>` for an `I` that this page can be.
    fn view(self: Rc<Self>, out: &mut dyn Any);
}

impl<T: Entity> AnyPage for Page<T> {
    fn head(&self) -> &Head {
        &self.head
    }

    fn call(self: Rc<Self>, index: u32, hook: Hook) {
        let generation = self.head.hot[index as usize].generation.get();
        let cx = EntityCx::new(
            self.head.node(index, generation),
            Address {
                page: self,
                index,
                generation,
            },
        );
        if let Some(entity) = &mut *cx.target.page.values[index as usize].borrow_mut() {
            match hook {
                Hook::Start => entity.start(&cx),
                Hook::ActiveChanged(active) => entity.active_changed(&cx, active),
                Hook::Stop => entity.stop(&cx),
            }
        }
    }

    fn run(self: Rc<Self>, phase: Phase, hold: &Hold) {
        match phase {
            Phase::Fixed => self.each(hold, T::fixed_update),
            Phase::Update => self.each(hold, T::update),
            Phase::Late => self.each(hold, T::late_update),
        }
    }

    fn draw(&self, index: u32, canvas: &mut Canvas) {
        if let Ok(Some(entity)) = self.values[index as usize].try_borrow().as_deref() {
            entity.draw(canvas);
        }
    }

    fn drop_value(&self, index: u32) {
        self.values[index as usize].take();
    }

    fn dump(&self, index: u32) -> Vec<(&'static str, serde_json::Value)> {
        let value = self.values[index as usize].try_borrow();
        value
            .ok()
            .and_then(|value| value.as_ref().map(T::dump))
            .unwrap_or_default()
    }

    fn view(self: Rc<Self>, out: &mut dyn Any) {
        T::interfaces(&mut Viewer { page: self, out });
    }
}

struct Viewer<'a, T> {
    page: Rc<Page<T>>,
    out: &'a mut dyn Any,
}

impl<T: Entity> Interfaces<T> for Viewer<'_, T> {
    fn visit<I: ImplementedBy<T> + Interface + ?Sized>(&mut self) {
        if let Some(out) = self.out.downcast_mut::<Option<Rc<dyn View<I>>>>() {
            *out = Some(self.page.clone());
        }
    }
}

pub(super) fn view_of<I: ?Sized + 'static>(page: &Rc<dyn AnyPage>) -> Option<Rc<dyn View<I>>> {
    let mut view: Option<Rc<dyn View<I>>> = None;
    page.clone().view(&mut view);
    view
}
