//! A game's scenes and assets as one file, which a page downloads before the game starts: a line of
//! JSON with each file's path and length, and then their bytes. `web/zenquad.js` reads it.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use crate::{Fault, Result, cannot};

/// It holds the files that `embed!` would.
pub fn pack(root: &Path) -> Result<Vec<u8>> {
    let mut files = BTreeMap::new();
    for folder in ["scenes", "assets"] {
        if root.join(folder).is_dir() {
            collect(root, folder, &mut Vec::new(), &mut files)?;
        }
    }
    let index: Vec<_> = (files.iter())
        .map(|(path, bytes)| (path, bytes.len()))
        .collect();
    let mut pack = format!("{}\n", serde_json::json!(index)).into_bytes();
    pack.extend(files.into_values().flatten());
    Ok(pack)
}

/// `above` holds the real paths of the folders that lead here, since links can form a loop.
fn collect(
    root: &Path,
    folder: &str,
    above: &mut Vec<PathBuf>,
    files: &mut BTreeMap<String, Vec<u8>>,
) -> Result {
    let whole = root.join(folder);
    let failed = cannot("read", &whole);
    let real = whole.canonicalize().map_err(&failed)?;
    if above.contains(&real) {
        return Err(Fault::Failed(format!(
            "`{folder}` links to a folder that it is in"
        )));
    }
    above.push(real);
    for entry in fs::read_dir(&whole).map_err(&failed)? {
        let name = entry
            .map_err(&failed)?
            .file_name()
            .into_string()
            .map_err(|name| {
                Fault::Failed(format!("the name {name:?} in `{folder}` is not Unicode"))
            })?;
        if name.starts_with('.') || name.ends_with('~') {
            continue;
        }
        let (path, file) = (format!("{folder}/{name}"), whole.join(&name));
        let about = fs::metadata(&file).map_err(cannot("read", &file))?;
        if about.is_dir() {
            collect(root, &path, above, files)?;
        } else if about.is_file() {
            files.insert(path, fs::read(&file).map_err(cannot("read", &file))?);
        }
    }
    above.pop();
    Ok(())
}
