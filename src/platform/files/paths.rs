//! Paths under the root, and what to say when one leads nowhere.

use super::Files;
use crate::diagnostic::{Diagnostic, nearest};

/// The one spelling of a path: `/` between folders, with no `.` or `..`. The root is `""`.
pub(crate) fn normalize_path(path: &str) -> Result<String, Diagnostic> {
    let refuse = |why: &str| {
        Err(Diagnostic::new(format!("the path `{path}` {why}"))
            .help("paths start at the folder that holds `scenes/`, like \"scenes/level.ron\""))
    };
    if path.contains(char::is_control) {
        return Err(
            Diagnostic::new(format!("the path {path:?} has a control character in it"))
                .help("a backslash starts an escape such as `\\t`; write `/` between folders"),
        );
    }
    if path.starts_with(['/', '\\']) || path.as_bytes().get(1) == Some(&b':') {
        return refuse("is not relative to the game's root");
    }
    // On Windows, a drive letter anywhere replaces all that came before it.
    if path.contains(':') {
        return refuse("has a `:`, which not every system allows");
    }
    let mut parts = Vec::new();
    for part in path.split(['/', '\\']) {
        match part {
            "" | "." => {}
            ".." if parts.pop().is_none() => return refuse("leaves the game's root"),
            ".." => {}
            name => parts.push(name),
        }
    }
    Ok(parts.join("/"))
}

/// Why there is no file at a normalized path, with the likeliest one that was meant.
pub(super) fn missing(files: &dyn Files, path: &str) -> Diagnostic {
    if path.is_empty() {
        return Diagnostic::new("the path of the file is empty");
    }
    if !files.list(path).is_empty() {
        return Diagnostic::new(format!("`{path}` is a folder, not a file"));
    }
    let fault = Diagnostic::new(format!("there is no file `{path}`"));
    match respell(files, path).or_else(|| elsewhere(files, path)) {
        Some(near) if near == path => fault,
        Some(near) if near.to_lowercase() == path.to_lowercase() => fault
            .note("letter case matters on every system, so that a game runs the same on all")
            .help(format!("it is spelt `{near}`")),
        Some(near) => fault.help(format!("did you mean `{near}`?")),
        None => fault,
    }
}

/// Follows the nearest name in each folder.
fn respell(files: &dyn Files, path: &str) -> Option<String> {
    let mut found = String::new();
    for part in path.split_inclusive('/') {
        let mut names = files.list(&found);
        names.retain(|name| name.ends_with('/') == part.ends_with('/'));
        let same = names.iter().find(|name| *name == part);
        let same_stem = || names.iter().find(|name| stem(name) == stem(part));
        found += same.or_else(|| nearest(part, &names)).or_else(same_stem)?;
    }
    Some(found)
}

fn stem(name: &str) -> &str {
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}

/// A file of the same name in another folder.
fn elsewhere(files: &dyn Files, path: &str) -> Option<String> {
    /// Links can make the folders endless.
    const FOLDERS_SEARCHED: usize = 64;
    let wanted = path.rsplit('/').next()?;
    let mut folders = vec!["scenes/".to_owned(), "assets/".to_owned()];
    for next in 0..FOLDERS_SEARCHED {
        let folder = folders.get(next)?.clone();
        for name in files.list(&folder) {
            if name == wanted {
                return Some(folder + &name);
            } else if name.ends_with('/') {
                folders.push(format!("{folder}{name}"));
            }
        }
    }
    None
}
