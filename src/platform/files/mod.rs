//! A game's files, on disk or in memory.

mod disk;
mod embedded;
mod limits;
mod memory;
mod paths;
#[cfg(test)]
mod tests;

pub(crate) use disk::{DiskFiles, read_file};
pub use embedded::embedded;
pub use limits::Limits;
pub use memory::MemoryFiles;
pub(crate) use paths::normalize_path;

use crate::diagnostic::Diagnostic;

/// The files under a game's root. A test can replace them, most simply with [`MemoryFiles`].
///
/// Paths are relative to the root, with `/` between folders, and letter case matters.
pub trait Files {
    /// The whole of a file.
    ///
    /// # Errors
    /// When it is missing, cannot be read, or is longer than `limit` bytes.
    fn read(&self, path: &str, limit: u64) -> Result<Vec<u8>, Diagnostic>;

    /// The names directly in a folder, sorted. A folder's name ends with `/`. The root is `""`,
    /// and a missing folder is empty.
    fn list(&self, folder: &str) -> Vec<String>;

    /// A number that changes when the file does, which hot reload polls. It is `None` for a
    /// missing file, and by default for every file.
    fn stamp(&self, path: &str) -> Option<u64> {
        let _ = path;
        None
    }

    /// Whether these only stand in for the root, which is at hand and should be read instead.
    #[doc(hidden)]
    fn defers_to_root(&self) -> bool {
        false
    }
}
