//! What a browser has in place of the root, the player's data folder and the system's entropy.

use std::rc::Rc;

use crate::diagnostic::Diagnostic;
use crate::engine::Config;
use crate::platform::{
    MemoryFiles, Storage, check_save_size, check_slot_name, folder_name, normalize_path,
};
use crate::window::page;

const UNTITLED: &str = "zenquad";

pub(super) fn set_up(config: &mut Config) -> Result<(), Diagnostic> {
    page::show_panics();
    if config.title != UNTITLED {
        page::set_title(&config.title);
    }
    config.root = None;
    if config.files.is_none() {
        let files = downloaded_files()
            .map_err(|cause| Diagnostic::new("cannot read the game's files").note(cause))?;
        config.files = Some(Rc::new(files));
    }
    Ok(())
}

fn downloaded_files() -> Result<MemoryFiles, String> {
    let files = MemoryFiles::new();
    for path in page::file_paths()? {
        if normalize_path(&path).is_ok() {
            files.insert(&path, page::file(&path)?);
        }
    }
    Ok(files)
}

pub(super) fn suit_a_player(config: &mut Config) {
    config.seed = config.seed.or_else(page::random);
    // Games on one site share its storage.
    let game = match &config.saves.folder {
        Some(folder) => folder.to_string_lossy().into_owned(),
        None if config.title == UNTITLED => folder_name(&page::program()),
        None => folder_name(&config.title),
    };
    config.saves.storage.get_or_insert(Rc::new(LocalStorage {
        prefix: format!("zenquad/{game}/"),
        longest: config.limits.file_bytes,
    }));
}

/// Each slot is one item, which a browser replaces entirely or not at all.
struct LocalStorage {
    prefix: String,
    longest: u64,
}

impl LocalStorage {
    fn key(&self, slot: &str) -> Result<String, Diagnostic> {
        check_slot_name(slot).map(|()| format!("{}{slot}", self.prefix))
    }
}

fn refused(what: &str) -> impl Fn(String) -> Diagnostic {
    move |cause| Diagnostic::new(format!("cannot {what} in the browser's storage")).note(cause)
}

impl Storage for LocalStorage {
    fn read(&self, slot: &str) -> Result<Option<Vec<u8>>, Diagnostic> {
        page::get_item(&self.key(slot)?).map_err(refused(&format!("read the slot `{slot}`")))
    }

    fn write(&self, slot: &str, bytes: &[u8]) -> Result<(), Diagnostic> {
        let key = self.key(slot)?;
        check_save_size(bytes, self.longest)?;
        (str::from_utf8(bytes).map_err(|error| error.to_string()))
            .and_then(|text| page::set_item(&key, text))
            .map_err(refused(&format!("write the slot `{slot}`")))
    }

    fn list(&self) -> Result<Vec<String>, Diagnostic> {
        let keys = page::keys().map_err(refused("list the saves"))?;
        let mut slots: Vec<_> = (keys.iter())
            .filter_map(|key| key.strip_prefix(&self.prefix))
            .filter(|slot| check_slot_name(slot).is_ok())
            .map(str::to_owned)
            .collect();
        slots.sort();
        Ok(slots)
    }

    fn delete(&self, slot: &str) -> Result<(), Diagnostic> {
        page::remove_item(&self.key(slot)?).map_err(refused(&format!("delete the slot `{slot}`")))
    }
}
