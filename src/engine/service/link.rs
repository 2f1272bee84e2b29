//! Binding a service so that its hooks run.

use std::cell::{OnceCell, RefCell};
use std::marker::PhantomData;
use std::rc::{Rc, Weak};

use super::hooks::Service;
use super::running::{Call, Running};
use crate::container::{Binder, Binding, Dependency, Inject, InjectFn, Link, Make, Request, Wrap};
use crate::diagnostic::{Diagnostic, short_name};
use crate::engine::compile::{ContextSeed, Session};
use crate::engine::cx::{Cx, Plays};
use crate::engine::entity::Hook;
use crate::engine::node::Node;
use crate::engine::owner::Owner;
use crate::engine::world::Phase;
use crate::state::Computed;

impl Binder {
    /// Binds `T` as itself, and runs its [`Service`] hooks for as long as this context lives.
    #[track_caller]
    pub fn service<T: Service + Inject>(&mut self) -> Binding<'_, T> {
        self.bind::<T>().to_self().with_hooks()
    }
}

impl<T: Service> Binding<'_, T> {
    /// Runs the hooks of a service that comes from a function or a value.
    ///
    /// A type that is built by its derive needs no such word, unless it is generic.
    pub fn with_hooks(self) -> Self {
        self.declaration
            .edit_recipe::<Rc<T>>(|recipe| recipe.hooks = Some(link_with_hooks::<T>));
        self
    }

    /// Runs it only while `condition` holds. Otherwise its updates and timers are paused, it hears
    /// no events, and it costs nothing. It starts and stops with its context either way.
    ///
    /// The parameters are injected, and the condition is read again whenever a property that it
    /// read changes: `.run_while(|game: Rc<Game>| game.lives.get() > 0)`.
    pub fn run_while<Parameters>(self, condition: impl InjectFn<Parameters, Output = bool>) -> Self
    where
        Parameters: Dependency + Clone,
    {
        let condition = Rc::new(condition);
        let link: Link<Computed<bool>> = Rc::new(move |request| {
            let (condition, plan) = (condition.clone(), Parameters::plan(request)?);
            Some(Box::new(move |scope| {
                let (condition, parameters) = (condition.clone(), Parameters::get(&plan, scope)?);
                Ok(Computed::new(move || condition.call(parameters.clone())))
            }))
        });
        self.declaration.attachments.push(Rc::new(Condition(link)));
        self.with_hooks()
    }
}

struct Condition(Link<Computed<bool>>);

/// The context of the service that is being built, for its own `Cx` field.
struct UnderConstruction<T: 'static>(RefCell<Vec<Cx<T>>>);

/// Wraps the constructor, so that each instance joins its context as it is built. The order of
/// building is thereby the order of starting.
fn link_with_hooks<T: Service>(request: &mut Request, link: &Link<Rc<T>>) -> Option<Make<Rc<T>>> {
    let (Some(session), Some(seed)) = (
        request.attached::<Session>(),
        request.attached::<ContextSeed>(),
    ) else {
        return link(request);
    };
    let building = Rc::new(UnderConstruction::<T>(RefCell::default()));
    request.attach(building.clone());
    let make = link(request);
    let condition = match request.attached::<Condition>() {
        Some(condition) => Some((condition.0)(request)?),
        None => None,
    };
    let (make, world, priority) = (make?, session.world.clone(), request.priority());
    Some(Box::new(move |scope| {
        let context = seed.0.get(scope)?;
        let condition = condition.as_ref().map(|make| make(scope)).transpose()?;
        let running = Running::new(context.node, priority, T::WHILE_PAUSED, condition);
        let target = Rc::new(Target {
            running: running.clone(),
            service: OnceCell::new(),
        });
        let cx = Cx::new(Node::new(&world, context.node), target);
        if !cx.node().is_active() {
            running.deactivate();
        }

        building.0.borrow_mut().push(cx.clone());
        let built = make(scope);
        building.0.borrow_mut().pop();
        let service = built.inspect_err(|_| running.end())?;

        cx.target.service.get_or_init(|| Rc::downgrade(&service));
        let this = service.clone();
        running.set_hooks(Rc::new(move |call| match call {
            Call::Phase(Phase::Fixed) => this.fixed_update(&cx),
            Call::Phase(Phase::Update) => this.update(&cx),
            Call::Phase(Phase::Late) => this.late_update(&cx),
            Call::Hook(Hook::Start) => this.start(&cx),
            Call::Hook(Hook::ActiveChanged(active)) => this.active_changed(&cx, active),
            Call::Hook(Hook::Stop) => this.stop(&cx),
        }));
        context.add_service(&world, running);
        Ok(service)
    }))
}

/// Marks a context as a service's.
pub struct OfService;

pub struct Target<T> {
    running: Rc<Running>,
    /// Weak, as the service may hold its own context.
    service: OnceCell<Weak<T>>,
}

impl<T: 'static> Target<T> {
    pub(in crate::engine) fn service(&self) -> Option<Rc<T>> {
        self.service
            .get()
            .filter(|_| !self.running.is_doomed())?
            .upgrade()
    }
}

impl<T: 'static> Plays<T> for OfService {
    type This<'a> = &'a T;
    type Target = Rc<Target<T>>;

    #[inline]
    fn call(target: &Self::Target, callback: impl for<'a> FnOnce(&'a T)) {
        if let Some(service) = target.service() {
            callback(&service);
        }
    }

    fn owner(target: &Self::Target) -> Option<Rc<Owner>> {
        Some(target.running.owner.clone())
    }

    fn mark_unused(target: &Self::Target, phase: Phase) {
        target.running.unused.mark(phase);
    }

    fn link(request: &mut Request) -> Option<Make<Cx<T>>> {
        let Some(building) = request.attached::<UnderConstruction<T>>() else {
            let name = short_name::<T>();
            let fault = Diagnostic::new(format!(
                "only the running service `{name}` itself can have a `Cx<{name}>`"
            ));
            request.fault(fault.help("implement `Service` for it and bind it with `service`; an entity has an `EntityCx`"));
            return None;
        };
        Some(Box::new(move |_| {
            Ok(building
                .0
                .borrow()
                .last()
                .expect("set around its constructor")
                .clone())
        }))
    }
}

/// Lets `#[derive(Inject)]` find out whether a type implements [`Service`], so that its hooks run
/// however it is bound. Method lookup tries [`HasHooks`] first, and falls back by one reference.
pub struct Probe<T>(pub PhantomData<T>);

/// See [`Probe`].
pub trait HasHooks<T> {
    /// The wrapper that runs them.
    fn hooks(&self) -> Option<Wrap<Rc<T>>>;
}

impl<T: Service> HasHooks<T> for Probe<T> {
    fn hooks(&self) -> Option<Wrap<Rc<T>>> {
        Some(link_with_hooks::<T>)
    }
}

/// See [`Probe`].
pub trait HasNoHooks<T> {
    /// Nothing.
    fn hooks(&self) -> Option<Wrap<Rc<T>>> {
        None
    }
}

impl<T> HasNoHooks<T> for &Probe<T> {}
