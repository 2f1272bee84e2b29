//! The contexts that are alive, with their bindings and pools.

use std::rc::{Rc, Weak};

use crate::container::Plan;
use crate::engine::PoolCounts;
use crate::engine::compile::{Source, Target};
use crate::engine::context::Context;
use crate::engine::game::Game;
use crate::graph::NodeId;

pub(crate) struct PoolInfo {
    /// The prefabs or the entity that it holds.
    pub name: String,
    pub counts: PoolCounts,
}

impl Game {
    /// The nodes that have a context of their own, in tree order.
    pub fn context_nodes(&self) -> Vec<NodeId> {
        let (root, graph) = (self.root().id, self.world.graph.borrow());
        let has_one = |&id: &NodeId| graph.get(id).is_some_and(|it| it.own_context(id).is_some());
        graph.subtree(root).filter(has_one).collect()
    }

    /// The node of the innermost context that a node was built in.
    pub fn context_node(&self, id: NodeId) -> Option<NodeId> {
        Some(self.context_at(id)?.node)
    }

    /// The bindings of that context.
    pub fn plan_at(&self, id: NodeId) -> Option<Rc<Plan>> {
        Some(self.context_at(id)?.scope.plan().clone())
    }

    /// The pools of that context.
    pub fn pools_at(&self, id: NodeId) -> Vec<PoolInfo> {
        let pools = self.context_at(id).map(|it| it.pools.borrow().clone());
        let pools = pools.iter().flatten().filter_map(Weak::upgrade);
        let pools = pools.map(|pool| {
            let targets = pool.targets.iter().filter_map(Weak::upgrade);
            let names: Vec<_> = targets.map(|target| name(&target)).collect();
            PoolInfo {
                name: names.join(", "),
                counts: pool.counts(),
            }
        });
        pools.collect()
    }

    fn context_at(&self, id: NodeId) -> Option<Rc<Context>> {
        self.node(id).read(|node| node.context.clone())?
    }
}

fn name(target: &Target) -> String {
    let path = target.path().unwrap_or_default();
    match &target.source {
        Source::Bare(name, _) => name.to_string(),
        _ => path.rsplit('/').next().unwrap_or(path).to_owned(),
    }
}
