//! What installers write to.

use std::marker::PhantomData;
use std::rc::Rc;

use super::bind::Bind;
use super::binding::{Declaration, Lifetime, Mode, Rank};
use super::key::{Key, Type, TypeMap};
use super::plan::{Layer, Plan};
use super::vertex::Site;
use crate::diagnostic::{Diagnostic, Diagnostics, Place};

/// Declares bindings. It runs once, before anything is built.
///
/// A closure `|binder: &mut Binder| ..` is an installer too. Add `#[derive(Installer)]` to a struct
/// to name it in a scene file, which then gives its fields.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an installer",
    note = "write `impl Installer for {Self} {{ fn install(&self, binder: &mut Binder) {{ .. }} }}`"
)]
pub trait Installer: 'static {
    /// Adds this installer's bindings to the context.
    fn install(&self, binder: &mut Binder);
}

#[diagnostic::do_not_recommend]
impl<F: Fn(&mut Binder) + 'static> Installer for F {
    fn install(&self, binder: &mut Binder) {
        self(binder);
    }
}

/// Collects the bindings of one context.
///
/// ```
/// use zenquad::prelude::*;
///
/// #[interface]
/// trait Greeter {
///     fn greet(&self) -> String;
/// }
///
/// #[derive(Inject)]
/// struct Polite {
///     name: Rc<String>,
/// }
///
/// impl Greeter for Polite {
///     fn greet(&self) -> String {
///         format!("Good day, {}", self.name)
///     }
/// }
///
/// let container = Container::new(|binder: &mut Binder| {
///     binder.bind::<String>().to_value("player one".to_owned());
///     binder.bind::<dyn Greeter>().to::<Polite>();
/// })?;
/// assert_eq!(container.get::<dyn Greeter>()?.greet(), "Good day, player one");
/// # Ok::<(), Diagnostics>(())
/// ```
pub struct Binder {
    pub(crate) declarations: Vec<Declaration>,
    parent: Option<Rc<Plan>>,
    mocks: Rc<[Rc<Declaration>]>,
    /// Whether the mocks were set here, rather than inherited.
    owns_mocks: bool,
    /// The installers that are running, outermost first.
    pub(super) installing: Vec<Type>,
    /// Where the running installer was named. Its bindings take on the context.
    pub(crate) origin: Site,
    faults: Diagnostics,
}

impl Binder {
    pub(crate) fn new(parent: Option<&Rc<Plan>>) -> Self {
        Self {
            declarations: Vec::new(),
            parent: parent.cloned(),
            mocks: parent
                .map(|parent| parent.mocks.clone())
                .unwrap_or_default(),
            owns_mocks: false,
            installing: Vec::new(),
            origin: Site::default(),
            faults: Diagnostics::default(),
        }
    }

    /// Starts a binding that answers requests for `Rc<I>`. Finish it by naming a source.
    #[track_caller]
    pub fn bind<I: ?Sized + 'static>(&mut self) -> Bind<'_, I> {
        self.start(Mode::Add)
    }

    /// Like [`bind`](Self::bind), but removes this context's earlier bindings of the same key.
    #[track_caller]
    pub fn rebind<I: ?Sized + 'static>(&mut self) -> Bind<'_, I> {
        self.start(Mode::Replace)
    }

    /// Wraps every `I` that this context and its descendants hand out.
    ///
    /// The decorator asks for an `Rc<I>` and gets the one that it wraps. The first declared is
    /// innermost, and each lives as long as what it wraps. With [`named`](crate::Binding::named) it
    /// wraps the bindings of that id instead.
    #[track_caller]
    pub fn decorate<I: ?Sized + 'static>(&mut self) -> Bind<'_, I> {
        self.start(Mode::Decorate)
    }

    /// Removes this context's bindings of `I` so far.
    pub fn unbind<I: ?Sized + 'static>(&mut self) {
        withdraw(&mut self.declarations, service_key::<I>(None));
    }

    /// Removes this context's bindings of `I` with the id `Id` so far.
    pub fn unbind_named<I: ?Sized + 'static, Id: 'static>(&mut self) {
        withdraw(
            &mut self.declarations,
            service_key::<I>(Some(Type::of::<Id>())),
        );
    }

    /// Whether `I` is bound so far, here or in an ancestor.
    pub fn is_bound<I: ?Sized + 'static>(&self) -> bool {
        self.has(service_key::<I>(None))
    }

    /// Whether `I` is bound with the id `Id` so far, here or in an ancestor.
    pub fn is_bound_named<I: ?Sized + 'static, Id: 'static>(&self) -> bool {
        self.has(service_key::<I>(Some(Type::of::<Id>())))
    }

    /// Runs another installer as a part of this one.
    #[track_caller]
    pub fn install<T: Installer>(&mut self, installer: &T) {
        self.install_at(installer, &self.site());
    }

    pub(super) fn install_at<T: Installer>(&mut self, installer: &T, site: &Site) {
        let this = Type::of::<T>();
        if let Some(first) = self.installing.iter().position(|running| *running == this) {
            let names = self.installing[first..]
                .iter()
                .chain([&this])
                .map(|one| format!("`{one}`"));
            let fault = Diagnostic::new(format!("the installer `{this}` includes itself"));
            return self.faults.push(
                site.explain(
                    fault
                        .note(names.collect::<Vec<_>>().join(" installs "))
                        .help("move what they share into an installer of its own"),
                ),
            );
        }
        self.installing.push(this);
        installer.install(self);
        self.installing.pop();
    }

    #[track_caller]
    fn start<I: ?Sized + 'static>(&mut self, mode: Mode) -> Bind<'_, I> {
        let declaration = Declaration {
            mode,
            ..Declaration::new::<Rc<I>>(self.site())
        };
        let installing = self.installing.clone();
        Bind {
            declaration: self.declare(declaration),
            installing,
            interface: PhantomData,
        }
    }

    #[track_caller]
    pub(crate) fn site(&self) -> Site {
        let place = self.origin.place.clone().unwrap_or(Place::caller());
        Site {
            place: Some(place),
            context: self.origin.context.clone(),
        }
    }

    pub(crate) fn declare(&mut self, declaration: Declaration) -> &mut Declaration {
        self.declarations.push_mut(declaration)
    }

    #[track_caller]
    pub(crate) fn fault(&mut self, fault: Diagnostic) {
        self.faults.push(self.site().explain(fault));
    }

    /// Makes the bindings of `mocks` beat all others of their keys, here and in every descendant.
    #[cfg(feature = "engine")]
    pub(crate) fn set_mocks(&mut self, mut mocks: Binder) -> Rc<[Rc<Declaration>]> {
        let declarations = mocks.settle().into_iter();
        let mock = |one| {
            Rc::new(Declaration {
                rank: Rank::Mock,
                checked: false,
                ..one
            })
        };
        self.mocks = declarations.map(mock).collect();
        self.owns_mocks = true;
        self.faults.append(mocks.faults);
        self.mocks.clone()
    }

    fn has(&self, key: Key) -> bool {
        let binds =
            |one: &Declaration| one.mode != Mode::Decorate && one.keys().any(|own| own == key);
        self.declarations.iter().any(binds)
            || self.parent.as_ref().is_some_and(|parent| parent.binds(key))
    }

    pub(super) fn freeze(mut self, layer: Layer, faults: &mut Diagnostics) -> Plan {
        let mut declarations = self.settle();
        let mut stand_ins = Vec::new();
        for mock in self.mocks.iter() {
            let mut replaces = self.owns_mocks;
            for real in declarations
                .iter_mut()
                .filter(|real| real.mode != Mode::Decorate)
            {
                if mock.keys().filter(|&key| real.withdraw(key)).count() > 0 {
                    (real.checked, replaces) = (false, true);
                }
            }
            stand_ins.extend(replaces.then(|| mock.clone()));
        }
        faults.append(self.faults);
        let all = declarations
            .into_iter()
            .map(Rc::new)
            .chain(stand_ins)
            .collect();
        Plan::new(self.parent, layer, all, self.mocks)
    }

    /// Applies what bindings say about each other, which is only known once each is complete.
    fn settle(&mut self) -> Vec<Declaration> {
        let mut settled = Vec::with_capacity(self.declarations.len());
        for declaration in std::mem::take(&mut self.declarations) {
            if let Some(fault) = misuse(&declaration) {
                self.faults.push(declaration.site.explain(fault));
            }
            if let (Mode::Replace, Some(key)) = (declaration.mode, declaration.keys().next()) {
                withdraw(&mut settled, key);
            }
            settled.push(declaration);
        }

        // Who holds each key: the rank and the product of every binding that does not give way.
        let mut holders = TypeMap::<Key, Vec<(Rank, Type)>>::default();
        let hold = |holders: &mut TypeMap<Key, Vec<_>>, one: &Declaration| {
            one.keys().for_each(|key| {
                holders
                    .entry(key)
                    .or_default()
                    .push((one.rank, one.product))
            });
        };
        let firm = |one: &&Declaration| {
            matches!(one.mode, Mode::Add | Mode::Replace) && !one.is_conditional()
        };
        settled
            .iter()
            .filter(firm)
            .for_each(|one| hold(&mut holders, one));
        settled.retain_mut(|one| {
            let keys: Vec<_> = one.keys().collect();
            if one.mode == Mode::IfUnbound {
                let inherited = self
                    .parent
                    .as_ref()
                    .is_some_and(|parent| parent.binds_for_all(keys[0]));
                if inherited || holders.contains_key(&keys[0]) {
                    return false;
                }
                hold(&mut holders, one);
            }
            if one.rank < Rank::Explicit {
                for key in keys {
                    let beats = |&(rank, product): &(Rank, Type)| {
                        rank > one.rank && (one.rank == Rank::BuiltIn || product == one.product)
                    };
                    if holders
                        .get(&key)
                        .is_some_and(|holders| holders.iter().any(beats))
                    {
                        one.withdraw(key);
                        // The explicit binding is the one that runs.
                        one.eager = false;
                    }
                }
            }
            !one.exposures.is_empty()
        });
        settled
    }
}

fn service_key<I: ?Sized + 'static>(id: Option<Type>) -> Key {
    Key {
        value: Type::of::<Rc<I>>(),
        id,
    }
}

fn withdraw(declarations: &mut Vec<Declaration>, key: Key) {
    declarations.retain_mut(|one| {
        one.mode == Mode::Decorate || !one.withdraw(key) || !one.exposures.is_empty()
    });
}

fn misuse(declaration: &Declaration) -> Option<Diagnostic> {
    let name = declaration.product;
    if !declaration.has_source {
        let fault = Diagnostic::new(format!("the binding of `{name}` has no source"));
        return Some(fault.help(
            "finish it with `.to_self()`, `.to::<Type>()`, `.to_value(..)` or `.from_fn(..)`",
        ));
    }
    let transient = declaration.lifetime == Lifetime::Transient;
    if declaration.mode == Mode::Decorate {
        let plain = declaration.lifetime == Lifetime::Single
            && !declaration.is_conditional()
            && declaration.exposures.len() == 1;
        (!plain).then(|| {
            Diagnostic::new(format!(
                "the decorator `{name}` has a lifetime, a condition or a second type"
            ))
            .help("a decorator takes all three from what it wraps")
        })
    } else if transient && declaration.recipe.has_hooks() {
        let fault = Diagnostic::new(format!("`{name}` has hooks, so it cannot be transient"));
        Some(fault.help("make it single or scoped, so that a context can start and stop it"))
    } else if transient && declaration.eager {
        let fault = Diagnostic::new(format!("`{name}` is both eager and transient"));
        Some(fault.help(
            "remove one of the two: nothing would keep the instance that is built at the start",
        ))
    } else {
        None
    }
}
