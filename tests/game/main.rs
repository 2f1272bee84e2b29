//! What players see and do: drawing, widgets, input, sound, saves, replays and flags.

mod files;
mod runs;
mod view;
mod world;

use image::ImageEncoder;

fn png(width: u32, height: u32) -> Vec<u8> {
    let (mut file, pixels) = (Vec::new(), vec![200; (width * height) as usize]);
    image::codecs::png::PngEncoder::new(&mut file)
        .write_image(&pixels, width, height, image::ColorType::L8)
        .unwrap();
    file
}
