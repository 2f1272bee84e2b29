//! Reuse, and the sizes of pools.

use std::cell::Cell;

use zenquad::prelude::*;

use crate::trace::*;

#[derive(Inject)]
struct Battery {
    charge: Arg<u32>,
    #[init]
    used: Cell<u32>,
}

#[derive(Entity)]
struct Torch {
    charge: Arg<u32>,
    battery: Rc<Battery>,
    trace: Rc<Trace>,
    bell: Rc<Event<()>>,
    #[setting(default = 1)]
    beam: u32,
}

impl Entity for Torch {
    fn start(&mut self, cx: &EntityCx<Self>) {
        let seen = (
            *self.charge,
            *self.battery.charge,
            self.battery.used.get(),
            self.beam,
        );
        self.trace.write("see", format!("{seen:?}"));
        cx.on(&*self.bell, |this, ()| {
            this.trace.write("hear", *this.charge)
        });
        cx.every(Duration::ZERO, |this| {
            this.trace.write("tick", *this.charge)
        });
    }
}

fn torches() -> (TestBed, Rc<Trace>, Factory<u32, Node>) {
    let (bed, trace) = Trace::bed();
    let prefab = r#"Prefab(entities: [Traced], children: [(name: "Bulb", position: (1, 2), entities: [Torch, Circle])])"#;
    let bed = bed
        .file("torch.ron", prefab)
        .install(|binder: &mut Binder| {
            binder.bind::<Event<()>>().from_fn(Event::<()>::default);
            let battery = |binder: &mut Binder| _ = binder.bind::<Battery>().to_self();
            let factory = binder.factory::<u32, Node>().from_prefab("torch.ron");
            factory
                .installer(battery)
                .installer(letters("x"))
                .pooled(Pool::fixed(1));
        });
    let bed = bed.start();
    let factory = bed.resolve();
    (bed, trace, factory)
}

#[test]
fn a_reused_instance_cannot_be_told_from_a_new_one() {
    let (bed, trace, torches) = torches();
    let old = torches.spawn(5);
    let (fresh, bulb) = (bed.dump(), bed.entity::<Torch>("Bulb"));
    bulb.with(|torch| {
        torch.beam = 40;
        torch.battery.used.set(3);
    });
    bulb.node().translate((7.0, 7.0));
    bulb.node().add_child("Moth");
    old.set_visible(false);
    old.set_active(false);
    old.despawn();

    torches.spawn(9);
    assert_eq!(trace.take("see"), "see (5, 5, 0, 1), see (9, 9, 0, 1)");
    assert_eq!(bed.dump(), fresh);
    assert!(!old.is_alive() && !bulb.is_alive());
}

#[test]
fn nothing_idle_ticks_draws_or_hears_events() {
    let (mut bed, trace, torches) = torches();
    let mut run = || {
        bed.get::<Event<()>>().emit(());
        bed.step();
        (trace.take("hear tick update"), bed.drawn().commands().len())
    };
    assert_eq!(run(), (String::new(), 0));
    torches.spawn(5).despawn();
    assert_eq!(run(), (String::new(), 0));
    torches.spawn(9);
    assert_eq!(run(), ("hear 9, update x, update Traced, tick 9".into(), 1));
}

#[derive(Entity)]
struct Comet {
    size: Arg<u32>,
    #[keep]
    #[init]
    tail: Vec<u32>,
    _witness: Rc<Witness>,
    _fragments: Factory<u32, Comet>,
}

impl Entity for Comet {
    fn start(&mut self, _: &EntityCx<Self>) {
        self.tail.push(*self.size);
    }
}

fn comets(pool: Pool) -> (TestBed, Rc<Trace>, Factory<u32, Comet>) {
    let (bed, trace) = Trace::bed();
    let factory = move |binder: &mut Binder| {
        _ = binder
            .factory::<u32, Comet>()
            .from_entity::<Comet>()
            .pooled(pool)
    };
    let bed = bed.install(Witness::bind).install(factory).start();
    let factory = bed.resolve();
    (bed, trace, factory)
}

#[test]
fn a_kept_field_survives_reuse_and_is_dropped_with_the_context() {
    let (bed, trace, comets) = comets(Pool::new(1));
    comets.spawn(5).node().despawn();
    let comet = comets.spawn(9);
    assert_eq!(comet.with(|comet| comet.tail.clone()), Some(vec![5, 9]));
    comet.node().despawn();
    drop((comets, bed));
    assert_eq!(
        trace.take("drop"),
        "drop one, drop one",
        "though it holds its own factory"
    );
}

fn counts<P: zenquad::Product + ?Sized>(factory: &Factory<u32, P>) -> (usize, usize) {
    (factory.pool().active, factory.pool().idle)
}

#[test]
fn a_pool_starts_full_and_grows_by_its_rule() {
    let pool = Pool::new(4);
    for (pool, idle) in [(pool, 0), (pool.grow_by(10), 9), (pool.doubling(), 3)] {
        let (_bed, _, comets) = comets(pool);
        assert_eq!(counts(&comets), (0, 4));
        (0..5).for_each(|size| _ = comets.spawn(size));
        assert_eq!(counts(&comets), (5, idle));
    }
}

#[test]
fn a_pool_keeps_no_more_idle_than_its_cap() {
    let (_bed, _, comets) = comets(Pool::new(0).max_idle(2));
    let all: Vec<_> = (0..5).map(|size| comets.spawn(size)).collect();
    all.iter().for_each(|comet| comet.node().despawn());
    assert_eq!(counts(&comets), (0, 2));
}

#[test]
fn a_fixed_pool_runs_out_with_an_error_value_and_can_be_resized() {
    let (_bed, _, comets) = comets(Pool::fixed(2));
    let (first, second) = (comets.spawn(1), comets.spawn(2));
    assert!(matches!(comets.try_spawn(3), Err(SpawnError::Exhausted)));
    comets.resize_pool(5);
    assert_eq!(counts(&comets), (2, 3));
    comets.resize_pool(1);
    first.node().despawn();
    assert_eq!(counts(&comets), (1, 0));
    assert!(comets.try_spawn(3).is_err());
    second.node().despawn();
    assert!(comets.try_spawn(3).is_ok());
}

#[test]
fn a_fixed_pool_has_one_size_for_all_its_prefabs() {
    let bed = TestBed::new()
        .file("a.ron", "Prefab()")
        .file("b.ron", "Prefab()")
        .install(|binder: &mut Binder| {
            let factory = binder
                .factory::<u32, Node>()
                .from_prefab("a.ron")
                .when(|kind| *kind == 0);
            factory.from_prefab("b.ron").pooled(Pool::fixed(4));
        });
    let bed = bed.start();
    let factory: Factory<u32, Node> = bed.resolve();
    (0..4).for_each(|_| _ = factory.spawn(0));
    assert_eq!(counts(&factory), (4, 0));
    assert!(factory.try_spawn(1).is_err());
}
