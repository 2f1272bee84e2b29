//! A test's hands on the keys and the pointer.

use glam::Vec2;

use super::bed::TestBed;
use crate::platform::{InputEvent, Key, PointerButton};
use crate::state::State;

/// Each of these but [`send`](Self::send) and [`resize`](Self::resize) runs one frame.
impl<S: State> TestBed<S> {
    /// Adds an event to the next frame. Its position is in window pixels.
    pub fn send(&mut self, event: InputEvent) {
        self.events.push(event);
    }

    /// Changes the size of the window from the next frame on. It starts at the design size.
    pub fn resize(&mut self, width: u32, height: u32) {
        self.viewport.window = Vec2::new(width as f32, height as f32);
    }

    /// Presses a key and lets it go.
    #[track_caller]
    pub fn press(&mut self, key: Key) {
        self.send(InputEvent::KeyDown(key));
        self.key_up(key);
    }

    /// Starts holding a key.
    #[track_caller]
    pub fn key_down(&mut self, key: Key) {
        self.send(InputEvent::KeyDown(key));
        self.step();
    }

    /// Lets a key go.
    #[track_caller]
    pub fn key_up(&mut self, key: Key) {
        self.send(InputEvent::KeyUp(key));
        self.step();
    }

    /// Clicks at a point in window pixels.
    #[track_caller]
    pub fn click_at(&mut self, point: impl Into<Vec2>) {
        self.events.extend(click(point.into()));
        self.step();
    }
}

/// The events of one click.
pub(crate) fn click(point: Vec2) -> [InputEvent; 3] {
    let button = PointerButton::Left;
    [
        InputEvent::PointerMoved(point),
        InputEvent::PointerDown(button, point),
        InputEvent::PointerUp(button, point),
    ]
}
