//! All the entities of one type, and the loop over them.

use std::any::{Any, TypeId};
use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::erased::EntityRef;
use super::hooks::Entity;
use super::page::{AnyPage, PAGE_SIZE, Page};
use super::role::Address;
use crate::container::{Type, TypeMap};
use crate::engine::cx::EntityCx;
use crate::engine::node::Node;
use crate::engine::world::{Phase, Unused, World};
use crate::graph::NodeId;
use crate::state::queue::Hold;

/// What the pages of one type share.
pub(crate) struct Kind {
    pub name: Type,
    pub file_name: &'static str,
    /// Its priority and its full name.
    pub order: (i32, &'static str),
    pub while_paused: bool,
    pub unused: Unused,
    /// Until its `draw` turns out to be the default.
    pub(super) draws: Cell<bool>,
    pub(super) free: RefCell<Vec<u32>>,
}

impl Kind {
    pub fn of<T: ?Sized + 'static>(
        file_name: &'static str,
        priority: i32,
        while_paused: bool,
    ) -> Rc<Self> {
        Rc::new(Self {
            name: Type::of::<Rc<T>>(),
            file_name,
            order: (priority, std::any::type_name::<T>()),
            while_paused,
            unused: Unused::default(),
            draws: Cell::new(true),
            free: RefCell::default(),
        })
    }
}

pub(crate) trait AnyStore: Any {
    fn kind(&self) -> &Kind;
    fn page(&self, number: usize) -> Option<Rc<dyn AnyPage>>;
    fn run(&self, phase: Phase, hold: &Hold);
}

pub(super) struct Store<T> {
    world: Rc<World>,
    kind: Rc<Kind>,
    pages: RefCell<Vec<Rc<Page<T>>>>,
}

impl<T: Entity> Store<T> {
    pub fn of(world: &Rc<World>) -> Rc<Self> {
        let known = world
            .stores
            .by_type
            .borrow()
            .get(&TypeId::of::<T>())
            .cloned();
        known
            .and_then(|store| store.downcast().ok())
            .unwrap_or_else(|| {
                let kind = Kind::of::<T>(T::NAME, T::PRIORITY, T::WHILE_PAUSED);
                let store = Rc::new(Self {
                    world: world.clone(),
                    kind,
                    pages: RefCell::default(),
                });
                world
                    .stores
                    .by_type
                    .borrow_mut()
                    .insert(TypeId::of::<T>(), store.clone());
                world.stores.add(store.clone());
                store
            })
    }

    pub fn reserve(&self, node: NodeId) -> EntityRef {
        self.make_room(1);
        let cell = self
            .kind
            .free
            .borrow_mut()
            .pop()
            .expect("room was just made") as usize;
        let (page, index) = (
            self.pages.borrow()[cell / PAGE_SIZE].clone(),
            (cell % PAGE_SIZE) as u32,
        );
        EntityRef {
            generation: page.head.occupy(index, node),
            page,
            index,
        }
    }

    /// New cells go under the free ones, so that making room early does not change who gets which.
    pub fn make_room(&self, count: usize) {
        let mut free = self.kind.free.borrow_mut();
        if free.len() >= count {
            return;
        }
        let mut pages = self.pages.borrow_mut();
        let first = pages.len();
        let end = first + (count - free.len()).div_ceil(PAGE_SIZE);
        pages.extend(
            (first..end).map(|number| Rc::new(Page::new(&self.world, &self.kind, number as u32))),
        );
        free.splice(
            0..0,
            (first * PAGE_SIZE..end * PAGE_SIZE)
                .rev()
                .map(|cell| cell as u32),
        );
    }

    /// One context serves a whole page, so that a call costs no reference counting.
    #[inline]
    fn each(&self, phase: Phase, hold: &Hold, hook: impl Fn(&mut T, &EntityCx<T>)) {
        let count = self.pages.borrow().len();
        for number in 0..count {
            let page = self.pages.borrow()[number].clone();
            if page.head.running.get() == 0 {
                continue;
            }
            let address = Address {
                page: page.clone(),
                index: 0,
                generation: 0,
            };
            let mut cx = EntityCx::new(Node::new(&self.world, NodeId::default()), address);
            for (index, (hot, value)) in page.head.hot.iter().zip(&page.values).enumerate() {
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
            if self.kind.unused.has(phase) {
                return;
            }
        }
    }
}

impl<T: Entity> AnyStore for Store<T> {
    fn kind(&self) -> &Kind {
        &self.kind
    }

    fn page(&self, number: usize) -> Option<Rc<dyn AnyPage>> {
        Some(self.pages.borrow().get(number)?.clone())
    }

    fn run(&self, phase: Phase, hold: &Hold) {
        match phase {
            Phase::Fixed => self.each(phase, hold, T::fixed_update),
            Phase::Update => self.each(phase, hold, T::update),
            Phase::Late => self.each(phase, hold, T::late_update),
        }
    }
}

/// The stores of every entity type in a game.
#[derive(Default)]
pub(crate) struct Stores {
    by_type: RefCell<TypeMap<TypeId, Rc<dyn Any>>>,
    ordered: RefCell<Rc<[Rc<dyn AnyStore>]>>,
    /// Started or woken since this frame began.
    waiting: RefCell<Vec<EntityRef>>,
}

impl Stores {
    pub fn add(&self, store: Rc<dyn AnyStore>) {
        let mut all = self.ordered().to_vec();
        all.insert(
            all.partition_point(|other| other.kind().order <= store.kind().order),
            store,
        );
        self.ordered.replace(all.into());
    }

    /// In the order that they run.
    pub fn ordered(&self) -> Rc<[Rc<dyn AnyStore>]> {
        self.ordered.borrow().clone()
    }

    /// Visits the started entities of the types that may draw.
    pub fn each_that_draws(&self, mut visit: impl FnMut(EntityRef)) {
        let stores = self.ordered();
        let drawing = stores.iter().filter(|store| store.kind().draws.get());
        for page in drawing.flat_map(|store| (0..).map_while(|number| store.page(number))) {
            let head = page.head();
            for (index, cold) in head.cold.iter().enumerate() {
                if let Some(generation) = head.active_before(index, u64::MAX)
                    && cold.started.get() > 0
                {
                    visit(EntityRef {
                        page: page.clone(),
                        index: index as u32,
                        generation,
                    });
                }
            }
        }
    }

    /// Lets the loop call `entity` from the next frame on.
    pub fn enlist(&self, entity: EntityRef) {
        let mut waiting = self.waiting.borrow_mut();
        if waiting.len() == waiting.capacity() {
            waiting.retain(|entity| entity.stage() == super::page::Stage::Live);
            let live = waiting.len();
            waiting.reserve(live);
        }
        waiting.push(entity);
    }

    pub fn begin_frame(&self) {
        self.waiting
            .borrow_mut()
            .drain(..)
            .for_each(|entity| entity.arm());
    }

    pub fn clear(&self) {
        drop((
            self.by_type.take(),
            self.ordered.take(),
            self.waiting.take(),
        ));
    }
}
