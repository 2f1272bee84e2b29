//! Keys and the pointer, as a service.

mod devices;

use glam::Vec2;

pub(crate) use devices::Devices;

use crate::platform::{Key, PointerButton};

/// The keys and the pointer. Inject it as `Rc<dyn Input>`.
///
/// A press or a release counts for one frame. In `fixed_update` it counts for exactly one step,
/// however many the frame runs. To hear each event in order, also while paused, inject a
/// `Signal<InputEvent>`.
///
/// Every method has a default that reports nothing, so a fake implements only what it needs.
#[zenquad_macros::interface]
#[allow(unused_variables)]
pub trait Input {
    /// Whether the key is held.
    fn key_down(&self, key: Key) -> bool {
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
    fn button_down(&self, button: PointerButton) -> bool {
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
}

pub(super) fn install(binder: &mut crate::Binder, built_in: &super::built_in::BuiltIn) {
    super::built_in::provide::<std::rc::Rc<dyn Input>>(binder, built_in.devices.clone());
}
