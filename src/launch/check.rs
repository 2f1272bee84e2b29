//! `--check`.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::{output, paths};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::engine::{Blueprints, Config, Host, survey};

pub(super) fn run(
    config: &Config,
    mut host: Host,
    first: &str,
    paths: &[PathBuf],
) -> Result<(), Diagnostics> {
    if paths.is_empty() {
        Blueprints::compile(config, host, Some(first), |_| ())?;
        let verdict = format!("no faults in `{first}` or in what it can reach");
        return Ok(output::print(&verdict)?);
    }
    let (mut names, mut faults) = (BTreeSet::new(), Diagnostics::default());
    for path in paths {
        let files = expand(path).map_err(|fault| faults.push(fault));
        for file in files.unwrap_or_default() {
            let name = paths::file(config, &file, &mut host.outside);
            names.extend(name.map_err(|fault| faults.push(fault)));
        }
    }
    if let Err(found) = survey(config, &host.outside, first, &names) {
        faults.append(found);
    }
    faults.into_result()?;
    let plural = if names.len() == 1 { "" } else { "s" };
    let verdict = format!("no faults in {} file{plural}", names.len());
    Ok(output::print(&verdict)?)
}

/// A file, or the RON files at any depth in a folder, apart from hidden ones and build output.
fn expand(path: &Path) -> Result<BTreeSet<PathBuf>, Diagnostic> {
    if !path.is_dir() {
        return Ok([path.to_owned()].into());
    }
    let (mut files, mut visited) = (BTreeSet::new(), BTreeSet::new());
    let mut folders = BTreeSet::from([path.to_owned()]);
    while let Some(folder) = folders.pop_first() {
        let unreadable = |error: std::io::Error| {
            Diagnostic::new(format!("cannot list `{}`", folder.display())).note(error.to_string())
        };
        // Links can lead in a circle.
        if !visited.insert(folder.canonicalize().map_err(unreadable)?) {
            continue;
        }
        for entry in folder.read_dir().map_err(unreadable)? {
            let entry = entry.map_err(unreadable)?;
            let path = entry.path();
            let is_ron = (path.extension()).is_some_and(|end| end.eq_ignore_ascii_case("ron"));
            if entry.file_name().as_encoded_bytes().starts_with(b".") {
                continue;
            } else if path.is_dir() && !path.join("CACHEDIR.TAG").exists() {
                folders.insert(path);
            } else if is_ron && path.is_file() {
                files.insert(path);
            }
        }
    }
    if files.is_empty() {
        let message = format!("there is no `.ron` file to check in `{}`", path.display());
        return Err(Diagnostic::new(message));
    }
    Ok(files)
}
