//! Which input reaches the game, and when. It sees a release for each press that it saw, and for
//! no other.

use crate::platform::{GamepadButton, InputEvent, Key, PointerButton, TouchPhase};

#[derive(Default)]
pub(super) struct Gate {
    /// What went down for the inspector, and has not come up.
    taken: Vec<Control>,
    /// Whether the game has the pointer: it has been told where that is, and not that it left.
    has_pointer: bool,
    /// A drag that began in the game goes on over the panel.
    dragging: bool,
    waiting: Vec<InputEvent>,
    released: Vec<InputEvent>,
}

#[derive(Clone, Copy, PartialEq)]
enum Control {
    Key(Key),
    Button(PointerButton),
    Finger(u64),
    Pad(u32, GamepadButton),
}

#[derive(Clone, Copy, PartialEq)]
enum Edge {
    Down,
    Held,
    Up,
}

fn edge(event: &InputEvent) -> Option<(Control, Edge)> {
    Some(match *event {
        InputEvent::KeyDown(key) => (Control::Key(key), Edge::Down),
        InputEvent::KeyRepeat(key) => (Control::Key(key), Edge::Held),
        InputEvent::KeyUp(key) => (Control::Key(key), Edge::Up),
        InputEvent::PointerDown(button, _) => (Control::Button(button), Edge::Down),
        InputEvent::PointerUp(button, _) => (Control::Button(button), Edge::Up),
        InputEvent::GamepadDown(pad, button) => (Control::Pad(pad, button), Edge::Down),
        InputEvent::GamepadUp(pad, button) => (Control::Pad(pad, button), Edge::Up),
        InputEvent::Touch { id, phase, .. } => match phase {
            TouchPhase::Started => (Control::Finger(id), Edge::Down),
            TouchPhase::Moved => (Control::Finger(id), Edge::Held),
            TouchPhase::Ended | TouchPhase::Cancelled => (Control::Finger(id), Edge::Up),
        },
        _ => return None,
    })
}

impl Gate {
    /// Lets a frame's events go around it, unless it has something to keep from the game or to
    /// tell it.
    pub fn try_stand_aside(&mut self) -> bool {
        let is_idle = self.taken.is_empty() && self.waiting.is_empty();
        if is_idle {
            // It will not see where the pointer goes.
            (self.has_pointer, self.dragging) = (true, false);
        }
        is_idle
    }

    /// `wanted` is whether the inspector has a use for the event.
    pub fn offer(&mut self, event: InputEvent, wanted: bool, paused: bool) {
        let Some(event) = self.for_game(event, wanted) else {
            return;
        };
        match event {
            InputEvent::PointerMoved(_) => self.has_pointer = true,
            InputEvent::PointerDown(..) => (self.has_pointer, self.dragging) = (true, true),
            InputEvent::PointerUp(..) => self.dragging = false,
            InputEvent::PointerLeft => self.has_pointer = false,
            _ => {}
        }
        if !paused || self.outlasts_pause(&event) {
            self.waiting.push(event);
        }
    }

    /// The events for the game's next frame.
    pub fn release(&mut self) -> &[InputEvent] {
        self.released.clear();
        self.released.append(&mut self.waiting);
        &self.released
    }

    fn for_game(&mut self, event: InputEvent, wanted: bool) -> Option<InputEvent> {
        let Some((control, edge)) = edge(&event) else {
            return match event {
                InputEvent::PointerMoved(_) if self.dragging => Some(event),
                InputEvent::PointerMoved(_) if wanted => {
                    self.has_pointer.then_some(InputEvent::PointerLeft)
                }
                _ => (!wanted).then_some(event),
            };
        };
        if edge == Edge::Down && wanted {
            self.taken.push(control);
        }
        let is_taken = self.taken.contains(&control);
        if edge == Edge::Up {
            self.taken.retain(|taken| *taken != control);
        }
        (!is_taken).then_some(event)
    }

    /// A paused game is told only how things stand when it next runs, so this also drops what
    /// `event` makes stale.
    fn outlasts_pause(&mut self, event: &InputEvent) -> bool {
        use InputEvent::*;
        match (*event, edge(event)) {
            (Character(_) | Wheel(_), _) | (_, Some((_, Edge::Held))) => return false,
            (_, Some((control, Edge::Up))) => {
                let press = |other: &InputEvent| edge(other) == Some((control, Edge::Down));
                if let Some(index) = self.waiting.iter().rposition(press) {
                    self.waiting.remove(index);
                    return false;
                }
            }
            (PointerMoved(_), _) => self.waiting.retain(|old| !matches!(old, PointerMoved(_))),
            (GamepadMoved(pad, axis, _), _) => (self.waiting)
                .retain(|old| !matches!(*old, GamepadMoved(p, a, _) if (p, a) == (pad, axis))),
            _ => {}
        }
        true
    }
}
