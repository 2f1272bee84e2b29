//! Something to compile: a file or a bare node, under one parent plan.

use std::any::{Any, TypeId};
use std::cell::RefCell;
use std::rc::Rc;

use super::blueprint::Blueprint;
use crate::container::{Arg, Binder, Declaration, Linker, Plan, Request, Site, Type};
use crate::diagnostic::Place;
use crate::document::Item;
use crate::engine::entity::EntityType;

pub(crate) type Install = Rc<dyn Fn(&mut Binder)>;

/// Links what a spawn gives back, from the root's plan. The result is a `Make` of it.
pub(crate) type ProductLink = fn(&mut Request) -> Option<Box<dyn Any>>;

#[derive(Clone)]
pub(crate) enum Source {
    Project,
    Scene(String),
    Prefab(String),
    /// One node with this name, and perhaps one entity, perhaps with settings.
    Bare(String, Option<(EntityType, Option<Item>)>),
}

pub(crate) struct Target {
    pub source: Source,
    pub parent: Option<Rc<Plan>>,
    /// Where the game names it.
    pub place: Option<Place>,
    /// How the game gets here, as a note for errors.
    pub reached_by: Option<String>,
    pub argument: Option<Argument>,
    /// Run on the root, after the file's own.
    pub installers: Vec<Install>,
    pub product: Option<(Type, ProductLink)>,
    /// The targets whose contexts it is declared in, outermost first.
    pub within: Vec<String>,
    /// Set once its session has passed the check. Hot reload swaps it.
    pub blueprint: RefCell<Option<Rc<Blueprint>>>,
}

impl Target {
    pub fn new(source: Source, parent: Option<&Rc<Plan>>) -> Self {
        Self {
            source,
            parent: parent.cloned(),
            place: None,
            reached_by: None,
            argument: None,
            installers: Vec::new(),
            product: None,
            within: Vec::new(),
            blueprint: RefCell::default(),
        }
    }

    pub fn blueprint(&self) -> Rc<Blueprint> {
        self.blueprint
            .borrow()
            .clone()
            .expect("nothing is built until the check has passed")
    }

    pub fn path(&self) -> Option<&str> {
        match &self.source {
            Source::Scene(path) | Source::Prefab(path) => Some(path),
            Source::Project | Source::Bare(..) => None,
        }
    }

    /// What it would share with another target that leads to all the same ones.
    pub(super) fn identity(&self) -> String {
        match (&self.source, &self.place) {
            (Source::Scene(path) | Source::Prefab(path), _) => format!("`{path}`"),
            (_, Some(place)) => format!("the factory at {place}"),
            (_, None) => "the project".into(),
        }
    }
}

/// The type of a spawn's or a load's argument.
#[derive(Clone, Copy)]
pub(crate) struct Argument {
    pub id: TypeId,
    pub(super) declare: fn(Site) -> Declaration,
    /// Gives the `Provider<Arg<A>>` that each spawn seeds.
    pub(super) link: LinkArgument,
}

type LinkArgument = fn(&mut Linker, &Rc<Plan>) -> Option<Box<dyn Any>>;

impl Argument {
    pub fn of<A: Clone + 'static>() -> Self {
        Self {
            id: TypeId::of::<A>(),
            declare: |site| Declaration::seeded::<Arg<A>>(site),
            link: |linker, frame| {
                let seed = linker.link(frame, Type::of::<()>(), Site::default(), |request| {
                    request.one::<Arg<A>>()
                });
                Some(Box::new(seed?))
            },
        }
    }
}
