//! The game's end of the window's sound.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use crate::platform::{SoundData, Speaker, Voice};

/// A speaker that can be used before the window is open. The window carries out its orders after
/// each frame. Without the `audio` feature it drops them.
#[derive(Clone, Default)]
pub(crate) struct WindowSpeaker(Rc<RefCell<VecDeque<(Voice, Order)>>>);

#[cfg_attr(
    not(feature = "audio"),
    expect(dead_code, reason = "only the mixer reads them")
)]
pub(super) enum Order {
    Play {
        sound: SoundData,
        volume: f32,
        looping: bool,
    },
    SetVolume(f32),
    Stop,
}

impl WindowSpeaker {
    #[cfg(feature = "audio")]
    pub(super) fn next(&self) -> Option<(Voice, Order)> {
        self.0.borrow_mut().pop_front()
    }

    fn send(&self, voice: Voice, order: Order) {
        if cfg!(feature = "audio") {
            self.0.borrow_mut().push_back((voice, order));
        }
    }
}

impl Speaker for WindowSpeaker {
    fn play(&self, voice: Voice, sound: &SoundData, volume: f32, looping: bool) {
        let sound = sound.clone();
        self.send(
            voice,
            Order::Play {
                sound,
                volume,
                looping,
            },
        );
    }

    fn set_volume(&self, voice: Voice, volume: f32) {
        self.send(voice, Order::SetVolume(volume));
    }

    fn stop(&self, voice: Voice) {
        self.send(voice, Order::Stop);
    }
}
