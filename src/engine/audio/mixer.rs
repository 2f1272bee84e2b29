//! Keeps track of what is playing, and how loudly.

use std::cell::RefCell;
use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;
use std::time::Duration;

use super::{Audio, Bus, PlayedSound, SoundLoop};
use crate::diagnostic::Diagnostic;
use crate::document::SoundPath;
use crate::engine::input::unit;
use crate::platform::{Files, SoundData, Speaker, Voice, normalize_path};

/// How many sounds a test can look back on. A long run must not grow.
const HISTORY: usize = 1024;

#[derive(Default)]
pub(crate) struct Mixer(RefCell<Desk>);

#[derive(Default)]
struct Desk {
    files: Option<(Rc<dyn Files>, u64)>,
    speaker: Option<Rc<dyn Speaker>>,
    sounds: BTreeMap<String, Loaded>,
    /// Those that have been set.
    volumes: [Option<f32>; 3],
    tracks: Vec<Track>,
    voices: u64,
    history: VecDeque<PlayedSound>,
}

struct Loaded {
    data: SoundData,
    stamp: Option<u64>,
    is_placeholder: bool,
}

struct Track {
    voice: Voice,
    /// With its own volume, before the buses'.
    played: PlayedSound,
    /// The seconds until it ends.
    left: f32,
    /// The volume that it is heading for, and the seconds until then.
    fade: Option<(f32, f32)>,
}

impl Mixer {
    pub fn connect(&self, files: Rc<dyn Files>, limit: u64, speaker: Option<Rc<dyn Speaker>>) {
        let mut desk = self.0.borrow_mut();
        (desk.files, desk.speaker) = (Some((files, limit)), speaker);
    }

    pub fn load(&self, path: &str) -> Result<(), Diagnostic> {
        self.0.borrow_mut().load(path).map(drop)
    }

    /// Reads again the sounds that have changed. One that is now broken stays as it was.
    #[cfg(feature = "dev")]
    pub fn reread(&self, faults: &mut crate::diagnostic::Diagnostics) {
        let desk = &mut *self.0.borrow_mut();
        let Some((files, _)) = &desk.files else {
            return;
        };
        desk.sounds
            .retain(|path, known| known.stamp.is_some() && files.stamp(path).is_some());
        for path in Vec::from_iter(desk.sounds.keys().cloned()) {
            _ = desk.load(&path).map_err(|fault| faults.push(fault));
        }
    }

    /// Moves fades on, and forgets what has ended.
    pub fn advance(&self, seconds: f32) {
        let desk = &mut *self.0.borrow_mut();
        let mut tracks = std::mem::take(&mut desk.tracks);
        tracks.retain_mut(|track| {
            track.left -= seconds;
            if let Some((goal, time)) = track.fade {
                let (volume, is_done) = (&mut track.played.volume, time <= seconds);
                *volume = if is_done {
                    goal
                } else {
                    *volume + (goal - *volume) * seconds / time
                };
                track.fade = (!is_done).then_some((goal, time - seconds));
                desk.send_volume(track);
            }
            if track.left <= 0.0 && track.played.looping {
                desk.send(|speaker| speaker.stop(track.voice));
            }
            track.left > 0.0
        });
        desk.tracks = tracks;
    }

    pub fn take_history(&self) -> Vec<PlayedSound> {
        self.0.borrow_mut().history.drain(..).collect()
    }

    pub fn playing(&self) -> Vec<PlayedSound> {
        let desk = self.0.borrow();
        desk.tracks.iter().map(|track| desk.heard(track)).collect()
    }

    pub fn clear(&self) {
        self.0.borrow_mut().stop(|_| true);
    }
}

impl Desk {
    fn load(&mut self, path: &str) -> Result<SoundData, Diagnostic> {
        let (files, limit) = self.files.as_ref().expect("the project is installed first");
        let normal = normalize_path(path)?;
        let stamp = files.stamp(&normal);
        let known = self.sounds.get(&normal);
        let data = match known.filter(|known| !known.is_placeholder && known.stamp == stamp) {
            Some(known) => known.data.clone(),
            None => SoundData::decode(&normal, files.read(&normal, *limit)?)?,
        };
        self.keep(&normal, &data, stamp, false);
        Ok(data)
    }

    fn keep(&mut self, path: &str, data: &SoundData, stamp: Option<u64>, is_placeholder: bool) {
        let data = data.clone();
        (self.sounds).insert(
            path.to_owned(),
            Loaded {
                data,
                stamp,
                is_placeholder,
            },
        );
    }

    fn sound(&mut self, path: &str) -> SoundData {
        if let Some(known) = self.sounds.get(path) {
            return known.data.clone();
        }
        let loaded = self.load(path);
        let is_placeholder = loaded.is_err();
        let data = loaded.unwrap_or_else(|fault| {
            log::warn!("{}; silence stands in for it", fault.message());
            SoundData::placeholder(path)
        });
        if !self.sounds.contains_key(path) {
            self.keep(path, &data, None, is_placeholder);
        }
        data
    }

    fn start(&mut self, sound: &SoundPath, volume: f32, bus: Bus, looping: bool) -> &mut Track {
        let data = self.sound(sound.as_str());
        self.voices += 1;
        let track = Track {
            voice: Voice(self.voices),
            played: PlayedSound {
                sound: sound.clone(),
                volume: unit(volume),
                bus,
                looping,
            },
            left: if looping {
                f32::INFINITY
            } else {
                data.duration().as_secs_f32()
            },
            fade: None,
        };
        let heard = self.heard(&track);
        self.send(|speaker| speaker.play(track.voice, &data, heard.volume, looping));
        self.history.reserve_exact(HISTORY - self.history.len());
        if self.history.len() == HISTORY {
            self.history.pop_front();
        }
        self.history.push_back(heard);
        self.tracks.push_mut(track)
    }

    fn stop(&mut self, which: impl Fn(&Track) -> bool) {
        for track in self.tracks.iter().filter(|track| which(track)) {
            self.send(|speaker| speaker.stop(track.voice));
        }
        self.tracks.retain(|track| !which(track));
    }

    fn fade_music_out(&mut self, except: Option<&SoundPath>, fade: Duration) {
        let goes =
            |track: &Track| track.played.bus == Bus::Music && Some(&track.played.sound) != except;
        if fade.is_zero() {
            return self.stop(goes);
        }
        for track in self.tracks.iter_mut().filter(|track| goes(track)) {
            track.left = track.left.min(fade.as_secs_f32());
            track.fade = Some((0.0, track.left));
        }
    }

    fn volume(&self, bus: Bus) -> f32 {
        self.volumes[bus as usize].unwrap_or(1.0)
    }

    fn heard(&self, Track { played, .. }: &Track) -> PlayedSound {
        PlayedSound {
            volume: played.volume * self.volume(played.bus) * self.volume(Bus::Master),
            ..played.clone()
        }
    }

    fn send_volume(&self, track: &Track) {
        self.send(|speaker| speaker.set_volume(track.voice, self.heard(track).volume));
    }

    fn send(&self, order: impl FnOnce(&dyn Speaker)) {
        if let Some(speaker) = &self.speaker {
            order(&**speaker);
        }
    }
}

impl Audio for Mixer {
    fn play_at_volume(&self, sound: &SoundPath, volume: f32) {
        self.0
            .borrow_mut()
            .start(sound, volume, Bus::Effects, false);
    }

    fn start_loop(&self, sound: &SoundPath, volume: f32) -> SoundLoop {
        SoundLoop(
            self.0
                .borrow_mut()
                .start(sound, volume, Bus::Effects, true)
                .voice
                .0,
        )
    }

    fn set_loop_volume(&self, playing: SoundLoop, volume: f32) {
        let mut desk = self.0.borrow_mut();
        if let Some(index) = desk
            .tracks
            .iter()
            .position(|track| track.voice.0 == playing.0)
        {
            desk.tracks[index].played.volume = unit(volume);
            desk.send_volume(&desk.tracks[index]);
        }
    }

    fn stop_loop(&self, playing: SoundLoop) {
        self.0.borrow_mut().stop(|track| track.voice.0 == playing.0);
    }

    fn play_music(&self, music: &SoundPath, volume: f32, fade: Duration) {
        let mut desk = self.0.borrow_mut();
        desk.fade_music_out(Some(music), fade);
        let same = |track: &Track| track.played.bus == Bus::Music && track.played.sound == *music;
        let track = match desk.tracks.iter().position(same) {
            Some(index) => &mut desk.tracks[index],
            None => desk.start(
                music,
                if fade.is_zero() { volume } else { 0.0 },
                Bus::Music,
                true,
            ),
        };
        track.left = f32::INFINITY;
        track.fade = Some((unit(volume), fade.as_secs_f32()));
    }

    fn stop_music(&self, fade: Duration) {
        self.0.borrow_mut().fade_music_out(None, fade);
    }

    fn volume(&self, bus: Bus) -> f32 {
        self.0.borrow().volume(bus)
    }

    fn set_volume(&self, bus: Bus, volume: f32) {
        let mut desk = self.0.borrow_mut();
        desk.volumes[bus as usize] = Some(unit(volume));
        desk.tracks.iter().for_each(|track| desk.send_volume(track));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::platform::MemoryFiles;

    #[derive(Default)]
    struct Orders(RefCell<Vec<String>>);

    impl Speaker for Orders {
        fn play(&self, Voice(voice): Voice, sound: &SoundData, volume: f32, looping: bool) {
            let order = format!("{voice} plays {} at {volume}, {looping}", sound.name());
            self.0.borrow_mut().push(order);
        }

        fn set_volume(&self, Voice(voice): Voice, volume: f32) {
            self.0.borrow_mut().push(format!("{voice} at {volume}"));
        }

        fn stop(&self, Voice(voice): Voice) {
            self.0.borrow_mut().push(format!("{voice} stops"));
        }
    }

    #[test]
    fn the_speaker_is_told_of_volumes_fades_and_the_end() {
        let (mixer, orders) = (Mixer::default(), Rc::new(Orders::default()));
        mixer.connect(Rc::new(MemoryFiles::new()), 1 << 20, Some(orders.clone()));
        mixer.play_music(&"a.wav".into(), 1.0, Duration::ZERO);
        mixer.set_volume(Bus::Master, 0.5);
        mixer.stop_music(Duration::from_secs(2));
        mixer.advance(1.0);
        mixer.advance(1.0);
        mixer.start_loop(&"b.wav".into(), 0.5);
        mixer.clear();
        let expected = [
            "1 plays a.wav at 1, true",
            "1 at 0.5",
            "1 at 0.25",
            "1 at 0",
            "1 stops",
            "2 plays b.wav at 0.25, true",
            "2 stops",
        ];
        assert_eq!(*orders.0.borrow(), expected);
    }
}
