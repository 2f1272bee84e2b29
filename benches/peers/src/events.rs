//! One notification to one service, subscribed through its `Cx` as in a game.

use std::cell::Cell;
use std::hint::black_box;

use zenquad::prelude::*;

use crate::threads::Threads;
use measure::{Contender, Timing, race};

#[derive(State, Default)]
struct GameState {
    damage: Property<u64>,
}

#[derive(Inject)]
struct Tally {
    state: Rc<GameState>,
    #[init]
    hit: Event<u64>,
    #[init]
    total: Cell<u64>,
}

impl Service for Tally {
    fn start(&self, cx: &Cx<Self>) {
        cx.on(&self.hit, |this, damage| {
            this.total.update(|total| total + damage)
        });
        cx.watch(&self.state.damage, |this, damage| {
            this.total.update(|total| total + damage)
        });
    }
}

#[derive(Entity)]
struct Sender;

impl Entity for Sender {}

/// From inside an entity's call, a notification waits in the queue until the call returns.
fn queued(send: impl Fn(&Tally, u64) + 'static) -> Contender {
    let mut bed = bed();
    let (tally, sender) = (bed.get::<Tally>(), bed.spawn::<Sender>(()));
    (1..=3).for_each(|damage| _ = sender.with(|_| send(&tally, damage)));
    let mut damage = 0;
    Contender::new("zenquad from an entity", tally.total.get(), move || {
        let _running = &bed;
        damage ^= 1;
        sender.with(|_| send(&tally, black_box(damage)));
    })
}

fn bed() -> TestBed<GameState> {
    TestBed::with_state(GameState::default())
        .service::<Tally>()
        .start()
}

fn time(threads: &mut Threads, send: impl Fn(&Tally, u64) + Copy + 'static) -> Vec<Timing> {
    let bed = bed();
    let tally = bed.get::<Tally>();
    (1..=3).for_each(|damage| send(&tally, damage));
    let mut damage = 0;
    let ours = Contender::new("zenquad", tally.total.get(), move || {
        let _running = &bed;
        damage ^= 1;
        send(&tally, black_box(damage));
    });

    let total = Rc::new(Cell::new(0));
    let sum = total.clone();
    let listener: Box<dyn Fn(u64)> = Box::new(move |damage| sum.update(|total| total + damage));
    (1..=3).for_each(&listener);
    let hand = Contender::new("by hand", total.get(), move || {
        black_box(&listener)(black_box(1))
    });

    race(
        [ours, queued(send), hand]
            .into_iter()
            .chain(threads.bevy("observer"))
            .collect(),
    )
}

pub fn event(threads: &mut Threads) -> Vec<Timing> {
    time(threads, |tally, damage| tally.hit.emit(damage))
}

pub fn property(threads: &mut Threads) -> Vec<Timing> {
    time(threads, |tally, damage| tally.state.damage.set(damage))
}
