//! The types that can be injected.

use std::fmt;
use std::marker::PhantomData;
use std::ops::Deref;
use std::rc::Rc;

use super::binding::Wrap;
use super::key::Type;
use super::plan::Reach;
use super::request::Request;
use super::scope::Scope;
use super::slot::{Make, Provider};
use crate::diagnostic::{Diagnostic, short_name};

/// A struct that a container can build. Use the [derive](derive@crate::Inject).
#[diagnostic::on_unimplemented(
    message = "the container does not know how to build `{Self}`",
    note = "add `#[derive(Inject)]` to it, or bind it with `.from_fn(..)` or `.to_value(..)`"
)]
pub trait Inject: Sized + 'static {
    #[doc(hidden)]
    fn link<Out: 'static>(
        request: &mut Request,
        finish: impl Fn(Self) -> Out + 'static,
    ) -> Option<Make<Out>>;

    #[doc(hidden)]
    fn link_shared(request: &mut Request) -> Option<Make<Rc<Self>>> {
        Self::link(request, Rc::new)
    }

    #[doc(hidden)]
    fn hooks() -> Option<Wrap<Rc<Self>>> {
        None
    }
}

/// A type that a field or a parameter can have, to be injected.
///
/// | Type | Gets |
/// |---|---|
/// | `Rc<T>` | The service bound as `T` |
/// | `Option<D>` | `D`, or `None` if nothing is bound |
/// | `Vec<Rc<T>>` | Every match: the own context's first, then each ancestor's |
/// | [`Lazy<T>`](crate::Lazy) | The service, built when first read |
/// | [`Named<Id, D>`] | `D`, from the bindings with that id |
/// | [`Own<D>`], [`Inherited<D>`] | `D`, from the own context alone, or from its ancestors alone |
/// | [`Arg<A>`] | The argument of the spawn, the scene or the binding |
///
/// The engine adds `Handle`, `Node`, `Query`, `Factory`, `SceneLoader`, `Signal` and `Cx`.
/// The trait is not for implementing outside zenquad.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be injected",
    label = "not a dependency",
    note = "a service is injected as `Rc<{Self}>`, and a spawn's argument as `Arg<{Self}>`",
    note = "mark a field `#[init]` if it is the struct's own, or `#[setting]` if the scene file gives it"
)]
pub trait Dependency: Sized + 'static {
    #[doc(hidden)]
    type Plan: 'static;
    #[doc(hidden)]
    fn plan(request: &mut Request) -> Option<Self::Plan>;
    #[doc(hidden)]
    fn get(plan: &Self::Plan, scope: &Scope) -> Result<Self, Diagnostic>;
}

/// A value that bindings make.
// The compiler blames this trait, and not `Dependency`, for a field of the wrong type.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be injected",
    label = "not a dependency",
    note = "a service is injected as `Rc<{Self}>`, and a spawn's argument as `Arg<{Self}>`",
    note = "mark a field `#[init]` if it is the struct's own, or `#[setting]` if the scene file gives it"
)]
pub trait Bound: Clone + 'static {
    /// The hint for when nothing is bound.
    fn how_to_bind() -> String;
}

impl<T: ?Sized + 'static> Bound for Rc<T> {
    fn how_to_bind() -> String {
        let name = short_name::<T>();
        let source = if name.starts_with("dyn ") {
            "to::<..>()"
        } else {
            "to_self()"
        };
        format!("add `binder.bind::<{name}>().{source}` to an installer")
    }
}

#[diagnostic::do_not_recommend]
impl<V: Bound> Dependency for V {
    type Plan = Provider<V>;

    fn plan(request: &mut Request) -> Option<Provider<V>> {
        request.one()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn get(plan: &Provider<V>, scope: &Scope) -> Result<V, Diagnostic> {
        plan.get(scope)
    }
}

#[diagnostic::do_not_recommend]
impl<V: Bound> Dependency for Vec<V> {
    type Plan = Vec<Provider<V>>;

    fn plan(request: &mut Request) -> Option<Self::Plan> {
        Some(request.all())
    }

    fn get(plan: &Self::Plan, scope: &Scope) -> Result<Self, Diagnostic> {
        plan.iter().map(|provider| provider.get(scope)).collect()
    }
}

#[diagnostic::do_not_recommend]
impl<D: Dependency> Dependency for Option<D> {
    type Plan = Option<D::Plan>;

    fn plan(request: &mut Request) -> Option<Self::Plan> {
        Some(request.under(|terms| terms.optional = true, D::plan))
    }

    fn get(plan: &Self::Plan, scope: &Scope) -> Result<Self, Diagnostic> {
        plan.as_ref().map(|plan| D::get(plan, scope)).transpose()
    }
}

/// The argument that a factory, a scene loader or [`with_arg`](crate::Binding::with_arg) was given.
///
/// Everything in the spawned prefab or the loaded scene can ask for it, and gets a clone.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Arg<A>(pub A);

impl<A: Clone + 'static> Bound for Arg<A> {
    fn how_to_bind() -> String {
        let name = short_name::<A>();
        format!(
            "pass a `{name}` through the factory, the loader or `with_arg`, or write `argument: {name}(..)` in the file"
        )
    }
}

impl<A> Deref for Arg<A> {
    type Target = A;

    fn deref(&self) -> &A {
        &self.0
    }
}

/// The dependency `D`, from the bindings that are [`named`](crate::Binding::named) `Id`.
pub struct Named<Id, D>(D, PhantomData<fn(Id)>);

/// The dependency `D`, from the context that asks and not from its ancestors.
pub struct Own<D>(D, ());

/// The dependency `D`, from the ancestors of the context that asks.
pub struct Inherited<D>(D, ());

macro_rules! wrapper {
    ($name:ident $(<$id:ident>)?, $marker:expr, $terms:ident => $change:expr) => {
        impl<$($id,)? D> $name<$($id,)? D> {
            /// Wraps a value by hand, as a test may need to.
            pub fn new(value: D) -> Self {
                Self(value, $marker)
            }

            /// The dependency itself.
            pub fn into_inner(self) -> D {
                self.0
            }
        }

        impl<$($id,)? D> Deref for $name<$($id,)? D> {
            type Target = D;

            fn deref(&self) -> &D {
                &self.0
            }
        }

        impl<$($id,)? D: Clone> Clone for $name<$($id,)? D> {
            fn clone(&self) -> Self {
                Self::new(self.0.clone())
            }
        }

        impl<$($id,)? D: fmt::Debug> fmt::Debug for $name<$($id,)? D> {
            fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
                self.0.fmt(f)
            }
        }

        #[diagnostic::do_not_recommend]
        impl<$($id: 'static,)? D: Dependency> Dependency for $name<$($id,)? D> {
            type Plan = D::Plan;

            fn plan(request: &mut Request) -> Option<D::Plan> {
                request.under(|$terms| $change, D::plan)
            }

            fn get(plan: &D::Plan, scope: &Scope) -> Result<Self, Diagnostic> {
                D::get(plan, scope).map(Self::new)
            }
        }
    };
}

wrapper!(Named<Id>, PhantomData, terms => terms.id = Some(Type::of::<Id>()));
wrapper!(Own, (), terms => terms.reach = Reach::Own);
wrapper!(Inherited, (), terms => terms.reach = Reach::Inherited);
