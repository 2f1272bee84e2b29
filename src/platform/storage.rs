//! Save slots, on disk or in memory.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::{read_file, write_atomically};
use crate::diagnostic::Diagnostic;

/// Named slots that each hold one save.
///
/// A name is 1 to 60 letters, digits, spaces, `-` and `_`, in any script.
pub(crate) trait Storage {
    /// What a slot holds, or `None` if it is empty.
    fn read(&self, slot: &str) -> Result<Option<Vec<u8>>, Diagnostic>;

    /// Replaces what a slot holds, entirely or not at all.
    fn write(&self, slot: &str, bytes: &[u8]) -> Result<(), Diagnostic>;

    /// The slots that hold something, sorted.
    fn list(&self) -> Result<Vec<String>, Diagnostic>;

    /// Empties a slot. It may be empty already.
    fn delete(&self, slot: &str) -> Result<(), Diagnostic>;
}

/// Refuses, on every system, a name that would not do as a file's on one of them.
pub(crate) fn check_name(slot: &str) -> Result<(), Diagnostic> {
    // Marks such as Devanagari's are not alphanumeric, so beyond ASCII little is refused.
    let is_allowed = |letter: char| match letter.is_ascii() {
        true => letter.is_ascii_alphanumeric() || matches!(letter, ' ' | '-' | '_'),
        false => !letter.is_control() && !letter.is_whitespace(),
    };
    let is_device = matches!(
        slot.to_ascii_lowercase().as_bytes(),
        b"con"
            | b"prn"
            | b"aux"
            | b"nul"
            | [b'c', b'o', b'm', b'0'..=b'9']
            | [b'l', b'p', b't', b'0'..=b'9']
    );
    let cause = if !(1..=60).contains(&slot.chars().count()) {
        "a name has 1 to 60 characters"
    } else if !slot.chars().all(is_allowed) {
        "a name has only letters, digits, spaces, `-` and `_`"
    } else if slot.trim() != slot {
        "a name neither starts nor ends with a space"
    } else if is_device {
        "Windows keeps that name for a device"
    } else {
        return Ok(());
    };
    Err(Diagnostic::new(format!("{slot:?} cannot name a save slot")).note(cause))
}

/// Refuses now a save that could not be read later.
pub(crate) fn check_size(save: &[u8], longest: u64) -> Result<(), Diagnostic> {
    if save.len() as u64 <= longest {
        return Ok(());
    }
    let message = format!("the save is larger than the limit of {longest} bytes");
    Err(Diagnostic::new(message).note("`Limits::file_bytes` sets it"))
}

/// Slots that end with the program.
#[derive(Clone, Debug, Default)]
pub(crate) struct MemoryStorage(RefCell<BTreeMap<String, Vec<u8>>>);

impl Storage for MemoryStorage {
    fn read(&self, slot: &str) -> Result<Option<Vec<u8>>, Diagnostic> {
        check_name(slot)?;
        Ok(self.0.borrow().get(slot).cloned())
    }

    fn write(&self, slot: &str, bytes: &[u8]) -> Result<(), Diagnostic> {
        check_name(slot)?;
        self.0.borrow_mut().insert(slot.to_owned(), bytes.to_vec());
        Ok(())
    }

    fn list(&self) -> Result<Vec<String>, Diagnostic> {
        Ok(self.0.borrow().keys().cloned().collect())
    }

    fn delete(&self, slot: &str) -> Result<(), Diagnostic> {
        check_name(slot)?;
        self.0.borrow_mut().remove(slot);
        Ok(())
    }
}

/// Slots as `<name>.ron` in one folder, which the first write makes.
#[derive(Clone, Debug)]
pub(crate) struct DiskStorage {
    /// `None` if the user has no home, which is no fault until a slot is used.
    folder: Option<PathBuf>,
    longest: u64,
}

impl DiskStorage {
    /// Slots in `folder`, or else in `<game>/saves` where the system keeps the player's data. A save
    /// of more than `longest` bytes is not read.
    pub fn new(folder: Option<PathBuf>, game: &str, longest: u64) -> Self {
        let usual = || {
            let system = directories::BaseDirs::new()?;
            Some(system.data_dir().join(folder_name(game)).join("saves"))
        };
        let folder = folder.or_else(usual);
        Self { folder, longest }
    }

    fn folder(&self) -> Result<&Path, Diagnostic> {
        self.folder.as_deref().ok_or_else(|| {
            Diagnostic::new("there is nowhere to keep saves").note("the user has no home folder")
        })
    }

    fn path(&self, slot: &str) -> Result<PathBuf, Diagnostic> {
        check_name(slot)?;
        Ok(self.folder()?.join(format!("{slot}.ron")))
    }
}

/// A game's title as a folder's name: `Star Fighter: II` gives `star-fighter-ii`.
pub(crate) fn folder_name(game: &str) -> String {
    let words = game.split(|letter: char| !letter.is_alphanumeric());
    let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
    let name: String = words.join("-").to_lowercase().chars().take(60).collect();
    match check_name(&name) {
        Ok(()) => name,
        Err(_) => format!("zenquad-{name}"),
    }
}

/// Turns a missing file into `None`, and any other error into a diagnostic.
fn if_there<T>(verb: &str, path: &Path, result: io::Result<T>) -> Result<Option<T>, Diagnostic> {
    match result {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        result => result.map(Some).map_err(|error| {
            Diagnostic::new(format!("cannot {verb} `{}`", path.display())).note(error.to_string())
        }),
    }
}

impl Storage for DiskStorage {
    fn read(&self, slot: &str) -> Result<Option<Vec<u8>>, Diagnostic> {
        let path = self.path(slot)?;
        let about = if_there("read", &path, fs::metadata(&path))?;
        about.map(|_| read_file(&path, self.longest)).transpose()
    }

    fn write(&self, slot: &str, bytes: &[u8]) -> Result<(), Diagnostic> {
        let (path, folder) = (self.path(slot)?, self.folder()?);
        if_there("make the folder", folder, fs::create_dir_all(folder))?;
        check_size(bytes, self.longest)?;
        write_atomically(&path, bytes)
    }

    fn list(&self) -> Result<Vec<String>, Diagnostic> {
        let folder = self.folder()?;
        let entries = if_there("list", folder, fs::read_dir(folder))?;
        let mut slots: Vec<String> = (entries.into_iter().flatten().flatten())
            .filter(|entry| entry.path().is_file())
            .filter_map(|entry| Some(entry.file_name().to_str()?.strip_suffix(".ron")?.to_owned()))
            .filter(|slot| check_name(slot).is_ok())
            .collect();
        slots.sort();
        Ok(slots)
    }

    fn delete(&self, slot: &str) -> Result<(), Diagnostic> {
        let path = self.path(slot)?;
        if_there("delete", &path, fs::remove_file(&path)).map(drop)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn disk_and_memory_behave_alike() {
        let folder = tempfile::tempdir().unwrap();
        let disk = DiskStorage::new(Some(folder.path().join("game/saves")), "", 9);
        for storage in [&disk as &dyn Storage, &MemoryStorage::default()] {
            assert_eq!(
                (storage.read("a").unwrap(), storage.list().unwrap()),
                (None, vec![])
            );
            for (slot, bytes) in [("Слот 1", b"1"), ("a", b"2"), ("a", b"3"), ("b", b"4")] {
                storage.write(slot, bytes).unwrap();
            }
            storage.delete("b").unwrap();
            storage.delete("b").unwrap();
            assert_eq!(storage.read("a").unwrap().unwrap(), b"3");
            assert_eq!(storage.list().unwrap(), ["a", "Слот 1"]);
            for slot in [
                "",
                "../a",
                "a\\b",
                "a.b",
                "NUL",
                "com1",
                " a",
                &"a".repeat(61),
            ] {
                assert!(storage.write(slot, b"").is_err() && storage.read(slot).is_err());
            }
        }
    }

    #[test]
    fn a_folder_that_cannot_be_made_is_named() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let fault = DiskStorage::new(Some(file.path().join("saves")), "", 9).write("a", b"1");
        assert!(fault.unwrap_err().message().contains("saves"));
    }

    #[test]
    fn any_title_gives_one_plain_folder() {
        assert_eq!(folder_name("Star Fighter: II"), "star-fighter-ii");
        assert_eq!(folder_name("../.."), "zenquad-");
    }
}
