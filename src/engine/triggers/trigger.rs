//! The entity that gives a node a shape.

use std::rc::Rc;

use glam::Vec2;

use super::sensors::{Form, Sensor};
use super::{Layers, TriggerShape};
use crate::container::Interface;
use crate::engine::cx::{Cx, EntityCx, Plays};
use crate::engine::entity::{Entity, Handle};
use crate::engine::node::Node;
use crate::engine::owner::Ticket;
use crate::state::Event;

/// A shape that tells when others begin and cease to overlap it. It pushes nothing.
///
/// `Trigger(shape: Circle(radius: 6), layers: ["shot"], detects: ["enemy"])`
///
/// ```standalone_crate
/// use zenquad::prelude::*;
///
/// #[derive(Entity)]
/// struct Coin;
///
/// impl Entity for Coin {}
///
/// #[derive(Entity)]
/// struct Purse {
///     #[find(node)]
///     trigger: Handle<Trigger>,
/// }
///
/// impl Entity for Purse {
///     fn start(&mut self, cx: &EntityCx<Self>) {
///         cx.on_enter(&self.trigger, |_, coin: &Handle<Coin>| coin.node().despawn());
///     }
/// }
///
/// let mut bed = TestBed::new().scene_text("Scene(nodes: [
///     (entities: [Purse, Trigger(shape: Rectangle(size: (40, 20)))]),
///     (entities: [Coin, Trigger(shape: Circle(radius: 8))], position: (25, 0)),
/// ])").start();
/// let coin = bed.node("Coin");
/// bed.step();
/// assert!(!coin.is_alive());
/// ```
#[derive(zenquad_macros::Entity)]
pub struct Trigger {
    /// `Circle(radius: 8)` or `Rectangle(size: (30, 40))`.
    #[setting]
    shape: TriggerShape,
    /// Where its centre is, from its node.
    #[setting(default)]
    offset: Vec2,
    /// The layers that it is on.
    #[setting(default)]
    layers: Layers,
    /// The layers whose triggers it is told of.
    #[setting(default = Layers::ALL)]
    detects: Layers,
    #[init]
    sensor: Rc<Sensor>,
    node: Node,
}

impl Entity for Trigger {
    fn start(&mut self, _: &EntityCx<Self>) {
        self.node.world.triggers.add(&self.node, &self.sensor);
        self.publish();
    }

    fn active_changed(&mut self, _: &EntityCx<Self>, _: bool) {
        self.publish();
    }
}

impl Trigger {
    /// Happens with the node of a trigger that has begun to overlap this one.
    pub fn entered(&self) -> &Event<Node> {
        &self.sensor.entered
    }

    /// Happens once for each [`entered`](Self::entered), when the two part, or either becomes
    /// inactive or is despawned.
    pub fn exited(&self) -> &Event<Node> {
        &self.sensor.exited
    }

    /// The active nodes that were inside when overlaps were last found, oldest trigger first.
    pub fn touching(&self) -> Vec<Node> {
        let world = &self.node.world;
        world.triggers.touching(world, &self.sensor)
    }

    /// Its shape.
    pub fn shape(&self) -> TriggerShape {
        self.shape
    }

    /// Changes its shape.
    pub fn set_shape(&mut self, shape: TriggerShape) {
        self.shape = shape;
        self.publish();
    }

    /// Moves its centre, from its node.
    pub fn set_offset(&mut self, offset: impl Into<Vec2>) {
        self.offset = offset.into();
        self.publish();
    }

    /// Puts it on other layers. On none, nothing detects it and no query finds it.
    pub fn set_layers(&mut self, layers: Layers) {
        self.layers = layers;
        self.publish();
    }

    /// Changes the layers whose triggers it is told of.
    pub fn set_detects(&mut self, layers: Layers) {
        self.detects = layers;
        self.publish();
    }

    fn publish(&self) {
        let world = &self.node.world;
        let form = Form {
            shape: self.shape,
            offset: self.offset,
            layers: world.layer_bits(&self.layers),
            detects: world.layer_bits(&self.detects),
        };
        world.triggers.reform(&self.sensor, form);
    }
}

impl<T: 'static, Role: Plays<T>> Cx<T, Role> {
    /// Calls `handler` when a node that has an `Other` enters `trigger`. `Other` is an entity's
    /// type or an interface; nodes without one are passed over.
    #[track_caller]
    pub fn on_enter<Other: Interface + ?Sized>(
        &self,
        trigger: &Handle<Trigger>,
        mut handler: impl for<'a> FnMut(Role::This<'a>, &Handle<Other>) + 'static,
    ) -> Ticket {
        self.on(trigger.event(Trigger::entered), move |this, node| {
            if let Some(other) = node.get::<Other>().filter(Handle::is_alive) {
                handler(this, &other);
            }
        })
    }

    /// Calls `handler` when a node that entered `trigger` with an `Other` exits. If that is because
    /// it was despawned, the handle is dead, but equal to the one that entered.
    #[track_caller]
    pub fn on_exit<Other: Interface + ?Sized>(
        &self,
        trigger: &Handle<Trigger>,
        mut handler: impl for<'a> FnMut(Role::This<'a>, &Handle<Other>) + 'static,
    ) -> Ticket {
        // Only looked up, so its order does not matter.
        let mut inside = std::collections::HashMap::new();
        let touching = trigger
            .with(|trigger| trigger.touching())
            .unwrap_or_default();
        inside.extend(
            touching
                .iter()
                .filter_map(|node| Some((node.id, node.get::<Other>()?))),
        );
        let crossed = trigger.event(|trigger| &trigger.sensor.crossed);
        self.on(crossed, move |this, (node, entered)| {
            if *entered {
                inside.extend(node.get().map(|other| (node.id, other)));
            } else if let Some(other) = inside.remove(&node.id).or_else(|| node.get()) {
                handler(this, &other);
            }
        })
    }
}
