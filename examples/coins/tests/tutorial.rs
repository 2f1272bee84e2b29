//! Holds `docs/tutorial.md` to this example, which cargo compiles.

use zenquad::prelude::*;

use crate::GameState;

/// The tutorial's blocks in one language, with paths as this example has them.
fn blocks(language: &str) -> Vec<String> {
    let page = include_str!("../../../docs/tutorial.md").replace("\r\n", "\n");
    let fenced = page.split("```").skip(1).step_by(2);
    fenced
        .filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n'))
        .map(|block| block.replace("scenes/", "scenes/coins/"))
        .collect()
}

fn lines(text: &str) -> Vec<&str> {
    let lines = text.lines().map(str::trim);
    lines.filter(|line| !line.is_empty()).collect()
}

#[test]
fn its_rust_adds_up_to_the_example() {
    let example = concat!(include_str!("../main.rs"), include_str!("../tests.rs"));
    let mut example = lines(example);
    example.retain(|&line| !line.starts_with("//!") && line != "mod tutorial;");
    assert_eq!(lines(&blocks("rust").concat()), example);
}

#[test]
fn its_scenes_work_as_it_says_and_add_up_to_the_example() {
    let [first, prefab, unbound, added @ ..] = &blocks("ron")[..] else {
        panic!("the tutorial has lost a scene");
    };
    let start = |scene| {
        let bed = TestBed::with_state(GameState::default());
        bed.scene_text(scene).try_start()
    };
    assert!(start(first).is_ok());
    let fault = start(unbound).err().unwrap().to_string();
    assert_eq!(lines(&fault)[0], lines(&blocks("text")[0])[0]);

    let coin = include_str!("../../../scenes/coins/coin.ron");
    assert_eq!(lines(prefab), lines(coin));
    let added = added.concat();
    let scene = lines(include_str!("../../../scenes/coins/main.ron"));
    let (new, old): (Vec<_>, Vec<_>) = scene.into_iter().partition(|it| lines(&added).contains(it));
    assert_eq!((old, new.len()), (lines(unbound), lines(&added).len()));
}
