//! Our own times, at one size and at ten times that.

use std::cell::Cell;

use zenquad::prelude::*;

use crate::spawning::{Launch, Ship};
use crate::{loading, spawning};
use measure::{Contender, Timing, race};

/// `prepare` makes a job of a size, and the job says how many things it handled.
fn tenfold<Job: FnMut() -> usize + 'static>(
    large: usize,
    prepare: impl Fn(usize) -> Job,
) -> Vec<Timing> {
    let contenders = [("zenquad", large), ("a tenth", large / 10)].map(|(name, size)| {
        let mut job = prepare(size);
        assert_eq!(job(), size);
        Contender::new(name, 0, move || _ = std::hint::black_box(job()))
    });
    race(contenders.into())
}

pub fn nodes() -> Vec<Timing> {
    tenfold(100_000, |size| {
        let text = loading::scene(size);
        move || loading::load(&text) as usize / 3
    })
}

pub fn bindings() -> Vec<Timing> {
    #[derive(Inject)]
    struct Config;
    #[derive(Inject)]
    struct Rule {
        _config: Rc<Config>,
    }

    tenfold(10_000, |size| {
        move || {
            let container = Container::new(move |binder: &mut Binder| {
                binder.bind::<Config>().to_self();
                (0..size).for_each(|_| _ = binder.bind::<Rule>().to_self());
            });
            container.unwrap().resolve::<Vec<Rc<Rule>>>().unwrap().len()
        }
    })
}

/// They subscribe, hear one event, and leave in the order in which they came.
pub fn subscribers() -> Vec<Timing> {
    tenfold(10_000, |size| {
        move || {
            let (event, heard) = (Event::<()>::default(), Rc::new(Cell::new(0)));
            let listen =
                |heard: Rc<Cell<usize>>| event.listen(move |()| heard.update(|count| count + 1));
            let _subscriptions: Vec<_> = (0..size).map(|_| listen(heard.clone())).collect();
            event.emit(());
            heard.get()
        }
    })
}

pub fn spawns() -> Vec<Timing> {
    tenfold(10_000, |size| {
        let (mut bed, factory) = spawning::game::<Ship>("Ship", |_| ());
        move || {
            let ships: Vec<_> = (0..size)
                .map(|_| factory.spawn(Launch { speed: 1.0 }))
                .collect();
            bed.step();
            ships
                .iter()
                .filter(|ship| ship.is_alive())
                .map(|ship| ship.node().despawn())
                .count()
        }
    })
}

pub fn idle() -> Vec<Timing> {
    tenfold(100_000, |size| {
        let mut bed = TestBed::new().scene_text(&loading::scene(size)).start();
        let nodes = bed
            .node("/N0")
            .scene()
            .children()
            .iter()
            .map(|group| 1 + group.children().len())
            .sum();
        move || {
            bed.step();
            std::hint::black_box(bed.draw());
            nodes
        }
    })
}
