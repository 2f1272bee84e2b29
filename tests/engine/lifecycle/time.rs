//! Timers, pause, time scale and conditions.

use std::cell::Cell;

use zenquad::prelude::*;

use crate::trace::*;

const SECOND: Duration = Duration::from_secs(1);

/// A puppet, and how often the callback that `start` was given has been called.
fn counting(
    bed: &mut TestBed,
    start: impl FnOnce(&EntityCx<Puppet>, Box<dyn Fn(&mut Puppet)>) -> Ticket,
) -> (Node, Ticket, Rc<Cell<u32>>) {
    let (puppet, calls) = (bed.spawn::<Puppet>(()), Rc::new(Cell::new(0)));
    let counted = calls.clone();
    let count = Box::new(move |_: &mut Puppet| counted.update(|calls| calls + 1));
    let ticket = puppet.with(|puppet| start(&puppet.cx, count)).unwrap();
    (puppet.node(), ticket, calls)
}

#[test]
fn a_five_second_timer_fires_720_times_in_an_hour_of_uneven_frames() {
    let mut bed = TestBed::new().start();
    let (_, _, calls) = counting(&mut bed, |cx, count| cx.every(5 * SECOND, count));
    for _ in 0..9_000 {
        bed.step_by(Duration::from_millis(173));
        assert!(calls.get() < 720);
        bed.step_by(Duration::from_millis(227));
    }
    assert_eq!(calls.get(), 720);
}

#[test]
fn a_long_frame_catches_up_but_a_zero_period_is_once_a_frame() {
    let mut bed = TestBed::new().start();
    let (_, _, fast) = counting(&mut bed, |cx, count| cx.every(SECOND / 100, count));
    let (_, _, zero) = counting(&mut bed, |cx, count| cx.every(Duration::ZERO, count));
    let (_, _, never) = counting(&mut bed, |cx, count| cx.every(Duration::MAX, count));
    bed.step_by(SECOND / 5);
    assert_eq!((fast.get(), zero.get(), never.get()), (20, 1, 0));
}

#[test]
fn game_time_follows_pause_and_scale_and_real_time_does_not() {
    let mut bed = TestBed::new().start();
    let (_, _, game) = counting(&mut bed, |cx, count| cx.every(SECOND, count));
    let (_, _, real) = counting(&mut bed, |cx, count| cx.real_time().every(SECOND, count));
    bed.engine().time_scale.set(3.0);
    bed.advance(2 * SECOND);
    assert_eq!((game.get(), real.get()), (6, 2));
    bed.engine().paused.set(true);
    bed.advance(2 * SECOND);
    bed.engine().paused.set(false);
    for scale in [0.0, -1.0, f32::NAN] {
        bed.engine().time_scale.set(scale);
        bed.advance(SECOND);
    }
    assert_eq!((game.get(), real.get()), (6, 7));
    let time = bed.get::<dyn Time>();
    assert_eq!(
        (time.elapsed(), time.real_elapsed()),
        (6 * SECOND, 7 * SECOND)
    );
}

#[test]
fn pause_stops_updates_unless_a_type_asks_and_scale_changes_the_fixed_steps() {
    #[derive(Inject)]
    struct Menu(Rc<Trace>);

    impl Service for Menu {
        const WHILE_PAUSED: bool = true;

        fn update(&self, cx: &Cx<Self>) {
            self.0.write("update", format!("menu {}", cx.delta()));
        }
    }

    let (bed, trace) = Trace::bed();
    let mut bed = bed.install(letters("a")).service::<Menu>().start();
    bed.spawn::<Traced>(());
    bed.engine().paused.set(true);
    bed.step();
    assert_eq!(trace.take("fixed update late"), "update menu 0");
    bed.engine().paused.set(false);
    bed.engine().time_scale.set(2.0);
    bed.step();
    assert_eq!(
        trace.take("fixed"),
        "fixed a, fixed Traced, fixed a, fixed Traced"
    );
}

#[test]
fn timers_and_subscriptions_end_with_their_owner_or_when_cancelled() {
    type End = fn(&Node, &Ticket);
    let ends: [End; 2] = [|node, _| node.despawn(), |_, ticket| ticket.cancel()];
    for end in ends {
        let (mut bed, bell, level) = (
            TestBed::new().start(),
            Event::<()>::default(),
            Property::new(0),
        );
        let all = [
            counting(&mut bed, |cx, count| cx.every(SECOND, count)),
            counting(&mut bed, |cx, count| {
                cx.on(&bell, move |this, ()| count(this))
            }),
            counting(&mut bed, |cx, count| {
                cx.watch(&level, move |this, _| count(this))
            }),
        ];
        bed.advance(SECOND);
        bell.emit(());
        all.iter().for_each(|(node, ticket, _)| end(node, ticket));
        bed.advance(SECOND);
        bell.emit(());
        level.set(1);
        for (_, ticket, calls) in all {
            assert!(!ticket.is_live());
            assert_eq!((calls.get(), Rc::strong_count(&calls)), (1, 1));
        }
    }
}

#[test]
fn after_and_once_fire_once() {
    let (mut bed, bell) = (TestBed::new().start(), Event::<()>::default());
    let (_, timer, rang) = counting(&mut bed, |cx, count| cx.after(SECOND, count));
    let (_, listener, heard) = counting(&mut bed, |cx, count| {
        cx.once(&bell, move |this, ()| count(this))
    });
    (0..59).for_each(|_| bed.step());
    assert!(rang.get() == 0 && timer.is_live());
    bed.step();
    assert_eq!(rang.get(), 1);
    bed.advance(3 * SECOND);
    (0..2).for_each(|_| bell.emit(()));
    assert_eq!((rang.get(), heard.get()), (1, 1));
    assert!(!timer.is_live() && !listener.is_live());
}

#[test]
fn an_inactive_node_holds_its_timers_misses_events_and_catches_up_on_watches() {
    let (mut bed, bell, level) = (
        TestBed::new().start(),
        Event::<()>::default(),
        Property::new(0),
    );
    let all = [
        counting(&mut bed, |cx, count| cx.after(2 * SECOND, count)),
        counting(&mut bed, |cx, count| {
            cx.on(&bell, move |this, ()| count(this))
        }),
        counting(&mut bed, |cx, count| {
            cx.watch(&level, move |this, _| count(this))
        }),
    ];
    let calls = || all.each_ref().map(|(_, _, calls)| calls.get());
    bed.advance(SECOND);
    all.iter().for_each(|(node, ..)| node.set_active(false));
    bed.advance(5 * SECOND);
    bell.emit(());
    (1..4).for_each(|value| level.set(value));
    assert_eq!(calls(), [0, 0, 1]);
    all.iter().for_each(|(node, ..)| node.set_active(true));
    bed.advance(SECOND / 2);
    assert_eq!(calls(), [0, 0, 2]);
    bed.advance(SECOND / 2);
    assert_eq!(calls(), [1, 0, 2]);
}

#[test]
fn a_service_runs_only_while_its_condition_holds_which_is_not_polled() {
    let (bed, trace) = Trace::bed();
    let bed = bed.install(|binder: &mut Binder| {
        binder
            .service::<Letter<'a'>>()
            .run_while(|engine: Rc<EngineState>, trace: Rc<Trace>| {
                trace.write("read", "condition");
                !engine.focused.get()
            });
    });
    let mut bed = bed.start();
    assert_eq!(trace.take("start sleep"), "start a, sleep a");
    bed.advance(SECOND);
    assert_eq!(trace.take("read update"), "");
    bed.engine().focused.set(false);
    bed.step();
    assert_eq!(
        trace.take("read wake update"),
        "read condition, wake a, update a"
    );
    bed.engine().focused.set(true);
    bed.step();
    drop(bed);
    assert_eq!(trace.take("sleep update stop"), "sleep a, stop a");
}
