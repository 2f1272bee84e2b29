//! Where every trigger is, and which overlap.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use glam::{Affine2, Vec2};

use super::geometry::{Bounds, Placed};
use super::index::{Entry, Index};
use super::layers::LayerNames;
use super::{Layers, TriggerShape};
use crate::engine::node::Node;
use crate::engine::world::World;
use crate::graph::NodeId;
use crate::state::Event;
use crate::state::queue::Hold;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Form {
    pub shape: TriggerShape,
    pub offset: Vec2,
    pub layers: u64,
    pub detects: u64,
}

/// The part of a trigger that can be reached without borrowing the entity.
#[derive(Default)]
pub(super) struct Sensor {
    pub entered: Event<Node>,
    pub exited: Event<Node>,
    /// Both of those, with true for entering.
    pub crossed: Event<(Node, bool)>,
    /// Orders triggers by when they started. Zero until then.
    serial: Cell<u64>,
    node: Cell<NodeId>,
    form: Cell<Option<Form>>,
    /// Whether it has changed since the index was built.
    is_fresh: Cell<bool>,
}

struct Body {
    sensor: Rc<Sensor>,
    /// As of the last sync. `None` while it is inactive.
    placed: Option<(Placed, Form)>,
}

/// One trigger's knowledge of another.
#[derive(Clone)]
struct Contact {
    key: (u64, u64),
    listener: Rc<Sensor>,
    other: NodeId,
}

#[derive(Default)]
pub(crate) struct Sensors {
    pub(super) names: LayerNames,
    bodies: RefCell<Vec<Body>>,
    index: RefCell<Index>,
    /// Those that the index has wrong or lacks.
    fresh: RefCell<Vec<Rc<Sensor>>>,
    /// Whether anything has moved since the contacts were found.
    moved: Cell<bool>,
    /// Sorted by key.
    contacts: RefCell<Vec<Contact>>,
    /// Buffers, kept so that a frame need not allocate.
    found: Cell<Vec<Contact>>,
    crossings: Cell<Vec<(bool, Contact)>>,
    untold: Cell<Vec<(u64, u64)>>,
}

impl Sensors {
    pub fn clear(&self) {
        self.bodies.take();
        self.index.take();
        self.fresh.take();
        self.contacts.take();
    }

    pub(super) fn add(&self, node: &Node, sensor: &Rc<Sensor>) {
        sensor.serial.set(node.world.serial());
        sensor.node.set(node.id);
        let sensor = sensor.clone();
        self.bodies.borrow_mut().push(Body {
            sensor,
            placed: None,
        });
    }

    pub(super) fn reform(&self, sensor: &Rc<Sensor>, form: Form) {
        sensor.form.set(Some(form));
        if !sensor.is_fresh.replace(true) {
            self.fresh.borrow_mut().push(sensor.clone());
        }
    }

    pub(super) fn touching(&self, world: &Rc<World>, sensor: &Sensor) -> Vec<Node> {
        let (contacts, serial) = (self.contacts.borrow(), sensor.serial.get());
        let first = contacts.partition_point(|contact| contact.key.0 < serial);
        let own = contacts[first..]
            .iter()
            .take_while(|contact| contact.key.0 == serial);
        let nodes = own.map(|contact| Node::new(world, contact.other));
        nodes.filter(Node::is_active).collect()
    }

    fn find_contacts(&self, found: &mut Vec<Contact>) {
        let (bodies, index) = (self.bodies.borrow(), self.index.borrow());
        for (own, body) in bodies.iter().enumerate() {
            let Some((placed, form)) = body.placed else {
                continue;
            };
            let (bounds, first) = (placed.bounds(), found.len());
            let visit = |id: usize| {
                let Body {
                    sensor,
                    placed: other,
                } = &bodies[id];
                // Always the same way round, so that rounding cannot make the two disagree.
                let meets = |(other, _): (Placed, _)| match own < id {
                    true => placed.overlaps(other),
                    false => other.overlaps(placed),
                };
                if id != own && other.is_some_and(meets) {
                    found.push(Contact {
                        key: (body.sensor.serial.get(), sensor.serial.get()),
                        listener: body.sensor.clone(),
                        other: sensor.node.get(),
                    });
                }
            };
            index.search(form.detects, |other| other.overlaps(bounds), visit);
            found[first..].sort_unstable_by_key(|contact| contact.key);
        }
    }
}

impl World {
    /// A name that only code knows has not been through the check.
    pub(super) fn layer_bits(&self, layers: &Layers) -> u64 {
        let bits = self.triggers.names.bits(layers);
        bits.map_err(|fault| self.fail(fault)).unwrap_or(0)
    }

    /// `None` once its node is gone.
    fn is_sensing(&self, node: NodeId) -> Option<bool> {
        let graph = self.graph.borrow();
        graph
            .get(node)
            .filter(|node| !node.doomed)
            .map(|node| node.active)
    }

    fn place_sensor(&self, sensor: &Sensor) -> Option<(Placed, Form)> {
        let form = sensor.form.get()?;
        let transform = self.graph.borrow_mut().world(sensor.node.get())?;
        let placed = Placed::new(
            form.shape,
            transform * Affine2::from_translation(form.offset),
        )?;
        Some((placed, form))
    }

    /// Brings the index up to date with the nodes.
    pub(super) fn sync_sensors(&self) {
        let sensors = &self.triggers;
        let (mut bodies, mut changed) = (sensors.bodies.borrow_mut(), false);
        bodies.retain_mut(|body| {
            let sensing = self.is_sensing(body.sensor.node.get());
            let placed = sensing
                .filter(|&on| on)
                .and_then(|_| self.place_sensor(&body.sensor));
            changed |= sensing.is_none() || placed != body.placed;
            body.placed = placed;
            sensing.is_some()
        });
        (sensors.fresh.borrow_mut().drain(..)).for_each(|sensor| sensor.is_fresh.set(false));
        if changed {
            sensors.moved.set(true);
            let entries = bodies.iter().enumerate().filter_map(|(id, body)| {
                let (placed, Form { layers, .. }) = body.placed?;
                Some(Entry {
                    bounds: placed.bounds(),
                    layers,
                    id,
                })
            });
            sensors.index.borrow_mut().rebuild(entries);
        }
    }

    /// What `test` makes of each active trigger on `layers` that is `near`, oldest first.
    pub(super) fn search_sensors<R>(
        self: &Rc<Self>,
        layers: &Layers,
        near: impl Fn(Bounds) -> bool,
        test: impl Fn(Placed) -> Option<R>,
    ) -> impl Iterator<Item = (Node, R)> {
        let (sensors, layers) = (&self.triggers, self.layer_bits(layers));
        let mut found = Vec::new();
        let mut consider = |sensor: &Sensor, placed: Option<(Placed, Form)>| {
            if let Some((placed, form)) = placed
                && form.layers & layers != 0
                && self.is_sensing(sensor.node.get()) == Some(true)
                && let Some(result) = test(placed)
            {
                found.push((sensor.serial.get(), sensor.node.get(), result));
            }
        };
        let bodies = sensors.bodies.borrow();
        sensors.index.borrow().search(layers, near, |id| {
            let Body { sensor, placed } = &bodies[id];
            consider(sensor, placed.filter(|_| !sensor.is_fresh.get()));
        });
        for sensor in &*sensors.fresh.borrow() {
            consider(sensor, self.place_sensor(sensor));
        }
        found.sort_unstable_by_key(|(serial, ..)| *serial);
        (found.into_iter()).map(|(_, node, result)| (Node::new(self, node), result))
    }

    /// Tells of all exits and then all entries, each pair in the order that its triggers started.
    pub(in crate::engine) fn detect_overlaps(self: &Rc<Self>, hold: &Hold) {
        let sensors = &self.triggers;
        self.sync_sensors();
        if self.state.paused.get() || !sensors.moved.take() {
            return;
        }
        let (mut found, mut crossings) = (sensors.found.take(), sensors.crossings.take());
        sensors.find_contacts(&mut found);
        let mut before = sensors.contacts.replace(found);
        let now = sensors.contacts.borrow();
        crossings.extend(without(&before, &now).map(|contact| (false, contact.clone())));
        crossings.extend(without(&now, &before).map(|contact| (true, contact.clone())));
        drop(now);
        before.clear();
        sensors.found.set(before);

        let pair = |(entered, Contact { key: (a, b), .. }): &(bool, Contact)| {
            (*entered, *a.min(b), *a.max(b))
        };
        crossings.sort_unstable_by_key(|crossing| (pair(crossing), crossing.1.key));
        let mut untold = sensors.untold.take();
        for both in crossings.chunk_by(|a, b| pair(a) == pair(b)) {
            for (entered, contact) in both {
                if !self.tell(contact, *entered) {
                    untold.push(contact.key);
                }
            }
            hold.flush();
        }
        if !untold.is_empty() {
            untold.sort_unstable();
            let mut contacts = sensors.contacts.borrow_mut();
            contacts.retain(|contact| untold.binary_search(&contact.key).is_err());
            untold.clear();
            sensors.moved.set(true);
        }
        crossings.clear();
        sensors.crossings.set(crossings);
        sensors.untold.set(untold);
    }

    /// Gives false for an entry that an earlier handler has overtaken: a shot that has been spent
    /// on one target must not hit a second.
    fn tell(self: &Rc<Self>, contact: &Contact, entered: bool) -> bool {
        let Contact {
            listener, other, ..
        } = contact;
        let sensing = |node| self.is_sensing(node) == Some(true);
        if entered && !(sensing(listener.node.get()) && sensing(*other)) {
            return false;
        }
        let event = if entered {
            &listener.entered
        } else {
            &listener.exited
        };
        event.emit(Node::new(self, *other));
        listener.crossed.emit((Node::new(self, *other), entered));
        true
    }
}

/// Both lists are sorted by key.
fn without<'a>(all: &'a [Contact], these: &'a [Contact]) -> impl Iterator<Item = &'a Contact> {
    let mut these = these.iter().map(|contact| contact.key).peekable();
    all.iter().filter(move |contact| {
        while these.next_if(|&key| key < contact.key).is_some() {}
        these.peek() != Some(&contact.key)
    })
}
