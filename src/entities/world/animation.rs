//! Frame animation.

use std::rc::Rc;

use super::Sprite;
use crate::{Entity, EntityCx, Event, Handle};

/// A run of frames.
#[zenquad::data]
struct Clip {
    /// What `play` knows it by.
    #[setting(default)]
    name: String,
    /// The sprite's frames, in order. By default, all of them.
    #[setting(default)]
    frames: Vec<u32>,
    /// Frames a second.
    #[setting(default = 12.0)]
    fps: f32,
    /// Whether it starts again at its end.
    #[setting(default = true)]
    looping: bool,
    /// The clip to play after it, if it is not looping.
    #[setting(default)]
    then: Option<String>,
}

/// Steps the [`Sprite`] on its node through named clips, on game time. The first plays at the start.
///
/// ```ron
/// Animation(clips: [
///     (name: "idle", frames: [0, 1], fps: 4),
///     (name: "hit", frames: [2, 3, 4], looping: false, then: "idle"),
/// ])
/// ```
#[derive(Entity)]
pub struct Animation {
    /// Its clips.
    #[setting]
    #[keep]
    clips: Vec<Clip>,
    /// Multiplies the rate of every clip.
    #[setting(default = 1.0)]
    speed: f32,
    /// Whether the first clip plays at the start.
    #[setting(default = true)]
    autoplay: bool,
    /// Whether the node is despawned when a clip ends and none follows.
    #[setting(default)]
    despawn_when_done: bool,
    #[find(node)]
    sprite: Handle<Sprite>,
    #[init]
    playing: Option<usize>,
    /// How far into the clip it is, in frames.
    #[init]
    position: f64,
    #[init]
    finished: Event<Rc<str>>,
    cx: EntityCx<Self>,
}

impl Animation {
    /// Plays a clip from its start, unless that is playing already. An unknown name stops the game
    /// with an error.
    #[track_caller]
    pub fn play(&mut self, name: &str) {
        if self.playing() != Some(name) {
            self.restart(name);
        }
    }

    /// Like [`play`](Self::play), but always from the start.
    #[track_caller]
    pub fn restart(&mut self, name: &str) {
        match self.find(name) {
            Ok(clip) => self.begin(clip),
            Err(fault) => self.cx.fail(fault),
        }
    }

    /// Stays on the present frame.
    pub fn halt(&mut self) {
        (self.playing, self.autoplay) = (None, false);
    }

    /// The name of the clip that is playing.
    pub fn playing(&self) -> Option<&str> {
        self.playing.map(|clip| &*self.clips[clip].name)
    }

    /// Multiplies the rate of every clip. At zero it stands still.
    pub fn set_speed(&mut self, speed: f32) {
        self.speed = speed;
    }

    /// Happens with a clip's name when it ends. One that loops never does.
    pub fn finished(&self) -> &Event<Rc<str>> {
        &self.finished
    }

    fn find(&self, name: &str) -> Result<usize, String> {
        let names = || self.clips.iter().map(|clip| &*clip.name);
        names().position(|own| own == name).ok_or_else(|| {
            let all = names().collect::<Vec<_>>().join("`, `");
            format!("there is no clip `{name}`; the clips are `{all}`")
        })
    }

    fn check(&self) -> Result<(), String> {
        let count = self.sheet_frames();
        for Clip {
            name, frames, then, ..
        } in &self.clips
        {
            if let Some(frame) = frames.iter().find(|&&frame| frame >= count) {
                let last = count - 1;
                return Err(format!(
                    "the clip `{name}` has frame {frame}, but the sprite's last is {last}"
                ));
            }
            then.as_deref().map(|next| self.find(next)).transpose()?;
        }
        Ok(())
    }

    fn sheet_frames(&self) -> u32 {
        self.sprite
            .with(|sprite| sprite.frames())
            .unwrap_or(u32::MAX)
    }

    fn begin(&mut self, clip: usize) {
        (self.playing, self.position) = (Some(clip), 0.0);
        self.show(&self.clips[clip], 0);
    }

    fn show(&self, clip: &Clip, step: usize) {
        let frame = clip.frames.get(step).copied().unwrap_or(step as u32);
        self.sprite.with(|sprite| sprite.set_frame(frame));
    }
}

impl Entity for Animation {
    fn start(&mut self, cx: &EntityCx<Self>) {
        if let Err(fault) = self.check() {
            cx.fail(fault);
        } else if self.autoplay && self.playing.is_none() && !self.clips.is_empty() {
            self.begin(0);
        }
    }

    fn update(&mut self, cx: &EntityCx<Self>) {
        let Some(clip) = self.playing.map(|clip| &self.clips[clip]) else {
            return;
        };
        let length = match clip.frames.len() {
            0 => self.sheet_frames() as usize,
            length => length,
        };
        self.position +=
            f64::from((cx.delta() * clip.fps * self.speed).max(0.0)).min(f64::from(u32::MAX));
        // Rounding must not hold a frame back when its time is exactly up.
        let step = (self.position + 1e-4) as usize;
        if clip.looping {
            self.position %= length as f64;
            return self.show(clip, step % length);
        }
        self.show(clip, step.min(length - 1));
        if step >= length {
            self.finished.emit(clip.name.as_str().into());
            self.playing = None;
            match clip.then.as_deref().and_then(|next| self.find(next).ok()) {
                Some(next) => self.begin(next),
                None if self.despawn_when_done => cx.node().despawn(),
                None => {}
            }
        }
    }
}
