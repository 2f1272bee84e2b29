//! The work of a factory that makes nodes: choosing a source, and building it.

use std::rc::{Rc, Weak};

use super::link::Choice;
use super::pool::PoolState;
use super::spawn::SpawnError;
use crate::container::Scope;
use crate::diagnostic::Diagnostic;
use crate::engine::compile::Blueprint;
use crate::engine::context::{Context, Piece};
use crate::engine::entity::Stage;
use crate::engine::instance::{Instance, Placement};
use crate::engine::node::Node;
use crate::engine::random::Random;
use crate::engine::world::World;
use crate::graph::NodeId;
use crate::state::queue;

pub(super) struct Nodes<A> {
    pub world: Rc<World>,
    pub context: Rc<Context>,
    pub scope: Scope,
    pub parent: NodeId,
    pub choices: Rc<[Choice<A>]>,
    /// Only if there is a choice to make.
    pub random: Option<Rc<dyn Random>>,
    pub pool: Option<Rc<PoolState>>,
}

impl<A: Clone + 'static> Nodes<A> {
    pub fn spawn<Out: 'static>(
        &self,
        mut placement: Placement,
        argument: A,
    ) -> Result<Out, SpawnError> {
        let choice = self.choose(&argument).ok_or(SpawnError::NoMatch)?;
        let target = self.choices[choice]
            .target
            .upgrade()
            .filter(|_| !self.scope.is_closed());
        let blueprint = target.ok_or(SpawnError::Ended)?.blueprint();
        let parent = *placement.parent.get_or_insert(self.parent);
        if placement.onto_parent {
            refuse_adding(&blueprint, &Node::new(&self.world, parent), &self.context)
                .map_err(SpawnError::Failed)?;
        }
        let instance = match &self.pool {
            Some(pool) => pool.take(choice, &blueprint).ok_or(SpawnError::Exhausted)?,
            None => Instance::new(&blueprint, Some(&self.scope), Weak::new()),
        };
        spawn_instance(&self.world, &self.context, instance, placement, argument)
            .map_err(SpawnError::Failed)
    }

    pub fn remove_from(&self, node: &Node) {
        let _hold = queue::Hold::new();
        let is_source_of = |instance: &Instance| {
            let mut targets = self
                .choices
                .iter()
                .filter_map(|choice| choice.target.upgrade());
            targets.any(|target| Rc::ptr_eq(&target.blueprint(), &instance.blueprint))
        };
        let instances =
            (0..).map_while(|index| node.read(|node| node.instances.get(index).cloned())?);
        for guests in instances.filter(|one| one.is_guest_from(&self.context) && is_source_of(one))
        {
            node.world
                .despawn_piece(Piece::Guests(node.id, Rc::downgrade(&guests)));
        }
    }

    fn choose(&self, argument: &A) -> Option<usize> {
        if let [only] = &*self.choices
            && only.test.is_none()
        {
            return (only.weight > 0.0).then_some(0);
        }
        let passes = |choice: &Choice<A>| choice.test.as_ref().map(|test| test(argument));
        let wanted = self
            .choices
            .iter()
            .any(|choice| choice.weight > 0.0 && passes(choice) == Some(true))
            .then_some(true);
        let mut candidates = self
            .choices
            .iter()
            .enumerate()
            .filter(|(_, choice)| choice.weight > 0.0 && passes(choice) == wanted);
        let (Some(random), Some(_)) = (&self.random, candidates.clone().nth(1)) else {
            return candidates.clone().next().map(|(index, _)| index);
        };
        let total: f64 = candidates
            .clone()
            .map(|(_, choice)| f64::from(choice.weight))
            .sum();
        let mut left = random.fraction() * total;
        let picked = candidates.clone().find(|(_, choice)| {
            left -= f64::from(choice.weight);
            left < 0.0
        });
        picked.or(candidates.next_back()).map(|(index, _)| index)
    }
}

/// Builds an instance in `context`, has it start, and gives its product.
pub(crate) fn spawn_instance<A: Clone + 'static, Out: 'static>(
    world: &Rc<World>,
    context: &Rc<Context>,
    instance: Rc<Instance>,
    mut placement: Placement,
    argument: A,
) -> Result<Out, Diagnostic> {
    let parent_is_alive = placement.parent.is_some_and(|parent| {
        world
            .graph
            .borrow()
            .get(parent)
            .is_some_and(|node| !node.doomed)
    });
    if !parent_is_alive {
        placement.parent = None;
    }
    let build = || {
        instance
            .build(world, Some(context), placement, argument)
            .and_then(|()| instance.blueprint.product(&instance))
    };
    world.build_then(build, |product| {
        let root = instance.node(0);
        if product.is_err() && placement.onto_parent {
            instance.clone().withdraw(world, root);
        } else if product.is_err() || !parent_is_alive || context.doomed.get() {
            world.despawn(root);
        } else if world
            .graph
            .borrow()
            .get(root)
            .is_some_and(|node| node.active)
        {
            // An inactive one waits for what activates it, which starts its ancestors first.
            world.sync_later(root);
        }
        product
    })
}

fn refuse_adding(blueprint: &Blueprint, node: &Node, context: &Context) -> Result<(), Diagnostic> {
    let present = |name| {
        node.read(|node| {
            node.entities
                .iter()
                .any(|entity| entity.kind().name == name && entity.stage() == Stage::Live)
        })
    };
    let repeated = blueprint
        .entities
        .iter()
        .map(|plan| plan.kind.name)
        .find(|&name| present(name) == Some(true));
    let why = if !node.is_alive() || context.doomed.get() {
        "the node or the factory's context has been despawned".to_owned()
    } else if blueprint.entities.is_empty() {
        "the factory's source has no entities".to_owned()
    } else if blueprint.nodes.len() > 1
        || blueprint.layers.iter().any(|layer| layer.context.is_some())
    {
        "the factory's source has children or installers, so it needs a node of its own".to_owned()
    } else if let Some(name) = repeated {
        format!("it has a `{name}` already, and a node has one entity of each type")
    } else {
        return Ok(());
    };
    Err(Diagnostic::new(format!("nothing can be added to {}", node.describe())).note(why))
}
