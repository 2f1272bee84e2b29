//! Sounds and music that a scene file starts.

use std::rc::Rc;
use std::time::Duration;

use crate::{Audio, Entity, EntityCx, SoundLoop, SoundPath};

/// A sound on a node: `Sound(file: "assets/boom.wav")`.
///
/// A sound that plays once is heard to its end, even if the node goes first. A loop is heard while
/// the node is active.
#[derive(Entity)]
pub struct Sound {
    /// A WAV or Ogg Vorbis file.
    #[setting]
    file: SoundPath,
    /// From 0 to 1.
    #[setting(default = 1.0)]
    volume: f32,
    /// Whether it repeats.
    #[setting(default)]
    looping: bool,
    /// Whether it plays when the node starts, and not only on `play`.
    #[setting(default = true)]
    autoplay: bool,
    /// Whether a loop should be heard when the node is active.
    #[init]
    is_on: bool,
    #[init]
    heard: Option<SoundLoop>,
    audio: Rc<dyn Audio>,
    node: crate::Node,
}

impl Entity for Sound {
    fn start(&mut self, _: &EntityCx<Self>) {
        if self.autoplay {
            self.play();
        }
        self.sync_loop();
    }

    fn active_changed(&mut self, _: &EntityCx<Self>, _: bool) {
        self.sync_loop();
    }

    fn stop(&mut self, _: &EntityCx<Self>) {
        self.stop_loop();
    }
}

impl Sound {
    /// Plays it once more, or starts its loop if that is not running.
    pub fn play(&mut self) {
        if self.looping {
            self.is_on = true;
            self.sync_loop();
        } else {
            self.audio.play_at_volume(&self.file, self.volume);
        }
    }

    /// Ends its loop.
    pub fn stop_loop(&mut self) {
        self.is_on = false;
        self.sync_loop();
    }

    /// Sets the volume of its loop, and of each later playing.
    pub fn set_volume(&mut self, volume: f32) {
        self.volume = volume;
        if let Some(heard) = self.heard {
            self.audio.set_loop_volume(heard, volume);
        }
    }

    fn sync_loop(&mut self) {
        if self.is_on && self.node.is_active() {
            let start = || self.audio.start_loop(&self.file, self.volume);
            self.heard.get_or_insert_with(start);
        } else if let Some(heard) = self.heard.take() {
            self.audio.stop_loop(heard);
        }
    }
}

/// Changes the music when its node starts or becomes active: `Music(file: "assets/theme.ogg")`.
///
/// The music outlives the node, so scenes that name the same file share it without a break.
#[derive(Entity)]
pub struct Music {
    /// A WAV or Ogg Vorbis file. With none, the music stops.
    #[setting]
    file: Option<SoundPath>,
    /// From 0 to 1.
    #[setting(default = 1.0)]
    volume: f32,
    /// The seconds that it takes to cross over from the music before.
    #[setting(default = 0.5)]
    fade: f32,
    audio: Rc<dyn Audio>,
}

impl Entity for Music {
    fn start(&mut self, _: &EntityCx<Self>) {
        let fade = Duration::try_from_secs_f32(self.fade).unwrap_or_default();
        match &self.file {
            Some(file) => self.audio.play_music(file, self.volume, fade),
            None => self.audio.stop_music(fade),
        }
    }

    fn active_changed(&mut self, cx: &EntityCx<Self>, active: bool) {
        if active {
            self.start(cx);
        }
    }
}
