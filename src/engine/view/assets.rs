//! Images and fonts, each read once.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fmt;
use std::rc::Rc;

use super::View;
use crate::diagnostic::Diagnostic;
use crate::document::{FontPath, ImagePath};
use crate::engine::compile::Setup;
use crate::engine::world::World;
use crate::platform::{Files, Font, Limits, Texture, normalize_path};

/// The game's images and fonts, each read once. Inject it as `Rc<Assets>`.
///
/// A path in a scene file has passed the check. One from code that cannot be read gives a
/// placeholder, and one warning in the log.
pub struct Assets {
    files: Rc<dyn Files>,
    limits: Limits,
    textures: Cache<Texture>,
    fonts: Cache<Font>,
    /// Of the files as they were decoded.
    #[cfg(feature = "dev")]
    stamps: RefCell<BTreeMap<String, u64>>,
}

impl Assets {
    /// The PNG or JPEG at `path`, or else a magenta chequerboard.
    pub fn texture(&self, path: impl Into<ImagePath>) -> Texture {
        let decode = |path: &str| self.decode_texture(path);
        self.textures
            .get_or(path.into().as_str(), decode, Texture::placeholder)
    }

    /// The TrueType or OpenType font at `path`, or else the built-in one.
    pub fn font(&self, path: impl Into<FontPath>) -> Font {
        let decode = |path: &str| self.decode_font(path);
        self.fonts
            .get_or(path.into().as_str(), decode, |_| Font::regular())
    }

    /// Reads again the assets that have changed. One that is now broken stays as it was.
    #[cfg(feature = "dev")]
    pub(crate) fn reread(&self, faults: &mut crate::diagnostic::Diagnostics) {
        self.textures.reread(self, Self::decode_texture, faults);
        self.fonts.reread(self, Self::decode_font, faults);
    }

    fn decode<T>(
        &self,
        path: &str,
        decode: impl FnOnce(Vec<u8>) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        #[cfg(feature = "dev")]
        let stamp = self.files.stamp(path);
        let asset = decode(self.files.read(path, self.limits.file_bytes)?)?;
        #[cfg(feature = "dev")]
        self.stamps
            .borrow_mut()
            .extend(stamp.map(|stamp| (path.to_owned(), stamp)));
        Ok(asset)
    }

    fn decode_texture(&self, path: &str) -> Result<Texture, Diagnostic> {
        self.decode(path, |bytes| {
            Texture::decode(path, &bytes, self.limits.image_side)
        })
    }

    fn decode_font(&self, path: &str) -> Result<Font, Diagnostic> {
        self.decode(path, |bytes| Font::decode(path, bytes))
    }
}

impl fmt::Debug for Assets {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Assets").finish_non_exhaustive()
    }
}

/// By path, in each spelling that has been asked for. An `Err` holds a placeholder.
struct Cache<T>(RefCell<BTreeMap<String, Result<T, T>>>);

impl<T: Clone> Cache<T> {
    fn load(
        &self,
        path: &str,
        decode: impl FnOnce(&str) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        let path = normalize_path(path)?;
        if let Some(Ok(known)) = self.0.borrow().get(&path) {
            return Ok(known.clone());
        }
        let asset = decode(&path)?;
        self.0.borrow_mut().insert(path, Ok(asset.clone()));
        Ok(asset)
    }

    #[cfg(feature = "dev")]
    fn reread(
        &self,
        assets: &Assets,
        decode: fn(&Assets, &str) -> Result<T, Diagnostic>,
        faults: &mut crate::diagnostic::Diagnostics,
    ) {
        self.0.borrow_mut().retain(|path, entry| {
            let before = assets.stamps.borrow().get(path).copied();
            // Placeholders, other spellings and what has no stamp are read when next asked for.
            let (Ok(asset), Some(before), Some(now)) = (entry, before, assets.files.stamp(path))
            else {
                return false;
            };
            if before != now {
                match decode(assets, path) {
                    Ok(new) => *asset = new,
                    Err(fault) => faults.push(fault),
                }
            }
            true
        });
    }

    fn get_or(
        &self,
        path: &str,
        decode: impl FnOnce(&str) -> Result<T, Diagnostic>,
        placeholder: impl FnOnce(&str) -> T,
    ) -> T {
        if let Some(Ok(known) | Err(known)) = self.0.borrow().get(path) {
            return known.clone();
        }
        let entry = self.load(path, decode).map_err(|fault| {
            log::warn!("{}; a placeholder stands in for it", fault.message());
            placeholder(path)
        });
        self.0.borrow_mut().insert(path.to_owned(), entry.clone());
        entry.unwrap_or_else(|placeholder| placeholder)
    }
}

impl View {
    pub(crate) fn assets(&self, setup: &Setup) -> &Rc<Assets> {
        self.assets.get_or_init(|| {
            Rc::new(Assets {
                files: setup.files.clone(),
                limits: setup.limits,
                textures: Cache(RefCell::default()),
                fonts: Cache(RefCell::default()),
                #[cfg(feature = "dev")]
                stamps: RefCell::default(),
            })
        })
    }
}

pub(crate) fn check_image(world: &World, setup: &Setup, path: &str) -> Result<(), Diagnostic> {
    let assets = world.view.assets(setup);
    let decode = |path: &str| assets.decode_texture(path);
    assets.textures.load(path, decode).map(drop)
}

pub(crate) fn check_font(world: &World, setup: &Setup, path: &str) -> Result<(), Diagnostic> {
    let assets = world.view.assets(setup);
    let decode = |path: &str| assets.decode_font(path);
    assets.fonts.load(path, decode).map(drop)
}
