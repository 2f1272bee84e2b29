//! Bevy's side of each job. It is compiled twice: serial for the benchmark itself, and with
//! threads for `main.rs`.

use std::hint::black_box;

use bevy_ecs::prelude::*;
use bevy_transform::prelude::*;
use bevy_transform::systems::{
    StaticTransformOptimizations, mark_dirty_trees, propagate_parent_transforms,
    sync_simple_transforms,
};

use measure::Contender;

/// A job by the words that name it, as they are passed between processes.
pub fn job(name: &str, words: &str) -> Contender {
    bevy_tasks::ComputeTaskPool::get_or_init(Default::default);
    match words.split_once(' ').unwrap_or((words, "")) {
        ("observer", _) => observer(name),
        ("updates", _) => updates(name),
        ("transforms", moving) => transforms(name, moving.parse().unwrap()),
        ("spawn", _) => spawn(name),
        _ => panic!("no job is named {words}"),
    }
}

fn observer(name: &str) -> Contender {
    #[derive(Event)]
    struct Hit(u64);
    #[derive(Resource)]
    struct Total(u64);

    let mut world = World::new();
    world.insert_resource(Total(0));
    world.add_observer(|hit: On<Hit>, mut total: ResMut<Total>| total.0 += hit.0);
    world.flush();
    (1..=3).for_each(|damage| world.trigger(Hit(damage)));
    Contender::new(name, world.resource::<Total>().0, move || {
        world.trigger(Hit(black_box(1)))
    })
}

fn updates(name: &str) -> Contender {
    #[derive(Component)]
    struct Velocity(f32, f32);

    let mut world = World::new();
    world.spawn_batch((0..100_000).map(|_| (Transform::default(), Velocity(60.0, 120.0))));
    let mut schedule = Schedule::default();
    schedule.add_systems(|mut movers: Query<(&mut Transform, &Velocity)>| {
        let delta = black_box(1.0 / 60.0);
        movers.par_iter_mut().for_each(|(mut transform, velocity)| {
            transform.translation.x += velocity.0 * delta;
            transform.translation.y += velocity.1 * delta;
        });
    });
    schedule.run(&mut world);
    let proof = world
        .query::<&Transform>()
        .iter(&world)
        .map(|it| (it.translation.x + it.translation.y).round() as u64)
        .sum();
    Contender::new(name, proof, move || schedule.run(&mut world))
}

fn transforms(name: &str, moving: usize) -> Contender {
    let mut world = World::new();
    world.init_resource::<StaticTransformOptimizations>();
    let offset = Transform::from_xyz(1.0, 2.0, 0.0);
    let roots: Vec<_> = (0..1000)
        .map(|_| {
            let root = world.spawn(offset).id();
            for _ in 0..9 {
                let branch = world.spawn((offset, ChildOf(root))).id();
                for _ in 0..10 {
                    world.spawn((offset, ChildOf(branch)));
                }
            }
            root
        })
        .collect();
    let mut schedule = Schedule::default();
    schedule.add_systems(
        (
            mark_dirty_trees,
            propagate_parent_transforms,
            sync_simple_transforms,
        )
            .chain(),
    );
    schedule.run(&mut world);
    let mut frame = move |world: &mut World| {
        for &root in &roots[..moving] {
            world.get_mut::<Transform>(root).unwrap().translation.x += 1.0;
        }
        schedule.run(world);
        world.clear_trackers();
    };
    frame(&mut world);
    let proof = world
        .query::<&GlobalTransform>()
        .iter(&world)
        .map(|it| (it.translation().x + it.translation().y) as u64)
        .sum();
    Contender::new(name, proof, move || frame(&mut world))
}

fn spawn(name: &str) -> Contender {
    #[derive(Component)]
    struct Ship {
        speed: f32,
    }

    let mut world = World::new();
    let spawn = |world: &mut World| {
        let part = Transform::from_xyz(1.0, 2.0, 0.0);
        world
            .spawn((
                Ship {
                    speed: black_box(300.0),
                },
                Transform::default(),
                children![part, part],
            ))
            .id()
    };
    let count = |world: &mut World| world.query::<&Transform>().iter(world).count() as u64;
    let ship = spawn(&mut world);
    let alive = count(&mut world) * world.get::<Ship>(ship).unwrap().speed as u64;
    world.despawn(ship);
    Contender::new(name, alive + count(&mut world), move || {
        let ship = spawn(&mut world);
        world.despawn(ship);
    })
}
