//! Sound files, checked before anything plays them, and the trait that does.

use std::fmt;
use std::rc::Rc;
use std::time::Duration;

use super::ogg;
use super::wav::Wav;
use crate::diagnostic::Diagnostic;

/// One playing of a sound. Whoever starts it picks a number that is not in use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Voice(pub u64);

/// Where sound goes. Volumes run from 0 to 1. A voice that has ended is ignored.
pub(crate) trait Speaker {
    /// Starts `sound` as `voice`.
    fn play(&self, voice: Voice, sound: &SoundData, volume: f32, looping: bool);

    /// Changes the volume of a voice.
    fn set_volume(&self, voice: Voice, volume: f32);

    /// Ends a voice.
    fn stop(&self, voice: Voice);
}

/// A WAV or Ogg Vorbis file that has been checked. Clones share it, and are equal.
#[derive(Clone)]
pub(crate) struct SoundData(Rc<Checked>);

struct Checked {
    name: String,
    bytes: Vec<u8>,
    /// `None` for Ogg Vorbis.
    wav: Option<Wav>,
    duration: Duration,
}

/// What a file's headers say of its samples.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub channels: u16,
    pub rate: u32,
    pub frames: u64,
}

impl Shape {
    fn duration(self) -> Result<Duration, String> {
        let Self {
            channels,
            rate,
            frames,
        } = self;
        if !(1..=2).contains(&channels) {
            Err(format!(
                "it has {channels} channels, and only mono and stereo can be played"
            ))
        } else if !(1_000..=384_000).contains(&rate) {
            Err(format!(
                "its sample rate is {rate} Hz, outside 1,000 to 384,000"
            ))
        } else if frames == 0 {
            Err("it holds no samples".to_owned())
        } else {
            Ok(Duration::from_secs_f64(frames as f64 / f64::from(rate)))
        }
    }
}

impl SoundData {
    /// Checks a file. Messages call it `name`.
    pub fn decode(name: &str, bytes: Vec<u8>) -> Result<Self, Diagnostic> {
        Self::check(name, bytes)
            .map_err(|cause| Diagnostic::new(format!("cannot read the sound `{name}`")).note(cause))
    }

    /// A moment of silence that stands in for the sound `name`.
    pub fn placeholder(name: &str) -> Self {
        Self::check(name, super::wav::encode([[0; 2]; 441])).expect("a WAV made here is whole")
    }

    fn check(name: &str, bytes: Vec<u8>) -> Result<Self, String> {
        let (shape, wav) = match bytes.first_chunk() {
            Some(b"RIFF") => Wav::parse(&bytes).map(|wav| (wav.shape, Some(wav)))?,
            Some(b"OggS") => (ogg::check(&bytes)?, None),
            _ => return Err("it is neither WAV nor Ogg Vorbis".to_owned()),
        };
        Ok(Self(Rc::new(Checked {
            name: name.to_owned(),
            duration: shape.duration()?,
            bytes,
            wav,
        })))
    }

    /// The path that it was read from.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// How long it plays.
    pub fn duration(&self) -> Duration {
        self.0.duration
    }

    /// A file for the mixer. A WAV is written afresh in the one form that needs no conversion, so
    /// the mixer's stricter reader never sees the original.
    #[cfg_attr(
        not(any(test, feature = "audio")),
        expect(dead_code, reason = "only the mixer needs it")
    )]
    pub(crate) fn playable(&self) -> Vec<u8> {
        match &self.0.wav {
            Some(wav) => wav.normalized(&self.0.bytes),
            None => self.0.bytes.clone(),
        }
    }

    /// Whether every other clone has been dropped.
    #[cfg(feature = "audio")]
    pub(crate) fn is_last(&self) -> bool {
        Rc::strong_count(&self.0) == 1
    }
}

impl PartialEq for SoundData {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl fmt::Debug for SoundData {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("SoundData").field(&self.name()).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn whole() -> Vec<u8> {
        SoundData::placeholder("a.wav").playable()
    }

    #[test]
    fn a_file_cut_anywhere_is_named() {
        let sound = SoundData::decode("a.wav", whole()).unwrap();
        assert_eq!(sound.duration(), Duration::from_millis(10));
        for length in (0..60).chain([whole().len() - 1]) {
            let fault = SoundData::decode("a.wav", whole()[..length].to_vec()).unwrap_err();
            assert!(fault.message().contains("`a.wav`"));
        }
    }

    #[test]
    fn whatever_passes_with_a_damaged_header_is_still_playable() {
        for (index, value) in (0..44).flat_map(|index| [0, 1, 3, 255].map(|value| (index, value))) {
            let mut bytes = whole();
            bytes[index] = value;
            if let Ok(sound) = SoundData::decode("a.wav", bytes) {
                assert!(SoundData::decode("b.wav", sound.playable()).is_ok());
            }
        }
    }
}
