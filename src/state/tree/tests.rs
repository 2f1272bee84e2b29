//! Access by path, which only the engine has.

use std::cell::RefCell;
use std::collections::HashMap;

use serde::Deserialize;

use super::*;
use crate::state::{Computed, List, Map, Property};
use zenquad_macros::State;

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
struct Item {
    name: String,
    weight: f32,
}

#[derive(State, Default)]
struct Hero {
    health: Property<u32>,
}

#[derive(State, Default)]
struct Game {
    leader: Hero,
    speed: Property<f32>,
    held: Property<Option<Item>>,
    party: List<Hero>,
    bag: List<Item>,
    stock: Map<String, u32>,
    tiles: Map<(i32, i32), char>,
    marks: Property<HashMap<(i32, i32), bool>>,
    #[state(computed = |game| game.party.len())]
    size: Computed<usize>,
}

#[derive(State, Default)]
struct Engine {
    paused: Property<bool>,
}

fn game() -> (Rc<Game>, Rc<Engine>, StateTree) {
    let (game, engine) = (Rc::<Game>::default(), Rc::<Engine>::default());
    let tree = StateTree::with_reserved(game.clone(), "engine", engine.clone());
    (game, engine, tree.unwrap())
}

#[test]
fn a_wrong_path_gets_the_nearest_match() {
    let (.., tree) = game();
    for (path, hint) in [
        ("leadr.health", "`leader.health`?"),
        ("party.7.helth", "`party.7.health`?"),
        ("paused", "`engine.paused`?"),
        ("party.first", "not an index"),
        ("tiles.here", "not a key"),
        ("speed.x", "has no fields"),
        ("", "has no ``"),
    ] {
        let fault = tree.check_path(path).unwrap_err().to_string();
        assert!(fault.contains(hint), "{fault}");
    }
    for path in [
        "party.7.health",
        "bag.0.name",
        "held.name",
        "stock.rope",
        "size",
    ] {
        tree.check_path(path).unwrap();
    }
}

#[test]
fn a_watched_path_follows_items_as_they_come_and_go() {
    let (game, _, tree) = game();
    let seen = Rc::new(RefCell::new(Vec::new()));
    let log = seen.clone();
    let text = Computed::new(move || tree.text_at("party.1.health").unwrap_or("-".into()));
    let _watch = crate::state::Watch::watch(&text, move |text| log.borrow_mut().push(text.clone()));
    let hero = |health: u32| Hero {
        health: health.into(),
    };
    game.party.push(hero(1));
    game.party.push(hero(2));
    game.party.get(1).unwrap().health.set(3);
    game.party.insert(0, hero(9));
    game.party.clear();
    assert_eq!(seen.take(), ["-", "2", "3", "1", "-"]);
}

#[test]
fn values_are_written_shown_and_compared_by_path() {
    let (game, engine, tree) = game();
    tree.set_at("speed", "2").unwrap();
    tree.set_at("held", r#"(name: "axe", weight: 0.1)"#)
        .unwrap();
    tree.set_at("stock", r#"{"a.b": 1, "7": 2}"#).unwrap();
    tree.set_at(r#"stock."a.b""#, "5").unwrap();
    tree.set_at("engine.paused", "true").unwrap();
    assert!(engine.paused.get());
    assert_eq!(game.stock.get("a.b"), Some(5));

    let shown =
        ["speed", "held.name", "held.weight", "stock.7"].map(|path| tree.text_at(path).unwrap());
    assert_eq!(shown, ["2", "axe", "0.1", "2"]);
    assert!(tree.matches("speed", "2").unwrap());
    assert!(!tree.matches("speed", "2.5").unwrap());
    assert!(
        tree.matches("held", r#"Item(weight: 0.1, name: "axe")"#)
            .unwrap()
    );
    assert!(!tree.matches("held", "None").unwrap());
    assert!(tree.matches("speed", "\"fast\"").is_err());
    assert_eq!(tree.ron_at("leader").unwrap(), "(health: 0)");

    for (path, ron) in [
        ("size", "1"),
        ("party.0", "()"),
        ("held.name", "\"x\""),
        ("speed", "("),
    ] {
        assert!(tree.set_at(path, ron).is_err(), "{path}");
    }
}

#[test]
fn every_listed_leaf_reads_back_by_its_path() {
    let (game, _, tree) = game();
    game.party.push(Hero::default());
    game.bag.push(Item::default());
    game.tiles.insert((1, -2), '\'');
    for key in [
        "",
        "a.b",
        "Bob's",
        "two words",
        "\"",
        "12",
        " x",
        "r#",
        "a\\",
    ] {
        game.stock.insert(key.into(), 1);
    }
    let leaves = tree.leaves();
    assert_eq!(leaves.len(), 18);
    for leaf in leaves {
        assert!(tree.matches(&leaf.path, &leaf.ron).unwrap(), "{leaf:?}");
        assert_eq!(
            tree.set_at(&leaf.path, &leaf.ron).is_ok(),
            leaf.writable,
            "{leaf:?}"
        );
    }
}

#[test]
fn the_reserved_branch_is_heard_but_not_saved_or_undone() {
    let (_, engine, tree) = game();
    let last = Rc::new(RefCell::new(String::new()));
    let log = last.clone();
    let _watch = tree.watch(move |path| *log.borrow_mut() = path.to_string());
    let before = tree.snapshot();
    engine.paused.set(true);
    before.restore();
    assert_eq!(last.take(), "engine.paused");
    assert!(engine.paused.get());
    assert!(!tree.to_save().unwrap().contains("paused"));

    let clash = StateTree::with_reserved(Rc::<Game>::default(), "party", engine);
    assert!(clash.unwrap_err().message().contains("reserved"));
}

#[cfg(feature = "engine")]
#[test]
fn the_dump_has_computed_fields_and_compound_keys_as_ron() {
    let (game, _, tree) = game();
    game.speed.set(0.1);
    game.tiles.insert((1, 2), 'x');
    game.marks.set([((3, 0), true), ((1, 0), false)].into());
    assert_eq!(
        serde_json::to_string(&tree).unwrap(),
        concat!(
            r#"{"leader":{"health":0},"speed":0.1,"held":null,"party":[],"bag":[],"stock":{},"#,
            r#""tiles":{"(1, 2)":"x"},"marks":{"(1, 0)":false,"(3, 0)":true},"size":0}"#
        )
    );
}
