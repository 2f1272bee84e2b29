//! A `TestBed` runs the real scene on the real loop, with no window.

use std::cell::RefCell;

use zenquad::prelude::*;

use super::{Counter, GameState};

#[test]
fn each_click_adds_one() {
    let mut bed = TestBed::with_state(GameState::default())
        .scene("scenes/main.ron")
        .start();
    assert_eq!(bed.text("Count"), "Count: 0");

    bed.click("Increment");
    bed.click("Increment");
    assert_eq!(bed.text("Count"), "Count: 2");
    assert_eq!(bed.state().count.get(), 2);
}

/// Any type with the trait can be a mock. This one keeps its calls.
#[derive(Default)]
struct MockCounter {
    added: RefCell<Vec<u64>>,
}

impl Counter for MockCounter {
    fn add(&self, amount: u64) {
        self.added.borrow_mut().push(amount);
    }
}

#[test]
fn a_click_goes_to_the_counter() {
    let counter = Rc::new(MockCounter::default());
    let mut bed = TestBed::with_state(GameState::default())
        .scene("scenes/main.ron")
        .mock_shared::<dyn Counter>(counter.clone())
        .start();

    bed.click("Increment");
    assert_eq!(*counter.added.borrow(), [1]);
    // The mock has replaced the real counter, so the state is as it was.
    assert_eq!(bed.text("Count"), "Count: 0");
}
