//! Damaged copies of the frozen files. `runs/scripts.rs` does the same for scripts and recordings.

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::harbour::frozen;
use super::readers;

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "", "0", "-1", "1e38", "-1e38", "1e-45", "4294967295", "NaN", "None", "\"\"", "\"/\"", "[]", "()",
    "(", "]", ",", "\"", "'", "/*", "\\", "é", "\r", "\0",
];

type Edits = Vec<(Index, &'static str)>;

fn edits() -> impl Strategy<Value = Edits> {
    prop::collection::vec((any::<Index>(), select(PIECES)), 1..3)
}

/// Each edit replaces one word or number, so that many a damaged file still loads and runs.
fn damaged(name: &str, edits: &Edits) -> String {
    let text = str::from_utf8(frozen(name)).unwrap();
    let is_gap = |letter: char| !letter.is_alphanumeric() && !"._-".contains(letter);
    let mut parts: Vec<_> = (text.split_inclusive(is_gap))
        .map(|part| part.split_at(part.trim_end_matches(is_gap).len()))
        .collect();
    let is_value = |&(word, gap): &(&str, &str)| !word.is_empty() && gap != ":";
    let values: Vec<_> = (0..parts.len())
        .filter(|&at| is_value(&parts[at]))
        .collect();
    for (at, piece) in edits {
        parts[*at.get(&values)].0 = piece;
    }
    parts.into_iter().flat_map(<[&str; 2]>::from).collect()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 200,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_damaged_scene_runs_or_is_refused_with_a_place(
        name in select(&["scene.ron", "prefab.ron"][..]),
        edits in edits(),
    ) {
        if let Err(fault) = readers::scene(&[(name, damaged(name, &edits).as_bytes())]) {
            prop_assert!(fault.contains(".ron:"), "{fault}");
        }
    }

    #[test]
    fn a_damaged_save_loads_whole_or_is_refused_with_a_place(edits in edits()) {
        if let Err(fault) = readers::save(damaged("save.ron", &edits).as_bytes()) {
            prop_assert!(fault.contains("save.ron:"), "{fault}");
        }
    }
}
