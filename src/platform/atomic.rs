//! Replacing a file so that a crash leaves the old one or the new one, whole.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::diagnostic::Diagnostic;

/// Drafts are `.zenquad-<process>-<number>.tmp`, beside the file that they will replace.
const PREFIX: &str = ".zenquad-";
const SUFFIX: &str = ".tmp";

/// Replaces the file at `path`, in a folder that exists. On failure it is left as it was.
pub(crate) fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Diagnostic> {
    replace(path, |file| file.write_all(bytes)).map_err(|error| {
        Diagnostic::new(format!("cannot write `{}`", path.display())).note(error.to_string())
    })
}

fn replace(path: &Path, write: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        // A pipe or a device has no contents to keep, and must not be renamed over.
        return write(&mut File::options().write(true).open(path)?);
    }
    // Through a link, it is the target that changes.
    let path = &fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty());
    let folder = folder.unwrap_or(Path::new("."));
    remove_abandoned_drafts(folder);

    let (draft, mut file) = create_draft(folder)?;
    if let Some(old) = old {
        // Some file systems have no permissions to set.
        let _ = file.set_permissions(old.permissions());
    }
    let result = write(&mut file)
        .and_then(|()| file.sync_all())
        .and_then(|()| fs::rename(&draft, path));
    if result.is_err() {
        let _ = fs::remove_file(&draft);
    } else if let Ok(folder) = File::open(folder) {
        // This makes the rename itself last, where the system can.
        let _ = folder.sync_all();
    }
    result
}

/// A new draft, locked for as long as it is open.
fn create_draft(folder: &Path) -> io::Result<(PathBuf, File)> {
    for number in 0..1000 {
        let draft = folder.join(format!("{PREFIX}{}-{number}{SUFFIX}", std::process::id()));
        match File::create_new(&draft) {
            Ok(file) => {
                // Where there are no locks, no one can take the draft for abandoned either.
                let _ = file.lock();
                return Ok((draft, file));
            }
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            Err(error) => return Err(error),
        }
    }
    Err(ErrorKind::AlreadyExists.into())
}

/// Removes what killed writers left. A live writer's draft is locked, or was made just now and is
/// still empty.
fn remove_abandoned_drafts(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let name = entry.file_name();
        let name = name.to_string_lossy();
        if name.starts_with(PREFIX)
            && name.ends_with(SUFFIX)
            && let Ok(about) = entry.metadata()
            && about.is_file()
            && (about.len() > 0 || is_old(&about))
            && let Ok(file) = File::open(entry.path())
            && file.try_lock().is_ok()
            // Its writer may have renamed it meanwhile, and begun another under the same name.
            && let (Ok(locked), Ok(named)) = (file.metadata(), fs::metadata(entry.path()))
            && (locked.len(), locked.modified().ok()) == (named.len(), named.modified().ok())
        {
            let _ = fs::remove_file(entry.path());
        }
    }
}

fn is_old(about: &fs::Metadata) -> bool {
    let age = about.modified().ok().and_then(|time| time.elapsed().ok());
    age.is_some_and(|age| age.as_secs() >= 60)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn count(folder: &Path) -> usize {
        fs::read_dir(folder).unwrap().count()
    }

    #[test]
    fn a_full_disk_leaves_the_old_file_and_no_draft() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("save.ron");
        write_atomically(&path, b"old").unwrap();
        let result = replace(&path, |file| {
            file.write_all(b"ne")?;
            Err(ErrorKind::StorageFull.into())
        });
        assert_eq!(result.unwrap_err().kind(), ErrorKind::StorageFull);
        assert_eq!(
            (fs::read(&path).unwrap(), count(folder.path())),
            (b"old".to_vec(), 1)
        );
    }

    #[test]
    fn a_dead_writers_draft_goes_and_a_live_ones_stays() {
        let folder = tempfile::tempdir().unwrap();
        let (draft, mut file) = create_draft(folder.path()).unwrap();
        file.write_all(b"half").unwrap();
        write_atomically(&folder.path().join("a"), b"1").unwrap();
        assert!(draft.exists());
        file.unlock().unwrap();
        write_atomically(&folder.path().join("a"), b"2").unwrap();
        assert_eq!(count(folder.path()), 1);
    }

    #[test]
    fn a_missing_folder_or_a_folder_in_the_way_is_named() {
        let folder = tempfile::tempdir().unwrap();
        for path in [folder.path().join("none/a.ron"), folder.path().to_owned()] {
            let fault = write_atomically(&path, b"1").unwrap_err();
            assert!(fault.message().contains(path.to_str().unwrap()));
        }
    }
}
