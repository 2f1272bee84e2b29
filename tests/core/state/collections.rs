use zenquad::{Edit, transaction};

use super::*;

#[test]
fn a_list_reports_inserts_removals_and_replacements() {
    let list = List::from([1, 2]);
    let log = Log::hearing(list.changes());
    list.insert(1, 5);
    list.set(0, 1);
    list.update(0, |n| *n += 6);
    list.replace_all([7, 2]);
    assert_eq!((list.remove(9), list.set(9, 0)), (None, None));
    let expected = [
        Edit::Inserted { key: 1, value: 5 },
        Edit::Replaced {
            key: 0,
            old: 1,
            new: 7,
        },
        Edit::Removed { key: 1, value: 5 },
    ];
    assert_eq!(log.take(), expected);
}

#[test]
fn a_map_reports_its_edits_with_the_key_in_the_path() {
    let game = game();
    let (edits, all) = (Log::hearing(game.stock.changes()), paths(&game));
    game.stock.insert("rope".into(), 1);
    game.stock.insert("rope".into(), 1);
    game.stock.insert("no. 2".into(), 1);
    game.stock.retain(|name, _| name != "rope");
    assert_eq!(all.take(), ["stock.rope", "stock.\"no. 2\"", "stock.rope"]);
    assert_eq!(
        edits.take()[2],
        Edit::Removed {
            key: "rope".into(),
            value: 1
        }
    );
}

#[test]
fn an_item_is_heard_under_the_index_that_it_has_at_the_time() {
    let game = game();
    game.party.replace_all([1, 2, 3].map(hero));
    let log = paths(&game);
    let same = game.clone();
    in_a_handler(move || {
        let last = same.party.get(2).unwrap();
        last.health.set(30);
        same.party.remove(0).unwrap().health.set(0);
        last.health.set(31);
        same.party.insert(0, hero(4));
        same.party.get(0).unwrap().health.set(5);
    });
    let expected = [
        "party.2.health",
        "party.0",
        "party.1.health",
        "party.0",
        "party.0.health",
    ];
    assert_eq!(log.take(), expected);
}

#[test]
fn watching_a_list_gives_its_contents_once_for_a_batch_and_hears_inside_items() {
    let (party, log) = (List::from([hero(1)]), Log::new());
    let seen = log.clone();
    let _watch = party.watch(move |all| seen.push(all.iter().map(|h| h.health.get()).sum::<u32>()));
    party.get(0).unwrap().health.set(2);
    transaction(|| {
        party.push(hero(10));
        party.push(hero(20));
        Ok::<_, ()>(())
    })
    .unwrap();
    assert_eq!(log.take(), [1, 2, 32]);
}

#[test]
fn collections_nest_and_can_be_filled_in_the_transaction_that_adds_them() {
    #[derive(State, Default)]
    struct World {
        camps: Map<(i8, i8), List<Hero>>,
    }

    let world = World::default();
    let log = paths(&world);
    transaction(|| {
        world.camps.insert((0, 1), List::from([hero(1)]));
        world.camps.get(&(0, 1)).unwrap().insert(0, hero(2));
        Ok::<_, ()>(())
    })
    .unwrap();
    world
        .camps
        .get(&(0, 1))
        .unwrap()
        .get(1)
        .unwrap()
        .health
        .set(0);
    assert_eq!(
        log.take(),
        ["camps.(0, 1)", "camps.(0, 1).0", "camps.(0, 1).1.health"]
    );
}

#[test]
fn a_list_may_be_edited_while_it_is_read() {
    let list = List::from([1, 2]);
    list.iter().for_each(|n| list.push(n * 10));
    list.with(|items| list.push(items[0]));
    assert_eq!(list.iter().collect::<Vec<_>>(), [1, 2, 10, 20, 1]);
    list.update(4, |_| list.clear());
    assert!(list.is_empty());
}
