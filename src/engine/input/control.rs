//! Anything that a player can push, on any device.

use std::fmt;

use glam::Vec2;

use crate::platform::{GamepadAxis, GamepadButton, InputEvent, Key, PointerButton};

/// A control counts as held from this strength on.
pub(crate) const HELD: f32 = 0.5;

/// One thing that a player can push, with a strength from 0 to 1. An
/// [`ActionMap`](crate::ActionMap) lists these for each action.
#[zenquad_macros::data]
#[non_exhaustive]
pub enum Control {
    /// A key: `Key(Space)`.
    Key(Key),
    /// A button of the mouse, or the first finger: `Pointer(Left)`.
    Pointer(PointerButton),
    /// The wheel, turned away from the player. It is pressed and released at once.
    WheelUp,
    /// The wheel, turned towards the player.
    WheelDown,
    /// A button on any gamepad: `Pad(South)`.
    Pad(GamepadButton),
    /// A stick pushed right or down, or a trigger pulled: `PadPlus(LeftX)`.
    PadPlus(GamepadAxis),
    /// A stick pushed left or up: `PadMinus(LeftX)`.
    PadMinus(GamepadAxis),
    /// A control of the gamepad with this number alone: `OnPad(1, Pad(South))`.
    OnPad(u32, Box<Control>),
    /// Any finger in an area of the screen, in design pixels.
    Touch {
        /// The area's top left.
        corner: Vec2,
        /// Its width and height.
        size: Vec2,
    },
    /// One direction of a stick for a thumb: a finger that came down in an area, and has slid.
    Drag {
        /// The area's top left.
        corner: Vec2,
        /// Its width and height.
        size: Vec2,
        /// The slide that gives full strength.
        by: Vec2,
    },
}

impl Control {
    /// The control that an event pushes, for a menu that says "press a key".
    pub fn pushed_by(event: &InputEvent) -> Option<Self> {
        Some(match *event {
            InputEvent::KeyDown(key) => Self::Key(key),
            InputEvent::PointerDown(button, _) => Self::Pointer(button),
            InputEvent::Wheel(turn) if turn.y > 0.0 => Self::WheelUp,
            InputEvent::Wheel(turn) if turn.y < 0.0 => Self::WheelDown,
            InputEvent::GamepadDown(_, button) => Self::Pad(button),
            InputEvent::GamepadMoved(_, axis, to) if past_dead_zone(to) >= HELD => {
                Self::PadPlus(axis)
            }
            InputEvent::GamepadMoved(_, axis, to) if past_dead_zone(-to) >= HELD => {
                Self::PadMinus(axis)
            }
            _ => return None,
        })
    }
}

/// A stick at rest is seldom at zero.
pub(super) fn past_dead_zone(tilt: f32) -> f32 {
    const DEAD_ZONE: f32 = 0.2;
    unit((tilt - DEAD_ZONE) / (1.0 - DEAD_ZONE))
}

/// Clamps from 0 to 1, and makes a NaN 0.
pub(in crate::engine) fn unit(value: f32) -> f32 {
    if value > 0.0 { value.min(1.0) } else { 0.0 }
}

impl From<Key> for Control {
    fn from(key: Key) -> Self {
        Self::Key(key)
    }
}

impl From<PointerButton> for Control {
    fn from(button: PointerButton) -> Self {
        Self::Pointer(button)
    }
}

impl From<GamepadButton> for Control {
    fn from(button: GamepadButton) -> Self {
        Self::Pad(button)
    }
}

/// A short English label, such as `Space` or `Pad South`.
impl fmt::Display for Control {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Key(key) => write!(f, "{key}"),
            Self::Pointer(button) => write!(f, "{button:?} click"),
            Self::WheelUp => f.write_str("Wheel up"),
            Self::WheelDown => f.write_str("Wheel down"),
            Self::Pad(button) => write!(f, "Pad {button:?}"),
            Self::PadPlus(axis) => write!(f, "Pad {axis:?}+"),
            Self::PadMinus(axis) => write!(f, "Pad {axis:?}-"),
            Self::OnPad(pad, control) => write!(f, "{control} ({pad})"),
            Self::Touch { .. } => f.write_str("Touch"),
            Self::Drag { .. } => f.write_str("Drag"),
        }
    }
}
