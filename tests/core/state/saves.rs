use std::collections::{BTreeMap, HashSet};

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde::{Deserialize, Serialize};
use zenquad::{SaveFormat, StateTree};

use super::*;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
enum Loot {
    #[default]
    None,
    Gem(Option<Option<u8>>),
    Pair(char, f64),
    Note {
        #[serde(rename = "the-text")]
        text: String,
    },
    Bag(Vec<Loot>),
    Chest(BTreeMap<(i8, bool), u64>),
}

#[derive(State, Default)]
struct Hoard {
    r#type: Property<Loot>,
    seen: Property<HashSet<u32>>,
    named: Map<String, Loot>,
    vaults: List<Hoard>,
}

fn tree_of<S: State>() -> (Rc<S>, StateTree) {
    let state = Rc::new(S::default());
    (state.clone(), StateTree::new(state))
}

fn played() -> (Rc<Game>, StateTree) {
    let (game, tree) = tree_of::<Game>();
    game.gold.set(12);
    game.party.replace_all([3, 4].map(hero));
    game.weights.push(2);
    game.stock.insert("ro\"pe)".into(), 1);
    game.hovered.set(true);
    (game, tree)
}

fn save(version: u32, state: &str) -> String {
    format!("Save(format: 1, version: {version}, state:\n{state})")
}

#[test]
fn a_save_is_versioned_ron_without_skipped_or_computed_fields() {
    let expected = r#"Save(
    format: 1,
    version: 1,
    state: (
        gold: 12,
        child: (
            counter: 0,
        ),
        party: [
            (
                health: 3,
            ),
            (
                health: 4,
            ),
        ],
        weights: [
            2,
        ],
        stock: {
            "ro\"pe)": 1,
        },
    ),
)
"#;
    assert_eq!(played().1.to_save().unwrap(), expected);
}

#[test]
fn loading_keeps_subscriptions_and_notifies_for_what_differs() {
    let (game, tree) = played();
    let text = tree.to_save().unwrap();
    let first = game.party.get(0).unwrap();
    first.health.set(0);
    game.party.pop();
    game.stock.insert("axe".into(), 1);
    let (health, all) = (Log::watching(&first.health), paths(&game));
    tree.load(&text).unwrap();
    assert_eq!(all.take(), ["party.0.health", "party.1", "stock.axe"]);
    assert_eq!(health.take(), [3]);
    assert!(game.hovered.get());
}

#[test]
fn an_older_save_loads_through_defaults_and_renames() {
    #[derive(State)]
    struct Later {
        lives: Property<u8>,
        leader: Hero,
        child: Child,
    }

    impl Default for Later {
        fn default() -> Self {
            Self {
                lives: 3.into(),
                leader: hero(50),
                child: Child::default(),
            }
        }
    }

    let (state, tree) = tree_of::<Later>();
    state.lives.set(1);
    tree.load(&save(1, "(leader: (), /* ) */ child: Child(count: 7))"))
        .unwrap();
    assert_eq!(
        (
            state.lives.get(),
            state.leader.health.get(),
            state.child.counter.get()
        ),
        (3, 50, 7)
    );
}

#[test]
fn migrations_run_in_order_from_the_version_of_the_save() {
    #[derive(Clone, PartialEq, Serialize, Deserialize)]
    struct First {
        purses: Vec<i64>,
    }

    #[derive(State, Default)]
    struct Second {
        crowns: Property<i64>,
    }

    let format = SaveFormat::new(4)
        .migrate(3, |old: Second| Game {
            gold: (old.crowns.get() * 10).into(),
            ..Game::default()
        })
        .migrate(1, |old: First| Second {
            crowns: old.purses.iter().sum::<i64>().into(),
        });
    let (game, tree) = tree_of::<Game>();
    let tree = tree.save_format(format);
    for (version, state, gold) in [
        (1, "(purses: [1, 2])", 30),
        (2, "(crowns: 5)", 50),
        (4, "(gold: 6)", 6),
    ] {
        tree.load(&save(version, state)).unwrap();
        assert_eq!(game.gold.get(), gold);
    }
    assert!(tree.to_save().unwrap().contains("version: 4"));
}

#[test]
fn a_damaged_or_newer_save_is_an_error_with_its_place_and_changes_nothing() {
    let (game, tree) = played();
    let log = paths(&game);
    for (text, words, place) in [
        (save(2, "()"), "newer version", "1:26"),
        ("Save(format: 2, more: 1)".into(), "newer format", "1:14"),
        ("Scene()".into(), "not a save", "1:1"),
        (
            save(1, "(gold: 1, chlid: ())"),
            "did you mean `child`",
            "2:11",
        ),
        (save(1, "(gold: 1, gold: 2)"), "given twice", "2:11"),
        (
            save(1, "(child: (count: 1, counter: 2))"),
            "given twice",
            "2:20",
        ),
        (
            save(1, "(stock: {\"a\": 1, r\"a\": 2})"),
            "given twice",
            "2:18",
        ),
        (
            save(1, "(gold: 1, party: [(health: \"x\")])"),
            "integer",
            "2:28",
        ),
        (save(1, "(gold: 1 child: ())"), "comma missing", "2:15"),
        (save(1, "(weights: [1, 2)"), "matches no other", "2:16"),
        (save(1, "()") + " ()", "after the value", "2:5"),
    ] {
        let fault = tree.load(&text).unwrap_err().to_string();
        assert!(
            fault.contains(words) && fault.contains(&format!("save:{place}")),
            "{fault}"
        );
    }
    assert_eq!((log.take().len(), game.gold.get()), (0, 12));
}

#[test]
fn nothing_is_lost_in_silence_inside_a_plain_value() {
    let (_, tree) = tree_of::<Hoard>();
    for (state, words) in [
        (
            r#"(type: Bag([Note(r#the-text: "", sender: 1)]))"#,
            "unknown field `sender`",
        ),
        ("(type: Chest({(1, true): 1, (1, true): 2}))", "given twice"),
        ("(type: Gen(1))", "did you mean `Gem`"),
    ] {
        let fault = tree.load(&save(1, state)).unwrap_err().to_string();
        assert!(fault.contains(words), "{fault}");
    }
}

#[test]
fn every_prefix_of_a_save_is_refused_or_whole() {
    let text = played().1.to_save().unwrap();
    for length in 0..text.len() {
        let (game, tree) = tree_of::<Game>();
        match tree.load(&text[..length]) {
            Ok(()) => assert_eq!(tree.to_save().unwrap(), text),
            Err(fault) => assert_eq!(game.gold.get(), 0, "{fault}"),
        }
    }
}

#[test]
fn depth_is_an_error_both_ways_and_never_an_overflow() {
    let (hoard, tree) = tree_of::<Hoard>();
    let nested = |open: &str, depth| format!("{}{}", open.repeat(depth), "])".repeat(depth));
    let bags = |depth| save(1, &format!("(type: {})", nested("Bag([", depth)));
    let vaults = |depth| save(1, &nested("(vaults: [", depth));
    for text in [bags(62), vaults(62)] {
        tree.load(&text).unwrap();
        tree.to_save().unwrap();
    }
    for text in [bags(100_000), vaults(100_000)] {
        assert!(tree.load(&text).unwrap_err().message().contains("128 deep"));
    }
    hoard
        .r#type
        .set((0..100).fold(Loot::None, |inner, _| Loot::Bag(vec![inner])));
    assert!(tree.to_save().unwrap_err().message().contains("128 deep"));
}

#[test]
fn a_save_does_not_depend_on_hash_order() {
    let saves = [(); 2].map(|()| {
        let (hoard, tree) = tree_of::<Hoard>();
        hoard.seen.set((0..50).collect());
        tree.to_save().unwrap()
    });
    assert_eq!(saves[0], saves[1]);
}

fn loot() -> impl Strategy<Value = Loot> {
    let leaf = prop_oneof![
        Just(Loot::None),
        any::<Option<Option<u8>>>().prop_map(Loot::Gem),
        any::<(char, f64)>().prop_map(|(letter, number)| Loot::Pair(letter, number)),
        any::<Vec<char>>().prop_map(|text| Loot::Note {
            text: String::from_iter(text)
        }),
        prop::collection::btree_map(any::<(i8, bool)>(), any::<u64>(), 0..3).prop_map(Loot::Chest),
    ];
    leaf.prop_recursive(2, 8, 3, |inner| {
        prop::collection::vec(inner, 0..3).prop_map(Loot::Bag)
    })
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_value_survives_a_save_and_no_damage_panics(
        key: String,
        loot in loot(),
        at: prop::sample::Index,
        junk in r#"[\[\](){},:"'/*\\r#é0 ]{1,3}"#,
    ) {
        let (hoard, tree) = tree_of::<Hoard>();
        hoard.named.insert(key.clone(), loot.clone());
        let mut text = tree.to_save().unwrap();
        let (loaded, other) = tree_of::<Hoard>();
        other.load(&text).unwrap();
        prop_assert_eq!(loaded.named.get(&key), Some(loot));

        let before = other.snapshot();
        text.insert_str(text.floor_char_boundary(at.index(text.len())), &junk);
        if let Err(fault) = other.load(&text) {
            prop_assert!(before.is_current() && fault.to_string().contains("save:"));
        }
    }
}
