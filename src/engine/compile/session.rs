//! One run of the compiler, over everything that some targets can reach.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::{Rc, Weak};

use super::assemble::assemble;
use super::blueprint::{Blueprint, Declared};
use super::registry::Registry;
use super::target::{Install, Source, Target};
use crate::container::{Linker, Plan, Request, Site, Type, Wiring};
use crate::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::document::{Library, Mention, MentionKind, Origin, Tree};
use crate::engine::world::World;
use crate::engine::{audio, view};
use crate::platform::{Files, Limits, normalize_path};

/// Each level of factories can multiply the plans below it, so there has to be an end.
const MOST_TARGETS: usize = 20_000;

/// What every session of one game shares.
pub(crate) struct Setup {
    pub files: Rc<dyn Files>,
    pub limits: Limits,
    pub registry: Rc<Registry>,
    #[cfg(feature = "dev")]
    pub again: super::again::Again,
    pub(super) library: RefCell<Rc<Library>>,
    overlays: Vec<(String, Install)>,
}

impl Setup {
    pub fn new(files: Rc<dyn Files>, limits: Limits, overlays: Vec<(String, Install)>) -> Rc<Self> {
        let registry = Rc::new(Registry::new());
        let library = RefCell::new(Self::empty_library(&files, &limits, &registry));
        let overlays = overlays
            .into_iter()
            .map(|(path, install)| (normal(&path), install))
            .collect();
        Rc::new(Self {
            files,
            limits,
            registry,
            #[cfg(feature = "dev")]
            again: Default::default(),
            library,
            overlays,
        })
    }

    pub(super) fn empty_library(
        files: &Rc<dyn Files>,
        limits: &Limits,
        registry: &Rc<Registry>,
    ) -> Rc<Library> {
        let (library, registry) = (Library::new(files.clone(), *limits), registry.clone());
        library.set_renames(Rc::new(move |former| registry.current_name(former)));
        Rc::new(library)
    }

    pub fn library(&self) -> Rc<Library> {
        self.library.borrow().clone()
    }

    pub(super) fn overlays_of<'a>(
        &'a self,
        target: &'a Target,
    ) -> impl Iterator<Item = &'a Install> {
        let own = self
            .overlays
            .iter()
            .filter(|(path, _)| Some(&**path) == target.path());
        own.map(|(_, install)| install)
    }
}

/// A path in its usual spelling. One that has none is left for the library to refuse.
fn normal(path: &str) -> String {
    normalize_path(path).unwrap_or_else(|_| path.to_owned())
}

/// Attached to each frame plan: who owns the targets that are declared inside it.
pub(super) struct Declarer {
    pub declared: Weak<RefCell<Vec<Rc<Target>>>>,
    pub within: Vec<String>,
}

/// Attached above a prefab that is checked alone, with no knowing where it will be put.
pub(super) struct UnknownContext;

/// Attached to the linker, so that a factory or a scene loader can add to the work as it is linked.
pub(crate) struct Session {
    pub world: Rc<World>,
    pub setup: Rc<Setup>,
    /// Every node reference and path that has been read, with where it was written.
    pub(super) mentions: RefCell<Vec<Mention>>,
    pub subcontainers: Rc<RefCell<Vec<Rc<Plan>>>>,
    project: RefCell<Option<Rc<Plan>>>,
    pending: RefCell<VecDeque<Rc<Target>>>,
    declarers: RefCell<Vec<Declared>>,
}

/// Compiles targets, and gives them their blueprints only if all of them pass.
pub(crate) struct Compiler {
    pub session: Rc<Session>,
    linker: Linker,
    compiled: Vec<(Rc<Target>, Blueprint)>,
}

impl Compiler {
    pub fn new(world: &Rc<World>, setup: &Rc<Setup>, project: Option<&Rc<Plan>>) -> Self {
        let session = Rc::new(Session {
            world: world.clone(),
            setup: setup.clone(),
            mentions: RefCell::default(),
            subcontainers: Rc::default(),
            project: RefCell::new(project.cloned()),
            pending: RefCell::default(),
            declarers: RefCell::default(),
        });
        let mut linker = Linker::default();
        linker.attachments.push(session.clone());
        Self {
            session,
            linker,
            compiled: Vec::new(),
        }
    }

    /// Compiles `target`, and all that it leads to.
    pub fn compile(&mut self, target: &Rc<Target>) {
        self.session.pending.borrow_mut().push_back(target.clone());
        self.run();
    }

    /// Compiles a target for the blueprint whose context it is under, unless that has it already.
    pub fn declare(&mut self, target: Target) -> Option<Rc<Target>> {
        let target = self
            .session
            .declare(target)
            .map_err(|fault| self.fault(fault))
            .ok()?
            .upgrade();
        self.run();
        target
    }

    fn run(&mut self) {
        loop {
            let Some(target) = self.session.pending.borrow_mut().pop_front() else {
                break;
            };
            if self.compiled.len() >= MOST_TARGETS {
                let message = format!(
                    "the game's factories and scenes lead to more than {MOST_TARGETS} files in context"
                );
                self.session.pending.take();
                return self.fault(
                    Diagnostic::new(message)
                        .at(target.place.clone())
                        .help("declare factories in an outer context, where prefabs share them"),
                );
            }
            let blueprint = assemble(&self.session, &mut self.linker, &target);
            self.linker.run();
            #[cfg(feature = "dev")]
            if matches!(target.source, Source::Project) {
                (self.session.setup.again).pin(self.session.pending.borrow().iter());
            }
            self.compiled
                .extend(blueprint.map(|blueprint| (target, blueprint)));
        }
    }

    /// Links a request that comes from outside the game.
    pub fn link<R>(
        &mut self,
        plan: &Rc<Plan>,
        site: Site,
        link: impl FnOnce(&mut Request) -> R,
    ) -> R {
        let linked = self.linker.link(plan, Type::of::<()>(), site, link);
        self.linker.run();
        self.run();
        linked
    }

    /// The targets that have been compiled so far.
    pub fn targets(&self) -> impl Iterator<Item = &Target> {
        self.compiled.iter().map(|(target, _)| &**target)
    }

    /// A context under the project that might bind anything, so that nothing is missed in it.
    pub fn unknown_context(&mut self) -> Rc<Plan> {
        let layer = crate::container::Layer {
            label: "the context that will use it".into(),
            reached_by: None,
            transparent: true,
            incomplete: true,
        };
        let binder = crate::container::Binder::new(Some(&self.session.project()));
        let plan = self.linker.plan(binder, layer);
        plan.attach(UnknownContext);
        plan
    }

    pub fn fault(&mut self, fault: Diagnostic) {
        self.linker.faults.push(fault);
    }

    #[cfg(feature = "dev")]
    pub fn has_fault(&self, message: &str) -> bool {
        self.linker.has_fault(message)
    }

    pub fn finish(self) -> Result<Wiring, Diagnostics> {
        let mut wiring = self.linker.finish().inspect_err(|_| {
            // An earlier session's blueprint must not be left with targets that never compiled.
            for declared in self.session.declarers.take() {
                declared
                    .borrow_mut()
                    .retain(|target| target.blueprint.borrow().is_some());
            }
        })?;
        self.session
            .subcontainers
            .replace(std::mem::take(&mut wiring.subcontainers));
        for (target, blueprint) in self.compiled {
            target.blueprint.replace(Some(Rc::new(blueprint)));
        }
        Ok(wiring)
    }
}

impl Session {
    /// The session, or a fault that says `what` needs one.
    pub fn required(request: &mut Request, what: &str) -> Option<Rc<Self>> {
        let session = request.attached::<Self>();
        if session.is_none() {
            let fault = Diagnostic::new(format!("{what} needs the engine"));
            request.fault(
                fault.help("a `Container` holds plain services; use a `TestBed` or a `GameEngine`"),
            );
        }
        session
    }

    pub fn project(&self) -> Rc<Plan> {
        self.project
            .borrow()
            .clone()
            .expect("the project is compiled first")
    }

    pub(super) fn set_project(&self, plan: &Rc<Plan>) {
        self.project.replace(Some(plan.clone()));
    }

    /// Queues a target for the blueprint whose context it is under, which will own it.
    pub fn declare(&self, mut target: Target) -> Result<Weak<Target>, Diagnostic> {
        if let Source::Scene(path) | Source::Prefab(path) = &mut target.source {
            *path = normal(path);
        }
        let declarer = target
            .parent
            .as_ref()
            .and_then(|parent| parent.attached::<Declarer>());
        let declarer = declarer.expect("every context is inside a frame");
        let declared = declarer
            .declared
            .upgrade()
            .expect("a blueprint outlives the linking of its plans");
        // Scenes that lead to each other are each compiled once.
        let same = |other: &&Rc<Target>| {
            matches!(target.source, Source::Scene(_))
                && other.path() == target.path()
                && other.argument.map(|argument| argument.id)
                    == target.argument.map(|argument| argument.id)
                && other.parent.as_ref().map(Rc::as_ptr) == target.parent.as_ref().map(Rc::as_ptr)
        };
        if let Some(known) = declared.borrow().iter().find(same) {
            #[cfg(feature = "dev")]
            if self.setup.again.claim(known) {
                self.pending.borrow_mut().push_back(known.clone());
            }
            return Ok(Rc::downgrade(known));
        }
        let identity = target.identity();
        if let Some(first) = declarer.within.iter().position(|outer| *outer == identity) {
            let chain = declarer.within[first..]
                .iter()
                .chain([&identity])
                .cloned()
                .collect::<Vec<_>>();
            let fault = Diagnostic::new(format!("{identity} is declared again inside itself"))
                .at(target.place.clone());
            return Err(fault
                .note(chain.join(" declares "))
                .help("declare it once, outside; what is inside can inject that one"));
        }
        target.within.clone_from(&declarer.within);
        let target = Rc::new(target);
        self.pending.borrow_mut().push_back(target.clone());
        self.declarers.borrow_mut().push(declared.clone());
        Ok(Rc::downgrade(declared.borrow_mut().push_mut(target)))
    }

    /// Where a reference or a path was written, if it was read from a file in this session.
    pub fn mention(&self, index: Option<usize>, text: &str) -> Option<(Origin, Place)> {
        let mentions = self.mentions.borrow();
        let mention = mentions
            .get(index?)
            .filter(|mention| &*mention.text == text)?;
        Some((mention.origin, mention.place.clone()))
    }

    /// The faults of the nodes and files that have been named since there were `before` mentions.
    pub(super) fn check_mentions(&self, before: usize, tree: Option<&Tree>) -> Vec<Diagnostic> {
        let check = |Mention {
                         kind,
                         text,
                         origin,
                         place,
                     }: &Mention| {
            let checked = match (kind, tree) {
                (MentionKind::Node, Some(tree)) => {
                    tree.resolve(text, *origin, Some(place)).map(drop)
                }
                (MentionKind::Node, None) => Ok(()),
                (MentionKind::Scene | MentionKind::Prefab | MentionKind::Data, _) => {
                    self.setup.library().kind(text).map(drop)
                }
                (MentionKind::Image, _) => {
                    view::check_image(&self.world, &self.setup, &normal(text))
                }
                (MentionKind::Font, _) => view::check_font(&self.world, &self.setup, &normal(text)),
                (MentionKind::Sound, _) => {
                    audio::check_sound(&self.world, &self.setup, &normal(text))
                }
            };
            checked.err().map(|fault| fault.at(place.clone()))
        };
        self.mentions.borrow()[before..]
            .iter()
            .filter_map(check)
            .collect()
    }
}
