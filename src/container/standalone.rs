//! The container by itself, for a tool, a server or a plain unit test.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::binder::{Binder, Installer};
use super::dependency::Dependency;
use super::key::Type;
use super::linker::Linker;
use super::plan::{Layer, Plan};
use super::scope::Scope;
use super::vertex::Site;
use crate::diagnostic::{Diagnostics, Place};

/// A context that its owner resolves from. A game has no need of one: the engine makes its own.
///
/// It is checked whole when it is made, and never changes. Its services are dropped, the latest
/// first, when it and its children are gone. It runs no hooks.
///
/// ```
/// use zenquad::prelude::*;
///
/// #[derive(Inject)]
/// struct Session;
///
/// let app = Container::new(|binder: &mut Binder| {
///     binder.bind::<Session>().to_self().scoped();
/// })?;
/// let request = app.template(|_: &mut Binder| {})?;
/// let (first, second) = (request.instantiate()?, request.instantiate()?);
/// assert!(Rc::ptr_eq(&first.get::<Session>()?, &first.get()?));
/// assert!(!Rc::ptr_eq(&first.get::<Session>()?, &second.get()?));
/// # Ok::<(), Diagnostics>(())
/// ```
pub struct Container {
    scope: Scope,
    owned: Rc<Owned>,
}

/// The plans behind facades, which must live as long as any container that may build one.
#[derive(Default)]
struct Owned {
    plans: RefCell<Vec<Rc<Plan>>>,
    parent: Option<Rc<Owned>>,
    /// A closed scope, whose memory a template uses for its next instance.
    spare: Cell<Option<Scope>>,
}

/// A child context that is installed and checked once, and then made any number of times.
pub struct ContainerTemplate {
    parent: Container,
    plan: Rc<Plan>,
    owned: Rc<Owned>,
}

impl Container {
    /// Runs `installer`, checks every binding, and builds the eager ones.
    #[track_caller]
    pub fn new(installer: impl Installer) -> Result<Self, Diagnostics> {
        let (plan, owned) = compile(None, &installer)?;
        Self::open(&plan, None, owned)
    }

    /// The dependency graph of `installer`'s bindings, as a Mermaid flowchart. Builds nothing.
    #[track_caller]
    pub fn graph(installer: impl Installer) -> Result<String, Diagnostics> {
        let mut linker = Linker::default();
        install(&mut linker, None, &installer);
        Ok(linker.finish()?.to_mermaid())
    }

    /// A child context, which sees this one's bindings and can hide them.
    #[track_caller]
    pub fn child(&self, installer: impl Installer) -> Result<Self, Diagnostics> {
        self.template(installer)?.instantiate()
    }

    /// Checks a child context once, so that making each instance is cheap.
    #[track_caller]
    pub fn template(&self, installer: impl Installer) -> Result<ContainerTemplate, Diagnostics> {
        let (plan, owned) = compile(Some(self), &installer)?;
        Ok(ContainerTemplate {
            parent: self.clone(),
            plan,
            owned,
        })
    }

    /// The service bound as `I`.
    #[track_caller]
    #[inline]
    pub fn get<I: ?Sized + 'static>(&self) -> Result<Rc<I>, Diagnostics> {
        self.resolve()
    }

    /// Any [`Dependency`], such as a `Vec<Rc<I>>` or a `Named<Id, Rc<I>>`.
    #[track_caller]
    #[inline]
    pub fn resolve<D: Dependency>(&self) -> Result<D, Diagnostics> {
        match self.scope.plan().resolved.get::<D>() {
            Some(plan) => Ok(D::get(plan, &self.scope)?),
            None => self.resolve_first(Place::caller()),
        }
    }

    #[cold]
    fn resolve_first<D: Dependency>(&self, place: Place) -> Result<D, Diagnostics> {
        let mut linker = Linker::default();
        let site = Site {
            place: Some(place),
            context: None,
        };
        let plan = linker.link(self.scope.plan(), Type::of::<()>(), site, D::plan);
        self.owned
            .plans
            .borrow_mut()
            .extend(linker.finish()?.subcontainers);
        let plan = plan.expect("a dependency with no plan has reported why");
        let value = D::get(&plan, &self.scope);
        self.scope.plan().resolved.insert::<D>(plan);
        Ok(value?)
    }

    #[inline]
    fn open(
        plan: &Rc<Plan>,
        parent: Option<&Scope>,
        owned: Rc<Owned>,
    ) -> Result<Self, Diagnostics> {
        let mut spare = owned.spare.take();
        let scope = (spare.take_if(Scope::reopen)).unwrap_or_else(|| Scope::new(plan, parent));
        scope.users().set(1);
        if let Some(parent) = parent {
            parent.users().update(|users| users + 1);
        }
        let container = Self { scope, owned };
        container.scope.build_eager()?;
        Ok(container)
    }
}

impl ContainerTemplate {
    /// A new child context, with singles and scoped services of its own.
    #[inline]
    pub fn instantiate(&self) -> Result<Container, Diagnostics> {
        Container::open(&self.plan, Some(&self.parent.scope), self.owned.clone())
    }
}

#[track_caller]
fn install(linker: &mut Linker, parent: Option<&Rc<Plan>>, installer: &impl Installer) -> Rc<Plan> {
    let mut binder = Binder::new(parent);
    binder.install(installer);
    let label = if parent.is_some() {
        "the child container"
    } else {
        "the container"
    };
    linker.plan(binder, Layer::context(label))
}

#[track_caller]
fn compile(
    parent: Option<&Container>,
    installer: &impl Installer,
) -> Result<(Rc<Plan>, Rc<Owned>), Diagnostics> {
    let mut linker = Linker::default();
    let plan = install(
        &mut linker,
        parent.map(|parent| parent.scope.plan()),
        installer,
    );
    let plans = RefCell::new(linker.finish()?.subcontainers);
    Ok((
        plan,
        Rc::new(Owned {
            plans,
            parent: parent.map(|parent| parent.owned.clone()),
            spare: Cell::default(),
        }),
    ))
}

/// Another owner of the same context.
impl Clone for Container {
    fn clone(&self) -> Self {
        self.scope.users().update(|users| users + 1);
        Self {
            scope: self.scope.clone(),
            owned: self.owned.clone(),
        }
    }
}

impl Drop for Container {
    #[inline]
    fn drop(&mut self) {
        for scope in std::iter::successors(Some(&self.scope), |scope| scope.parent()) {
            scope.users().update(|users| users - 1);
            if scope.users().get() > 0 {
                break;
            }
            scope.close();
        }
        if self.scope.is_closed() {
            self.owned.spare.set(Some(self.scope.clone()));
        }
    }
}

impl Drop for Owned {
    fn drop(&mut self) {
        // A loop, because contexts nest to any depth.
        let mut parent = self.parent.take();
        while let Some(mut owned) = parent.and_then(Rc::into_inner) {
            parent = owned.parent.take();
        }
    }
}

impl std::fmt::Debug for Container {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Container")
            .field("depth", &self.scope.plan().depth)
            .finish_non_exhaustive()
    }
}
