//! All the entities of one type, and of a game.

use std::any::TypeId;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::erased::EntityRef;
use super::hooks::Entity;
use super::page::{AnyPage, Head, Page, page_size};
use crate::container::{Type, TypeMap};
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
    /// The page and the index of each empty cell. The last is used first.
    pub(super) free: RefCell<Vec<(u32, u32)>>,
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

/// It is not generic, so that each entity type adds little to a game's build.
pub(crate) struct Store {
    world: Rc<World>,
    kind: Rc<Kind>,
    pages: RefCell<Vec<Rc<dyn AnyPage>>>,
    new_page: NewPage,
}

type NewPage = fn(Head) -> Rc<dyn AnyPage>;

impl Store {
    pub(super) fn of<T: Entity>(world: &Rc<World>) -> Rc<Self> {
        let kind = || Kind::of::<T>(T::NAME, T::PRIORITY, T::WHILE_PAUSED);
        Self::find_or_add(world, TypeId::of::<T>(), kind, Page::<T>::new_erased)
    }

    fn find_or_add(
        world: &Rc<World>,
        id: TypeId,
        kind: fn() -> Rc<Kind>,
        new_page: NewPage,
    ) -> Rc<Self> {
        let mut by_type = world.stores.by_type.borrow_mut();
        let add = || {
            world.stores.add(Self {
                world: world.clone(),
                kind: kind(),
                pages: RefCell::default(),
                new_page,
            })
        };
        by_type.entry(id).or_insert_with(add).clone()
    }

    /// Adds a store that is this one page, for queries to find.
    pub(super) fn add_alone(page: Rc<dyn AnyPage>) {
        let world = page.head().world.clone();
        world.stores.add(Self {
            world: world.clone(),
            kind: page.head().kind.clone(),
            pages: RefCell::new(vec![page]),
            new_page: |_| unreachable!("no factory places a stand-in"),
        });
    }

    pub fn kind(&self) -> &Kind {
        &self.kind
    }

    pub fn page(&self, number: usize) -> Option<Rc<dyn AnyPage>> {
        self.pages.borrow().get(number).cloned()
    }

    pub fn reserve(&self, node: NodeId) -> EntityRef {
        self.make_room(1);
        let cell = self.kind.free.borrow_mut().pop();
        let (number, index) = cell.expect("room was just made");
        let page = self.pages.borrow()[number as usize].clone();
        EntityRef {
            generation: page.head().occupy(index, node),
            page,
            index,
        }
    }

    /// New cells go under the free ones, so that making room early does not change who gets which.
    #[inline]
    pub fn make_room(&self, count: usize) {
        while self.kind.free.borrow().len() < count {
            self.add_page();
        }
    }

    #[cold]
    fn add_page(&self) {
        let mut pages = self.pages.borrow_mut();
        let (number, size) = (pages.len() as u32, page_size(pages.len()));
        pages.push((self.new_page)(Head::new(
            &self.world,
            &self.kind,
            number,
            size,
        )));
        let cells = (0..size as u32).rev().map(|index| (number, index));
        self.kind.free.borrow_mut().splice(0..0, cells);
    }

    /// Calls one hook of every entity that is running.
    pub fn run(&self, phase: Phase, hold: &Hold) {
        let count = self.pages.borrow().len();
        for page in (0..count).map_while(|number| self.page(number)) {
            if page.head().running.get() > 0 {
                page.run(phase, hold);
            }
            if self.kind.unused.has(phase) {
                return;
            }
        }
    }
}

/// The stores of every entity type in a game.
#[derive(Default)]
pub(crate) struct Stores {
    by_type: RefCell<TypeMap<TypeId, Rc<Store>>>,
    ordered: RefCell<Rc<[Rc<Store>]>>,
    /// Started or woken since this frame began.
    waiting: RefCell<Vec<EntityRef>>,
}

impl Stores {
    fn add(&self, store: Store) -> Rc<Store> {
        let store = Rc::new(store);
        let mut all = self.ordered().to_vec();
        all.insert(
            all.partition_point(|other| other.kind().order <= store.kind().order),
            store.clone(),
        );
        self.ordered.replace(all.into());
        store
    }

    /// In the order that they run.
    pub fn ordered(&self) -> Rc<[Rc<Store>]> {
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
