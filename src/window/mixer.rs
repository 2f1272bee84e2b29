//! Sound output. macroquad can only stop or turn down all playings of a sound at once, so each
//! voice gets a copy of its own, and copies are used again.

use std::future::poll_fn;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::pin;
use std::rc::Rc;
use std::task::Poll;

use macroquad::audio::{self, PlaySoundParams, Sound};
use macroquad::miniquad::date;
use macroquad::window::next_frame;

use super::hush::Hush;
use super::speaker::{Order, WindowSpeaker};
use crate::platform::{SoundData, Voice};

/// Past this many at once, a sound takes over the voice that is nearest its end.
const COPIES: usize = 12;

/// How long after its time is up a sound may still be in the device's buffer, in seconds.
const LATENCY: f64 = 0.2;

pub(super) struct Mixer {
    hush: Rc<Hush>,
    banks: Vec<Bank>,
}

struct Bank {
    data: SoundData,
    channels: Vec<Channel>,
    /// The decoder refused it, and that has been said.
    broken: bool,
}

struct Channel {
    sound: Sound,
    voice: Option<Voice>,
    busy_until: f64,
}

impl Mixer {
    pub fn new(hush: Rc<Hush>) -> Self {
        Self {
            hush,
            banks: Vec::new(),
        }
    }

    /// Carries out the speaker's orders, each time that it is polled. A browser takes some frames to
    /// decode a sound, and only the later orders wait for that, not the game.
    pub async fn run(mut self, speaker: &WindowSpeaker) {
        loop {
            self.update(speaker, date::now()).await;
            next_frame().await;
        }
    }

    /// `now` is in seconds.
    async fn update(&mut self, speaker: &WindowSpeaker, now: f64) {
        // With no device, each call to macroquad would print a complaint on standard output.
        while let Some((voice, order)) = speaker.next() {
            match order {
                _ if self.hush.sound_died() => {}
                Order::Play {
                    sound,
                    volume,
                    looping,
                } => {
                    let params = PlaySoundParams {
                        looped: looping,
                        volume,
                    };
                    self.play(voice, sound, params, now).await;
                }
                Order::SetVolume(volume) => {
                    if let Some(channel) = self.channel(voice) {
                        audio::set_sound_volume(&channel.sound, volume);
                    }
                }
                Order::Stop => {
                    if let Some(channel) = self.channel(voice) {
                        audio::stop_sound(&channel.sound);
                        (channel.voice, channel.busy_until) = (None, now);
                    }
                }
            }
        }
        if !self.hush.sound_died() {
            self.banks.retain(|bank| {
                !bank.data.is_last() || bank.channels.iter().any(|channel| channel.busy_until > now)
            });
        }
    }

    fn channel(&mut self, voice: Voice) -> Option<&mut Channel> {
        let mut channels = self.banks.iter_mut().flat_map(|bank| &mut bank.channels);
        channels.find(|channel| channel.voice == Some(voice))
    }

    async fn play(&mut self, voice: Voice, data: SoundData, params: PlaySoundParams, now: f64) {
        if let Some(earlier) = self.channel(voice) {
            earlier.voice = None;
        }
        let known = self.banks.iter().position(|bank| bank.data == data);
        let index = known.unwrap_or_else(|| {
            self.banks.push(Bank {
                data,
                channels: Vec::new(),
                broken: false,
            });
            self.banks.len() - 1
        });
        let Bank {
            data,
            channels,
            broken,
        } = &mut self.banks[index];
        let all_busy = channels.iter().all(|channel| channel.busy_until > now);
        if all_busy && channels.len() < COPIES && !*broken {
            let sound = load(data, &self.hush).await;
            *broken = sound.is_none();
            channels.extend(sound.map(|sound| Channel {
                sound,
                voice: None,
                busy_until: now,
            }));
        }
        let soonest = channels
            .iter_mut()
            .min_by(|a, b| a.busy_until.total_cmp(&b.busy_until));
        if let Some(channel) = soonest {
            channel.voice = Some(voice);
            channel.busy_until = match params.looped {
                true => f64::INFINITY,
                false => now + data.duration().as_secs_f64() + LATENCY,
            };
            audio::stop_sound(&channel.sound);
            audio::play_sound(&channel.sound, params);
        }
    }
}

/// Only decoding can show that Vorbis data is bad, and macroquad's decoder panics if it is.
async fn load(data: &SoundData, hush: &Hush) -> Option<Sound> {
    let bytes = data.playable();
    let mut loading = pin!(audio::load_sound_from_bytes(&bytes));
    let sound = poll_fn(|context| {
        hush.begin();
        let polled = catch_unwind(AssertUnwindSafe(|| loading.as_mut().poll(context)));
        hush.end();
        polled.map_or(Poll::Ready(None), |poll| poll.map(Result::ok))
    })
    .await;
    if sound.is_none() {
        log::warn!(
            "cannot decode the sound `{}`, so it stays silent",
            data.name()
        );
    }
    sound
}

impl Drop for Mixer {
    fn drop(&mut self) {
        if self.hush.sound_died() {
            // Dropping a sound is a call to macroquad too.
            std::mem::forget(std::mem::take(&mut self.banks));
        }
    }
}
