//! Callbacks at set times.

use std::cell::{Cell, RefCell};
use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;
use std::rc::{Rc, Weak};
use std::time::Duration;

use super::clock::{Ticks, TimeBase};
use crate::engine::owner::Ongoing;
use crate::engine::world::World;
use crate::state::queue::Hold;

/// The timers of each clock, soonest first.
#[derive(Default)]
pub(crate) struct Timers([RefCell<BinaryHeap<Reverse<Alarm>>>; 2]);

/// Repeats until its owner drops it.
struct Timer {
    world: Rc<World>,
    base: TimeBase,
    period: Ticks,
    /// Breaks ties, so that timers due together fire in the order made.
    serial: u64,
    due: Cell<Ticks>,
    /// The time left, while it is suspended.
    remaining: Cell<Option<Ticks>>,
    /// Counts its alarms. Only the latest is good.
    alarms: Cell<u64>,
    callback: RefCell<Box<dyn FnMut()>>,
}

struct Alarm {
    order: (Ticks, u64),
    number: u64,
    timer: Weak<Timer>,
}

impl World {
    pub(in crate::engine) fn start_timer(
        self: &Rc<Self>,
        base: TimeBase,
        period: Duration,
        callback: Box<dyn FnMut()>,
    ) -> Rc<dyn Ongoing> {
        // Never zero, so that a timer cannot fire in the frame that made it.
        let period = Ticks::from(period).max(Ticks(1));
        let timer = Rc::new(Timer {
            world: self.clone(),
            base,
            period,
            serial: self.serial(),
            due: Cell::default(),
            remaining: Cell::new(None),
            alarms: Cell::new(0),
            callback: RefCell::new(callback),
        });
        timer.set_alarm(self.clock.now(base).plus(period));
        timer
    }

    /// Fires the timers on game time that are due, then those on real time.
    pub(in crate::engine) fn fire_timers(&self, hold: &Hold) {
        let shortest_period = Ticks::from(Duration::from_millis(1));
        for base in [TimeBase::Game, TimeBase::Real] {
            let now = self.clock.now(base);
            while let Some(timer) = self.timers.take_due(base, now) {
                let from = if timer.period < shortest_period {
                    now
                } else {
                    timer.due.get()
                };
                timer.set_alarm(from.plus(timer.period));
                (timer.callback.borrow_mut())();
                drop(timer);
                hold.flush();
            }
        }
    }
}

impl Timers {
    fn take_due(&self, base: TimeBase, now: Ticks) -> Option<Rc<Timer>> {
        let mut alarms = self.0[base as usize].borrow_mut();
        while alarms.peek()?.0.order.0 <= now {
            if let Some(timer) = alarms.pop()?.0.timer() {
                return Some(timer);
            }
        }
        None
    }
}

impl Timer {
    fn set_alarm(self: &Rc<Self>, due: Ticks) {
        self.due.set(due);
        self.alarms.update(|count| count + 1);
        let mut alarms = self.world.timers.0[self.base as usize].borrow_mut();
        if alarms.len() == alarms.capacity() {
            alarms.retain(|alarm| alarm.0.timer().is_some());
            let live = alarms.len();
            alarms.reserve(live);
        }
        alarms.push(Reverse(Alarm {
            order: (due, self.serial),
            number: self.alarms.get(),
            timer: Rc::downgrade(self),
        }));
    }
}

impl Ongoing for Timer {
    fn suspend(&self) {
        self.alarms.update(|count| count + 1);
        self.remaining
            .set(Some(self.due.get().minus(self.world.clock.now(self.base))));
    }

    fn resume(self: Rc<Self>) {
        if let Some(remaining) = self.remaining.take() {
            self.set_alarm(
                self.world
                    .clock
                    .now(self.base)
                    .plus(remaining.max(Ticks(1))),
            );
        }
    }
}

impl Alarm {
    fn timer(&self) -> Option<Rc<Timer>> {
        self.timer
            .upgrade()
            .filter(|timer| timer.alarms.get() == self.number)
    }
}

impl Ord for Alarm {
    fn cmp(&self, other: &Self) -> Ordering {
        self.order.cmp(&other.order)
    }
}

impl PartialOrd for Alarm {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Alarm {
    fn eq(&self, other: &Self) -> bool {
        self.order == other.order
    }
}

impl Eq for Alarm {}
