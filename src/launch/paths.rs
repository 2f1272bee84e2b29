//! The ordinary paths that flags take, as the engine knows them.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::diagnostic::{Diagnostic, Source};
use crate::document::decode;
use crate::engine::{Config, Host};
use crate::platform::read_file;

pub(super) fn folder(path: PathBuf) -> Result<PathBuf, Diagnostic> {
    if path.is_dir() {
        return Ok(path);
    }
    let fault = Diagnostic::new(format!("there is no folder `{}`", path.display()));
    Err(fault.help("the root is the folder that holds `scenes/` and `assets/`"))
}

pub(super) fn read_text(config: &Config, path: &Path) -> Result<Arc<Source>, Diagnostic> {
    let bytes = read_file(path, config.limits.file_bytes)?;
    decode(&path.to_string_lossy(), &bytes)
}

/// Refuses at the start a file that could not be written at the end.
pub(super) fn check_output(path: &Path) -> Result<(), Diagnostic> {
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty());
    let cause = match folder {
        _ if cfg!(target_arch = "wasm32") => "a browser has no files".to_owned(),
        _ if path.is_dir() => "it is a folder".to_owned(),
        Some(folder) if !folder.is_dir() => format!("there is no folder `{}`", folder.display()),
        _ => return Ok(()),
    };
    Err(Diagnostic::new(format!("cannot write `{}`", path.display())).note(cause))
}

/// The game's own first scene, or the one that is `chosen`: under the root, or else anywhere.
pub(super) fn first_scene(
    config: &Config,
    own: &str,
    chosen: Option<&Path>,
) -> Result<(Host, String), Diagnostic> {
    let mut host = Host::default();
    let Some(path) = chosen.filter(|path| path.as_os_str() != own) else {
        return Ok((host, own.to_owned()));
    };
    let name = path.to_string_lossy();
    let is_under_root = config.files().read(&name, config.limits.file_bytes).is_ok();
    // One that is nowhere is left to the root, which knows the nearest name.
    if is_under_root || (path.is_relative() && !path.exists()) {
        return Ok((host, name.into_owned()));
    }
    file(config, path, &mut host.outside).map(|name| (host, name))
}

/// A file's path from the root. One that is not under it joins `outside`, by its absolute path.
pub(super) fn file(
    config: &Config,
    path: &Path,
    outside: &mut Vec<Arc<Source>>,
) -> Result<String, Diagnostic> {
    if let Some(name) = from_root(config, path).filter(|_| path.is_file()) {
        return Ok(name);
    }
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    Ok(outside.push_mut(read_text(config, &absolute)?).path.clone())
}

fn from_root(config: &Config, path: &Path) -> Option<String> {
    if config.files.is_some() && config.root.is_none() {
        return None;
    }
    let root = config.root().canonicalize().ok()?;
    // Only folders above it are resolved, so that a link under the root keeps its own name.
    let absolute = std::path::absolute(path).ok()?;
    let is_root = |folder: &&Path| folder.canonicalize().is_ok_and(|folder| folder == root);
    let mut matches = absolute.ancestors().filter(is_root);
    let below = absolute.strip_prefix(matches.next()?).ok()?;
    crate::platform::normalize_path(below.to_str()?).ok()
}
