//! Bindings, validation, plans and resolution.
//!
//! Installers fill a [`Binder`], which freezes into a [`Plan`]. A [`Linker`] resolves every
//! dependency in one or more plans to a typed slot, and reports the faults of them all. A
//! [`Scope`] is one instance of a plan: building a service there only follows those links.

mod bind;
mod binder;
mod binding;
#[cfg(feature = "dev")]
mod built;
mod check;
mod dependency;
#[cfg(all(feature = "dev", feature = "window"))]
mod describe;
mod explain;
mod facade;
mod function;
mod hints;
mod interface;
mod key;
mod lazy;
mod linker;
mod mermaid;
mod modifiers;
mod offer;
mod plan;
mod request;
mod resolved;
mod scope;
mod slot;
mod standalone;
mod vertex;

pub use bind::Bind;
pub use binder::{Binder, Installer};
pub use dependency::{Arg, Dependency, Inherited, Inject, Named, Own};
pub use function::{InjectFn, InjectMethod};
pub use interface::{ImplementedBy, Implements, IntoService};
pub use lazy::Lazy;
pub use modifiers::Binding;
pub use standalone::{Container, ContainerTemplate};

#[cfg(feature = "engine")]
pub(crate) use {
    binding::{Declaration, Link, Rank},
    dependency::Bound,
    interface::Shared,
    key::{Type, TypeMap},
    linker::{Linker, Wiring},
    plan::{Layer, Plan},
    private::{Interface, Make, Request, Scope, Wrap},
    slot::Provider,
    vertex::Site,
};

#[cfg(all(feature = "dev", feature = "window"))]
pub(crate) use describe::{Asker, Need};

/// What derived code calls.
pub mod private {
    pub use super::binding::Wrap;
    pub use super::interface::Interface;
    pub use super::offer::Offer;
    pub use super::request::Request;
    pub use super::scope::Scope;
    pub use super::slot::Make;
}
