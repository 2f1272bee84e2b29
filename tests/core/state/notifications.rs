use std::cell::Cell;

use zenquad::{StateTree, Subscription};

use super::*;

#[test]
fn a_watch_runs_at_once_and_an_equal_write_notifies_no_one() {
    let (lives, log) = (Property::new(3), Log::new());
    let _watch = lives.watch(log.handler());
    lives.set(3);
    lives.set(2);
    lives.update(|_| ());
    assert_eq!(log.take(), [3, 2]);
}

#[test]
fn changes_give_the_old_and_the_new_value_and_no_first_call() {
    let lives = Property::new(3);
    let log = Log::hearing(lives.changes());
    lives.set(2);
    let heard: Vec<_> = log.take().iter().map(|c| (c.old, c.new)).collect();
    assert_eq!(heard, [(3, 2)]);
}

#[test]
fn changes_bubble_under_a_dotted_path() {
    let game = game();
    let (all, child) = (paths(&game), paths(&game.child));
    game.child.counter.set(1);
    game.gold.set(1);
    assert_eq!(all.take(), ["child.counter", "gold"]);
    assert_eq!(child.take(), ["counter"]);
}

#[test]
fn handlers_run_in_subscription_order_and_changes_in_the_order_made() {
    let (value, log) = (Rc::new(Property::new(0)), Log::new());
    for name in ["a", "b"] {
        let (target, log) = (value.clone(), log.clone());
        let hear = move |n: &i32| {
            log.push(format!("{name}{n}"));
            if (name, *n) == ("a", 1) {
                target.set(2);
                target.set(3);
            }
        };
        value.watch(hear).detach();
    }
    value.set(1);
    assert_eq!(log.take(), ["a0", "b0", "a1", "b1", "a2", "b2", "a3", "b3"]);
}

#[test]
fn a_handler_added_during_a_delivery_misses_it_and_one_removed_is_not_called() {
    let (event, log) = (Event::<u8>::default(), Log::new());
    let later: Rc<Cell<Option<Subscription>>> = Rc::default();
    let (sender, slot, added) = (event.clone(), later.clone(), log.clone());
    let _first = event.listen(move |n| {
        if *n == 1 {
            slot.set(Some(sender.listen(added.handler())));
        }
    });
    later.set(Some(event.listen(|_| panic!("it was removed"))));
    event.emit(1);
    event.emit(2);
    assert_eq!(log.take(), [2]);
}

#[test]
fn a_handler_may_end_itself_and_is_then_dropped() {
    let (event, calls) = (Event::default(), Rc::new(Cell::new(0)));
    let own: Rc<Cell<Option<Subscription>>> = Rc::default();
    let (slot, count) = (own.clone(), calls.clone());
    own.set(Some(event.listen(move |()| {
        count.set(count.get() + 1);
        slot.take();
    })));
    event.emit(());
    event.emit(());
    assert_eq!((calls.get(), Rc::strong_count(&calls)), (1, 1));
}

#[test]
fn a_watch_begun_in_a_handler_starts_from_the_value_at_that_moment() {
    let log = Log::new();
    let handler = log.handler();
    in_a_handler(move || {
        let value = Property::new(0);
        value.watch(|_| ()).detach();
        value.set(1);
        value.watch(handler).detach();
        value.set(2);
    });
    assert_eq!(log.take(), [1, 2]);
}

#[test]
fn closures_may_read_and_write_the_property_that_called_them() {
    let text = Property::new("a".to_owned());
    text.with(|seen| {
        text.set("b".into());
        assert_eq!(seen, "a");
    });
    text.update(|new| new.push_str(&text.get()));
    assert_eq!(text.get(), "bb");
}

#[test]
fn nan_over_nan_does_not_loop_and_a_value_that_holds_one_still_changes() {
    let number = Property::new(f32::NAN);
    let log = Log::watching(&number);
    number.set(f32::NAN);
    assert!(log.take().is_empty());

    let pair = Rc::new(Property::new((f32::NAN, 0)));
    let target = pair.clone();
    let _echo = pair.watch(move |value| target.set(*value));
    let log = Log::watching(&pair);
    pair.set((f32::NAN, 1));
    assert_eq!(log.take()[0].1, 1);
}

#[test]
fn an_endless_loop_stops_and_names_what_is_in_it() {
    let game = game();
    let _tree = StateTree::new(game.clone());
    let [a, b, c] = [(); 3].map(|()| game.clone());
    let looping = [
        game.gold
            .changes()
            .listen(move |n| a.child.counter.set(n.new + 1)),
        game.child.counter.changes().listen(move |n| {
            b.hovered.update(|on| *on = !*on);
            c.gold.set(n.new);
        }),
        game.hovered.watch(|_| ()),
    ];
    let message = panic_message(|| game.gold.set(1));
    assert!(message.contains("`gold`, handled at tests"), "{message}");
    assert!(message.contains("`child.counter`"), "{message}");
    assert!(!message.contains("hovered"), "{message}");

    drop(looping);
    let log = Log::watching(&game.gold);
    game.gold.set(-1);
    assert_eq!(log.take(), [-1]);
}

#[test]
fn a_loop_that_multiplies_is_stopped_too() {
    for width in [2, 500] {
        let event = Event::<u8>::default();
        let again = event.clone();
        let _loop = event.listen(move |_| (0..width).for_each(|_| again.emit(0)));
        assert!(panic_message(|| event.emit(0)).contains("Event<u8>"));
    }
}

#[test]
fn a_large_burst_and_a_long_countdown_are_no_loops() {
    let (value, sum) = (Rc::new(Property::new(0_u64)), Rc::new(Property::new(0)));
    let total = sum.clone();
    let _adding = (
        value.watch(move |_| total.update(|n| *n += 1)),
        sum.watch(|_| ()),
    );
    let target = value.clone();
    in_a_handler(move || (1..=1_100_000).for_each(|n| target.set(n)));
    assert_eq!(sum.get(), 1_100_001);

    let left = Rc::new(Property::new(50_000_u32));
    let target = left.clone();
    let _countdown = left.watch(move |n| target.set(n.saturating_sub(1)));
    assert_eq!(left.get(), 0);
}

#[test]
fn a_panic_in_a_handler_drops_what_was_queued_and_nothing_else() {
    let event = Event::<u8>::default();
    let again = event.clone();
    let _faulty = event.listen(move |n| {
        if *n == 1 {
            again.emit(2);
            panic!("on purpose");
        }
    });
    let log = Log::hearing(&event);
    panic_message(|| event.emit(1));
    event.emit(3);
    assert_eq!(log.take(), [3]);
}

#[test]
fn a_subscription_ends_when_dropped_and_a_detached_one_with_its_sender() {
    let (game, log) = (game(), Log::new());
    drop(game.watch(log.handler()));
    game.gold.set(1);
    assert_eq!((log.take().len(), Rc::strong_count(&log.0)), (1, 1));

    game.party.push(hero(1));
    game.watch(log.handler()).detach();
    drop(game);
    assert_eq!(Rc::strong_count(&log.0), 1);
}

#[test]
fn steady_notifications_allocate_nothing() {
    let (game, event) = (game(), Event::<u8>::default());
    let input = game.clone();
    let rich = Computed::new(move || input.gold.get() % 2);
    let _all = [
        event.listen(|_| ()),
        game.gold.watch(|_| ()),
        game.watch(|_| ()),
        rich.watch(|_| ()),
    ];
    let round = || {
        event.emit(1);
        game.gold.update(|gold| *gold += 1);
        drop(Event::<u8>::default());
    };
    (0..3).for_each(|_| round());
    let counted = allocation_counter::measure(|| (0..100).for_each(|_| round()));
    assert_eq!(counted.count_total, 0);
}
