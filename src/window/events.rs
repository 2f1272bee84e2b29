//! From the system's input events to ours, in order and unmerged.

use std::collections::BTreeSet;

use glam::Vec2;
use macroquad::input::{self, utils};
use macroquad::miniquad::{self, EventHandler, KeyCode, KeyMods, MouseButton};

use crate::platform::{InputEvent, Key, PointerButton, TouchPhase, Viewport, with_key_names};

const BUTTONS: [(MouseButton, PointerButton); 3] = [
    (MouseButton::Left, PointerButton::Left),
    (MouseButton::Right, PointerButton::Right),
    (MouseButton::Middle, PointerButton::Middle),
];

/// What each system reports for one notch of the wheel.
const NOTCH: f32 = if cfg!(any(windows, target_arch = "wasm32")) {
    120.0
} else if cfg!(target_os = "macos") {
    10.0
} else {
    1.0
};

macro_rules! define_key_from {
    ($($name:ident)*) => {
        fn key_from(code: KeyCode) -> Option<Key> {
            match code {
                $(KeyCode::$name => Some(Key::$name),)*
                KeyCode::Unknown => None,
            }
        }
    };
}
with_key_names!(define_key_from);

fn button_from(button: MouseButton) -> Option<PointerButton> {
    BUTTONS
        .iter()
        .find(|pair| pair.0 == button)
        .map(|pair| pair.1)
}

/// A frame's events. Every down is followed by exactly one up, whatever the system leaves out.
#[derive(Default)]
pub(super) struct Events {
    pub list: Vec<InputEvent>,
    subscriber: usize,
    dpi: f32,
    window: Vec2,
    keys: BTreeSet<Key>,
    buttons: BTreeSet<PointerButton>,
    pointer: Vec2,
    /// The finger that acts as the pointer.
    finger: Option<u64>,
    /// Whether a finger was down in this frame. Some systems echo it as a mouse.
    touched: bool,
}

impl Events {
    pub fn subscribe() -> Self {
        input::simulate_mouse_with_touch(false);
        Self {
            subscriber: utils::register_input_subscriber(),
            ..Self::default()
        }
    }

    /// Replaces `list` with what happened since the last call.
    pub fn poll(&mut self, viewport: &Viewport) {
        self.begin(viewport);
        utils::repeat_all_miniquad_input(self, self.subscriber);
        // Leaving the window is not passed on, but macroquad forgets its own held buttons then.
        let is_lost = |(theirs, ours): &(MouseButton, PointerButton)| {
            self.buttons.contains(ours) && !input::is_mouse_button_down(*theirs)
        };
        if self.finger.is_none() && BUTTONS.iter().any(is_lost) {
            self.lose_pointer();
        }
        // macroquad keeps typed characters until someone takes them.
        while input::get_char_pressed().is_some() {}
    }

    fn begin(&mut self, viewport: &Viewport) {
        (self.dpi, self.window) = (viewport.dpi, viewport.window);
        self.touched = self.finger.is_some();
        self.list.clear();
    }

    fn point_at(&mut self, x: f32, y: f32) -> Vec2 {
        self.pointer = Vec2::new(x, y) / self.dpi;
        self.pointer
    }

    /// Releases held buttons just past the nearest edge, where that is no click.
    fn lose_pointer(&mut self) {
        let (at, size) = (self.pointer, self.window);
        let exits = [
            Vec2::new(-1.0, at.y),
            Vec2::new(size.x + 1.0, at.y),
            Vec2::new(at.x, -1.0),
            Vec2::new(at.x, size.y + 1.0),
        ];
        let nearest = exits
            .into_iter()
            .min_by(|a, b| a.distance(at).total_cmp(&b.distance(at)));
        while let Some(button) = self.buttons.pop_first() {
            self.list
                .push(InputEvent::PointerUp(button, nearest.unwrap_or(at)));
        }
        self.finger = None;
        self.list.push(InputEvent::PointerLeft);
    }

    fn press(&mut self, button: PointerButton, x: f32, y: f32) {
        if self.buttons.contains(&button) {
            self.lose_pointer();
        }
        self.buttons.insert(button);
        let at = self.point_at(x, y);
        self.list.push(InputEvent::PointerDown(button, at));
    }

    fn release(&mut self, button: Option<PointerButton>, x: f32, y: f32) {
        let at = self.point_at(x, y);
        // Entering the window arrives as the release of a button that was never pressed.
        self.list
            .push(match button.filter(|button| self.buttons.remove(button)) {
                Some(button) => InputEvent::PointerUp(button, at),
                None => InputEvent::PointerMoved(at),
            });
    }
}

impl EventHandler for Events {
    fn update(&mut self) {}

    fn draw(&mut self) {}

    fn mouse_motion_event(&mut self, x: f32, y: f32) {
        if !self.touched {
            let at = self.point_at(x, y);
            self.list.push(InputEvent::PointerMoved(at));
        }
    }

    fn mouse_wheel_event(&mut self, x: f32, y: f32) {
        self.list.push(InputEvent::Wheel(Vec2::new(x, y) / NOTCH));
    }

    fn mouse_button_down_event(&mut self, button: MouseButton, x: f32, y: f32) {
        if let Some(button) = button_from(button).filter(|_| !self.touched) {
            self.press(button, x, y);
        }
    }

    fn mouse_button_up_event(&mut self, button: MouseButton, x: f32, y: f32) {
        if !self.touched {
            self.release(button_from(button), x, y);
        }
    }

    fn char_event(&mut self, letter: char, mods: KeyMods, _repeat: bool) {
        // Control with Alt is AltGr, which types. macOS sends arrow keys as private characters.
        let is_shortcut = mods.logo || mods.ctrl && !mods.alt;
        if !is_shortcut && !letter.is_control() && !matches!(letter, '\u{f700}'..='\u{f8ff}') {
            self.list.push(InputEvent::Character(letter));
        }
    }

    fn key_down_event(&mut self, code: KeyCode, _mods: KeyMods, _repeat: bool) {
        // The system's own flag stays set if a key came up while another window had focus.
        if let Some(key) = key_from(code) {
            self.list.push(match self.keys.insert(key) {
                true => InputEvent::KeyDown(key),
                false => InputEvent::KeyRepeat(key),
            });
        }
    }

    fn key_up_event(&mut self, code: KeyCode, _mods: KeyMods) {
        let key = key_from(code).filter(|key| self.keys.remove(key));
        self.list.extend(key.map(InputEvent::KeyUp));
    }

    fn touch_event(&mut self, phase: miniquad::TouchPhase, id: u64, x: f32, y: f32) {
        let phase = match phase {
            miniquad::TouchPhase::Started => TouchPhase::Started,
            miniquad::TouchPhase::Moved => TouchPhase::Moved,
            miniquad::TouchPhase::Ended => TouchPhase::Ended,
            miniquad::TouchPhase::Cancelled => TouchPhase::Cancelled,
        };
        let position = Vec2::new(x, y) / self.dpi;
        self.list.push(InputEvent::Touch {
            id,
            phase,
            position,
        });
        self.touched = true;
        match phase {
            TouchPhase::Started if self.finger.is_none() => {
                self.press(PointerButton::Left, x, y);
                self.finger = Some(id);
            }
            _ if self.finger != Some(id) => {}
            TouchPhase::Started | TouchPhase::Moved => self.release(None, x, y),
            TouchPhase::Ended => {
                self.release(Some(PointerButton::Left), x, y);
                self.lose_pointer();
            }
            TouchPhase::Cancelled => self.lose_pointer(),
        }
    }

    fn window_minimized_event(&mut self) {
        while let Some(key) = self.keys.pop_first() {
            self.list.push(InputEvent::KeyUp(key));
        }
        if !self.buttons.is_empty() {
            self.lose_pointer();
        }
        self.list.push(InputEvent::FocusLost);
    }

    fn window_restored_event(&mut self) {
        self.list.push(InputEvent::FocusGained);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use InputEvent::*;
    use PointerButton::Left;
    use glam::vec2;

    fn events(dpi: f32) -> Events {
        let mut events = Events::default();
        let size = vec2(800.0, 600.0);
        events.begin(&Viewport {
            dpi,
            ..Viewport::new(size, size)
        });
        events
    }

    #[test]
    fn two_clicks_in_a_frame_keep_their_own_positions() {
        let mut events = events(2.0);
        for x in [10.0, 30.0] {
            events.mouse_button_down_event(MouseButton::Left, x, 8.0);
            events.mouse_button_up_event(MouseButton::Left, x, 8.0);
        }
        let clicks = [vec2(5.0, 4.0), vec2(15.0, 4.0)]
            .map(|at| [PointerDown(Left, at), PointerUp(Left, at)]);
        assert_eq!(events.list, clicks.concat());
    }

    #[test]
    fn losing_focus_releases_everything_and_clicks_nothing() {
        let mut events = events(1.0);
        events.key_down_event(KeyCode::A, KeyMods::default(), false);
        events.mouse_button_down_event(MouseButton::Left, 790.0, 300.0);
        events.list.clear();
        events.window_minimized_event();
        events.key_up_event(KeyCode::A, KeyMods::default());
        let outside = PointerUp(Left, vec2(801.0, 300.0));
        assert_eq!(
            events.list,
            [KeyUp(Key::A), outside, PointerLeft, FocusLost]
        );
    }

    #[test]
    fn a_tap_with_a_second_finger_and_an_echo_is_one_click() {
        let mut events = events(1.0);
        events.touch_event(miniquad::TouchPhase::Started, 1, 1.0, 1.0);
        events.touch_event(miniquad::TouchPhase::Started, 2, 9.0, 9.0);
        events.touch_event(miniquad::TouchPhase::Ended, 1, 1.0, 1.0);
        events.mouse_button_down_event(MouseButton::Left, 1.0, 1.0);
        events.mouse_button_up_event(MouseButton::Left, 1.0, 1.0);
        events.list.retain(|event| !matches!(event, Touch { .. }));
        let at = Vec2::ONE;
        assert_eq!(
            events.list,
            [PointerDown(Left, at), PointerUp(Left, at), PointerLeft]
        );
    }
}
