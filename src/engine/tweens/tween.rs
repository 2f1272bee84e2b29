//! Describing a tween.

use std::time::Duration;

use glam::Vec2;

use super::{Ease, Step, Timing};
use crate::engine::cx::{Cx, Plays};
use crate::engine::owner::Ticket;
use crate::engine::time::Ticks;
use crate::platform::Color;

/// A value that a tween can change.
pub trait Lerp: Clone + 'static {
    /// The value that is `t` of the way to `other`. `t` can be a little outside 0 to 1.
    fn lerp(&self, other: &Self, t: f32) -> Self;
}

impl Lerp for f32 {
    fn lerp(&self, other: &Self, t: f32) -> Self {
        self + (other - self) * t
    }
}

impl Lerp for f64 {
    fn lerp(&self, other: &Self, t: f32) -> Self {
        self + (other - self) * Self::from(t)
    }
}

impl Lerp for Vec2 {
    fn lerp(&self, other: &Self, t: f32) -> Self {
        Self::lerp(*self, *other, t)
    }
}

impl Lerp for Color {
    fn lerp(&self, other: &Self, t: f32) -> Self {
        Self::lerp(*self, *other, t)
    }
}

impl<A: Lerp, B: Lerp> Lerp for (A, B) {
    fn lerp(&self, other: &Self, t: f32) -> Self {
        (self.0.lerp(&other.0, t), self.1.lerp(&other.1, t))
    }
}

type Then<T, Role> = Box<dyn for<'a> FnOnce(<Role as Plays<T>>::This<'a>)>;

/// A change over time, from [`Cx::tween`]. Finish it with [`start`](Self::start).
#[must_use = "a tween does nothing until `start` is called"]
pub struct Tween<V, T: 'static, Role: Plays<T>> {
    cx: Cx<T, Role>,
    from: V,
    to: V,
    ease: Ease,
    timing: Timing,
    then: Option<Then<T, Role>>,
}

impl<T: 'static, Role: Plays<T>> Cx<T, Role> {
    /// Changes a value over time. Like a timer, it ends with its owner, waits while that is
    /// inactive, and runs on game time unless this context is on [`real_time`](Self::real_time).
    ///
    /// ```
    /// use zenquad::prelude::*;
    ///
    /// #[derive(Entity)]
    /// struct Puff {
    ///     node: Node,
    /// }
    ///
    /// impl Entity for Puff {
    ///     fn start(&mut self, cx: &EntityCx<Self>) {
    ///         cx.tween(Vec2::ONE, Vec2::ZERO, Duration::from_millis(300))
    ///             .ease(Ease::InBack)
    ///             .then(|this| this.node.despawn())
    ///             .start(|this, scale| this.node.set_scale(scale));
    ///     }
    /// }
    ///
    /// let mut bed = TestBed::new().start();
    /// let puff = bed.spawn::<Puff>(());
    /// bed.advance(Duration::from_millis(300));
    /// assert!(!puff.is_alive());
    /// ```
    pub fn tween<V: Lerp>(&self, from: V, to: V, duration: Duration) -> Tween<V, T, Role> {
        Tween {
            cx: self.clone(),
            from,
            to,
            ease: Ease::Linear,
            timing: Timing {
                delay: Ticks(0),
                leg: duration.into(),
                returns: false,
                times: Some(1),
            },
            then: None,
        }
    }
}

impl<V: Lerp, T: 'static, Role: Plays<T>> Tween<V, T, Role> {
    /// The curve that it follows. The default is linear.
    pub fn ease(mut self, ease: Ease) -> Self {
        self.ease = ease;
        self
    }

    /// Waits this long first, and sets nothing meanwhile.
    pub fn delay(mut self, delay: Duration) -> Self {
        self.timing.delay = delay.into();
        self
    }

    /// Goes back to the first value afterwards, which takes as long again.
    pub fn and_back(mut self) -> Self {
        self.timing.returns = true;
        self
    }

    /// Plays this many times in all, and at least once.
    pub fn times(mut self, times: u32) -> Self {
        self.timing.times = Some(times.max(1));
        self
    }

    /// Plays until it is cancelled or its owner ends.
    pub fn forever(mut self) -> Self {
        self.timing.times = None;
        self
    }

    /// Calls `callback` after the last value has been set. A cancelled tween does not.
    pub fn then(mut self, callback: impl for<'a> FnOnce(Role::This<'a>) + 'static) -> Self {
        self.then = Some(Box::new(callback));
        self
    }

    /// Starts it. `set` is given the value once a frame, after the timers, and last of all the
    /// exact final value.
    pub fn start(self, mut set: impl for<'a> FnMut(Role::This<'a>, V) + 'static) -> Ticket {
        let Self {
            cx,
            from,
            to,
            ease,
            timing,
            mut then,
        } = self;
        let target = cx.target.clone();
        cx.own(|ticket| {
            let step = move |Step { along, is_last }| {
                let value = match along {
                    0.0 => from.clone(),
                    1.0 => to.clone(),
                    _ => V::lerp(&from, &to, ease.at(along)),
                };
                Role::call(&target, |this| set(this, value));
                if is_last && ticket.is_live() {
                    ticket.cancel();
                    if let Some(then) = then.take() {
                        Role::call(&target, then);
                    }
                }
            };
            cx.node
                .world
                .start_tween(cx.time_base, timing, Box::new(step))
        })
    }
}
