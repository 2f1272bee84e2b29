//! What the player does, as plain data that can be recorded and played back.

use glam::Vec2;
use serde::{Deserialize, Serialize};

use super::Key;

/// One thing that the player did. A frame's events come in the order in which they happened.
///
/// Positions are in window pixels from the top left, before any scaling for a dense display.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum InputEvent {
    /// A key went down.
    KeyDown(Key),
    /// A key has been held long enough to repeat, as it does in a text field.
    KeyRepeat(Key),
    /// A key came up.
    KeyUp(Key),
    /// A character was typed. Control characters and shortcuts are left out.
    Character(char),
    /// The pointer moved to this position.
    PointerMoved(Vec2),
    /// A button went down, with the pointer at this position.
    PointerDown(PointerButton, Vec2),
    /// A button came up, with the pointer at this position.
    PointerUp(PointerButton, Vec2),
    /// The pointer is gone: it was dragged out of the window, or the finger was lifted. Buttons
    /// that a drag held come up first, at a position outside the window.
    PointerLeft,
    /// The wheel turned by this many notches. Positive `y` is away from the player.
    Wheel(Vec2),
    /// A finger touched, moved or lifted. The first one down also acts as the pointer's left
    /// button, through pointer events of its own.
    Touch {
        /// The same for as long as the finger stays down.
        id: u64,
        /// What it did.
        phase: TouchPhase,
        /// Where it is.
        position: Vec2,
    },
    /// A button went down on the gamepad with this number.
    GamepadDown(u32, GamepadButton),
    /// A button came up on the gamepad with this number.
    GamepadUp(u32, GamepadButton),
    /// An axis of the gamepad with this number took a new value.
    GamepadMoved(u32, GamepadAxis, f32),
    /// The gamepad with this number was unplugged, which releases all of its controls.
    GamepadLost(u32),
    /// The window lost the keyboard. Held keys and pointer buttons come up first.
    FocusLost,
    /// The window has the keyboard again.
    FocusGained,
}

/// A button on the mouse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum PointerButton {
    /// The main button, or a finger.
    Left,
    /// The secondary button.
    Right,
    /// The wheel, pressed.
    Middle,
}

/// What a finger did.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum TouchPhase {
    /// It came down.
    Started,
    /// It slid.
    Moved,
    /// It was lifted.
    Ended,
    /// The system took it over, so it should count as no tap.
    Cancelled,
}

/// A button on a gamepad, named by its place, since makers label them differently.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum GamepadButton {
    /// The bottom face button: A on an Xbox pad.
    South,
    /// The right face button.
    East,
    /// The left face button.
    West,
    /// The top face button.
    North,
    /// The upper left shoulder button.
    LeftBumper,
    /// The upper right shoulder button.
    RightBumper,
    /// The left trigger, pulled most of the way.
    LeftTrigger,
    /// The right trigger, pulled most of the way.
    RightTrigger,
    /// The left stick, pressed in.
    LeftStick,
    /// The right stick, pressed in.
    RightStick,
    /// The left middle button.
    Select,
    /// The right middle button.
    Start,
    /// Up on the direction pad.
    DPadUp,
    /// Down on the direction pad.
    DPadDown,
    /// Left on the direction pad.
    DPadLeft,
    /// Right on the direction pad.
    DPadRight,
}

/// An analogue control on a gamepad.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum GamepadAxis {
    /// The left stick, from -1 (left) to 1.
    LeftX,
    /// The left stick, from -1 (up) to 1, like the screen.
    LeftY,
    /// The right stick, from -1 (left) to 1.
    RightX,
    /// The right stick, from -1 (up) to 1, like the screen.
    RightY,
    /// The left trigger, from 0 to 1.
    LeftTrigger,
    /// The right trigger, from 0 to 1.
    RightTrigger,
}
