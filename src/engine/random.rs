//! Random numbers that a seed repeats.

use std::cell::RefCell;
use std::ops::{Range, RangeInclusive};

use glam::{Vec2, vec2};
use rand_pcg::Pcg64Mcg;
use rand_pcg::rand_core::{Rng, SeedableRng};

use crate::platform::Rect;

/// The game's source of chance. Inject it as `Rc<dyn Random>`.
///
/// The same seed gives the same numbers on every platform and in every version. A fake needs only
/// [`fraction`](Self::fraction): the other methods are built on it.
#[zenquad_macros::interface]
pub trait Random {
    /// A number from 0 up to, but not including, 1.
    fn fraction(&self) -> f64;
}

impl dyn Random {
    /// A number in the range: `random.range(1..=6)`, `random.range(0.0..360.0)`. An empty range
    /// gives its start.
    pub fn range<T>(&self, range: impl RandomRange<T>) -> T {
        range.at(self.fraction())
    }

    /// True with this probability, from 0 to 1.
    pub fn chance(&self, probability: f64) -> bool {
        self.fraction() < probability
    }

    /// A point in the area.
    pub fn point_in(&self, area: Rect) -> Vec2 {
        let (min, max) = (area.min(), area.max());
        vec2(self.range(min.x..max.x), self.range(min.y..max.y))
    }

    /// One of the items, unless there are none.
    pub fn pick<'a, T>(&self, items: &'a [T]) -> Option<&'a T> {
        items.get(self.range(0..items.len()))
    }
}

/// A range of numbers, with or without its end.
pub trait RandomRange<T> {
    /// The value this far through the range.
    fn at(self, fraction: f64) -> T;
}

/// A type of number that has random ranges.
pub trait Number: Copy {
    fn between(low: Self, high: Self, inclusive: bool, fraction: f64) -> Self;
}

impl<T: Number> RandomRange<T> for Range<T> {
    fn at(self, fraction: f64) -> T {
        T::between(self.start, self.end, false, fraction)
    }
}

impl<T: Number> RandomRange<T> for RangeInclusive<T> {
    fn at(self, fraction: f64) -> T {
        T::between(*self.start(), *self.end(), true, fraction)
    }
}

macro_rules! numbers {
    (whole: $($whole:ty)*; real: $($real:ty)*) => {
        $(impl Number for $whole {
            fn between(low: Self, high: Self, inclusive: bool, fraction: f64) -> Self {
                let count = (high as i128 - low as i128 + i128::from(inclusive)).max(1);
                (low as i128 + ((fraction * count as f64) as i128).clamp(0, count - 1)) as Self
            }
        })*
        $(impl Number for $real {
            fn between(low: Self, high: Self, inclusive: bool, fraction: f64) -> Self {
                let value = (f64::from(low) * (1.0 - fraction) + f64::from(high) * fraction) as Self;
                value.min(if inclusive { high } else { high.next_down() }).max(low)
            }
        })*
    };
}

numbers!(whole: i8 i16 i32 i64 u8 u16 u32 u64 usize; real: f32 f64);

pub(super) struct Seeded(RefCell<Pcg64Mcg>);

impl Seeded {
    pub fn new(seed: u64) -> Self {
        Self(RefCell::new(Pcg64Mcg::seed_from_u64(seed)))
    }
}

impl Random for Seeded {
    fn fraction(&self) -> f64 {
        (self.0.borrow_mut().next_u64() >> 11) as f64 / (1_u64 << 53) as f64
    }
}
