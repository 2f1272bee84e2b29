//! A test's ears.

use super::bed::TestBed;
use crate::engine::PlayedSound;
use crate::state::State;

/// These hear the engine's own [`Audio`](crate::Audio) service, and not a mock of it.
impl<S: State> TestBed<S> {
    /// The sounds and music that have begun since the last call, in order: the latest 1,024.
    pub fn take_sounds(&self) -> Vec<PlayedSound> {
        self.game.world.mixer.take_history()
    }

    /// What can be heard now, at its present volume, oldest first.
    pub fn sounds_playing(&self) -> Vec<PlayedSound> {
        self.game.world.mixer.playing()
    }
}
