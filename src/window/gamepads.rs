//! Gamepad events, through gilrs.

use gilrs::{Axis, Button, Event, EventType, Gilrs};

use crate::platform::{GamepadAxis, GamepadButton, InputEvent};

pub(super) struct Gamepads(Option<Gilrs>);

impl Gamepads {
    pub fn new() -> Self {
        let gilrs = Gilrs::new().map_err(|error| log::warn!("gamepads will not work: {error}"));
        Self(gilrs.ok())
    }

    pub fn poll(&mut self, events: &mut Vec<InputEvent>) {
        while let Some(Event { id, event, .. }) = self.0.as_mut().and_then(Gilrs::next_event) {
            events.extend(translate(usize::from(id) as u32, event));
        }
    }
}

fn translate(pad: u32, event: EventType) -> Option<InputEvent> {
    let moved = |axis, value| InputEvent::GamepadMoved(pad, axis, value);
    Some(match event {
        EventType::ButtonPressed(button, _) => InputEvent::GamepadDown(pad, button_from(button)?),
        EventType::ButtonReleased(button, _) => InputEvent::GamepadUp(pad, button_from(button)?),
        EventType::ButtonChanged(Button::LeftTrigger2, value, _) => {
            moved(GamepadAxis::LeftTrigger, value)
        }
        EventType::ButtonChanged(Button::RightTrigger2, value, _) => {
            moved(GamepadAxis::RightTrigger, value)
        }
        EventType::AxisChanged(Axis::LeftStickX, value, _) => moved(GamepadAxis::LeftX, value),
        EventType::AxisChanged(Axis::LeftStickY, value, _) => moved(GamepadAxis::LeftY, -value),
        EventType::AxisChanged(Axis::RightStickX, value, _) => moved(GamepadAxis::RightX, value),
        EventType::AxisChanged(Axis::RightStickY, value, _) => moved(GamepadAxis::RightY, -value),
        EventType::Disconnected => InputEvent::GamepadLost(pad),
        _ => return None,
    })
}

fn button_from(button: Button) -> Option<GamepadButton> {
    Some(match button {
        Button::South => GamepadButton::South,
        Button::East => GamepadButton::East,
        Button::West => GamepadButton::West,
        Button::North => GamepadButton::North,
        Button::LeftTrigger => GamepadButton::LeftBumper,
        Button::RightTrigger => GamepadButton::RightBumper,
        Button::LeftTrigger2 => GamepadButton::LeftTrigger,
        Button::RightTrigger2 => GamepadButton::RightTrigger,
        Button::LeftThumb => GamepadButton::LeftStick,
        Button::RightThumb => GamepadButton::RightStick,
        Button::Select => GamepadButton::Select,
        Button::Start => GamepadButton::Start,
        Button::DPadUp => GamepadButton::DPadUp,
        Button::DPadDown => GamepadButton::DPadDown,
        Button::DPadLeft => GamepadButton::DPadLeft,
        Button::DPadRight => GamepadButton::DPadRight,
        _ => return None,
    })
}
