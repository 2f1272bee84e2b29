//! Calling the `draw` hooks, back to front.

use std::cell::Ref;

use glam::{Affine2, Vec2};

use super::canvas::Canvas;
use crate::engine::entity::EntityRef;
use crate::engine::game::Game;
use crate::engine::node::{Node, NodeRecord};
use crate::engine::world::World;
use crate::graph::{Graph, NodeId};
use crate::platform::{DrawList, Rect, TextLayout};
use crate::state::queue;

#[derive(Default)]
pub(super) struct Picture {
    list: DrawList,
    labels: Vec<TextLayout>,
    /// The visible entities that draw, back to front, as of `version`.
    order: Vec<(Depth, EntityRef)>,
    version: u64,
}

/// An entity's place in the draw order. The greatest is on top.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Depth {
    on_screen: bool,
    z: i32,
    pub in_tree: u32,
}

impl Depth {
    /// `None` if the node is not shown.
    pub fn of(graph: &mut Graph<NodeRecord>, id: NodeId) -> Option<Self> {
        let z = graph.get(id).filter(|node| node.is_shown())?.z;
        Some(Self {
            on_screen: super::screen::is_on_screen(graph, id),
            z,
            in_tree: graph.order(id),
        })
    }
}

impl Picture {
    fn sort(&mut self, world: &World) {
        self.order.clear();
        let graph = &mut *world.graph.borrow_mut();
        world.stores.each_that_draws(|entity| {
            let depth = Depth::of(graph, entity.node());
            self.order.extend(depth.map(|depth| (depth, entity)));
        });
        self.order
            .sort_unstable_by(|a, b| a.0.cmp(&b.0).then_with(|| a.1.born().cmp(&b.1.born())));
    }

    fn draw(&mut self, game: &Game) {
        let world = &game.world;
        let version = world.tree_version();
        if std::mem::replace(&mut self.version, version) != version {
            self.sort(world);
        }
        world.graph.borrow_mut().clean();
        let (config, camera) = (&game.built_in.config, world.camera());
        self.list.clear();
        self.list.set_background(config.view.background);
        self.list
            .set_area(Rect::from_corner(Vec2::ZERO, config.size));
        let mut canvas = Canvas {
            list: &mut self.list,
            node: Node::new(world, NodeId::default()),
            transform: Affine2::IDENTITY,
            labels: &mut self.labels,
            labels_used: 0,
            unused: false,
        };
        let is_probed = world.probe.begin_picture();
        self.order.retain(|(depth, entity)| {
            canvas.node.id = entity.node();
            let own = world.graph.borrow_mut().world(canvas.node.id);
            let own = own.unwrap_or_default();
            canvas.transform = if depth.on_screen { own } else { camera * own };
            let before = canvas.list.commands().len();
            let draws = entity.draw(&mut canvas);
            if is_probed {
                world
                    .probe
                    .drew(entity.node(), &canvas.list.commands()[before..]);
            }
            draws
        });
        let used = canvas.labels_used;
        self.labels.truncate(used);
    }
}

impl World {
    /// Lets go of the last picture, so that a text can change in its own memory.
    pub(crate) fn discard_picture(&self) {
        self.view.picture.borrow_mut().list.clear();
    }
}

impl Game {
    /// The picture as things stand. Let go of it before the next frame.
    pub fn draw(&self) -> Ref<'_, DrawList> {
        self.draw_under(|_| ())
    }

    /// Like [`draw`](Self::draw), with what `add` draws on top.
    pub fn draw_under(&self, add: impl FnOnce(&mut DrawList)) -> Ref<'_, DrawList> {
        let picture = &self.world.view.picture;
        self.guard(|world| {
            world.lay_out();
            queue::hold(|| picture.borrow_mut().draw(self));
        });
        self.world.probe.lap("draw");
        add(&mut picture.borrow_mut().list);
        Ref::map(picture.borrow(), |picture| &picture.list)
    }
}
