//! Loading again the scenes that were loaded, each with its argument and under its parent.

use std::collections::VecDeque;
use std::rc::Rc;

use crate::diagnostic::Diagnostics;
use crate::engine::compile::Target;
use crate::engine::context::Context;
use crate::engine::node::NodeRecord;
use crate::engine::scenes::{Load, Mode};
use crate::engine::world::World;
use crate::graph::{Graph, NodeId};

/// The scenes that a reload stopped and could not build again. The next one brings them back.
#[derive(Default)]
pub(crate) struct Unfinished {
    scenes: VecDeque<Restart>,
    /// The oldest scene that was left running. If it has ended since, the game has moved on.
    beside: Option<NodeId>,
}

struct Restart {
    load: Load,
    /// The way from the project's node to that of the load's context.
    route: Vec<Turn>,
}

/// A child, by its name and by how many older siblings share that.
struct Turn(Rc<str>, usize);

impl Unfinished {
    /// The scenes that are loaded, or are waiting to be.
    pub(super) fn targets_in_use(&mut self, world: &Rc<World>) -> Vec<Rc<Target>> {
        if self.beside != oldest_scene(world) {
            self.scenes.clear();
        }
        let (loaded, queued) = (world.loaded_scenes(), world.scenes.queued.borrow());
        let loads = loaded.iter().map(|(_, load)| load).chain(queued.iter());
        let loads = loads.chain(self.scenes.iter().map(|scene| &scene.load));
        loads.map(|load| load.target.clone()).collect()
    }

    /// One by one, so that each scene has started before its children are built.
    pub(super) fn restart_scenes(&mut self, world: &Rc<World>) -> Result<(), Diagnostics> {
        let loaded = world.loaded_scenes();
        let describe = |(_, load): &(_, Load)| Restart {
            route: route_to(&world.graph.borrow(), load.context.node),
            load: load.clone(),
        };
        let mut scenes: VecDeque<_> = loaded.iter().map(describe).collect();
        match scenes.pop_front_if(|first| first.load.mode == Mode::Replace) {
            // It ends all the others, and only if it can be built.
            Some(first) => world.load(first.load)?,
            None => (loaded.iter().rev()).for_each(|(root, _)| world.despawn(*root)),
        }
        drop(loaded);
        scenes.append(&mut self.scenes);

        let mut outcome = Ok(());
        while let Some(scene) = scenes.pop_front() {
            let load = scene.in_new_context(world);
            if let Some(Err(fault)) = load.map(|load| world.load(or_queued(world, load))) {
                scenes.push_front(scene);
                outcome = Err(fault.into());
                break;
            }
        }
        (self.scenes, self.beside) = (scenes, oldest_scene(world));
        outcome
    }
}

impl Restart {
    /// `None` if the edit has taken away the context that declared it, or the declaration.
    fn in_new_context(&self, world: &World) -> Option<Load> {
        let old = &self.load;
        if !old.context.doomed.get() {
            return Some(old.clone());
        }
        let context = self.context_at_end_of_route(world)?;
        let argument = |target: &Target| target.argument.map(|argument| argument.id);
        let plan = context.scope.plan();
        let is_same = |new: &&Rc<Target>| {
            new.path() == old.target.path()
                && argument(new) == argument(&old.target)
                && (new.parent.as_ref()).is_some_and(|parent| Rc::ptr_eq(parent, plan))
        };
        let target = plan.declared().borrow().iter().find(is_same)?.clone();
        Some(Load {
            target,
            scope: context.scope.clone(),
            context,
            ..old.clone()
        })
    }

    fn context_at_end_of_route(&self, world: &World) -> Option<Rc<Context>> {
        let graph = world.graph.borrow();
        let mut node = world.scenes.project_root();
        for Turn(name, older) in &self.route {
            node = named(&graph, node, name).nth(*older)?;
        }
        graph.get(node)?.own_context(node).cloned()
    }
}

/// A scene that has just started may have asked for this one itself, which must not make two.
fn or_queued(world: &World, load: Load) -> Load {
    let mut queued = world.scenes.queued.borrow_mut();
    let is_same = |other: &Load| {
        Rc::ptr_eq(&other.target, &load.target)
            && Rc::ptr_eq(&other.context, &load.context)
            && other.mode == load.mode
    };
    let index = queued.iter().position(is_same);
    index.map_or(load, |index| queued.remove(index))
}

fn oldest_scene(world: &Rc<World>) -> Option<NodeId> {
    world.loaded_scenes().first().map(|(root, _)| *root)
}

fn named(graph: &Graph<NodeRecord>, parent: NodeId, name: &str) -> impl Iterator<Item = NodeId> {
    let is_named = move |node: &NodeRecord| !node.doomed && *node.name == *name;
    (graph.children(parent)).filter(move |&child| graph.get(child).is_some_and(is_named))
}

fn route_to(graph: &Graph<NodeRecord>, mut node: NodeId) -> Vec<Turn> {
    let mut route = Vec::new();
    while let Some((parent, record)) = graph.parent(node).zip(graph.get(node)) {
        let older = named(graph, parent, &record.name).take_while(|&sibling| sibling != node);
        route.push(Turn(record.name.clone(), older.count()));
        node = parent;
    }
    route.reverse();
    route
}
