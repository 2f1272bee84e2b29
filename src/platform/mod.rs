//! Traits and data for the outside world: input, the draw list, sound and files.

mod atomic;
mod color;
mod draw;
mod files;
mod font;
mod input;
mod key;
mod ogg;
mod rect;
mod sound;
mod storage;
mod text;
mod texture;
mod viewport;
mod wav;

pub(crate) use atomic::write_atomically;
pub use color::Color;
pub use draw::{CustomDraw, DrawCommand, DrawKind, DrawList, Paint};
pub(crate) use files::{DiskFiles, normalize_path, read_file};
pub use files::{Files, Limits, MemoryFiles, embedded};
pub use font::Font;
pub use input::{GamepadAxis, GamepadButton, InputEvent, PointerButton, TouchPhase};
pub use key::Key;
pub use rect::Rect;
pub(crate) use sound::{SoundData, Speaker, Voice};
pub(crate) use storage::{DiskStorage, MemoryStorage, Storage};
pub use text::{TextAlign, TextLayout, TextStyle};
pub use texture::Texture;
pub(crate) use viewport::Viewport;
#[cfg(feature = "window")]
pub(crate) use {
    key::with_key_names,
    storage::{check_name as check_slot_name, check_size as check_save_size, folder_name},
    texture::encode_png,
};
