//! Values that change over time.

mod ease;
mod tween;

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

pub use ease::Ease;
pub use tween::{Lerp, Tween};

use super::owner::Ongoing;
use super::time::{Clock, Ticks, TimeBase};
use super::world::World;
use crate::state::queue::Hold;

/// In the order started.
#[derive(Default)]
pub(crate) struct Tweens(RefCell<Vec<Weak<Running>>>);

impl Tweens {
    pub fn clear(&self) {
        self.0.take();
    }
}

#[derive(Clone, Copy)]
struct Timing {
    delay: Ticks,
    /// The time from one value to the other.
    leg: Ticks,
    returns: bool,
    /// `None` for ever.
    times: Option<u32>,
}

struct Step {
    /// From 0 at the first value to 1 at the second.
    along: f32,
    is_last: bool,
}

impl Timing {
    fn at(self, elapsed: Ticks) -> Option<Step> {
        let played = elapsed.0.checked_sub(self.delay.0)?;
        let legs = played.checked_div(self.leg.0).unwrap_or(u64::MAX);
        let legs_each_time = 1 + u64::from(self.returns);
        let is_last = (self.times).is_some_and(|times| legs >= u64::from(times) * legs_each_time);
        if is_last || self.leg.0 == 0 {
            let along = f32::from(!self.returns);
            return Some(Step { along, is_last });
        }
        let part = ((played % self.leg.0) as f64 / self.leg.0 as f64) as f32;
        let homeward = self.returns && legs % 2 == 1;
        let along = if homeward { 1.0 - part } else { part };
        Some(Step { along, is_last })
    }
}

struct Running {
    clock: Rc<Clock>,
    base: TimeBase,
    timing: Timing,
    began: Cell<Ticks>,
    suspended_at: Cell<Option<Ticks>>,
    /// The time of its latest step, so that it sets nothing while time stands still.
    stepped_at: Cell<Option<Ticks>>,
    step: RefCell<Box<dyn FnMut(Step)>>,
}

impl Running {
    fn advance(&self) {
        let now = self.clock.now(self.base);
        if self.suspended_at.get().is_none()
            && self.stepped_at.replace(Some(now)) != Some(now)
            && let Some(step) = self.timing.at(now.minus(self.began.get()))
        {
            (self.step.borrow_mut())(step);
        }
    }
}

impl Ongoing for Running {
    fn suspend(&self) {
        self.suspended_at.set(Some(self.clock.now(self.base)));
    }

    fn resume(self: Rc<Self>) {
        if let Some(since) = self.suspended_at.take() {
            let waited = self.clock.now(self.base).minus(since);
            self.began.update(|began| began.plus(waited));
        }
    }
}

impl World {
    fn start_tween(
        &self,
        base: TimeBase,
        timing: Timing,
        step: Box<dyn FnMut(Step)>,
    ) -> Rc<dyn Ongoing> {
        let running = Rc::new(Running {
            clock: self.clock.clone(),
            base,
            timing,
            began: Cell::new(self.clock.now(base)),
            suspended_at: Cell::new(None),
            stepped_at: Cell::new(None),
            step: RefCell::new(step),
        });
        self.tweens.0.borrow_mut().push(Rc::downgrade(&running));
        running
    }

    /// One that a callback starts waits for the next frame, so a chain of them cannot hang.
    pub(super) fn run_tweens(&self, hold: &Hold) {
        let all = &self.tweens.0;
        all.borrow_mut().retain(|tween| tween.strong_count() > 0);
        let count = all.borrow().len();
        for index in 0..count {
            let tween = all.borrow().get(index).and_then(Weak::upgrade);
            tween.into_iter().for_each(|tween| tween.advance());
            hold.flush();
        }
    }
}
