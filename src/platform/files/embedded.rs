//! The files that `embed!` has put in the executable.

use std::borrow::Cow;

use super::{Files, MemoryFiles, normalize_path};
use crate::diagnostic::Diagnostic;

/// What `embed!` calls. `package` is the folder that the files came from.
pub fn embedded(
    package: &'static str,
    list: &'static [(&'static str, &'static [u8])],
) -> impl Files + 'static {
    let files = MemoryFiles::new();
    for &(path, bytes) in list {
        // No game can ask for a file whose name is refused, such as one with a `:`.
        if let Ok(path) = normalize_path(path) {
            files.put(path, Cow::Borrowed(bytes));
        }
    }
    Embedded { package, files }
}

struct Embedded {
    package: &'static str,
    files: MemoryFiles,
}

impl Files for Embedded {
    fn read(&self, path: &str, limit: u64) -> Result<Vec<u8>, Diagnostic> {
        self.files.read(path, limit).map_err(|fault| {
            fault.note("the files are those that `embed!` found when the game was last compiled")
        })
    }

    fn list(&self, folder: &str) -> Vec<String> {
        self.files.list(folder)
    }

    /// Under cargo, so that hot reload works on. In a browser, the page has the files.
    fn defers_to_root(&self) -> bool {
        cfg!(target_arch = "wasm32")
            || std::env::var_os("CARGO_MANIFEST_DIR").is_some_and(|folder| folder == self.package)
    }
}
