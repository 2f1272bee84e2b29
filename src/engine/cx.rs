//! What a hook is handed.

use std::error::Error;
use std::marker::PhantomData;
use std::rc::Rc;
use std::time::Duration;

use super::entity::OfEntity;
use super::node::Node;
use super::owner::{Owner, Ticket};
use super::service::OfService;
use super::time::TimeBase;
use super::world::Phase;
use crate::container::{Dependency, Make, Request, Scope};
use crate::diagnostic::{Diagnostic, short_name};
use crate::state::{Listen, Watch};

/// A service's or an entity's link to the engine: its node, the frame's time, and the owner of
/// its subscriptions and timers, which end when it does.
///
/// Each callback is handed its owner first, so it needs to capture nothing: `&T` for a service,
/// and `&mut T` for an entity, whose type of context is [`EntityCx`]. A method will do:
/// `cx.on(&self.died, Self::respawn)`.
///
/// To start a timer from a callback or an ordinary method, give the struct a `Cx<Self>` or
/// `EntityCx<Self>` field, which is injected like any other.
pub struct Cx<T: 'static, Role: Plays<T> = OfService> {
    pub(super) node: Node,
    pub(super) target: Role::Target,
    pub(super) time_base: TimeBase,
    owner: PhantomData<fn(T)>,
}

/// The [`Cx`] of an entity.
pub type EntityCx<T> = Cx<T, OfEntity>;

/// How a service or an entity is reached from its callbacks.
pub trait Plays<T>: Sized + 'static {
    /// `&T` or `&mut T`.
    type This<'a>
    where
        T: 'a;
    type Target: Clone + 'static;

    /// Does nothing once the target has been removed.
    fn call(target: &Self::Target, callback: impl for<'a> FnOnce(Self::This<'a>));
    fn owner(target: &Self::Target) -> Option<Rc<Owner>>;
    fn mark_unused(target: &Self::Target, phase: Phase);
    fn link(request: &mut Request) -> Option<Make<Cx<T, Self>>>;
}

impl<T: 'static, Role: Plays<T>> Cx<T, Role> {
    pub(super) fn new(node: Node, target: Role::Target) -> Self {
        Self {
            node,
            target,
            time_base: TimeBase::Game,
            owner: PhantomData,
        }
    }

    /// An entity's node, or the node of a service's context. A scene has a root node of its own.
    #[inline]
    pub fn node(&self) -> &Node {
        &self.node
    }

    /// The seconds that this frame covers, or in `fixed_update` this step.
    #[inline]
    pub fn delta(&self) -> f32 {
        self.node.world.clock.delta(self.time_base)
    }

    /// This context on real time, which ignores pause and time scale:
    /// `cx.real_time().after(..)`, `cx.real_time().delta()`.
    pub fn real_time(&self) -> Self {
        Self {
            time_base: TimeBase::Real,
            ..self.clone()
        }
    }

    /// Calls `handler` with the value as it is, once the running hook returns, and then on each change.
    #[track_caller]
    pub fn watch<W: Watch>(
        &self,
        value: W,
        mut handler: impl for<'a> FnMut(Role::This<'a>, &W::Value) + 'static,
    ) -> Ticket {
        let target = self.target.clone();
        let _hold = crate::state::queue::Hold::new();
        let subscription =
            value.watch(move |value| Role::call(&target, |this| handler(this, value)));
        self.own(|_| Rc::new(subscription))
    }

    /// Calls `handler` each time the event happens.
    #[track_caller]
    pub fn on<L: Listen>(
        &self,
        event: L,
        mut handler: impl for<'a> FnMut(Role::This<'a>, &L::Item) + 'static,
    ) -> Ticket {
        let target = self.target.clone();
        let subscription =
            event.listen(move |item| Role::call(&target, |this| handler(this, item)));
        self.own(|_| Rc::new(subscription))
    }

    /// Calls `handler` the next time the event happens.
    pub fn once<L: Listen>(
        &self,
        event: L,
        handler: impl for<'a> FnOnce(Role::This<'a>, &L::Item) + 'static,
    ) -> Ticket {
        let (target, mut handler) = (self.target.clone(), Some(handler));
        self.own(|ticket| {
            Rc::new(event.listen(move |item| {
                ticket.cancel();
                if let Some(handler) = handler.take() {
                    Role::call(&target, |this| handler(this, item));
                }
            }))
        })
    }

    /// Calls `callback` once, on the first frame that is at least `delay` from now.
    pub fn after(
        &self,
        delay: Duration,
        callback: impl for<'a> FnOnce(Role::This<'a>) + 'static,
    ) -> Ticket {
        let (target, mut callback) = (self.target.clone(), Some(callback));
        self.own(|ticket| {
            self.node.world.start_timer(
                self.time_base,
                delay,
                Box::new(move || {
                    ticket.cancel();
                    if let Some(callback) = callback.take() {
                        Role::call(&target, callback);
                    }
                }),
            )
        })
    }

    /// Calls `callback` once for each `period` that passes, without drift: a long frame may call
    /// it several times. A period under a millisecond means once a frame.
    pub fn every(
        &self,
        period: Duration,
        mut callback: impl for<'a> FnMut(Role::This<'a>) + 'static,
    ) -> Ticket {
        let target = self.target.clone();
        let callback = Box::new(move || Role::call(&target, &mut callback));
        self.own(|_| {
            self.node
                .world
                .start_timer(self.time_base, period, callback)
        })
    }

    /// Stops the game in order, with an error that names this type and its node.
    #[track_caller]
    pub fn fail(&self, error: impl Into<Box<dyn Error>>) {
        let fault = Diagnostic::from_error(&*error.into()).at(crate::diagnostic::Place::caller());
        let note = format!(
            "reported by `{}`, on {}",
            short_name::<T>(),
            self.node.describe()
        );
        self.node.world.fail(fault.note(note));
    }

    pub(super) fn own(
        &self,
        start: impl FnOnce(Ticket) -> Rc<dyn super::owner::Ongoing>,
    ) -> Ticket {
        Role::owner(&self.target)
            .map(|owner| owner.own(start))
            .unwrap_or_default()
    }

    pub(super) fn mark_unused(&self, phase: Phase) {
        Role::mark_unused(&self.target, phase);
    }
}

impl<T: 'static, Role: Plays<T>> Clone for Cx<T, Role> {
    fn clone(&self) -> Self {
        Self {
            time_base: self.time_base,
            ..Self::new(self.node.clone(), self.target.clone())
        }
    }
}

impl<T: 'static, Role: Plays<T>> Dependency for Cx<T, Role> {
    type Plan = Make<Self>;

    fn plan(request: &mut Request) -> Option<Make<Self>> {
        Role::link(request)
    }

    fn get(make: &Make<Self>, scope: &Scope) -> Result<Self, Diagnostic> {
        make(scope)
    }
}
