//! The curves that a tween can follow.

use std::f32::consts::{FRAC_PI_2, TAU};

use crate::engine::input::unit;

/// How a change gathers and loses speed. `In` starts gently, `Out` ends gently, `InOut` does both.
/// `Back` and `Elastic` overshoot.
#[zenquad_macros::data]
#[derive(Copy, Default, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs, reason = "these are the usual names of the curves")]
pub enum Ease {
    #[default]
    Linear,
    InSine,
    OutSine,
    InOutSine,
    InQuad,
    OutQuad,
    InOutQuad,
    InCubic,
    OutCubic,
    InOutCubic,
    InExpo,
    OutExpo,
    InOutExpo,
    InBack,
    OutBack,
    InOutBack,
    InElastic,
    OutElastic,
    InOutElastic,
    InBounce,
    OutBounce,
    InOutBounce,
}

impl Ease {
    /// How much of the change is done when this much of its time is. Both ends are exact.
    pub fn at(self, time: f32) -> f32 {
        use Ease::*;
        let t = unit(time);
        if t == 0.0 || t == 1.0 {
            return t;
        }
        let curve: fn(f32) -> f32 = match self {
            Linear => return t,
            InSine | OutSine | InOutSine => |t| 1.0 - (t * FRAC_PI_2).cos(),
            InQuad | OutQuad | InOutQuad => |t| t * t,
            InCubic | OutCubic | InOutCubic => |t| t * t * t,
            InExpo | OutExpo | InOutExpo => swell,
            InBack | OutBack | InOutBack => |t| t * t * (2.7 * t - 1.7),
            InElastic | OutElastic | InOutElastic => |t| swell(t) * ((1.0 - t) * TAU / 0.3).cos(),
            InBounce | OutBounce | InOutBounce => bounce,
        };
        match self {
            InSine | InQuad | InCubic | InExpo | InBack | InElastic | InBounce => curve(t),
            OutSine | OutQuad | OutCubic | OutExpo | OutBack | OutElastic | OutBounce => {
                1.0 - curve(1.0 - t)
            }
            _ if t < 0.5 => curve(2.0 * t) / 2.0,
            _ => 1.0 - curve(2.0 - 2.0 * t) / 2.0,
        }
    }
}

fn swell(t: f32) -> f32 {
    ((10.0 * t).exp2() - 1.0) / 1023.0
}

/// A fall and three bounces, each half as long as the one before, played backwards.
fn bounce(t: f32) -> f32 {
    let time = (1.0 - t) * 2.75;
    let (mut peak, mut half) = (0.0, 1.0_f32);
    while time > peak + half && half > 0.125 {
        peak += half * 1.5;
        half /= 2.0;
    }
    half * half - (time - peak) * (time - peak)
}
