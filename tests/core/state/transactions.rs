use zenquad::transaction;

use super::*;

type Outcome = Result<(), &'static str>;

#[test]
fn a_transaction_notifies_once_with_the_final_value_and_not_if_it_is_unchanged() {
    let game = game();
    let (gold, all) = (Log::hearing(game.gold.changes()), paths(&game));
    let done: Outcome = transaction(|| {
        game.gold.set(1);
        game.child.counter.set(1);
        game.weights.push(4);
        game.gold.set(2);
        game.child.counter.set(0);
        game.weights.pop();
        Ok(())
    });
    done.unwrap();
    let heard: Vec<_> = gold.take().iter().map(|c| (c.old, c.new)).collect();
    assert_eq!(heard, [(0, 2)]);
    assert_eq!(all.take(), ["gold"]);
}

#[test]
fn an_error_or_a_panic_rolls_everything_back_in_silence() {
    let (game, sold) = (game(), Event::default());
    game.party.push(hero(5));
    let (all, events) = (paths(&game), Log::hearing(&sold));
    let meddle = || {
        game.gold.set(9);
        game.weights.push(3);
        game.party.pop().unwrap().health.set(0);
        game.stock.insert("rope".into(), 1);
        sold.emit(());
        assert_eq!(game.weight.get(), 3);
    };
    let failed: Outcome = transaction(|| {
        meddle();
        Err("no")
    });
    assert_eq!(failed, Err("no"));
    panic_message(|| {
        let _ = transaction(|| -> Outcome {
            meddle();
            panic!("on purpose")
        });
    });
    assert_eq!(
        (game.gold.get(), game.weight.get(), game.stock.len()),
        (0, 0, 0)
    );
    assert_eq!((all.take().len(), events.take().len()), (0, 0));
    game.party.get(0).unwrap().health.update(|n| *n += 1);
    assert_eq!(game.party.get(0).unwrap().health.get(), 6);
    assert_eq!(all.take(), ["party.0.health"]);
}

#[test]
fn an_inner_transaction_can_fail_alone() {
    let (value, event) = (Property::new(0), Event::default());
    let (values, events) = (Log::watching(&value), Log::hearing(&event));
    let step = |n, outcome: Outcome| {
        transaction(|| {
            value.set(n);
            event.emit(n);
            outcome
        })
    };
    transaction(|| step(1, Ok(())).and(step(2, Err("no")).or(Outcome::Ok(())))).unwrap();
    assert_eq!((values.take(), events.take()), (vec![1], vec![1]));
}

#[test]
fn a_watch_begun_in_a_transaction_sees_only_its_outcome() {
    for (outcome, expected) in [(Ok(()), 2), (Err("no"), 0)] {
        let (value, log) = (Property::new(0), Log::new());
        let _ = transaction(|| {
            value.set(1);
            value.watch(log.handler()).detach();
            value.set(2);
            outcome
        });
        assert_eq!(log.take(), [expected]);
    }
}
