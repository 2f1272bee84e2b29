//! Turns a factory's declaration into targets to compile, and into the factory's constructor.

use std::rc::{Rc, Weak};

use super::nodes::Nodes;
use super::pool::{Pool, PoolState};
use super::product::{Product, link_erased};
use super::spawn::{Factory, Maker};
use crate::container::{Arg, Binder, Declaration, Layer, Link, Make, Request, Scope, Site, Type};
use crate::diagnostic::Diagnostic;
use crate::document::{NodeRef, PrefabPath};
use crate::engine::compile::{Argument, ContextSeed, Install, Locale, Session, Source, Target};
use crate::engine::entity::EntityType;
use crate::engine::random::Random;

pub(super) struct Spec<A, P: Product + ?Sized> {
    pub choices: Vec<Choice<A>>,
    pub installers: Vec<Install>,
    pub parent: Option<NodeRef>,
    pub pool: Option<Pool>,
    pub plain: Option<Plain<P::Output>>,
    /// A word that was used before any source that it could apply to.
    pub too_early: Option<&'static str>,
    pub had_empty_list: bool,
    /// Arguments that some source must take, by name.
    pub variants: Vec<(&'static str, A)>,
}

pub(super) struct Plain<Out> {
    pub name: Type,
    pub link: Link<Out>,
    pub has_hooks: bool,
}

#[derive(Clone)]
pub(super) enum Origin {
    Prefab(PrefabPath),
    Entity(EntityType),
    EmptyNode,
}

type Test<A> = Rc<dyn Fn(&A) -> bool>;

#[derive(Clone)]
pub(super) struct Choice<A> {
    origin: Origin,
    pub weight: f32,
    pub test: Option<Test<A>>,
    pub target: Weak<Target>,
}

impl<A> Choice<A> {
    pub fn new(origin: Origin) -> Self {
        Self {
            origin,
            weight: 1.0,
            test: None,
            target: Weak::new(),
        }
    }
}

impl<A, P: Product + ?Sized> Default for Spec<A, P> {
    fn default() -> Self {
        Self {
            choices: Vec::new(),
            installers: Vec::new(),
            parent: None,
            pool: None,
            plain: None,
            too_early: None,
            had_empty_list: false,
            variants: Vec::new(),
        }
    }
}

impl<A: Clone + 'static, P: Product + ?Sized> Spec<A, P> {
    pub fn link(&self, request: &mut Request) -> Option<Make<Factory<A, P>>> {
        if let Some(fault) = self.misuse(request.asker()) {
            request.fault(fault);
            return None;
        }
        let reached_by = format!(
            "made by `{}`, bound{}",
            request.asker(),
            request.site().suffix().trim_start_matches(',')
        );
        match &self.plain {
            Some(plain) => Self::link_plain(request, plain, reached_by),
            None => self.link_nodes(request, reached_by),
        }
    }

    fn misuse(&self, name: Type) -> Option<Diagnostic> {
        let makes_nodes = !self.choices.is_empty() || !self.installers.is_empty();
        let bad_weight = self
            .choices
            .iter()
            .map(|choice| choice.weight)
            .find(|weight| !(weight.is_finite() && *weight >= 0.0));
        let is_taken = |argument| {
            let mut tests = self.choices.iter().map(|choice| choice.test.as_ref());
            tests.any(|test| test.is_none_or(|test| test(argument)))
        };
        let left_out: Vec<_> = (self.variants.iter())
            .filter(|(_, argument)| !is_taken(argument))
            .map(|(variant, _)| format!("`{variant}`"))
            .collect();
        let (message, help) = if let Some(word) = self.too_early {
            (
                format!("`{word}` comes before any source of `{name}`"),
                "put it after the `from_prefab` that it is for",
            )
        } else if self.had_empty_list && self.choices.is_empty() {
            (
                format!("the list of prefabs of `{name}` is empty"),
                "name at least one",
            )
        } else if !left_out.is_empty() {
            (
                format!("`{name}` has no prefab for {}", left_out.join(", ")),
                "add to its table, or name a prefab for all the rest with `from_prefab`",
            )
        } else if let Some(plain) = self.plain.as_ref().filter(|plain| plain.has_hooks) {
            (
                format!(
                    "`{}` has hooks, which would never run for a plain value",
                    plain.name
                ),
                "make the product a facade, `Rc<_>`, and bind it in the factory's `.installer(..)`",
            )
        } else if let Some(weight) = bad_weight {
            (
                format!("a prefab of `{name}` has the weight {weight}"),
                "a weight is a number from 0 up",
            )
        } else if !self.choices.is_empty() && self.choices.iter().all(|choice| choice.weight == 0.0)
        {
            (
                format!("every prefab of `{name}` has the weight 0"),
                "give at least one a weight above 0",
            )
        } else if self.plain.is_some()
            && (makes_nodes || self.pool.is_some() || self.parent.is_some())
        {
            (
                format!("`{name}` makes plain values, but is bound as if it made nodes"),
                "a plain value has no prefab, installer, parent or pool",
            )
        } else if self.plain.is_none() && !makes_nodes {
            let help = "finish it with `.from_prefab(..)`, `.from_entity::<T>()` or `.installer(..)`; for a `Box`, with `.to::<T>()` or `.from_fn(..)`";
            (format!("`{name}` has no source"), help)
        } else {
            return None;
        };
        Some(Diagnostic::new(message).help(help))
    }

    fn link_plain(
        request: &mut Request,
        plain: &Plain<P::Output>,
        reached_by: String,
    ) -> Option<Make<Factory<A, P>>> {
        let site = request.site().clone();
        let mut binder = Binder::new(Some(&request.plan));
        binder.declare(Declaration::seeded::<Arg<A>>(site.clone()));
        let label = format!("the making of `{}`", plain.name);
        let plan = request.linker.plan(
            binder,
            Layer {
                label,
                reached_by: Some(reached_by),
                transparent: true,
                incomplete: false,
            },
        );
        let seed = request
            .linker
            .link(&plan, Type::of::<()>(), Site::default(), |request| {
                request.one::<Arg<A>>()
            });
        let make = request
            .linker
            .link(&plan, plain.name, site, |request| (plain.link)(request));
        let shared = Rc::new((request.linker.own(plan), seed?, make?));
        Some(Box::new(move |outer| {
            let (shared, outer) = (shared.clone(), outer.clone());
            Ok(Factory::new(Maker::Plain(Box::new(move |argument| {
                let (plan, seed, make) = &*shared;
                let plan = plan.upgrade().filter(|_| !outer.is_closed())?;
                let scope = Scope::new(&plan, Some(&outer));
                seed.seed(&scope, Arg(argument));
                Some(make(&scope))
            }))))
        }))
    }

    fn link_nodes(&self, request: &mut Request, reached_by: String) -> Option<Make<Factory<A, P>>> {
        let session = Session::required(request, "a factory of nodes")?;
        let (context, locale) = (
            request.attached::<ContextSeed>()?,
            request.attached::<Locale>()?,
        );
        let most_nodes = session.setup.limits.nodes;
        if let Some(size) = self
            .pool
            .map(Pool::initial)
            .filter(|&size| size > most_nodes)
        {
            let message = format!("a pool of {size} is over the limit of {most_nodes} nodes");
            request.fault(Diagnostic::new(message).help("start smaller, or raise `Limits::nodes`"));
        }
        let mut choices = self.choices.clone();
        if choices.is_empty() {
            choices.push(Choice::new(Origin::EmptyNode));
        }
        for choice in &mut choices {
            let mut target = self.target(request, &session, &choice.origin);
            target.reached_by = Some(reached_by.clone());
            choice.target = session
                .declare(target)
                .map_err(|fault| request.fault(fault))
                .unwrap_or_default();
        }
        let by_chance = choices.len() > 1;
        let random = if by_chance {
            Some(request.one::<Rc<dyn Random>>()?)
        } else {
            None
        };
        let parent = match &self.parent {
            Some(parent) => Some(locale.node(&session.world, locale.resolve(request, parent)?)),
            None => None,
        };
        let (choices, pool, world): (Rc<[_]>, _, _) =
            (choices.into(), self.pool, session.world.clone());
        Some(Box::new(move |scope| {
            let context = context.0.get(scope)?;
            let targets = choices.iter().map(|choice| choice.target.clone());
            let pool = pool
                .map(|rules| PoolState::new(rules, most_nodes, &world, scope, targets.collect()));
            context
                .pools
                .borrow_mut()
                .extend(pool.as_ref().map(Rc::downgrade));
            Ok(Factory::new(Maker::Nodes(Nodes {
                parent: parent
                    .as_ref()
                    .map(|make| make(scope))
                    .transpose()?
                    .map_or(context.node, |node| node.id),
                random: random
                    .as_ref()
                    .map(|random| random.get(scope))
                    .transpose()?,
                pool,
                choices: choices.clone(),
                world: world.clone(),
                scope: scope.clone(),
                context,
            })))
        }))
    }

    fn target(&self, request: &Request, session: &Session, origin: &Origin) -> Target {
        let (source, written) = match origin {
            Origin::Prefab(path) => (
                Source::Prefab(path.as_str().to_owned()),
                session.mention(path.mention(), path.as_str()),
            ),
            Origin::Entity(kind) => (
                Source::Bare(kind.name.to_string(), Some((*kind, None))),
                None,
            ),
            Origin::EmptyNode => (Source::Bare(Type::of::<P>().to_string(), None), None),
        };
        Target {
            place: written
                .map(|(_, place)| place)
                .or(request.site().place.clone()),
            argument: Some(Argument::of::<A>()),
            installers: self.installers.clone(),
            product: Some((request.asker(), link_erased::<P>)),
            ..Target::new(source, Some(&request.plan))
        }
    }
}
