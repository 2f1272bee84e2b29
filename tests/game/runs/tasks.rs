use std::cell::Cell;
use std::future::poll_fn;
use std::pin::pin;
use std::task::Poll;

use zenquad::prelude::*;

use super::{Diary, assert_has, bed, seconds};

/// Lends its context to a test.
#[derive(Inject)]
struct Worker {
    diary: Rc<Diary>,
    cx: Cx<Self>,
    #[init]
    bell: Event<u32>,
}

impl Service for Worker {}

#[derive(Entity)]
struct Labourer {
    cx: EntityCx<Self>,
    #[init]
    shifts: u32,
}

impl Entity for Labourer {}

fn running(body: impl AsyncFnOnce(Rc<Worker>, Cx<Worker>) + 'static) -> (TestBed<Diary>, Ticket) {
    let bed = bed().service::<Worker>().start();
    let ticket = bed.get::<Worker>().cx.task(body);
    (bed, ticket)
}

fn ticking(period: Duration) -> TestBed<Diary> {
    let (bed, _) = running(async move |this, cx| {
        loop {
            cx.delay(period).await;
            this.diary.count.update(|count| *count += 1);
        }
    });
    bed
}

#[test]
fn a_loop_of_delays_does_not_drift_whatever_the_frames() {
    let mut bed = ticking(seconds(5.0));
    (0..20_000).for_each(|_| bed.step_by(Duration::from_millis(180)));
    assert_eq!(bed.state().count.get(), 720);
    let mut bed = ticking(Duration::from_millis(7));
    bed.advance(seconds(7.0));
    assert_eq!(bed.state().count.get(), 1000);
}

#[test]
fn a_loop_of_empty_delays_runs_once_a_frame() {
    let mut bed = ticking(Duration::ZERO);
    bed.advance(seconds(1.0));
    assert_eq!(bed.state().count.get(), 60);
}

#[test]
fn game_time_follows_pause_and_scale_and_real_time_does_not() {
    let mut bed = ticking(seconds(1.0));
    let worker = bed.get::<Worker>();
    for (cx, name) in [(worker.cx.clone(), "game"), (worker.cx.real_time(), "real")] {
        cx.task(async move |this, cx| {
            cx.next_frame().await;
            this.diary.write(name);
            cx.delay(seconds(0.5)).await;
            this.diary.write(name);
        });
    }
    bed.engine().paused.set(true);
    bed.advance(seconds(3.0));
    assert_eq!(bed.state().take(), ["real", "real"]);
    bed.engine().paused.set(false);
    bed.engine().time_scale.set(4.0);
    bed.advance(seconds(1.0));
    assert_eq!(bed.state().take(), ["game", "game"]);
    assert_eq!(bed.state().count.get(), 4);
}

#[test]
fn tasks_start_at_once_and_run_oldest_first() {
    let mut bed = bed().service::<Worker>().start();
    for (name, delay) in [("a", 0.010), ("b", 0.005)] {
        bed.get::<Worker>().cx.task(async move |this, cx| {
            this.diary.write(name);
            cx.delay(seconds(delay)).await;
            this.diary.write(name);
        });
    }
    assert_eq!(bed.state().take(), ["a", "b"]);
    bed.step();
    assert_eq!(bed.state().take(), ["a", "b"]);
}

#[test]
fn a_task_hears_each_event_and_the_first_value_that_suits_it() {
    let (bed, ticket) = running(async |this, cx| {
        this.diary
            .write(cx.next(&this.bell).await + cx.next(&this.bell).await);
        this.diary
            .write(cx.until(&this.diary.count, |&count| count == 0).await);
        this.diary
            .write(cx.until(&this.diary.count, |&count| count > 5).await);
    });
    [1, 2]
        .into_iter()
        .for_each(|peal| bed.get::<Worker>().bell.emit(peal));
    assert!(ticket.is_live());
    [3, 8, 9]
        .into_iter()
        .for_each(|count| bed.state().count.set(count));
    assert_eq!(bed.state().take(), ["3", "0", "8"]);
    assert!(!ticket.is_live());
}

#[test]
fn an_event_between_asking_and_awaiting_is_not_missed() {
    let (mut bed, _) = running(async |this, cx| {
        let peal = cx.next(&this.bell);
        this.bell.emit(4);
        cx.next_frame().await;
        this.diary.write(peal.await);
    });
    bed.step();
    assert_eq!(bed.state().take(), ["4"]);
}

#[test]
fn work_on_a_thread_arrives_on_the_next_frame_in_a_test() {
    let here = std::thread::current().id();
    let (mut bed, _) = running(async move |this, cx| {
        let there = cx.on_thread(|| std::thread::current().id()).await;
        this.diary.write(there != here);
    });
    assert!(bed.state().lines.is_empty());
    bed.step();
    assert_eq!(bed.state().take(), ["true"]);
}

#[test]
fn work_that_panics_fails_the_game() {
    let (mut bed, _) = running(async |_, cx| cx.on_thread(|| panic!("no signal")).await);
    assert_has(
        &bed.try_step().unwrap_err().to_string(),
        &["no signal", "Worker", "tasks.rs"],
    );
}

#[test]
fn a_cancelled_task_is_dropped_and_its_work_is_not_waited_for() {
    let (sender, receiver) = std::sync::mpsc::channel::<()>();
    let witness = Rc::new(());
    let held = witness.clone();
    let (mut bed, ticket) = running(async move |this, cx| {
        let _held = held;
        this.diary
            .write(cx.on_thread(move || receiver.recv().is_ok()).await);
    });
    ticket.cancel();
    bed.step();
    drop(sender);
    assert_eq!(
        (Rc::strong_count(&witness), bed.state().lines.len()),
        (1, 0)
    );
}

#[test]
fn a_waiting_task_does_not_keep_its_service_past_teardown() {
    let bed = ticking(seconds(1.0));
    let worker = Rc::downgrade(&bed.get::<Worker>());
    drop(bed);
    assert!(worker.upgrade().is_none());
}

#[test]
fn an_entitys_task_has_its_handle_and_stands_still_while_it_is_inactive() {
    let mut bed = bed().start();
    let labourer = bed.spawn::<Labourer>(());
    labourer.with(|labourer| {
        labourer.cx.task(async |this, cx| {
            loop {
                this.with(|labourer| labourer.shifts += 1);
                cx.delay(seconds(1.0)).await;
            }
        })
    });
    let shifts = || labourer.with(|labourer| labourer.shifts).unwrap();
    bed.advance(seconds(0.5));
    labourer.node().set_active(false);
    bed.advance(seconds(10.0));
    labourer.node().set_active(true);
    bed.advance(seconds(0.45));
    assert_eq!(shifts(), 1);
    bed.advance(seconds(0.05));
    assert_eq!(shifts(), 2);
}

#[test]
fn a_task_that_despawns_its_entity_goes_no_further_than_its_next_wait() {
    let mut bed = bed().start();
    let rounds = Rc::new(Cell::new(0));
    let counted = rounds.clone();
    let cx = bed.spawn::<Labourer>(()).with(|it| it.cx.clone()).unwrap();
    let ticket = cx.task(async move |_, cx| {
        loop {
            cx.delay(Duration::from_millis(1)).await;
            counted.update(|rounds| rounds + 1);
            cx.node().despawn();
        }
    });
    bed.advance(seconds(1.0));
    assert_eq!((rounds.get(), ticket.is_live()), (1, false));
}

#[test]
fn an_endless_loop_of_waits_that_are_over_at_once_is_an_error() {
    let (mut bed, _) = running(async |this, cx| {
        cx.next_frame().await;
        loop {
            cx.until(&this.diary.count, |_| true).await;
        }
    });
    assert_has(&bed.try_step().unwrap_err().to_string(), &["count"]);
}

#[test]
fn a_task_that_waits_for_frames_allocates_nothing() {
    let (mut bed, ticket) = running(async |_, cx| {
        loop {
            cx.next_frame().await;
        }
    });
    bed.advance(seconds(0.1));
    let used = allocation_counter::measure(|| bed.advance(seconds(1.0)));
    assert_eq!((used.count_total, ticket.is_live()), (0, true));
}

#[test]
fn an_event_can_race_a_delay() {
    let (mut bed, _) = running(async |this, cx| {
        loop {
            let (mut peal, mut timeout) = (pin!(cx.next(&this.bell)), pin!(cx.delay(seconds(1.0))));
            let winner = poll_fn(|context| match peal.as_mut().poll(context) {
                Poll::Ready(_) => Poll::Ready("bell"),
                Poll::Pending => timeout.as_mut().poll(context).map(|()| "timeout"),
            });
            this.diary.write(winner.await);
        }
    });
    bed.advance(seconds(0.5));
    bed.get::<Worker>().bell.emit(1);
    bed.advance(seconds(0.9));
    assert_eq!(bed.state().take(), ["bell"]);
    bed.advance(seconds(0.1));
    assert_eq!(bed.state().take(), ["timeout"]);
}
