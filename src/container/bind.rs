//! The sources of a binding.

use std::marker::PhantomData;
use std::rc::Rc;

use super::binding::{Declaration, Exposure, Recipe, Wrap};
use super::dependency::{Dependency, Inject};
use super::function::InjectFn;
use super::interface::{ImplementedBy, IntoService};
use super::key::{Key, Type};
use super::modifiers::Binding;
use super::request::Request;
use super::slot::Make;

/// A binding of `I` that has no source yet. Each method names one.
#[must_use = "a binding needs a source, such as `.to_self()` or `.to::<Type>()`"]
pub struct Bind<'a, I: ?Sized> {
    pub(crate) declaration: &'a mut Declaration,
    pub(super) installing: Vec<Type>,
    pub(super) interface: PhantomData<fn(&I)>,
}

impl<'a, I: ?Sized + 'static> Bind<'a, I> {
    /// Builds a `T`, which derives [`Inject`](derive@crate::Inject). If it implements `Service`, its hooks run.
    pub fn to<T: Inject>(self) -> Binding<'a, T>
    where
        I: ImplementedBy<T>,
    {
        self.source(I::from_rc, T::hooks(), T::link_shared)
    }

    /// Builds `I` itself, which derives [`Inject`](derive@crate::Inject).
    pub fn to_self(self) -> Binding<'a, I>
    where
        I: Inject,
    {
        self.to::<I>()
    }

    /// Gives each instance of the context a clone of `value`. Pass an `Rc` to share one.
    pub fn to_value<V, Form>(self, value: V) -> Binding<'a, V::Service>
    where
        V: IntoService<I, Form> + Clone,
        Form: 'static,
    {
        self.from_fn(move || value.clone())
    }

    /// Gives whatever the binding of `T` gives, with that binding's lifetime.
    pub fn to_binding<T: ?Sized + 'static>(self) -> Binding<'a, T>
    where
        I: ImplementedBy<T>,
    {
        self.declaration.alias_of = Some(Key {
            value: Type::of::<Rc<T>>(),
            id: None,
        });
        self.source(I::from_rc, None, |request| {
            let target = request.one::<Rc<T>>()?;
            Some(Box::new(move |scope| target.get(scope)))
        })
    }

    /// Calls `function`, whose parameters (up to twelve) are injected.
    ///
    /// It returns the service, an `Rc` of it, or a `Result` of either. That covers foreign types,
    /// constructors that can fail, and a part of another service:
    ///
    /// ```
    /// # use zenquad::prelude::*;
    /// let container = Container::new(|binder: &mut Binder| {
    ///     binder.bind::<String>().to_value("8080".to_owned());
    ///     binder.bind::<u16>().from_fn(|text: Rc<String>| text.parse::<u16>());
    /// })?;
    /// assert_eq!(*container.get::<u16>()?, 8080);
    /// # Ok::<(), Diagnostics>(())
    /// ```
    pub fn from_fn<F, Parameters, Form>(
        self,
        function: F,
    ) -> Binding<'a, <F::Output as IntoService<I, Form>>::Service>
    where
        F: InjectFn<Parameters>,
        F::Output: IntoService<I, Form>,
        Parameters: Dependency,
        Form: 'static,
    {
        let function = Rc::new(function);
        self.source(
            <F::Output as IntoService<I, Form>>::cast,
            None,
            move |request| {
                let (function, plan) = (function.clone(), Parameters::plan(request)?);
                Some(Box::new(move |scope| {
                    function.call(Parameters::get(&plan, scope)?).into_service()
                }))
            },
        )
    }

    pub(crate) fn source<T: ?Sized + 'static>(
        self,
        cast: impl Fn(Rc<T>) -> Rc<I> + Copy + 'static,
        hooks: Option<Wrap<Rc<T>>>,
        link: impl Fn(&mut Request) -> Option<Make<Rc<T>>> + 'static,
    ) -> Binding<'a, T> {
        self.declaration.set_recipe(Recipe {
            link: Rc::new(link),
            hooks,
        });
        self.declaration.exposures = vec![Exposure::new(cast)];
        Binding::new(self.declaration)
    }
}
