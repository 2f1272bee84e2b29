//! The two clocks.

use std::cell::Cell;
use std::time::Duration;

/// The frame's time, as a service. Inject it as `Rc<dyn Time>`, and a test can replace it.
///
/// Hooks can also ask their context, with [`Cx::delta`](crate::Cx::delta).
#[zenquad_macros::interface]
pub trait Time {
    /// The game seconds that this frame covers, or in `fixed_update` this step.
    fn delta(&self) -> f32;

    /// The game time since the start. It follows pause and time scale.
    fn elapsed(&self) -> Duration;

    /// The time since the start, whatever the pause and the time scale. A stalled frame counts as
    /// a quarter of a second.
    fn real_elapsed(&self) -> Duration {
        self.elapsed()
    }
}

/// A third of a nanosecond, so that both a `Duration` and a sixtieth of a second are exact.
#[derive(Clone, Copy, Default, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Ticks(pub u64);

impl Ticks {
    pub const SECOND: Self = Self(3_000_000_000);
    /// A frame without a window.
    pub const FRAME: Self = Self(Self::SECOND.0 / 60);
    /// A longer frame counts as this long, so that a stall does not make the game leap.
    pub const LONGEST_FRAME: Self = Self(Self::SECOND.0 / 4);

    pub fn seconds(self) -> f64 {
        self.0 as f64 / Self::SECOND.0 as f64
    }

    /// How many frames without a window it takes to cover this. A time that is over by less than
    /// a microsecond has only been rounded, as 10.1 s is in a float.
    pub fn frames(self) -> u64 {
        self.0.saturating_sub(3_000).div_ceil(Self::FRAME.0)
    }

    pub fn plus(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }

    pub fn minus(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

impl From<Duration> for Ticks {
    fn from(duration: Duration) -> Self {
        Self(u64::try_from(duration.as_nanos() * 3).unwrap_or(u64::MAX))
    }
}

impl From<Ticks> for Duration {
    fn from(ticks: Ticks) -> Self {
        Self::from_nanos(ticks.0 / 3)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum TimeBase {
    Game,
    Real,
}

#[derive(Default)]
pub(crate) struct Clock {
    frame: Cell<u64>,
    now: [Cell<Ticks>; 2],
    delta: [Cell<f32>; 2],
}

impl Clock {
    const FASTEST: f32 = 1000.0;

    /// Begins a frame, and gives the game time that it covers.
    pub fn advance(&self, real: Ticks, time_scale: f32) -> Ticks {
        let real = real.min(Ticks::LONGEST_FRAME);
        // The cast makes a NaN zero.
        let game =
            Ticks((real.0 as f64 * f64::from(time_scale.clamp(0.0, Self::FASTEST))).round() as u64);
        self.frame.update(|frame| frame + 1);
        for (base, passed) in [(TimeBase::Game, game), (TimeBase::Real, real)] {
            self.now[base as usize].update(|now| now.plus(passed));
            self.delta[base as usize].set(passed.seconds() as f32);
        }
        game
    }

    /// Sets what hooks see as the game time passed, as fixed steps differ from the frame.
    pub fn set_game_delta(&self, passed: Ticks) {
        self.delta[TimeBase::Game as usize].set(passed.seconds() as f32);
    }

    /// How many frames have begun.
    pub fn frame(&self) -> u64 {
        self.frame.get()
    }

    pub fn now(&self, base: TimeBase) -> Ticks {
        self.now[base as usize].get()
    }

    #[inline]
    pub fn delta(&self, base: TimeBase) -> f32 {
        self.delta[base as usize].get()
    }
}

impl Time for Clock {
    fn delta(&self) -> f32 {
        self.delta(TimeBase::Game)
    }

    fn elapsed(&self) -> Duration {
        self.now(TimeBase::Game).into()
    }

    fn real_elapsed(&self) -> Duration {
        self.now(TimeBase::Real).into()
    }
}
