//! The words that refine a binding.

use std::marker::PhantomData;
use std::rc::Rc;

use super::binding::{Declaration, Exposure, Lifetime, Mode, Recipe};
use super::dependency::{Arg, Dependency};
use super::function::InjectMethod;
use super::interface::ImplementedBy;
use super::key::Type;
use super::vertex::Site;
use crate::diagnostic::Place;

/// A binding that builds a `T`. It is complete as it is; each method refines it, in any order.
pub struct Binding<'a, T: ?Sized> {
    pub(crate) declaration: &'a mut Declaration,
    service: PhantomData<fn(&T)>,
}

impl<'a, T: ?Sized + 'static> Binding<'a, T> {
    pub(super) fn new(declaration: &'a mut Declaration) -> Self {
        Self {
            declaration,
            service: PhantomData,
        }
    }

    /// Lets the same instance serve as `I` too.
    pub fn also<I: ImplementedBy<T> + ?Sized>(self) -> Self {
        self.also_as::<I>(I::from_rc)
    }

    /// [`also`](Self::also) for a foreign trait, which cannot be marked `#[interface]`:
    /// `.also_as::<dyn Display>(|it| it)`.
    pub fn also_as<I: ?Sized + 'static>(self, cast: fn(Rc<T>) -> Rc<I>) -> Self {
        let exposure = Exposure::new(cast);
        if self
            .declaration
            .exposures
            .iter()
            .all(|other| other.value != exposure.value)
        {
            self.declaration.exposures.push(exposure);
        }
        self
    }

    /// Gives it an id, which is any type. Only a [`Named<Id, _>`](crate::Named) finds it then.
    pub fn named<Id: 'static>(self) -> Self {
        self.declaration.id = Some(Type::of::<Id>());
        self
    }

    /// Builds one for each context that asks, from that context's bindings.
    ///
    /// Without this or [`transient`](Self::transient) it is a single: one for the declaring context.
    pub fn scoped(self) -> Self {
        self.live(Lifetime::Scoped)
    }

    /// Builds one for each request, from the bindings of the context that asks.
    pub fn transient(self) -> Self {
        self.live(Lifetime::Transient)
    }

    fn live(self, lifetime: Lifetime) -> Self {
        self.declaration.lifetime = lifetime;
        self.declaration.alias_of = None;
        self
    }

    /// Builds it when its context starts, rather than on first use.
    pub fn eager(self) -> Self {
        self.declaration.eager = true;
        self
    }

    /// Lower goes first, in building, starting and each phase of a frame. The default is 0.
    pub fn priority(self, priority: i32) -> Self {
        self.declaration.priority = priority;
        self
    }

    /// Uses it only for `Asker`, where it beats a binding with no condition. Repeat to add others.
    pub fn when_into<Asker: ?Sized + 'static>(self) -> Self {
        self.declaration.only_into.push(Type::of::<Rc<Asker>>());
        self
    }

    /// Uses it for anything but `Asker`. Repeat to leave out others.
    pub fn unless_into<Asker: ?Sized + 'static>(self) -> Self {
        self.declaration.never_into.push(Type::of::<Rc<Asker>>());
        self
    }

    /// Drops it if this context or an ancestor has another binding of its key, with no condition.
    pub fn if_unbound(self) -> Self {
        if self.declaration.mode == Mode::Add {
            self.declaration.mode = Mode::IfUnbound;
        }
        self
    }

    /// Gives `value` to its [`Arg<A>`], whatever the context binds. An unused one is an error.
    #[track_caller]
    pub fn with_arg<A: Clone + 'static>(self, value: A) -> Self {
        self.fix(Arg(value))
    }

    /// Gives `service` to its `Rc<I>`, whatever the context binds. An unused one is an error.
    #[track_caller]
    pub fn with_service<I: ?Sized + 'static>(self, service: Rc<I>) -> Self {
        self.fix(service)
    }

    #[track_caller]
    fn fix<V: Clone + 'static>(self, value: V) -> Self {
        let site = Site {
            place: Some(Place::caller()),
            context: None,
        };
        self.declaration
            .fixed
            .push(Rc::new(Declaration::constant(site, value)));
        self
    }

    /// Calls `method` on each new instance, before anything else gets it. The parameters after
    /// `&self` are injected: `.after_build(Radio::set_antenna)`.
    pub fn after_build<Parameters: Dependency>(
        self,
        method: impl InjectMethod<T, Parameters>,
    ) -> Self {
        let method = Rc::new(method);
        self.declaration.edit_recipe(|recipe: &mut Recipe<Rc<T>>| {
            let link = recipe.link.clone();
            recipe.link = Rc::new(move |request| {
                let (make, plan) = (link(request), Parameters::plan(request));
                let (make, plan, method) = (make?, plan?, method.clone());
                Some(Box::new(move |scope| {
                    let service = make(scope)?;
                    method.call(&service, Parameters::get(&plan, scope)?);
                    Ok(service)
                }))
            });
        });
        self
    }
}
