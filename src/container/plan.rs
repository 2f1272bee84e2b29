//! A context's frozen bindings, and how a request finds among them.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::{Rc, Weak};

use super::binding::{Declaration, Lifetime, Mode, Rank};
use super::key::{Key, Type, TypeMap};
use super::linker::{Linked, Memo};
use super::resolved::Resolved;
use super::slot::AnySlot;

/// What kind of context a plan is for, and how messages speak of it.
#[derive(Clone, Default)]
pub(crate) struct Layer {
    /// Such as "the project context".
    pub label: String,
    /// How the game gets here, as a note for errors.
    pub reached_by: Option<String>,
    /// It only carries values for one spawn or load. Scoped services belong to the context above.
    pub transparent: bool,
    /// An installer could not be run, so a missing binding here is no fault of its own.
    pub incomplete: bool,
}

impl Layer {
    pub fn context(label: impl Into<String>) -> Self {
        Self {
            label: label.into(),
            ..Self::default()
        }
    }
}

pub(crate) struct Plan {
    pub parent: Option<Rc<Plan>>,
    pub depth: u32,
    pub layer: Layer,
    /// Left by a later layer for its own use while linking.
    #[cfg(feature = "engine")]
    pub attachments: RefCell<Vec<Rc<dyn std::any::Any>>>,
    pub(super) bindings: Vec<Rc<Declaration>>,
    pub(super) decorators: Vec<Rc<Declaration>>,
    pub(super) mocks: Rc<[Rc<Declaration>]>,
    by_key: TypeMap<Key, Vec<usize>>,
    /// The bindings linked here: its singles, and scoped and transient ones asked for from here.
    pub(super) linked: RefCell<TypeMap<Memo, Linked>>,
    /// What the owner of a container has resolved, by the dependency's type.
    pub(super) resolved: Resolved,
    /// What its eager decorators wrap, wrapped, with their priorities.
    pub(super) eagerly_decorated: RefCell<Vec<(i32, Linked)>>,
    pub(super) eager: OnceCell<Vec<Rc<dyn AnySlot>>>,
    slots: RefCell<Vec<Weak<dyn AnySlot>>>,
    #[cfg(feature = "engine")]
    kept: RefCell<Vec<Rc<dyn AnySlot>>>,
    columns: Cell<usize>,
    free_columns: RefCell<Vec<usize>>,
}

/// Which contexts a request looks in.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reach {
    All,
    Own,
    Inherited,
}

/// A binding, and the plan that declares it.
#[derive(Clone)]
pub(super) struct Match {
    pub plan: Rc<Plan>,
    pub binding: Rc<Declaration>,
}

impl Plan {
    pub(super) fn new(
        parent: Option<Rc<Plan>>,
        layer: Layer,
        declarations: Vec<Rc<Declaration>>,
        mocks: Rc<[Rc<Declaration>]>,
    ) -> Self {
        let (decorators, bindings): (Vec<_>, Vec<_>) = declarations
            .into_iter()
            .partition(|one| one.mode == Mode::Decorate);
        let mut by_key = TypeMap::<Key, Vec<usize>>::default();
        for (index, binding) in bindings.iter().enumerate() {
            binding
                .keys()
                .for_each(|key| by_key.entry(key).or_default().push(index));
        }
        Self {
            depth: parent.as_ref().map_or(0, |parent| parent.depth + 1),
            parent,
            layer,
            #[cfg(feature = "engine")]
            attachments: RefCell::default(),
            bindings,
            decorators,
            mocks,
            by_key,
            linked: RefCell::default(),
            resolved: Resolved::default(),
            eagerly_decorated: RefCell::default(),
            eager: OnceCell::new(),
            slots: RefCell::default(),
            #[cfg(feature = "engine")]
            kept: RefCell::default(),
            columns: Cell::new(0),
            free_columns: RefCell::default(),
        }
    }

    /// This plan, then each ancestor.
    pub fn lineage(self: &Rc<Self>) -> impl Iterator<Item = &Rc<Plan>> {
        std::iter::successors(Some(self), |plan| plan.parent.as_ref())
    }

    /// The context that asks, when this plan does.
    pub(super) fn context(self: &Rc<Self>) -> &Rc<Plan> {
        self.lineage()
            .find(|plan| !plan.layer.transparent)
            .unwrap_or(self)
    }

    pub(super) fn binds(self: &Rc<Self>, key: Key) -> bool {
        self.lineage().any(|plan| plan.by_key.contains_key(&key))
    }

    /// Like [`binds`](Self::binds), but a binding with a condition does not count.
    pub(super) fn binds_for_all(self: &Rc<Self>, key: Key) -> bool {
        self.lineage().any(|plan| {
            let mut found = plan.by_key.get(&key).into_iter().flatten();
            found.any(|&index| !plan.bindings[index].is_conditional())
        })
    }

    pub(super) fn mocks(&self, key: Key) -> bool {
        self.mocks
            .iter()
            .any(|mock| mock.keys().any(|mocked| mocked == key))
    }

    /// For each context in reach that has any, nearest first, the bindings whose conditions hold.
    pub(super) fn matches(
        self: &Rc<Self>,
        key: Key,
        reach: Reach,
        asker: &[Type],
    ) -> impl Iterator<Item = Vec<Match>> {
        let own_depth = self.context().depth;
        let in_reach = move |plan: &&Rc<Plan>| match reach {
            Reach::All => true,
            Reach::Own => plan.depth >= own_depth,
            Reach::Inherited => plan.depth < own_depth,
        };
        self.lineage().filter(in_reach).filter_map(move |plan| {
            let bindings = plan
                .by_key
                .get(&key)?
                .iter()
                .map(|&index| &plan.bindings[index]);
            let found: Vec<_> = bindings
                .filter(|binding| binding.admits(asker))
                .map(|binding| Match {
                    plan: plan.clone(),
                    binding: binding.clone(),
                })
                .collect();
            (!found.is_empty()).then_some(found)
        })
    }

    /// The winners in the nearest context with a match. More than one is a tie.
    pub(super) fn best(self: &Rc<Self>, key: Key, reach: Reach, asker: &[Type]) -> Vec<Match> {
        let mut found = self.matches(key, reach, asker).next().unwrap_or_default();
        let strength = |one: &Match| (one.binding.is_conditional(), one.binding.rank);
        let strongest = found.iter().map(strength).max();
        found.retain(|one| Some(strength(one)) == strongest);
        found
    }

    pub(super) fn all(self: &Rc<Self>, key: Key, reach: Reach, asker: &[Type]) -> Vec<Match> {
        let mut contexts = self.matches(key, reach, asker);
        if self.mocks(key) {
            return contexts.next().unwrap_or_default();
        }
        contexts.flatten().collect()
    }

    #[inline]
    pub(super) fn eager(&self) -> &[Rc<dyn AnySlot>] {
        self.eager.get().map_or(&[], Vec::as_slice)
    }

    pub(super) fn add_slot(&self, slot: Weak<dyn AnySlot>) -> u32 {
        let mut slots = self.slots.borrow_mut();
        slots.push(slot);
        slots.len() as u32 - 1
    }

    #[inline]
    pub(super) fn slot(&self, number: u32) -> Option<Rc<dyn AnySlot>> {
        self.slots.borrow()[number as usize].upgrade()
    }

    #[cfg(feature = "engine")]
    pub(super) fn keep(&self, slot: Rc<dyn AnySlot>) {
        self.kept.borrow_mut().push(slot);
    }

    #[inline]
    pub(super) fn take_column(&self) -> usize {
        let reused = self.free_columns.borrow_mut().pop();
        reused.unwrap_or_else(|| self.columns.replace(self.columns.get() + 1))
    }

    #[inline]
    pub(super) fn return_column(&self, column: usize) {
        self.free_columns.borrow_mut().push(column);
    }
}

impl Match {
    /// An alias has the lifetime of the binding that it leads to.
    pub fn lifetime(&self) -> Lifetime {
        let mut current = self.clone();
        for _ in 0..super::check::LONGEST_CHAIN {
            let Some(key) = current.binding.alias_of else {
                break;
            };
            let asker = current.binding.identities();
            let Some(target) = current.plan.best(key, Reach::All, &asker).pop() else {
                break;
            };
            current = target;
        }
        current.binding.lifetime
    }

    pub fn is_mock(&self) -> bool {
        self.binding.rank == Rank::Mock
    }
}

impl Drop for Plan {
    fn drop(&mut self) {
        // A loop, because contexts nest to any depth.
        let mut parent = self.parent.take();
        while let Some(mut plan) = parent.and_then(Rc::into_inner) {
            parent = plan.parent.take();
        }
    }
}
