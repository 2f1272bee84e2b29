//! A binding as data, with its types erased.

use std::any::Any;
use std::cell::Cell;
use std::rc::Rc;

use super::key::{Key, Type};
use super::plan::Plan;
use super::request::Request;
use super::slot::{AnySlot, Make, Provider, Slot};
use super::vertex::{Site, Vertex};

/// Resolves the dependencies of a `V` and gives its constructor, or reports faults and gives none.
pub type Link<V> = Rc<dyn Fn(&mut Request) -> Option<Make<V>>>;

/// Lets the engine step around a service's constructor, to run its hooks.
pub type Wrap<V> = fn(&mut Request, &Link<V>) -> Option<Make<V>>;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Lifetime {
    Single,
    Scoped,
    Transient,
}

/// Within one context a later rank beats an earlier one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Rank {
    BuiltIn,
    Scanned,
    Explicit,
    Mock,
}

/// What a binding does about other bindings of its key.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Mode {
    Add,
    IfUnbound,
    Replace,
    Decorate,
}

#[derive(Clone)]
pub(crate) struct Declaration {
    /// The value that the recipe makes.
    pub product: Type,
    pub recipe: Rc<dyn AnyRecipe>,
    pub has_source: bool,
    pub exposures: Vec<Exposure>,
    pub id: Option<Type>,
    pub lifetime: Lifetime,
    /// The binding whose lifetime this one takes.
    pub alias_of: Option<Key>,
    pub eager: bool,
    pub priority: i32,
    pub only_into: Vec<Type>,
    pub never_into: Vec<Type>,
    /// Bindings that only this one sees.
    pub fixed: Vec<Rc<Declaration>>,
    /// Left by later layers for their own use while linking.
    pub attachments: Vec<Rc<dyn Any>>,
    pub rank: Rank,
    pub mode: Mode,
    /// Whether it is linked even though nothing asks for it.
    pub checked: bool,
    pub asked_for: Cell<bool>,
    pub site: Site,
}

impl Declaration {
    pub fn new<V: Clone + 'static>(site: Site) -> Self {
        Self {
            product: Type::of::<V>(),
            recipe: Rc::new(Recipe::<V> {
                link: Rc::new(|_| None),
                hooks: None,
            }),
            has_source: false,
            exposures: vec![Exposure {
                value: Type::of::<V>(),
                cast: None,
            }],
            id: None,
            lifetime: Lifetime::Single,
            alias_of: None,
            eager: false,
            priority: 0,
            only_into: Vec::new(),
            never_into: Vec::new(),
            fixed: Vec::new(),
            attachments: Vec::new(),
            rank: Rank::Explicit,
            mode: Mode::Add,
            checked: true,
            asked_for: Cell::new(false),
            site,
        }
    }

    pub fn linked<V: Clone + 'static>(
        site: Site,
        link: impl Fn(&mut Request) -> Option<Make<V>> + 'static,
    ) -> Self {
        let mut declaration = Self::new::<V>(site);
        declaration.set_recipe(Recipe {
            link: Rc::new(link),
            hooks: None,
        });
        declaration
    }

    pub fn constant<V: Clone + 'static>(site: Site, value: V) -> Self {
        Self::linked(site, move |_| {
            let value = value.clone();
            Some(Box::new(move |_| Ok(value.clone())))
        })
    }

    /// For a value that is put into each scope from outside, and never built.
    #[cfg(feature = "engine")]
    pub fn seeded<V: Clone + 'static>(site: Site) -> Self {
        let unseeded = |_: &mut Request| -> Option<Make<V>> {
            Some(Box::new(|_| Err(super::slot::ended::<V>())))
        };
        Self {
            rank: Rank::BuiltIn,
            ..Self::linked(site, unseeded)
        }
    }

    pub fn set_recipe<V: Clone + 'static>(&mut self, recipe: Recipe<V>) {
        self.product = Type::of::<V>();
        self.eager |= recipe.hooks.is_some();
        self.recipe = Rc::new(recipe);
        self.has_source = true;
    }

    pub fn edit_recipe<V: Clone + 'static>(&mut self, edit: impl FnOnce(&mut Recipe<V>)) {
        let current = (&*self.recipe as &dyn Any).downcast_ref::<Recipe<V>>();
        let mut recipe = current.expect("a `Binding` is typed by its recipe").clone();
        edit(&mut recipe);
        self.set_recipe(recipe);
    }

    pub fn keys(&self) -> impl Iterator<Item = Key> {
        self.exposures.iter().map(|exposure| Key {
            value: exposure.value,
            id: self.id,
        })
    }

    /// Stops answering to `key`, and says whether it did before.
    pub fn withdraw(&mut self, key: Key) -> bool {
        let before = self.exposures.len();
        let id = self.id;
        self.exposures.retain(|exposure| {
            Key {
                value: exposure.value,
                id,
            } != key
        });
        self.exposures.len() < before
    }

    pub fn is_conditional(&self) -> bool {
        !(self.only_into.is_empty() && self.never_into.is_empty())
    }

    /// Whether the condition holds for something that goes by these types.
    pub fn admits(&self, asker: &[Type]) -> bool {
        let named = |types: &[Type]| types.iter().any(|one| asker.contains(one));
        (self.only_into.is_empty() || named(&self.only_into)) && !named(&self.never_into)
    }

    /// The types that conditions can name this binding by.
    pub fn identities(&self) -> Vec<Type> {
        let exposed = self.exposures.iter().map(|exposure| exposure.value);
        exposed.chain([self.product]).collect()
    }
}

type Cast = Rc<dyn Fn(Rc<dyn AnySlot>) -> Rc<dyn AnySlot>>;

/// One of the types that a binding answers to.
#[derive(Clone)]
pub(crate) struct Exposure {
    pub value: Type,
    /// From the product's slot to one of this type, unless the two are the same.
    pub cast: Option<Cast>,
}

impl Exposure {
    pub fn new<V: Clone + 'static, As: Clone + 'static>(
        cast: impl Fn(V) -> As + Copy + 'static,
    ) -> Self {
        let value = Type::of::<As>();
        let through: Cast = Rc::new(move |slot| {
            let product = Provider::<V>::from_any(slot);
            Slot::direct(Box::new(move |scope| product.get(scope).map(cast)))
        });
        Self {
            value,
            cast: (value != Type::of::<V>()).then_some(through),
        }
    }
}

#[derive(Clone)]
pub(crate) struct Recipe<V> {
    pub link: Link<V>,
    pub hooks: Option<Wrap<V>>,
}

pub(crate) trait AnyRecipe: Any {
    fn slot(&self, home: &Plan, lifetime: Lifetime, vertex: Rc<Vertex>) -> Rc<dyn AnySlot>;

    /// Gives the step that puts the constructor in its slot. That waits for the check to pass,
    /// so that a cycle of bindings never becomes a cycle of `Rc`s.
    fn link(&self, slot: Rc<dyn AnySlot>, request: &mut Request) -> Option<Box<dyn FnOnce()>>;

    fn has_hooks(&self) -> bool;
}

impl<V: Clone + 'static> AnyRecipe for Recipe<V> {
    fn slot(&self, home: &Plan, lifetime: Lifetime, vertex: Rc<Vertex>) -> Rc<dyn AnySlot> {
        Slot::<V>::unlinked(
            (lifetime != Lifetime::Transient).then_some(home),
            Some(vertex),
        )
    }

    fn link(&self, slot: Rc<dyn AnySlot>, request: &mut Request) -> Option<Box<dyn FnOnce()>> {
        let make = match self.hooks {
            Some(wrap) => wrap(request, &self.link),
            None => (self.link)(request),
        }?;
        Some(Box::new(move || {
            Provider::<V>::from_any(slot).complete(make)
        }))
    }

    fn has_hooks(&self) -> bool {
        self.hooks.is_some()
    }
}
