//! Actions that a test works by hand.

use std::cell::RefCell;
use std::rc::Rc;

use crate::engine::{Actions, HELD};

/// A stand-in for [`Actions`] that needs no map. Clones share their state, so a test keeps one.
///
/// It knows nothing of frames: each press and each release is reported to the first who asks.
///
/// ```
/// use zenquad::prelude::*;
///
/// #[zenquad::data]
/// enum Action { Fire }
///
/// let player = FakeActions::new();
/// let bed = TestBed::new().mock::<dyn Actions<Action>>(player.clone()).start();
/// player.hold(Action::Fire);
/// assert!(bed.get::<dyn Actions<Action>>().held(Action::Fire));
/// ```
#[derive(Clone, Debug)]
pub struct FakeActions<A>(Rc<RefCell<Vec<(A, Worked)>>>);

#[derive(Debug, Default)]
struct Worked {
    strength: f32,
    pressed: bool,
    released: bool,
}

impl<A: PartialEq> FakeActions<A> {
    /// With nothing held.
    pub fn new() -> Self {
        Self(Rc::default())
    }

    /// Starts holding an action.
    pub fn hold(&self, action: A) {
        self.push(action, 1.0);
    }

    /// Lets an action go.
    pub fn release(&self, action: A) {
        self.push(action, 0.0);
    }

    /// Presses an action and lets it go.
    pub fn tap(&self, action: A) {
        self.with(action, |worked| {
            *worked = Worked {
                strength: 0.0,
                pressed: true,
                released: true,
            };
        });
    }

    /// Holds an action with this strength, as a stick would.
    pub fn push(&self, action: A, strength: f32) {
        self.with(action, |worked| {
            let (was_held, is_held) = (worked.strength >= HELD, strength >= HELD);
            worked.pressed |= is_held && !was_held;
            worked.released |= was_held && !is_held;
            worked.strength = strength;
        });
    }

    fn with<R>(&self, action: A, work: impl FnOnce(&mut Worked) -> R) -> R {
        let mut all = self.0.borrow_mut();
        match all.iter().position(|(own, _)| *own == action) {
            Some(index) => work(&mut all[index].1),
            None => work(&mut all.push_mut((action, Worked::default())).1),
        }
    }
}

impl<A: PartialEq> Default for FakeActions<A> {
    fn default() -> Self {
        Self::new()
    }
}

impl<A: PartialEq> Actions<A> for FakeActions<A> {
    fn strength(&self, action: A) -> f32 {
        self.with(action, |worked| worked.strength)
    }

    fn pressed(&self, action: A) -> bool {
        self.with(action, |worked| std::mem::take(&mut worked.pressed))
    }

    fn released(&self, action: A) -> bool {
        self.with(action, |worked| std::mem::take(&mut worked.released))
    }
}
