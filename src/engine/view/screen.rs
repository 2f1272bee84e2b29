//! Where the world is on the screen.

use std::cell::{Cell, RefCell};
use std::fmt;
use std::iter::successors;
use std::rc::Rc;

use glam::{Affine2, Vec2};

use crate::engine::game::Game;
use crate::engine::node::{Node, NodeRecord};
use crate::engine::world::World;
use crate::graph::{Graph, NodeId, Transform};
use crate::platform::{Rect, Viewport};

/// The design area, and the part of the world that it shows. Inject it as `Rc<Screen>`.
///
/// With no [`Camera`](crate::Camera), the world and the screen are the same.
pub struct Screen {
    world: Rc<World>,
}

#[derive(Default)]
pub(super) struct ScreenState {
    pub size: Cell<Vec2>,
    /// The last one whose node is active counts.
    lenses: RefCell<Vec<Lens>>,
}

struct Lens {
    node: NodeId,
    offset: Vec2,
    zoom: f32,
}

impl Screen {
    pub(super) fn new(world: &Rc<World>) -> Self {
        let world = world.clone();
        Self { world }
    }

    /// The design size.
    pub fn size(&self) -> Vec2 {
        self.world.view.screen.size.get()
    }

    /// The point of the world that is seen at a point of the screen, such as
    /// [`Input::pointer`](crate::Input::pointer).
    pub fn to_world(&self, point: impl Into<Vec2>) -> Vec2 {
        self.world.camera().inverse().transform_point2(point.into())
    }

    /// Where a point of the world is seen, in design pixels.
    pub fn to_screen(&self, point: impl Into<Vec2>) -> Vec2 {
        self.world.camera().transform_point2(point.into())
    }

    /// A box around all of the world that is in view.
    pub fn visible_area(&self) -> Rect {
        Rect::from_corner(Vec2::ZERO, self.size()).transformed(self.world.camera().inverse())
    }

    /// Makes `node` a camera: it is seen upright in the middle of the screen, less `offset` design
    /// pixels, with the world enlarged by `zoom`. Call it again to change those.
    ///
    /// Of several cameras on active nodes, the one that was made last counts.
    pub fn look_through(&self, node: &Node, offset: Vec2, zoom: f32) {
        let lens = Lens {
            node: node.id,
            offset: if offset.is_finite() {
                offset
            } else {
                Vec2::ZERO
            },
            zoom: if zoom.is_nan() {
                1.0
            } else {
                zoom.clamp(1e-4, 1e4)
            },
        };
        let mut lenses = self.world.view.screen.lenses.borrow_mut();
        lenses.retain(|lens| self.world.graph.borrow().contains(lens.node));
        match lenses.iter_mut().find(|known| known.node == node.id) {
            Some(known) => *known = lens,
            None => lenses.push(lens),
        }
    }
}

impl fmt::Debug for Screen {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("Screen").field(&self.visible_area()).finish()
    }
}

impl World {
    /// From the world to design pixels.
    pub(super) fn camera(&self) -> Affine2 {
        let (screen, mut graph) = (&self.view.screen, self.graph.borrow_mut());
        let lenses = screen.lenses.borrow();
        let is_active = |node: &NodeRecord| node.active && !node.doomed;
        let Some(lens) = (lenses.iter()).rfind(|lens| graph.get(lens.node).is_some_and(is_active))
        else {
            return Affine2::IDENTITY;
        };
        let eye = graph.world_transform(lens.node).unwrap_or_default();
        let onto_screen = Transform::at(screen.size.get() / 2.0 - lens.offset)
            .rotated(-eye.rotation)
            .scaled(Vec2::splat(lens.zoom));
        onto_screen.to_affine() * Affine2::from_translation(-eye.position)
    }
}

pub(super) fn is_on_screen(graph: &Graph<NodeRecord>, id: NodeId) -> bool {
    successors(Some(id), |&id| graph.parent(id))
        .any(|id| graph.get(id).is_some_and(|node| node.screen_layer))
}

impl Node {
    /// Puts its subtree on the screen layer, which ignores the camera and is drawn over the world.
    pub fn set_screen_layer(&self, on: bool) {
        self.write(|node| node.screen_layer = on);
        self.world.view.flags_changed();
    }

    /// From its own space to design pixels.
    pub(crate) fn to_design(&self) -> Affine2 {
        let own = self.world.graph.borrow_mut().world(self.id);
        let on_screen = is_on_screen(&self.world.graph.borrow(), self.id);
        match on_screen {
            true => own.unwrap_or_default(),
            false => self.world.camera() * own.unwrap_or_default(),
        }
    }

    /// A box around its bounds, in window pixels.
    pub(crate) fn bounds_in(&self, viewport: &Viewport) -> Option<Rect> {
        let bounds = self.bounds()?.transformed(self.to_design());
        let corner = viewport.design_to_window(bounds.min());
        let size = bounds.size() * viewport.display_scale() / viewport.dpi;
        Some(Rect::from_corner(corner, size))
    }
}

impl Game {
    /// A box around a node that takes up space, in window pixels.
    pub fn bounds(&self, node: &Node) -> Option<Rect> {
        self.guard(World::lay_out);
        node.bounds_in(&self.viewport)
    }

    /// The middle of a node's bounds, or else the node itself, in window pixels.
    pub fn click_point(&self, node: &Node) -> Vec2 {
        let origin = || self.viewport.design_to_window(node.to_design().translation);
        self.bounds(node).map_or_else(origin, Rect::center)
    }
}
