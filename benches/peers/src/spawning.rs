//! Spawning and despawning a ship of three nodes, whose root is given a speed.

use std::cell::Cell;
use std::hint::black_box;

use zenquad::prelude::*;
use zenquad::{FactoryBinding, Product};

use crate::threads::Threads;
use measure::{Contender, Timing, race};

#[derive(Clone)]
pub struct Launch {
    pub speed: f32,
}

#[derive(Inject)]
struct Fleet {
    #[init]
    top_speed: Cell<f32>,
}

#[derive(Entity)]
pub struct Ship {
    launch: Arg<Launch>,
    fleet: Rc<Fleet>,
}

impl Entity for Ship {
    fn start(&mut self, _: &EntityCx<Self>) {
        self.fleet.top_speed.set(self.launch.speed);
    }
}

#[derive(Inject)]
struct Engine {
    launch: Arg<Launch>,
}

#[derive(Inject)]
struct Hull {
    fleet: Rc<Fleet>,
}

#[derive(Inject)]
struct Pilot {
    engine: Rc<Engine>,
    hull: Rc<Hull>,
}

#[derive(Entity)]
struct CrewedShip {
    pilot: Rc<Pilot>,
}

impl Entity for CrewedShip {
    fn start(&mut self, _: &EntityCx<Self>) {
        self.pilot
            .hull
            .fleet
            .top_speed
            .set(self.pilot.engine.launch.speed);
    }
}

/// A game with a factory of the prefab whose root has the entity named `ship`.
pub fn game<S: Product>(
    ship: &str,
    refine: fn(FactoryBinding<Launch, S>),
) -> (TestBed, Factory<Launch, S>) {
    let parts = r#"[(name: "Gun", position: (1, 2)), (name: "Flame", position: (1, 2))]"#;
    let bed = TestBed::new()
        .file(
            "ship.ron",
            format!("Prefab(entities: [{ship}], children: {parts})"),
        )
        .install(move |binder: &mut Binder| {
            binder.bind::<Fleet>().to_self();
            refine(binder.factory().from_prefab("ship.ron"));
        })
        .start();
    let factory = bed.resolve();
    (bed, factory)
}

fn ours<S: Entity + Product<Output = Handle<S>>>(
    ship: &str,
    refine: fn(FactoryBinding<Launch, S>),
) -> Contender {
    let (bed, factory) = game(ship, refine);
    let root = factory.spawn(Launch { speed: 300.0 }).node();
    let nodes = [vec![root.clone()], root.children()].concat();
    let count = || nodes.iter().filter(|node| node.is_alive()).count() as u64;
    let alive = count() * bed.get::<Fleet>().top_speed.get() as u64;
    root.despawn();
    Contender::new("zenquad", alive + count(), move || {
        let _running = &bed;
        factory
            .spawn(Launch {
                speed: black_box(300.0),
            })
            .node()
            .despawn();
    })
}

fn hecs() -> Contender {
    struct Global(#[expect(dead_code)] Affine2);
    struct Parent(#[expect(dead_code)] hecs::Entity);
    struct Children(Vec<hecs::Entity>);

    let mut world = hecs::World::new();
    let spawn = |world: &mut hecs::World| {
        let root = world.reserve_entity();
        let mut part = || {
            world.spawn((
                Transform::at(vec2(1.0, 2.0)),
                Global(Affine2::IDENTITY),
                Parent(root),
            ))
        };
        let children = Children(vec![part(), part()]);
        world
            .insert(
                root,
                (
                    Launch {
                        speed: black_box(300.0),
                    },
                    Transform::IDENTITY,
                    Global(Affine2::IDENTITY),
                    children,
                ),
            )
            .unwrap();
        root
    };
    let despawn = |world: &mut hecs::World, root| {
        let children = std::mem::take(&mut world.query_one_mut::<&mut Children>(root).unwrap().0);
        children
            .into_iter()
            .chain([root])
            .for_each(|node| world.despawn(node).unwrap());
    };
    let root = spawn(&mut world);
    let alive = u64::from(world.len()) * world.get::<&Launch>(root).unwrap().speed as u64;
    despawn(&mut world, root);
    Contender::new("hecs", alive + u64::from(world.len()), move || {
        let root = spawn(&mut world);
        despawn(&mut world, root);
    })
}

fn hand() -> Contender {
    #[derive(Default)]
    #[expect(dead_code)]
    struct Part {
        local: Transform,
        global: Affine2,
        parent: slotmap::DefaultKey,
        children: Vec<slotmap::DefaultKey>,
        speed: f32,
    }
    type Parts = slotmap::SlotMap<slotmap::DefaultKey, Part>;

    let mut parts = Parts::new();
    let spawn = |parts: &mut Parts| {
        let parent = parts.insert(Part {
            speed: black_box(300.0),
            ..Part::default()
        });
        let mut part = || {
            parts.insert(Part {
                local: Transform::at(vec2(1.0, 2.0)),
                parent,
                ..Part::default()
            })
        };
        parts[parent].children = vec![part(), part()];
        parent
    };
    let despawn = |parts: &mut Parts, root| {
        parts
            .remove(root)
            .unwrap()
            .children
            .into_iter()
            .for_each(|child| drop(parts.remove(child)));
    };
    let root = spawn(&mut parts);
    let alive = parts.len() as u64 * parts[root].speed as u64;
    despawn(&mut parts, root);
    Contender::new("by hand", alive + parts.len() as u64, move || {
        let root = spawn(black_box(&mut parts));
        despawn(black_box(&mut parts), root);
    })
}

fn time(threads: &mut Threads, ours: Contender) -> Vec<Timing> {
    race(
        [ours, hand(), hecs()]
            .into_iter()
            .chain(threads.bevy("spawn"))
            .collect(),
    )
}

pub fn plain(threads: &mut Threads) -> Vec<Timing> {
    time(threads, ours::<Ship>("Ship", |_| ()))
}

pub fn pooled(threads: &mut Threads) -> Vec<Timing> {
    time(
        threads,
        ours::<Ship>("Ship", |factory| _ = factory.pooled(8)),
    )
}

pub fn with_services(threads: &mut Threads) -> Vec<Timing> {
    let ours = ours::<CrewedShip>("CrewedShip", |factory| {
        factory.installer(|binder: &mut Binder| {
            binder.bind::<Engine>().to_self();
            binder.bind::<Hull>().to_self();
            binder.bind::<Pilot>().to_self();
        });
    });
    time(threads, ours)
}
