//! A node's transform.

use glam::Vec2;

use super::Node;
use crate::graph::Transform;

/// Positions are in design pixels with y down, and angles in degrees, clockwise. All are relative
/// to the parent, unless the method says `world`.
impl Node {
    /// Its position, rotation and scale.
    pub fn transform(&self) -> Transform {
        self.world.graph.borrow().local(self.id).unwrap_or_default()
    }

    /// Sets its position, rotation and scale.
    pub fn set_transform(&self, transform: Transform) {
        self.world.graph.borrow_mut().set_local(self.id, transform);
    }

    /// Its position.
    #[inline]
    pub fn position(&self) -> Vec2 {
        self.world
            .graph
            .borrow()
            .position(self.id)
            .unwrap_or_default()
    }

    /// Sets its position.
    #[inline]
    pub fn set_position(&self, position: impl Into<Vec2>) {
        let position = position.into();
        self.world.graph.borrow_mut().shift(self.id, |_| position);
    }

    /// Adds to its position.
    #[inline]
    pub fn translate(&self, offset: impl Into<Vec2>) {
        let offset = offset.into();
        let mut graph = self.world.graph.borrow_mut();
        graph.shift(self.id, |position| position + offset);
    }

    /// Its rotation.
    pub fn rotation(&self) -> f32 {
        self.transform().rotation
    }

    /// Sets its rotation.
    pub fn set_rotation(&self, degrees: f32) {
        self.set_transform(Transform {
            rotation: degrees,
            ..self.transform()
        });
    }

    /// Adds to its rotation.
    pub fn rotate(&self, degrees: f32) {
        self.set_rotation(self.rotation() + degrees);
    }

    /// The direction that it faces, one unit long. With no rotation that is to the right.
    pub fn forward(&self) -> Vec2 {
        Vec2::from_angle(self.rotation().to_radians())
    }

    /// Turns it the shorter way to face along `direction`, by no more than `degrees`. A direction
    /// that is zero or not finite leaves it as it is.
    pub fn turn_towards(&self, direction: impl Into<Vec2>, degrees: f32) {
        if let Some(direction) = direction.into().try_normalize() {
            let gap = direction.to_angle().to_degrees() - self.rotation();
            let most = degrees.max(0.0);
            self.rotate(((gap + 180.0).rem_euclid(360.0) - 180.0).clamp(-most, most));
        }
    }

    /// Its scale.
    pub fn scale(&self) -> Vec2 {
        self.transform().scale
    }

    /// Sets its scale.
    pub fn set_scale(&self, scale: impl Into<Vec2>) {
        self.set_transform(Transform {
            scale: scale.into(),
            ..self.transform()
        });
    }

    /// Its transform with all its ancestors' applied. This is right whenever it is read.
    pub fn world_transform(&self) -> Transform {
        self.world
            .graph
            .borrow_mut()
            .world_transform(self.id)
            .unwrap_or_default()
    }

    /// Where it is in the world.
    pub fn world_position(&self) -> Vec2 {
        self.to_world(Vec2::ZERO)
    }

    /// Moves it to a place in the world, whatever its parent.
    pub fn set_world_position(&self, position: impl Into<Vec2>) {
        let position = position.into();
        self.world
            .graph
            .borrow_mut()
            .set_world_position(self.id, position);
    }

    /// Where a point of its own space is in the world.
    pub fn to_world(&self, point: impl Into<Vec2>) -> Vec2 {
        let point = point.into();
        self.world
            .graph
            .borrow_mut()
            .world(self.id)
            .unwrap_or_default()
            .transform_point2(point)
    }

    /// Where a point of the world is in its own space. With a zero scale that is its origin.
    pub fn to_local(&self, point: impl Into<Vec2>) -> Vec2 {
        let point = point.into();
        let world = self
            .world
            .graph
            .borrow_mut()
            .world(self.id)
            .unwrap_or_default();
        Some(world.inverse().transform_point2(point))
            .filter(|local| local.is_finite())
            .unwrap_or_default()
    }
}
