//! The devices as a service, and the actions that are mapped onto them.

mod actions;
mod control;
mod devices;
mod map;

use glam::Vec2;

pub use actions::{Actions, Controls};
pub use control::Control;
pub(crate) use control::HELD;
pub(super) use control::unit;
pub(crate) use devices::Devices;
pub use map::ActionMap;

use crate::platform::{Key, PointerButton};

/// The devices. Inject it as `Rc<dyn Input>`. For controls that a player can change, use
/// [`Actions`], which reads this service.
///
/// A press or a release counts for one frame. In `fixed_update` it counts for exactly one step,
/// however many the frame runs. To hear each event in order, also while paused, inject a
/// `Signal<InputEvent>`.
///
/// Every method has a default that reports nothing or asks another, so a fake implements only what it needs.
#[zenquad_macros::interface]
#[allow(unused_variables)]
pub trait Input {
    /// Whether the key is held.
    fn key_held(&self, key: Key) -> bool {
        false
    }

    /// Whether the key went down.
    fn key_pressed(&self, key: Key) -> bool {
        false
    }

    /// Whether the key came up.
    fn key_released(&self, key: Key) -> bool {
        false
    }

    /// Where the pointer is, in design pixels.
    fn pointer(&self) -> Vec2 {
        Vec2::ZERO
    }

    /// Whether the pointer's button is held.
    fn button_held(&self, button: PointerButton) -> bool {
        false
    }

    /// Whether the pointer's button went down.
    fn button_pressed(&self, button: PointerButton) -> bool {
        false
    }

    /// Whether the pointer's button came up.
    fn button_released(&self, button: PointerButton) -> bool {
        false
    }

    /// How far the wheel turned.
    fn wheel(&self) -> Vec2 {
        Vec2::ZERO
    }

    /// How hard a control of any device is pushed, from 0 to 1.
    fn strength(&self, control: &Control) -> f32 {
        f32::from(match *control {
            Control::Key(key) => self.key_held(key),
            Control::Pointer(button) => self.button_held(button),
            _ => false,
        })
    }

    /// Whether a control's strength rose to a half.
    fn pressed(&self, control: &Control) -> bool {
        match *control {
            Control::Key(key) => self.key_pressed(key),
            Control::Pointer(button) => self.button_pressed(button),
            _ => false,
        }
    }

    /// Whether a control's strength fell below a half.
    fn released(&self, control: &Control) -> bool {
        match *control {
            Control::Key(key) => self.key_released(key),
            Control::Pointer(button) => self.button_released(button),
            _ => false,
        }
    }
}

pub(super) fn install(binder: &mut crate::container::Binder, built_in: &super::built_in::BuiltIn) {
    super::built_in::provide::<std::rc::Rc<dyn Input>>(binder, built_in.devices.clone());
}
