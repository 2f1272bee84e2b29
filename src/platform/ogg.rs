//! Ogg Vorbis files, checked as far as is possible without decoding them.

use super::sound::Shape;

const CUT: &str = "it is cut short";
const HEADER: usize = 27;
const LAST_PAGE: u8 = 4;

/// Checks that the pages are whole, in order and true to their checksums, and hold Vorbis.
pub(super) fn check(mut bytes: &[u8]) -> Result<Shape, &'static str> {
    let mut shape = None;
    for sequence in 0u32.. {
        let header: &[u8; HEADER] = bytes.first_chunk().ok_or(CUT)?;
        let body = HEADER + usize::from(header[26]);
        let segments = bytes.get(HEADER..body).ok_or(CUT)?;
        let length = body
            + segments
                .iter()
                .map(|&size| usize::from(size))
                .sum::<usize>();
        let (page, rest) = bytes.split_at_checked(length).ok_or(CUT)?;
        if !page.starts_with(b"OggS") || header[22..26] != checksum(page).to_le_bytes() {
            return Err("it is damaged: a checksum is wrong");
        }
        if header[18..22] != sequence.to_le_bytes() {
            return Err("a part of it is missing, or it holds more than one stream");
        }
        let first = shape.map_or_else(|| identify(&page[body..]), Ok)?;
        if header[5] & LAST_PAGE != 0 {
            let frames = i64::from_le_bytes(std::array::from_fn(|index| header[6 + index]));
            let frames = u64::try_from(frames).map_err(|_| "its length is damaged")?;
            return Ok(Shape { frames, ..first });
        }
        (shape, bytes) = (Some(first), rest);
    }
    Err(CUT)
}

fn identify(packet: &[u8]) -> Result<Shape, &'static str> {
    match packet.strip_prefix(b"\x01vorbis\0\0\0\0") {
        Some(&[channels, a, b, c, d, ..]) => Ok(Shape {
            channels: channels.into(),
            rate: u32::from_le_bytes([a, b, c, d]),
            frames: 0,
        }),
        _ => Err("it is an Ogg file, but not Vorbis; Opus and FLAC cannot be played"),
    }
}

/// A page's CRC, which counts the field that holds it as zeros.
fn checksum(page: &[u8]) -> u32 {
    static TABLE: [u32; 256] = {
        let mut table = [0; 256];
        let mut index = 0;
        while index < 256 {
            let (mut value, mut bit) = ((index as u32) << 24, 0);
            while bit < 8 {
                value = (value << 1) ^ ((value >> 31) * 0x04c1_1db7);
                bit += 1;
            }
            table[index] = value;
            index += 1;
        }
        table
    };
    let bytes = page[..22].iter().chain(&[0; 4]).chain(&page[26..]);
    bytes.fold(0, |sum, &byte| {
        sum << 8 ^ TABLE[usize::from((sum >> 24) as u8 ^ byte)]
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn page(sequence: u8, flags: u8, frames: u8, packet: &[u8]) -> Vec<u8> {
        let mut page = [
            b"OggS".as_slice(),
            &[0; 22],
            &[1, packet.len() as u8],
            packet,
        ]
        .concat();
        (page[5], page[6], page[18]) = (flags, frames, sequence);
        let sum = checksum(&page);
        page[22..26].copy_from_slice(&sum.to_le_bytes());
        page
    }

    #[test]
    fn any_cut_or_changed_byte_is_noticed() {
        let first = page(0, 2, 0, b"\x01vorbis\0\0\0\0\x02\x44\xac\0\0");
        let file = [first, page(1, LAST_PAGE, 200, b"sound")].concat();
        let shape = check(&file).unwrap();
        assert_eq!((shape.channels, shape.rate, shape.frames), (2, 44_100, 200));
        for index in 0..file.len() {
            let mut changed = file.clone();
            changed[index] ^= 1;
            assert!(check(&changed).is_err() && check(&file[..index]).is_err());
        }
    }

    #[test]
    fn opus_is_named() {
        assert!(check(&page(0, 2, 0, b"OpusHead")).is_err_and(|cause| cause.contains("Opus")));
    }
}
