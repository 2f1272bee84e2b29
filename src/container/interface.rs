//! Which types can stand for which, and the casts between them.

use std::error::Error;
use std::marker::PhantomData;
use std::rc::Rc;

use crate::diagnostic::Diagnostic;

/// `Self` is `T`, or a `dyn` trait marked [`#[interface]`](macro@crate::interface) that `T` implements.
///
/// You never implement this by hand. It holds the casts that generic code cannot write.
#[diagnostic::on_unimplemented(
    message = "`{T}` cannot serve as `{Self}`",
    label = "not an implementation of `{Self}`",
    note = "`{T}` must implement the trait, and the trait must be marked `#[interface]`"
)]
pub trait ImplementedBy<T: ?Sized>: 'static {
    #[doc(hidden)]
    fn from_rc(value: Rc<T>) -> Rc<Self>;
    #[doc(hidden)]
    fn from_box(value: Box<T>) -> Box<Self>;
    #[doc(hidden)]
    fn from_mut(value: &mut T) -> &mut Self;
}

#[diagnostic::do_not_recommend]
impl<T: ?Sized + 'static> ImplementedBy<T> for T {
    fn from_rc(value: Rc<T>) -> Rc<T> {
        value
    }

    fn from_box(value: Box<T>) -> Box<T> {
        value
    }

    fn from_mut(value: &mut T) -> &mut T {
        value
    }
}

/// [`ImplementedBy`] the other way round, for parameters such as `value: impl Implements<I>`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot serve as `{I}`",
    note = "`{Self}` must implement the trait, and the trait must be marked `#[interface]`"
)]
pub trait Implements<I: ?Sized>: Sized + 'static {
    #[doc(hidden)]
    fn into_box(self) -> Box<I>;
}

#[diagnostic::do_not_recommend]
impl<I: ImplementedBy<T> + ?Sized, T: 'static> Implements<I> for T {
    fn into_box(self) -> Box<I> {
        I::from_box(Box::new(self))
    }
}

/// A `dyn` trait marked `#[interface]`, or an entity type: what a handle can point at.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is neither an entity nor an interface",
    note = "derive `Entity` on a struct, or mark a trait `#[interface]`"
)]
pub trait Interface: 'static {}

/// A value that can be bound as `I`: a `T` that implements it, an `Rc<T>`, or a `Result` of either.
///
/// `Form` only tells those three apart, and is always inferred.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be bound as `{I}`",
    label = "expected `{I}` or an implementation of it, alone or in an `Rc` or a `Result`",
    note = "a trait must be marked `#[interface]`"
)]
pub trait IntoService<I: ?Sized, Form>: 'static {
    /// The type inside the `Rc` or the `Result`.
    type Service: ?Sized + 'static;
    #[doc(hidden)]
    fn into_service(self) -> Result<Rc<Self::Service>, Diagnostic>;
    #[doc(hidden)]
    fn cast(service: Rc<Self::Service>) -> Rc<I>;
}

pub struct Owned;
pub struct Shared;
pub struct Fallible<Form>(PhantomData<Form>);

#[diagnostic::do_not_recommend]
impl<I: ImplementedBy<T> + ?Sized, T: 'static> IntoService<I, Owned> for T {
    type Service = T;

    #[inline]
    fn into_service(self) -> Result<Rc<T>, Diagnostic> {
        Ok(Rc::new(self))
    }

    fn cast(service: Rc<T>) -> Rc<I> {
        I::from_rc(service)
    }
}

#[diagnostic::do_not_recommend]
impl<I: ImplementedBy<T> + ?Sized, T: ?Sized + 'static> IntoService<I, Shared> for Rc<T> {
    type Service = T;

    #[inline]
    fn into_service(self) -> Result<Rc<T>, Diagnostic> {
        Ok(self)
    }

    fn cast(service: Rc<T>) -> Rc<I> {
        I::from_rc(service)
    }
}

#[diagnostic::do_not_recommend]
impl<I: ?Sized, Form, T, E> IntoService<I, Fallible<Form>> for Result<T, E>
where
    T: IntoService<I, Form>,
    E: Into<Box<dyn Error>> + 'static,
{
    type Service = T::Service;

    fn into_service(self) -> Result<Rc<T::Service>, Diagnostic> {
        self.map_err(|error| Diagnostic::from_error(&*error.into()))?
            .into_service()
    }

    fn cast(service: Rc<T::Service>) -> Rc<I> {
        T::cast(service)
    }
}
