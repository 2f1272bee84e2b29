//! A frame in which 100,000 things each move.

use std::hint::black_box;

use zenquad::prelude::*;

use crate::threads::Threads;
use measure::{Contender, Timing, race};

const COUNT: usize = 100_000;
const VELOCITY: Vec2 = vec2(60.0, 120.0);

#[derive(Entity)]
struct Mover {
    #[init(VELOCITY)]
    velocity: Vec2,
}

impl Entity for Mover {
    fn update(&mut self, cx: &EntityCx<Self>) {
        cx.node().translate(self.velocity * cx.delta());
    }
}

struct Velocity(Vec2);

fn proof(positions: impl Iterator<Item = Vec2>) -> u64 {
    positions
        .map(|position| (position.x + position.y).round() as u64)
        .sum()
}

fn ours() -> Contender {
    let install = |binder: &mut Binder| _ = binder.factory::<(), Mover>().from_entity::<Mover>();
    let mut bed = TestBed::new().install(install).start();
    let factory: Factory<(), Mover> = bed.resolve();
    let movers: Vec<_> = (0..COUNT).map(|_| factory.spawn(())).collect();
    bed.step();
    Contender::new(
        "zenquad",
        proof(movers.iter().map(|mover| mover.node().position())),
        move || bed.step(),
    )
}

fn hand() -> Contender {
    let mut all = vec![(Vec2::ZERO, VELOCITY); COUNT];
    let frame = |all: &mut [(Vec2, Vec2)]| {
        let delta = black_box(1.0 / 60.0);
        all.iter_mut()
            .for_each(|(position, velocity)| *position += *velocity * delta);
    };
    frame(&mut all);
    Contender::new(
        "by hand",
        proof(all.iter().map(|mover| mover.0)),
        move || frame(black_box(&mut all)),
    )
}

fn hecs() -> Contender {
    let mut world = hecs::World::new();
    world.extend((0..COUNT).map(|_| (Vec2::ZERO, Velocity(VELOCITY))));
    let frame = |world: &mut hecs::World| {
        let delta = black_box(1.0 / 60.0);
        for (position, velocity) in world.query_mut::<(&mut Vec2, &Velocity)>() {
            *position += velocity.0 * delta;
        }
    };
    frame(&mut world);
    let proof = proof(world.query_mut::<&Vec2>().into_iter().copied());
    Contender::new("hecs", proof, move || frame(&mut world))
}

pub fn time(threads: &mut Threads) -> Vec<Timing> {
    race(
        [ours(), hand(), hecs()]
            .into_iter()
            .chain(threads.bevy("updates"))
            .collect(),
    )
}
