//! Sizes go up the tree and places come down, but only after something has changed.

use std::cell::{Cell, RefCell};
use std::iter::successors;
use std::ops::Range;
use std::rc::Rc;

use glam::{Mat2, Vec2};
use slotmap::SparseSecondaryMap;

use super::widget::Widget;
use crate::engine::cx::EntityCx;
use crate::engine::entity::{Entity, Query};
use crate::engine::node::Node;
use crate::engine::world::World;
use crate::graph::NodeId;
use crate::platform::Rect;
use crate::state::queue;

/// An entity that places its node's children, as [`Column`](crate::Column) does. List it:
/// `#[entity(implements(Layout))]`.
///
/// It sees the active children that have a [size](EntityCx::set_size) or a layout, and no
/// [`Positioner`]. It runs at the end of a frame in which those changed, or in which
/// [`Node::request_layout`] was called.
#[zenquad_macros::interface]
pub trait Layout {
    /// The size that it needs for children of these sizes.
    fn measure(&self, children: &[Vec2]) -> Vec2;

    /// Moves and resizes the children, which arrive at their own sizes in the middle of `area`.
    /// That is in the node's space, and is at least as large as was measured.
    fn arrange(&self, area: Rect, children: &mut [Rect]);

    /// Whether, with no layout, widget or positioner around it, its area lies in the middle of the
    /// design area, offset by the node's position. Otherwise it is centred on the node.
    fn centers_in_design_area(&self) -> bool {
        true
    }
}

/// An entity that places its own node, as [`Anchor`](crate::Anchor) does. The parent's
/// [`Layout`] leaves such a node alone.
#[zenquad_macros::interface]
pub trait Positioner {
    /// The position for a node of this size. `area` is the parent's bounds, or the design area if
    /// it has none.
    fn position(&self, size: Vec2, area: Rect) -> Vec2;
}

#[derive(Default)]
pub(super) struct LayoutState {
    requested: Cell<bool>,
    version: Cell<u64>,
    places: RefCell<Places>,
    pass: RefCell<Pass>,
}

type Places = SparseSecondaryMap<NodeId, Place>;

/// What the last pass gave a node.
#[derive(Clone, Copy)]
struct Place {
    bounds: Option<Rect>,
    position: Option<Vec2>,
}

/// One pass's buffers, kept for their memory.
#[derive(Default)]
struct Pass {
    before: Places,
    /// Parents before children, and each node's children side by side.
    items: Vec<Item>,
    sizes: Vec<Vec2>,
    rects: Vec<Rect>,
    /// The layouts in the middle of the design area, with their rotation and scale.
    centered: Vec<(NodeId, Mat2)>,
}

struct Item {
    id: NodeId,
    children: Range<usize>,
}

impl<T: Entity> EntityCx<T> {
    /// Says how much room this entity takes, around its node. That gives the node
    /// [bounds](Node::bounds), and a place in its parent's [`Layout`].
    pub fn set_size(&self, size: impl Into<Vec2>) {
        let size = sane(size.into());
        if self.replace_size(size) == Some(size) {
            return;
        }
        let (node, state) = (self.node(), &self.node().world.view.layout);
        let placed = |id| state.places.borrow().contains_key(id);
        if placed(node.id) || node.parent().is_some_and(|parent| placed(parent.id)) {
            node.request_layout();
        }
    }
}

impl Node {
    /// The room that it takes, in its own space: what a layout gave it, or else the largest
    /// [size](EntityCx::set_size) among its entities.
    pub fn bounds(&self) -> Option<Rect> {
        let places = self.world.view.layout.places.borrow();
        let given = places.get(self.id).and_then(|place| place.bounds);
        let own = || Some(Rect::from_center(Vec2::ZERO, self.own_size()?));
        given.filter(|_| self.is_alive()).or_else(own)
    }

    /// Has the layouts run again at the end of this frame, after a change to one's settings.
    pub fn request_layout(&self) {
        self.world.view.layout.requested.set(true);
    }

    fn own_size(&self) -> Option<Vec2> {
        self.read(|node| {
            let sizes = node.entities.iter().filter_map(|entity| entity.size());
            sizes.reduce(Vec2::max)
        })?
    }

    fn has_layout(&self) -> bool {
        self.get::<dyn Layout>().is_some()
    }

    fn is_positioned(&self) -> bool {
        self.get::<dyn Positioner>().is_some()
    }

    fn is_outermost(&self) -> bool {
        let frames = |node: Node| {
            node.has_layout() || node.is_positioned() || node.get::<dyn Widget>().is_some()
        };
        !self.is_positioned() && !successors(self.parent(), Self::parent).any(frames)
    }

    fn basis(&self) -> Mat2 {
        self.transform().to_affine().matrix2
    }
}

/// Whatever a file, a tween or a game's layout supplied, as a size that sums stay finite with.
fn sane(size: Vec2) -> Vec2 {
    let length = |length: f32| if length > 0.0 { length.min(1e9) } else { 0.0 };
    Vec2::new(length(size.x), length(size.y))
}

impl World {
    /// Brings the layouts up to date.
    pub(crate) fn lay_out(self: &Rc<Self>) {
        let (state, version) = (&self.view.layout, self.tree_version());
        let turned = |&(id, basis): &(NodeId, Mat2)| Node::new(self, id).basis() != basis;
        let stale = state.requested.take() | (state.version.replace(version) != version);
        if stale || state.pass.borrow().centered.iter().any(turned) {
            queue::hold(|| state.pass.borrow_mut().run(self));
        }
    }
}

impl Pass {
    fn run(&mut self, world: &Rc<World>) {
        let places = &world.view.layout.places;
        std::mem::swap(&mut self.before, &mut places.borrow_mut());
        places.borrow_mut().clear();
        self.centered.clear();
        for layout in Query::<dyn Layout>::new(world).iter() {
            let node = layout.node();
            if node.is_positioned() || !node.parent().is_some_and(|parent| parent.has_layout()) {
                self.gather(&node);
                self.measure(world);
                self.arrange(&node);
            }
        }
        let design = Rect::from_corner(Vec2::ZERO, world.view.screen.size.get());
        for positioner in Query::<dyn Positioner>::new(world).iter() {
            let node = positioner.node();
            let area = node.parent().and_then(|parent| parent.bounds());
            let size = node.bounds().unwrap_or_default().size();
            let position = positioner.try_with(|one| one.position(size, area.unwrap_or(design)));
            let bounds = places.borrow().get(node.id).and_then(|place| place.bounds);
            self.place(&node, bounds, position.ok());
            if let Some(parent) = node.parent()
                && !places.borrow().contains_key(parent.id)
            {
                // So that a change of its size is noticed.
                self.place(&parent, None, None);
            }
        }
    }

    fn gather(&mut self, root: &Node) {
        let item = |id| Item { id, children: 0..0 };
        self.items.clear();
        self.items.push(item(root.id));
        let mut next = 0;
        while let Some(&Item { id, .. }) = self.items.get(next) {
            let first = self.items.len();
            if Node::new(&root.world, id).has_layout() {
                let graph = root.world.graph.borrow();
                let takes_part = |&id: &NodeId| {
                    let child = Node::new(&root.world, id);
                    let takes_room = child.own_size().is_some() || child.has_layout();
                    takes_room && child.is_active() && !child.is_positioned()
                };
                self.items
                    .extend(graph.children(id).filter(takes_part).map(item));
            }
            self.items[next].children = first..self.items.len();
            next += 1;
        }
    }

    fn measure(&mut self, world: &Rc<World>) {
        self.sizes.resize(self.items.len(), Vec2::ZERO);
        for (index, item) in self.items.iter().enumerate().rev() {
            let (node, children) = (
                Node::new(world, item.id),
                &self.sizes[item.children.clone()],
            );
            let needed = (node.get::<dyn Layout>())
                .and_then(|layout| layout.try_with(|layout| layout.measure(children)).ok());
            self.sizes[index] =
                sane(needed.unwrap_or_default()).max(node.own_size().unwrap_or_default());
        }
    }

    fn arrange(&mut self, root: &Node) {
        let center = self.center_of(root);
        self.rects.resize(self.items.len(), Rect::default());
        for index in 0..self.items.len() {
            let Item { id, children } = &self.items[index];
            let (node, children) = (Node::new(&root.world, *id), children.clone());
            let given = self.rects[index];
            let (area, position) = match index {
                0 => (Rect::from_center(center, self.sizes[0]), None),
                _ => (
                    Rect::from_center(Vec2::ZERO, sane(given.size())),
                    Some(given.center()),
                ),
            };
            self.place(&node, Some(area), position);
            for child in children.clone() {
                self.rects[child] = Rect::from_center(area.center(), self.sizes[child]);
            }
            if let Some(layout) = node.get::<dyn Layout>() {
                _ = layout.try_with(|layout| layout.arrange(area, &mut self.rects[children]));
            }
        }
    }

    /// In the node's space. Its rotation and scale are undone, so that they act about this point.
    fn center_of(&mut self, root: &Node) -> Vec2 {
        let centers = root
            .get::<dyn Layout>()
            .is_some_and(|layout| layout.try_with(|one| one.centers_in_design_area()) == Ok(true));
        if !centers || !root.is_outermost() {
            return Vec2::ZERO;
        }
        self.centered.push((root.id, root.basis()));
        let middle = root.world.view.screen.size.get() / 2.0;
        Some(root.basis().inverse() * middle)
            .filter(|center| center.is_finite())
            .unwrap_or(middle)
    }

    /// A node whose place is as before is not moved, so that a tween or a shake on it goes on.
    fn place(&self, node: &Node, bounds: Option<Rect>, position: Option<Vec2>) {
        let position = position.filter(|position| position.is_finite());
        let before = self.before.get(node.id).and_then(|place| place.position);
        if let Some(position) = position.filter(|_| position != before) {
            node.set_position(position);
        }
        let mut places = node.world.view.layout.places.borrow_mut();
        places.insert(node.id, Place { bounds, position });
    }
}
