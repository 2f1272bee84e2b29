//! Declaring a factory.

use std::cell::RefCell;
use std::rc::Rc;

use super::link::{Choice, Origin, Plain, Spec};
use super::pool::Pool;
use super::product::Product;
use super::spawn::Factory;
use crate::container::{
    Binder, Declaration, Dependency, ImplementedBy, Implements, Inject, InjectFn, Installer, Link,
    Request, Type,
};
use crate::document::{Data, NodeRef, PrefabPath, Shape};
use crate::engine::entity::{Entity, EntityType};

impl Binder {
    /// Starts the binding of a [`Factory<A, P>`], which makes a [`Product`] from an argument of
    /// the type `A`. Finish it by naming a source.
    ///
    /// What it makes belongs to this context, wherever its node is put, and ends with it.
    #[track_caller]
    pub fn factory<A: Clone + 'static, P: Product + ?Sized>(&mut self) -> FactoryBinding<'_, A, P> {
        let spec = Rc::new(RefCell::new(Spec::<A, P>::default()));
        let shared = spec.clone();
        let declaration = Declaration::linked::<Factory<A, P>>(self.site(), move |request| {
            shared.borrow().link(request)
        });
        FactoryBinding {
            declaration: self.declare(declaration),
            spec,
        }
    }
}

/// The binding of a [`Factory`].
///
/// ```
/// # use zenquad::prelude::*;
/// # #[derive(Clone)] struct Launch { boss: bool }
/// # struct Ship;
/// # fn install(binder: &mut Binder) {
/// binder
///     .factory::<Launch, Rc<Ship>>()
///     .from_prefab("scenes/prefabs/scout.ron").weight(3.0)
///     .from_prefab("scenes/prefabs/cruiser.ron")
///     .from_prefab("scenes/prefabs/boss.ron").when(|launch| launch.boss)
///     .pooled(16);
/// # }
/// ```
pub struct FactoryBinding<'a, A, P: Product + ?Sized> {
    declaration: &'a mut Declaration,
    spec: Rc<RefCell<Spec<A, P>>>,
}

impl<A: Clone + 'static, P: Product + ?Sized> FactoryBinding<'_, A, P> {
    fn edit(self, edit: impl FnOnce(&mut Spec<A, P>)) -> Self {
        edit(&mut self.spec.borrow_mut());
        self
    }

    fn edit_latest(self, word: &'static str, edit: impl FnOnce(&mut Choice<A>)) -> Self {
        self.edit(|spec| match spec.choices.last_mut() {
            Some(choice) => edit(choice),
            None => spec.too_early = Some(word),
        })
    }

    /// Spawns this prefab. Name several, and each spawn picks one at random.
    pub fn from_prefab(self, path: impl Into<PrefabPath>) -> Self {
        self.edit(|spec| spec.choices.push(Choice::new(Origin::Prefab(path.into()))))
    }

    /// Like [`from_prefab`](Self::from_prefab) for each path, as when an installer's setting lists them.
    pub fn from_prefabs(self, paths: impl IntoIterator<Item: Into<PrefabPath>>) -> Self {
        let mut paths = paths.into_iter().peekable();
        let is_empty = paths.peek().is_none();
        paths
            .fold(self, Self::from_prefab)
            .edit(|spec| spec.had_empty_list |= is_empty)
    }

    /// Spawns the prefab that the table gives for the argument, as when an installer has a
    /// `BTreeMap<A, PrefabPath>` setting.
    ///
    /// If `A` is an enum, a variant without fields that no source takes fails the check.
    pub fn from_table<'t>(self, table: impl IntoIterator<Item = (&'t A, &'t PrefabPath)>) -> Self
    where
        A: Data + PartialEq,
    {
        let mut variants = Vec::new();
        if let Shape::Enum { variants: all, .. } = A::shape() {
            let names = all.iter().map(|variant| variant.name);
            variants.extend(names.filter_map(|name| Some((name, ron::from_str(name).ok()?))));
        }
        let binding = self.edit(|spec| spec.variants = variants);
        table.into_iter().fold(binding, |binding, (key, path)| {
            let key = key.clone();
            binding.from_prefab(path).when(move |it| *it == key)
        })
    }

    /// Spawns a node with just the entity `T`, which needs no prefab. Its settings take their defaults.
    pub fn from_entity<T: Entity>(self) -> Self {
        self.edit(|spec| {
            spec.choices
                .push(Choice::new(Origin::Entity(EntityType::of::<T>())))
        })
    }

    /// How likely the source just named is, relative to the others. The default is 1.
    pub fn weight(self, weight: f32) -> Self {
        self.edit_latest("weight", |choice| choice.weight = weight)
    }

    /// Uses the source just named only for arguments that pass `test`. For those it beats the
    /// sources that have no test.
    pub fn when(self, test: impl Fn(&A) -> bool + 'static) -> Self {
        self.edit_latest("when", |choice| choice.test = Some(Rc::new(test)))
    }

    /// Gives each spawn's root a sub-container, and runs `installer` in it after the prefab's own.
    /// With no other source, the root is an empty node.
    pub fn installer(self, installer: impl Installer) -> Self {
        self.edit(|spec| {
            spec.installers
                .push(Rc::new(move |binder| binder.install(&installer)))
        })
    }

    /// The parent of spawns that name none. By default it is the node of the declaring context.
    pub fn under(self, parent: impl Into<NodeRef>) -> Self {
        self.edit(|spec| spec.parent = Some(parent.into()))
    }

    /// Reuses what is despawned: `.pooled(32)` for a [`Pool`] that starts with 32.
    pub fn pooled(self, pool: impl Into<Pool>) -> Self {
        // Filled as the context opens, rather than in the middle of play.
        self.declaration.eager = true;
        self.edit(|spec| spec.pool = Some(pool.into()))
    }

    /// Gives it an id, which is any type. Only a [`Named<Id, _>`](crate::Named) finds it then.
    pub fn named<Id: 'static>(self) -> Self {
        self.declaration.id = Some(Type::of::<Id>());
        self
    }
}

impl<A: Clone + 'static, I: ?Sized + 'static> FactoryBinding<'_, A, Box<I>> {
    /// Makes a plain `T`, which derives [`Inject`](derive@crate::Inject) and can have an `Arg<A>`.
    pub fn to<T: Inject>(self) -> Self
    where
        I: ImplementedBy<T>,
    {
        let link = Rc::new(|request: &mut Request| T::link(request, Implements::<I>::into_box));
        self.edit(|spec| {
            spec.plain = Some(Plain {
                name: Type::of::<Rc<T>>(),
                link,
                has_hooks: T::hooks().is_some(),
            })
        })
    }

    /// Makes a plain value with `function`, whose parameters are injected and can include an `Arg<A>`.
    pub fn from_fn<F, Parameters>(self, function: F) -> Self
    where
        F: InjectFn<Parameters, Output: Implements<I>>,
        Parameters: Dependency,
    {
        let function = Rc::new(function);
        let link: Link<Box<I>> = Rc::new(move |request| {
            let (function, plan) = (function.clone(), Parameters::plan(request)?);
            Some(Box::new(move |scope| {
                Ok(function.call(Parameters::get(&plan, scope)?).into_box())
            }))
        });
        self.edit(|spec| {
            spec.plain = Some(Plain {
                name: Type::of::<Rc<F::Output>>(),
                link,
                has_hooks: false,
            })
        })
    }
}
