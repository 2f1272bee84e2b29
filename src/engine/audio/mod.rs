//! Sound and music.

mod mixer;

use std::rc::Rc;
use std::time::Duration;

pub(crate) use mixer::Mixer;

use super::built_in::{BuiltIn, provide};
use super::compile::Setup;
use super::world::World;
use crate::container::Binder;
use crate::diagnostic::Diagnostic;
use crate::document::SoundPath;
use crate::platform::Speaker;

/// Plays WAV and Ogg Vorbis files. Inject it as `Rc<dyn Audio>`.
///
/// ```
/// use zenquad::prelude::*;
///
/// #[derive(Entity)]
/// struct Bell {
///     #[setting]
///     sound: SoundPath,
///     audio: Rc<dyn Audio>,
/// }
///
/// impl Entity for Bell {
///     fn start(&mut self, _: &EntityCx<Self>) {
///         self.audio.play(&self.sound);
///     }
/// }
/// ```
///
/// Volumes run from 0 to 1. Sound is heard only in a window and with the `audio` feature, but the
/// service acts the same without. Every method has a default, so a fake implements only what it
/// needs.
#[zenquad_macros::interface]
#[allow(unused_variables)]
pub trait Audio {
    /// Plays a sound once, at its full volume.
    fn play(&self, sound: &SoundPath) {
        self.play_at_volume(sound, 1.0);
    }

    /// Plays a sound once.
    fn play_at_volume(&self, sound: &SoundPath, volume: f32) {}

    /// Repeats a sound until [`stop_loop`](Self::stop_loop). The [`Sound`](crate::Sound) entity
    /// does that for as long as its node is active.
    fn start_loop(&self, sound: &SoundPath, volume: f32) -> SoundLoop {
        SoundLoop::default()
    }

    /// Changes the volume of a loop.
    fn set_loop_volume(&self, playing: SoundLoop, volume: f32) {}

    /// Ends a loop. Doing so twice is harmless.
    fn stop_loop(&self, playing: SoundLoop) {}

    /// Repeats this music in place of any other, crossing over in `fade` of real time. If it is
    /// playing already, it goes on from where it is.
    fn play_music(&self, music: &SoundPath, volume: f32, fade: Duration) {}

    /// Fades the music out.
    fn stop_music(&self, fade: Duration) {}

    /// The volume of a bus. Each starts at 1.
    fn volume(&self, bus: Bus) -> f32 {
        1.0
    }

    /// Sets the volume of a bus, also for what is playing.
    fn set_volume(&self, bus: Bus, volume: f32) {}
}

/// A group of sounds that share a volume.
#[zenquad_macros::data]
#[derive(Copy, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Bus {
    /// Everything. It multiplies the other two.
    Master,
    /// Sounds and loops.
    Effects,
    /// The music.
    Music,
}

/// Names a loop that [`Audio::start_loop`] began. The default names none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct SoundLoop(u64);

/// A sound as it went to the speaker, for a test to read.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PlayedSound {
    /// Its file.
    pub sound: SoundPath,
    /// Its volume, times those of its buses.
    pub volume: f32,
    /// [`Bus::Effects`] or [`Bus::Music`].
    pub bus: Bus,
    /// Whether it repeats.
    pub looping: bool,
}

#[derive(Clone, Default)]
pub(crate) struct AudioOptions {
    pub speaker: Option<Rc<dyn Speaker>>,
}

pub(super) fn install(binder: &mut Binder, built_in: &BuiltIn) {
    let (mixer, setup) = (&built_in.world.mixer, &built_in.setup);
    let speaker = built_in.config.audio.speaker.clone();
    mixer.connect(setup.files.clone(), setup.limits.file_bytes, speaker);
    provide::<Rc<dyn Audio>>(binder, mixer.clone());
}

/// Reads a sound that a file names, and keeps it so that playing it need not wait for the disk.
pub(super) fn check_sound(world: &World, _: &Setup, path: &str) -> Result<(), Diagnostic> {
    world.mixer.load(path)
}
