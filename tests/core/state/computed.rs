use std::cell::{Cell, OnceCell};

use zenquad::{StateTree, transaction};

use super::*;

#[test]
fn a_diamond_is_recomputed_once_and_never_seen_half_updated() {
    let (input, runs) = (Rc::new(Property::new(1)), Rc::new(Cell::new(0)));
    let [a, b] = [input.clone(), input.clone()];
    let double = Computed::new(move || a.get() * 2);
    let triple = Computed::new(move || b.get() * 3);
    let count = runs.clone();
    let both = Computed::new(move || {
        count.set(count.get() + 1);
        (double.get(), triple.get())
    });
    let (early, reader) = (Log::new(), both.clone());
    let seen = early.clone();
    let _first = input.changes().listen(move |_| seen.push(reader.get()));
    let log = Log::watching(&both);
    input.set(2);
    Property::new(0).set(1);
    assert_eq!(both.get(), (4, 6));
    assert_eq!((early.take(), log.take()), (vec![(4, 6)], vec![(4, 6)]));
    assert_eq!(runs.get(), 2);
}

#[test]
fn it_follows_what_it_last_read_and_is_quiet_when_the_result_is_equal() {
    let game = game();
    let input = game.clone();
    let shown = Computed::new(move || match input.hovered.get() {
        true => input.gold.get().signum(),
        false => input.child.counter.get(),
    });
    let log = Log::watching(&shown);
    let _ = transaction(|| {
        game.hovered.set(true);
        Err::<(), _>(shown.get())
    });
    game.child.counter.set(7);
    game.gold.set(5);
    game.hovered.set(true);
    game.gold.set(6);
    game.gold.set(-6);
    assert_eq!(log.take(), [7, 1, -1]);
}

#[test]
fn a_computed_field_has_a_path_and_is_not_saved() {
    let game = Rc::new(Game::default());
    let tree = StateTree::new(game.clone());
    let log = paths(&tree);
    game.weights.push(4);
    game.weights.push(0);
    assert_eq!(game.weight.get(), 4);
    assert_eq!(log.take(), ["weights.0", "weight", "weights.1"]);
    assert!(!tree.to_save().unwrap().contains("weight:"));
}

#[test]
fn computed_fields_read_each_other_work_in_items_and_leak_nothing() {
    #[derive(State, Default)]
    struct Crate {
        side: Property<Rc<u32>>,
        #[state(computed = |this| this.side.get().pow(2))]
        area: Computed<u32>,
        #[state(computed = |this| this.area.get() * *this.side.get())]
        volume: Computed<u32>,
    }

    let (side, crates) = (Rc::new(3), List::from([Crate::default()]));
    crates.get(0).unwrap().side.set(side.clone());
    assert_eq!(crates.get(0).unwrap().volume.get(), 27);
    drop(crates);
    assert_eq!(Rc::strong_count(&side), 1);
}

#[test]
fn a_cycle_and_an_unreadied_field_say_what_is_wrong() {
    let cell = Rc::new(OnceCell::<Computed<u8>>::new());
    let own = Rc::downgrade(&cell);
    let cycle =
        cell.get_or_init(|| Computed::new(move || own.upgrade().unwrap().get().unwrap().get()));
    assert!(panic_message(|| _ = cycle.get()).contains("depends on itself"));
    assert!(panic_message(|| _ = Game::default().weight.get()).contains("into_shared"));
}
