//! Files held in memory.

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fmt;
use std::rc::Rc;

use super::limits::check_length;
use super::paths::missing;
use super::{Files, normalize_path};
use crate::diagnostic::Diagnostic;

/// Files held in memory, for tests and for games that make or download their files.
///
/// Clones share their files, so a test can keep one and edit a file under a running game.
///
/// ```
/// use zenquad::{Files, MemoryFiles};
///
/// let files = MemoryFiles::new();
/// files.insert("scenes/empty.ron", "Scene()");
/// assert_eq!(files.list("scenes"), ["empty.ron"]);
/// ```
#[derive(Clone, Default)]
pub struct MemoryFiles(Rc<RefCell<BTreeMap<String, File>>>);

#[derive(Default)]
struct File {
    bytes: Cow<'static, [u8]>,
    writes: u64,
}

impl MemoryFiles {
    /// No files.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a file, or replaces it.
    ///
    /// # Panics
    /// When the path is not one under the root, such as `../x` or `/x`.
    #[track_caller]
    pub fn insert(&self, path: &str, bytes: impl Into<Vec<u8>>) {
        let path = match normalize_path(path) {
            Ok(path) => path,
            Err(fault) => panic!("{fault}"),
        };
        self.put(path, Cow::Owned(bytes.into()));
    }

    /// The path has been normalized.
    pub(super) fn put(&self, path: String, bytes: Cow<'static, [u8]>) {
        let mut files = self.0.borrow_mut();
        let file = files.entry(path).or_default();
        file.bytes = bytes;
        file.writes += 1;
    }
}

impl Files for MemoryFiles {
    fn read(&self, path: &str, limit: u64) -> Result<Vec<u8>, Diagnostic> {
        let path = &normalize_path(path)?;
        let files = self.0.borrow();
        let file = files.get(path).ok_or_else(|| missing(self, path))?;
        check_length(path, file.bytes.len() as u64, limit)?;
        Ok(file.bytes.to_vec())
    }

    fn list(&self, folder: &str) -> Vec<String> {
        let prefix = match normalize_path(folder) {
            Ok(root) if root.is_empty() => root,
            Ok(folder) => folder + "/",
            Err(_) => return Vec::new(),
        };
        let files = self.0.borrow();
        let mut names: Vec<_> = (files.range(prefix.clone()..))
            .map_while(|(path, _)| path.strip_prefix(&prefix))
            .filter_map(|rest| rest.split_inclusive('/').next())
            .collect();
        names.dedup();
        names.into_iter().map(str::to_owned).collect()
    }

    fn stamp(&self, path: &str) -> Option<u64> {
        Some(self.0.borrow().get(&normalize_path(path).ok()?)?.writes)
    }
}

impl fmt::Debug for MemoryFiles {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_set().entries(self.0.borrow().keys()).finish()
    }
}
