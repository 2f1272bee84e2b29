use std::panic::{AssertUnwindSafe, catch_unwind};

use super::*;
use crate::state::{Event, Listen, Property, Watch};

fn counter() -> (Rc<Cell<u32>>, impl Fn() + Clone) {
    let count = Rc::new(Cell::new(0));
    (count.clone(), move || count.set(count.get() + 1))
}

#[test]
fn only_the_outermost_hold_drains() {
    let (count, add) = counter();
    let outer = Hold::new();
    hold(|| {
        defer(add.clone());
        outer.flush();
    });
    assert_eq!(count.get(), 0);
    outer.flush();
    assert_eq!(count.get(), 1);
    defer(add);
    drop(outer);
    assert_eq!(count.get(), 2);
}

#[test]
fn unwinding_clears_the_queue_and_leaves_it_usable() {
    let (count, add) = counter();
    let unwound = catch_unwind(AssertUnwindSafe(|| {
        hold(|| {
            defer(add.clone());
            panic!("on purpose");
        })
    }));
    assert!(unwound.is_err());
    defer(add);
    assert_eq!(count.get(), 1);
}

#[test]
fn work_set_off_by_a_stopped_loop_still_runs() {
    let (asked, ask) = counter();
    let (done, finish) = counter();
    let event = Event::<()>::default();
    let again = event.clone();
    let _loop = event.listen(move |()| {
        again.emit(());
        ask();
        defer(finish.clone());
    });
    let ((), fault) = catch(|| event.emit(()));
    assert!(fault.unwrap().to_string().contains("Event<()>"));
    assert_eq!(done.get(), asked.get());
    assert!(catch(|| defer(|| ())).1.is_none());
}

#[test]
fn a_loop_of_fresh_jobs_is_stopped_whether_narrow_or_wide() {
    fn spread(width: u32) {
        (0..width).for_each(|_| defer(move || spread(width)));
    }
    for width in [1, 30] {
        let fault = catch(|| hold(|| spread(width))).1.unwrap().to_string();
        assert!(fault.contains("spread"), "{fault}");
    }
}

#[test]
fn a_resumed_watch_catches_up_once_and_missed_events_are_gone() {
    let seen = Rc::new(RefCell::new(Vec::new()));
    let (value, event) = (Property::new(0), Event::default());
    let log = || {
        let seen = seen.clone();
        move |n: &i32| seen.borrow_mut().push(*n)
    };
    let both = [value.watch(log()), event.listen(log())];
    both.iter().for_each(|each| each.suspend());
    both.iter().for_each(|each| each.resume());
    assert_eq!(seen.take(), [0]);
    hold(|| {
        value.set(1);
        both.iter().for_each(|each| each.suspend());
        value.set(2);
        event.emit(10);
        both.iter().for_each(|each| each.resume());
        event.emit(11);
    });
    assert_eq!(seen.take(), [2, 11]);

    let late = hold(|| {
        let late = value.watch(log());
        late.suspend();
        late
    });
    assert!(seen.borrow().is_empty());
    late.resume();
    assert_eq!(seen.take(), [2]);
}
