//! Trigger shapes and queries.

mod geometry;
mod index;
mod layers;
mod sensors;
mod trigger;

use std::rc::Rc;

use glam::{Affine2, Vec2};

pub use geometry::TriggerShape;
pub use layers::Layers;
pub(crate) use sensors::Sensors;
pub use trigger::Trigger;

use super::built_in::{BuiltIn, provide};
use super::node::Node;
use super::world::World;
use crate::container::Binder;
use crate::graph::Transform;
use geometry::Placed;

/// Finds the nodes of active [`Trigger`]s by where they are. Inject it as `Rc<dyn Triggers>`.
///
/// It sees each where it was when overlaps were last found, just before `late_update`. One that
/// has been spawned, activated or reshaped since then is seen where it is now.
#[zenquad_macros::interface]
pub trait Triggers {
    /// Those that overlap a shape which is placed in the world by `at`, oldest first.
    fn overlapping(&self, shape: TriggerShape, at: Transform, layers: &Layers) -> Vec<Node>;

    /// Those that the line from `from` to `to` meets, nearest first.
    fn ray(&self, from: Vec2, to: Vec2, layers: &Layers) -> Vec<RayHit>;

    /// Those that come within `radius` of a point, oldest first.
    fn near(&self, position: Vec2, radius: f32, layers: &Layers) -> Vec<Node> {
        let at = Transform {
            position,
            ..Transform::IDENTITY
        };
        self.overlapping(TriggerShape::Circle { radius }, at, layers)
    }

    /// Those that cover a point, oldest first.
    fn at(&self, position: Vec2, layers: &Layers) -> Vec<Node> {
        self.near(position, 0.0, layers)
    }

    /// Takes in the moves made since overlaps were last found. It visits every trigger.
    fn sync(&self) {}
}

/// Where a ray meets a trigger.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RayHit {
    /// The trigger's node.
    pub node: Node,
    /// The first point of the ray that is in the shape.
    pub point: Vec2,
    /// The direction that the outline faces there. It is zero if the ray starts inside.
    pub normal: Vec2,
    /// How far along the ray that is.
    pub distance: f32,
}

impl RayHit {
    /// A hit, as a fake of [`Triggers`] needs to make.
    pub fn new(node: Node, point: Vec2, normal: Vec2, distance: f32) -> Self {
        Self {
            node,
            point,
            normal,
            distance,
        }
    }
}

struct Queries(Rc<World>);

impl Triggers for Queries {
    fn overlapping(&self, shape: TriggerShape, at: Transform, layers: &Layers) -> Vec<Node> {
        let at =
            Affine2::from_scale_angle_translation(at.scale, at.rotation.to_radians(), at.position);
        let Some(area) = Placed::new(shape, at) else {
            return Vec::new();
        };
        let bounds = area.bounds();
        let found = self.0.search_sensors(
            layers,
            |other| other.overlaps(bounds),
            |other| other.overlaps(area).then_some(()),
        );
        found.map(|(node, ())| node).collect()
    }

    fn ray(&self, from: Vec2, to: Vec2, layers: &Layers) -> Vec<RayHit> {
        let path = to - from;
        if !path.is_finite() {
            return Vec::new();
        }
        let found = self.0.search_sensors(
            layers,
            |bounds| bounds.is_near(from, path),
            |placed| placed.hit(from, path),
        );
        let hit = |(node, (part, normal)): (Node, (f32, Vec2))| {
            RayHit::new(node, from + path * part, normal, path.length() * part)
        };
        let mut hits: Vec<_> = found.map(hit).collect();
        hits.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        hits
    }

    fn sync(&self) {
        self.0.sync_sensors();
    }
}

pub(super) fn install(binder: &mut Binder, built_in: &BuiltIn) {
    if let Some(names) = &built_in.config.layers {
        built_in.world.triggers.names.declare(names);
    }
    provide::<Rc<dyn Triggers>>(binder, Rc::new(Queries(built_in.world.clone())));
}
