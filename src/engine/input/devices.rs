//! The state of the real devices, built up from their events.

use std::cell::{Cell, Ref, RefCell};

use glam::Vec2;

use super::control::{HELD, past_dead_zone, unit};
use super::{Control, Input};
use crate::platform::{
    GamepadAxis, GamepadButton, InputEvent, Key, PointerButton, Rect, TouchPhase,
};

/// A part of a device.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    Key(Key),
    Button(PointerButton),
    PadButton(u32, GamepadButton),
    PadAxis(u32, GamepadAxis),
    Finger(u64),
}

/// How a part is being pushed.
#[derive(Clone, Copy, PartialEq)]
enum Push {
    Down,
    Tilt(f32),
    Finger { from: Vec2, at: Vec2 },
}

#[derive(Clone, Copy, PartialEq)]
struct Change {
    part: Part,
    before: Option<Push>,
    after: Option<Push>,
}

impl Part {
    fn pad(self) -> Option<u32> {
        match self {
            Self::PadButton(pad, _) | Self::PadAxis(pad, _) => Some(pad),
            _ => None,
        }
    }

    /// How hard this push of it works `control`.
    fn works(self, control: &Control, push: Option<Push>) -> f32 {
        let Some(push) = push else { return 0.0 };
        match (control, self, push) {
            (Control::Key(wanted), Self::Key(key), _) => f32::from(*wanted == key),
            (Control::Pointer(wanted), Self::Button(button), _) => f32::from(*wanted == button),
            (Control::Pad(wanted), Self::PadButton(_, button), _) => f32::from(*wanted == button),
            (Control::PadPlus(wanted), Self::PadAxis(_, axis), Push::Tilt(tilt))
                if *wanted == axis =>
            {
                past_dead_zone(tilt)
            }
            (Control::PadMinus(wanted), Self::PadAxis(_, axis), Push::Tilt(tilt))
                if *wanted == axis =>
            {
                past_dead_zone(-tilt)
            }
            (Control::OnPad(pad, inner), ..) if self.pad() == Some(*pad) => {
                self.works(inner, Some(push))
            }
            (&Control::Touch { corner, size }, _, Push::Finger { at, .. }) => {
                f32::from(Rect::from_corner(corner, size).contains(at))
            }
            (&Control::Drag { corner, size, by }, _, Push::Finger { from, at })
                if Rect::from_corner(corner, size).contains(from) =>
            {
                unit((at - from).dot(by) / by.length_squared())
            }
            _ => 0.0,
        }
    }
}

#[derive(Default)]
struct Edges {
    changes: Vec<Change>,
    wheel: Vec2,
}

impl Edges {
    /// At a time scale of zero no fixed step comes to use them up.
    const MOST: usize = 1024;

    fn clear(&mut self) {
        self.changes.clear();
        self.wheel = Vec2::ZERO;
    }

    fn add(&mut self, change: Change) {
        if self.changes.contains(&change) {
            return;
        }
        if self.changes.len() >= Self::MOST {
            let slid = |old: &Change| old.before.is_some() && old.after.is_some();
            self.changes
                .remove(self.changes.iter().position(slid).unwrap_or(0));
        }
        self.changes.push(change);
    }

    /// Whether `control` came to be held, or with `down` false, ceased to be.
    fn crossed(&self, control: &Control, down: bool) -> bool {
        match control {
            Control::WheelUp => self.wheel.y > 0.0,
            Control::WheelDown => self.wheel.y < 0.0,
            _ => self.changes.iter().any(|change| {
                let held = |push| change.part.works(control, push) >= HELD;
                held(change.before) != down && held(change.after) == down
            }),
        }
    }
}

#[derive(Default)]
pub(crate) struct Devices {
    held: RefCell<Vec<(Part, Push)>>,
    pointer: Cell<Vec2>,
    /// Since the frame began, and since the last fixed step.
    edges: [RefCell<Edges>; 2],
    in_fixed_step: Cell<bool>,
}

impl Devices {
    pub fn begin_frame(&self) {
        self.edges[0].borrow_mut().clear();
    }

    /// Runs one fixed step, which uses up the presses since the one before.
    pub fn fixed_step(&self, step: impl FnOnce()) {
        self.in_fixed_step.set(true);
        step();
        self.in_fixed_step.set(false);
        self.edges[1].borrow_mut().clear();
    }

    /// Takes an event whose positions are in design pixels. A press that a widget has `taken` is
    /// not for the world below.
    pub fn apply(&self, event: &InputEvent, taken: bool) {
        let down = Some(Push::Down);
        match *event {
            InputEvent::PointerDown(_, position) if taken => self.pointer.set(position),
            InputEvent::KeyDown(_)
            | InputEvent::Wheel(_)
            | InputEvent::GamepadDown(..)
            | InputEvent::Touch {
                phase: TouchPhase::Started,
                ..
            } if taken => {}
            InputEvent::KeyDown(key) => self.set(Part::Key(key), down),
            InputEvent::KeyUp(key) => self.set(Part::Key(key), None),
            InputEvent::PointerMoved(position) => self.pointer.set(position),
            InputEvent::PointerDown(button, position) => {
                self.pointer.set(position);
                self.set(Part::Button(button), down);
            }
            InputEvent::PointerUp(button, position) => {
                self.pointer.set(position);
                self.set(Part::Button(button), None);
            }
            InputEvent::Wheel(turn) => {
                (self.edges.iter()).for_each(|edges| edges.borrow_mut().wheel += turn)
            }
            InputEvent::GamepadDown(pad, button) => self.set(Part::PadButton(pad, button), down),
            InputEvent::GamepadUp(pad, button) => self.set(Part::PadButton(pad, button), None),
            InputEvent::GamepadMoved(pad, axis, tilt) => {
                let pushed = past_dead_zone(tilt.abs()) > 0.0;
                self.set(Part::PadAxis(pad, axis), pushed.then_some(Push::Tilt(tilt)));
            }
            InputEvent::GamepadLost(pad) => {
                while let Some((part, _)) = self.find(|part, _| part.pad() == Some(pad)) {
                    self.set(part, None);
                }
            }
            InputEvent::Touch {
                id,
                phase,
                position,
            } => self.touch(Part::Finger(id), phase, position),
            _ => {}
        }
    }

    /// The event that would release something that is held, while anything is.
    pub fn next_release(&self) -> Option<InputEvent> {
        self.find(|_, _| true).map(|(part, push)| match part {
            Part::Key(key) => InputEvent::KeyUp(key),
            Part::Button(button) => InputEvent::PointerUp(button, self.pointer.get()),
            Part::PadButton(pad, button) => InputEvent::GamepadUp(pad, button),
            Part::PadAxis(pad, axis) => InputEvent::GamepadMoved(pad, axis, 0.0),
            Part::Finger(id) => InputEvent::Touch {
                id,
                phase: TouchPhase::Cancelled,
                position: match push {
                    Push::Finger { at, .. } => at,
                    _ => Vec2::ZERO,
                },
            },
        })
    }

    fn touch(&self, finger: Part, phase: TouchPhase, at: Vec2) {
        match (phase, self.find(|part, _| part == finger)) {
            (TouchPhase::Started, _) => {
                self.set(finger, Some(Push::Finger { from: at, at }));
            }
            (TouchPhase::Moved, Some((_, Push::Finger { from, .. }))) => {
                self.set(finger, Some(Push::Finger { from, at }));
            }
            _ => self.set(finger, None),
        }
    }

    fn find(&self, wanted: impl Fn(Part, Push) -> bool) -> Option<(Part, Push)> {
        let held = self.held.borrow();
        held.iter()
            .copied()
            .find(|&(part, push)| wanted(part, push))
    }

    fn set(&self, part: Part, after: Option<Push>) {
        let before = self.find(|other, _| other == part).map(|(_, push)| push);
        if before == after {
            return;
        }
        let mut held = self.held.borrow_mut();
        held.retain(|(other, _)| *other != part);
        held.extend(after.map(|push| (part, push)));
        for edges in &self.edges {
            edges.borrow_mut().add(Change {
                part,
                before,
                after,
            });
        }
    }

    fn edges(&self) -> Ref<'_, Edges> {
        self.edges[usize::from(self.in_fixed_step.get())].borrow()
    }
}

impl Input for Devices {
    fn key_held(&self, key: Key) -> bool {
        self.strength(&key.into()) >= HELD
    }

    fn key_pressed(&self, key: Key) -> bool {
        self.pressed(&key.into())
    }

    fn key_released(&self, key: Key) -> bool {
        self.released(&key.into())
    }

    fn pointer(&self) -> Vec2 {
        self.pointer.get()
    }

    fn button_held(&self, button: PointerButton) -> bool {
        self.strength(&button.into()) >= HELD
    }

    fn button_pressed(&self, button: PointerButton) -> bool {
        self.pressed(&button.into())
    }

    fn button_released(&self, button: PointerButton) -> bool {
        self.released(&button.into())
    }

    fn wheel(&self) -> Vec2 {
        self.edges().wheel
    }

    fn strength(&self, control: &Control) -> f32 {
        let held = self.held.borrow();
        let each = held
            .iter()
            .map(|&(part, push)| part.works(control, Some(push)));
        each.fold(0.0, f32::max)
    }

    fn pressed(&self, control: &Control) -> bool {
        self.edges().crossed(control, true)
    }

    fn released(&self, control: &Control) -> bool {
        self.edges().crossed(control, false)
    }
}
