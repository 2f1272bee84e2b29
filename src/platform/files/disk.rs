//! The files in a folder on disk.

use std::cell::RefCell;
use std::collections::HashMap;
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Read};
use std::path::PathBuf;
use std::time::SystemTime;

use super::limits::check_length;
use super::paths::missing;
use super::{Files, normalize_path};
use crate::diagnostic::Diagnostic;

pub(crate) struct DiskFiles {
    root: PathBuf,
    /// Kept so that reading every file of a folder does not list it each time.
    listings: RefCell<HashMap<String, Listing>>,
}

#[derive(Default)]
struct Listing {
    modified: Option<SystemTime>,
    names: Vec<String>,
}

impl DiskFiles {
    pub fn new(root: PathBuf) -> Self {
        Self {
            root,
            listings: RefCell::default(),
        }
    }

    /// Whether the system found this path only because it ignores letter case.
    fn has_wrong_case(&self, path: &str) -> bool {
        let mut listings = self.listings.borrow_mut();
        let mut folder = String::new();
        for part in path.split_inclusive('/') {
            let modified = fs::metadata(self.root.join(&folder)).and_then(|about| about.modified());
            let modified = modified.ok();
            let listing = listings.entry(folder.clone()).or_default();
            let has = |names: &[String]| names.binary_search_by(|n| n.as_str().cmp(part)).is_ok();
            if listing.modified != modified || !has(&listing.names) {
                let names = self.list(&folder);
                *listing = Listing { modified, names };
            }
            let differs_in_case = |name: &String| name.to_lowercase() == part.to_lowercase();
            if !has(&listing.names) && listing.names.iter().any(differs_in_case) {
                return true;
            }
            folder += part;
        }
        false
    }
}

/// Reads a file by an ordinary path, which may be a pipe.
pub(crate) fn read_file(path: &std::path::Path, limit: u64) -> Result<Vec<u8>, Diagnostic> {
    let name = path.to_string_lossy();
    let failed = |error: io::Error| match error.kind() {
        io::ErrorKind::NotFound => Diagnostic::new(format!("there is no file `{name}`")),
        _ => Diagnostic::new(format!("cannot read `{name}`: {error}")),
    };
    let file = fs::File::open(path).map_err(failed)?;
    check_length(&name, file.metadata().map_err(failed)?.len(), limit)?;
    let mut bytes = Vec::new();
    (file.take(limit.saturating_add(1)).read_to_end(&mut bytes)).map_err(failed)?;
    check_length(&name, bytes.len() as u64, limit).map(|()| bytes)
}

impl Files for DiskFiles {
    fn read(&self, path: &str, limit: u64) -> Result<Vec<u8>, Diagnostic> {
        let path = &normalize_path(path)?;
        let full = self.root.join(path);
        let absent = || missing(self, path).note(format!("the root is `{}`", self.root.display()));
        let failed = |error: io::Error| match error.kind() {
            io::ErrorKind::NotFound | io::ErrorKind::NotADirectory => absent(),
            _ => Diagnostic::new(format!("cannot read `{path}`: {error}")),
        };
        // Asked before opening, because opening a pipe waits for a writer.
        let about = fs::metadata(&full).map_err(failed)?;
        if about.is_dir() || self.has_wrong_case(path) {
            return Err(absent());
        }
        if !about.is_file() {
            return Err(Diagnostic::new(format!(
                "`{path}` is a pipe or a device, not a file"
            )));
        }
        check_length(path, about.len(), limit)?;
        let mut bytes = Vec::with_capacity(usize::try_from(about.len()).unwrap_or(0));
        fs::File::open(&full)
            .and_then(|file| file.take(limit.saturating_add(1)).read_to_end(&mut bytes))
            .map_err(failed)?;
        // It may have grown meanwhile.
        check_length(path, bytes.len() as u64, limit)?;
        Ok(bytes)
    }

    fn list(&self, folder: &str) -> Vec<String> {
        let Ok(folder) = normalize_path(folder) else {
            return Vec::new();
        };
        let entries = fs::read_dir(self.root.join(".").join(folder));
        let mut names: Vec<_> = (entries.into_iter().flatten().flatten())
            .filter_map(|entry| {
                let name = entry.file_name().into_string().ok()?;
                let kind = entry.file_type().ok()?;
                let is_folder = kind.is_dir() || kind.is_symlink() && entry.path().is_dir();
                Some(if is_folder { name + "/" } else { name })
            })
            .collect();
        names.sort();
        names
    }

    fn stamp(&self, path: &str) -> Option<u64> {
        let about = fs::metadata(self.root.join(normalize_path(path).ok()?)).ok()?;
        let mut hasher = DefaultHasher::new();
        (about.modified().ok(), about.created().ok(), about.len()).hash(&mut hasher);
        Some(hasher.finish())
    }
}
