//! The state of the real devices, built up from their events.

use std::cell::{Cell, RefCell};

use glam::Vec2;

use super::Input;
use crate::platform::{InputEvent, Key, PointerButton};

#[derive(Clone, Copy, PartialEq)]
enum Control {
    Key(Key),
    Button(PointerButton),
}

#[derive(Default)]
struct Edges {
    pressed: Vec<Control>,
    released: Vec<Control>,
    wheel: Vec2,
}

impl Edges {
    fn clear(&mut self) {
        self.pressed.clear();
        self.released.clear();
        self.wheel = Vec2::ZERO;
    }
}

#[derive(Default)]
pub(crate) struct Devices {
    held: RefCell<Vec<Control>>,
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
        match *event {
            InputEvent::PointerDown(_, position) if taken => self.pointer.set(position),
            InputEvent::KeyDown(_) | InputEvent::Wheel(_) if taken => {}
            InputEvent::KeyDown(key) => self.set(Control::Key(key), true),
            InputEvent::KeyUp(key) => self.set(Control::Key(key), false),
            InputEvent::PointerMoved(position) => self.pointer.set(position),
            InputEvent::PointerDown(button, position) | InputEvent::PointerUp(button, position) => {
                self.pointer.set(position);
                self.set(
                    Control::Button(button),
                    matches!(event, InputEvent::PointerDown(..)),
                );
            }
            InputEvent::Wheel(turn) => self
                .edges
                .iter()
                .for_each(|edges| edges.borrow_mut().wheel += turn),
            _ => {}
        }
    }

    /// The event that would release something that is held, while anything is.
    pub fn next_release(&self) -> Option<InputEvent> {
        self.held.borrow().first().map(|&control| match control {
            Control::Key(key) => InputEvent::KeyUp(key),
            Control::Button(button) => InputEvent::PointerUp(button, self.pointer.get()),
        })
    }

    fn set(&self, control: Control, down: bool) {
        let mut held = self.held.borrow_mut();
        if held.contains(&control) == down {
            return;
        }
        if down {
            held.push(control)
        } else {
            held.retain(|&other| other != control)
        }
        for edges in &self.edges {
            let edges = &mut *edges.borrow_mut();
            let list = if down {
                &mut edges.pressed
            } else {
                &mut edges.released
            };
            if !list.contains(&control) {
                list.push(control);
            }
        }
    }

    fn edges(&self) -> std::cell::Ref<'_, Edges> {
        self.edges[usize::from(self.in_fixed_step.get())].borrow()
    }
}

impl Input for Devices {
    fn key_down(&self, key: Key) -> bool {
        self.held.borrow().contains(&Control::Key(key))
    }

    fn key_pressed(&self, key: Key) -> bool {
        self.edges().pressed.contains(&Control::Key(key))
    }

    fn key_released(&self, key: Key) -> bool {
        self.edges().released.contains(&Control::Key(key))
    }

    fn pointer(&self) -> Vec2 {
        self.pointer.get()
    }

    fn button_down(&self, button: PointerButton) -> bool {
        self.held.borrow().contains(&Control::Button(button))
    }

    fn button_pressed(&self, button: PointerButton) -> bool {
        self.edges().pressed.contains(&Control::Button(button))
    }

    fn button_released(&self, button: PointerButton) -> bool {
        self.edges().released.contains(&Control::Button(button))
    }

    fn wheel(&self) -> Vec2 {
        self.edges().wheel
    }
}
