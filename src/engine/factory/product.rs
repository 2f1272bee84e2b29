//! What a factory can give back.

use std::any::Any;
use std::rc::Rc;

use crate::container::{Interface, Make, Request};
use crate::diagnostic::{Diagnostic, short_name};
use crate::engine::compile::{Locale, Session};
use crate::engine::entity::Handle;
use crate::engine::node::Node;

/// The second parameter of a [`Factory`](crate::Factory).
///
/// | Product | A spawn gives |
/// |---|---|
/// | An entity type or an interface, `T` | `Handle<T>`: the entity on the new root node |
/// | `Rc<T>` | The facade: the `T` that the new root's sub-container binds |
/// | `Node` | The new root node |
/// | `Box<T>` | A plain value, with no node |
///
/// The derives implement it. It is not for implementing by hand.
#[diagnostic::on_unimplemented(
    message = "a factory cannot make a `{Self}`",
    note = "its product is an entity, an `#[interface]` of one, `Node`, a facade `Rc<{Self}>`, or a plain `Box<{Self}>`"
)]
pub trait Product: 'static {
    /// What a spawn gives.
    type Output: 'static;

    #[doc(hidden)]
    fn link(request: &mut Request) -> Option<Make<Self::Output>>;
}

/// Links the entity `T` on the root of the prefab that is being compiled.
pub fn link_entity<T: Interface + ?Sized>(request: &mut Request) -> Option<Make<Handle<T>>> {
    let locale = request.attached::<Locale>()?;
    let ordinal = locale.entities_on::<T>(request, 0, None, false)?.pop()?;
    Some(locale.handle(ordinal))
}

pub(crate) fn link_erased<P: Product + ?Sized>(request: &mut Request) -> Option<Box<dyn Any>> {
    Some(Box::new(P::link(request)?))
}

impl Product for Node {
    type Output = Node;

    fn link(request: &mut Request) -> Option<Make<Node>> {
        Some(
            request
                .attached::<Locale>()?
                .node(&request.attached::<Session>()?.world, 0),
        )
    }
}

impl<T: ?Sized + 'static> Product for Rc<T> {
    type Output = Self;

    fn link(request: &mut Request) -> Option<Make<Self>> {
        let locale = request.attached::<Locale>()?;
        let Some(plan) = locale.context_on(0) else {
            let message = format!(
                "`{}` has no sub-container to give the facade `{}`",
                locale.tree().nodes[0].name,
                short_name::<T>()
            );
            request.fault(
                Diagnostic::new(message).help(
                    "give the prefab's root `installers`, or the factory an `.installer(..)`",
                ),
            );
            return None;
        };
        let facade = request.facade::<T>(&plan)?;
        Some(Box::new(move |scope| facade.get(scope)))
    }
}

impl<T: ?Sized + 'static> Product for Box<T> {
    type Output = Self;

    fn link(request: &mut Request) -> Option<Make<Self>> {
        let fault = Diagnostic::new(format!(
            "a plain `{}` cannot come from a node",
            short_name::<Self>()
        ));
        request.fault(
            fault.help(
                "make it with `.to::<Type>()` or `.from_fn(..)`, or ask for a facade, `Rc<_>`",
            ),
        );
        None
    }
}
