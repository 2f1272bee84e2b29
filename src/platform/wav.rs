//! WAV files: reading the common kinds, and writing the plainest.

use std::ops::Range;

use super::sound::Shape;

/// The mixer's sample rate.
const RATE: u32 = 44_100;

/// Where a file's samples are, and in what form.
pub(super) struct Wav {
    pub shape: Shape,
    data: Range<usize>,
    /// Bytes in one sample of one channel.
    width: usize,
    is_float: bool,
}

/// A little-endian number of up to four bytes.
fn number(bytes: &[u8], range: Range<usize>) -> Result<u32, &'static str> {
    let digits = bytes.get(range).ok_or("it is cut short")?.iter().rev();
    Ok(digits.fold(0, |value, &byte| value << 8 | u32::from(byte)))
}

/// The contents of the first chunk with this tag.
fn chunk(bytes: &[u8], tag: &[u8; 4]) -> Result<Range<usize>, &'static str> {
    let mut start = 20;
    loop {
        let length = match number(bytes, start - 4..start)? {
            // A file that was streamed does not know its own length.
            u32::MAX => bytes.len() - start,
            length => length as usize,
        };
        if length > bytes.len() - start {
            return Err("it is cut short");
        }
        if bytes[start - 8..].starts_with(tag) {
            return Ok(start..start + length);
        }
        start += length + length % 2 + 8;
    }
}

impl Wav {
    pub fn parse(bytes: &[u8]) -> Result<Self, &'static str> {
        if bytes.get(8..12) != Some(b"WAVE") {
            return Err("it is neither WAV nor Ogg Vorbis");
        }
        let (format, data) = (&bytes[chunk(bytes, b"fmt ")?], chunk(bytes, b"data")?);
        let encoding = match number(format, 0..2)? {
            0xfffe => number(format, 24..26)?,
            encoding => encoding,
        };
        let (channels, frame) = (number(format, 2..4)?, number(format, 12..14)?);
        let width = frame
            .checked_div(channels)
            .filter(|width| width * channels == frame);
        let (width, is_float) = match (encoding, width.ok_or("its header is damaged")?) {
            (1, width @ 1..=4) => (width as usize, false),
            (3, 4) => (4, true),
            _ => return Err("its samples are neither PCM of 8 to 32 bits nor 32-bit floats"),
        };
        let shape = Shape {
            channels: channels as u16,
            rate: number(format, 4..8)?,
            frames: (data.len() / frame as usize) as u64,
        };
        Ok(Self {
            shape,
            data,
            width,
            is_float,
        })
    }

    /// The same sound as 16-bit stereo at the mixer's rate.
    pub fn normalized(&self, bytes: &[u8]) -> Vec<u8> {
        let Shape {
            channels,
            rate,
            frames,
        } = self.shape;
        let (data, channels) = (&bytes[self.data.clone()], usize::from(channels));
        if (channels, rate, self.width) == (2, RATE, 2) {
            return [&header(frames as usize), &data[..frames as usize * 4]].concat();
        }
        let sample = |frame: u64, side: usize| {
            let index = frame.min(frames - 1) as usize * channels + side % channels;
            match data[index * self.width..][..self.width] {
                [a, b, c, d] if self.is_float => f32::from_le_bytes([a, b, c, d]) * 32_768.0,
                [.., low, high] => f32::from(i16::from_le_bytes([low, high])),
                [byte] => (f32::from(byte) - 128.0) * 256.0,
                [] => 0.0,
            }
        };
        let (from, to) = (u64::from(rate), u64::from(RATE));
        encode((0..(frames * to).div_ceil(from)).map(|index| {
            let (frame, part) = (index * from / to, (index * from % to) as f32 / RATE as f32);
            [0, 1].map(|side| {
                (sample(frame, side) * (1.0 - part) + sample(frame + 1, side) * part) as i16
            })
        }))
    }
}

/// A file of 16-bit stereo frames at the mixer's rate.
pub(super) fn encode(frames: impl IntoIterator<Item = [i16; 2]>) -> Vec<u8> {
    let mut file = header(0);
    let start = file.len();
    for [left, right] in frames {
        file.extend_from_slice(&left.to_le_bytes());
        file.extend_from_slice(&right.to_le_bytes());
    }
    let header = header((file.len() - start) / 4);
    file[..start].copy_from_slice(&header);
    file
}

fn header(frames: usize) -> Vec<u8> {
    let length = (frames * 4) as u32;
    let pair = |low: u32, high: u32| (high << 16 | low).to_le_bytes();
    [
        *b"RIFF",
        length.saturating_add(36).to_le_bytes(),
        *b"WAVE",
        *b"fmt ",
        16u32.to_le_bytes(),
        pair(1, 2), // PCM, two channels
        RATE.to_le_bytes(),
        (RATE * 4).to_le_bytes(),
        pair(4, 16), // bytes a frame, bits a sample
        *b"data",
        length.to_le_bytes(),
    ]
    .concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn eight_bit_mono_at_half_the_rate_is_widened_and_interpolated() {
        let mut file = header(0);
        file[22] = 1;
        file[24..28].copy_from_slice(&(RATE / 2).to_le_bytes());
        (file[32], file[34], file[40]) = (1, 8, 2);
        file.extend([128, 192]);
        file.splice(36..36, *b"note\x01\0\0\0x\0");
        let expected = encode([0, 8192, 16_384, 16_384].map(|sample| [sample; 2]));
        assert_eq!(Wav::parse(&file).unwrap().normalized(&file), expected);
    }
}
