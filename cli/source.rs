//! Where a new game's dependency on zenquad comes from.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::{Fault, Result, cannot};

pub enum Source {
    Git { url: String, rev: Option<String> },
    Path(String),
}

impl Source {
    /// A folder that holds the zenquad package.
    pub fn folder(folder: &Path) -> Result<Self> {
        let manifest = fs::read_to_string(folder.join("Cargo.toml")).unwrap_or_default();
        if !manifest.lines().any(|line| line == r#"name = "zenquad""#) {
            let message = format!("`{}` does not hold the zenquad package", folder.display());
            return Err(Fault::Failed(message));
        }
        // Windows gives real paths a prefix that cargo does not take.
        let whole = match cfg!(windows) {
            true => std::path::absolute(folder),
            false => folder.canonicalize(),
        };
        let whole = whole.map_err(cannot("find", folder))?.into_os_string();
        let not_unicode = |path| Fault::Failed(format!("cargo needs Unicode, and {path:?} is not"));
        whole.into_string().map(Self::Path).map_err(not_unicode)
    }

    /// What this command was built from.
    pub fn own() -> Result<Self> {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR"));
        let source = Self::installed_from_git(folder).or_else(|| Self::folder(folder).ok());
        source.ok_or_else(|| {
            Fault::Failed(format!(
                "this command was built from `{}`, which is gone\n  \
                 = help: say where zenquad is, with `--git URL` or `--path DIR`",
                folder.display()
            ))
        })
    }

    /// `cargo install --git` builds in a cache, which is named after the commit and may be cleared.
    /// It lists the repository beside the `bin` folder.
    fn installed_from_git(built_in: &Path) -> Option<Self> {
        let short_rev = built_in.file_name()?.to_str()?;
        let program = std::env::current_exe().ok()?;
        let list = fs::read(program.parent()?.parent()?.join(".crates2.json")).ok()?;
        let list: Value = serde_json::from_slice(&list).ok()?;
        list["installs"].as_object()?.keys().find_map(|package| {
            let (_, source) = package.strip_prefix("zenquad ")?.split_once(" (git+")?;
            let (url, rev) = source.strip_suffix(')')?.rsplit_once('#')?;
            rev.starts_with(short_rev).then(|| Self::Git {
                url: url.split_once('?').map_or(url, |(url, _)| url).to_owned(),
                rev: Some(rev.to_owned()),
            })
        })
    }

    /// The dependency's value in `Cargo.toml`.
    pub fn to_toml(&self) -> String {
        match self {
            Self::Path(path) => format!("{{ path = {} }}", quoted(path)),
            Self::Git { url, rev: None } => format!("{{ git = {} }}", quoted(url)),
            Self::Git {
                url,
                rev: Some(rev),
            } => {
                format!("{{ git = {}, rev = {} }}", quoted(url), quoted(rev))
            }
        }
    }
}

/// JSON's strings are TOML's too, but for the one control character that JSON leaves bare.
fn quoted(text: &str) -> String {
    Value::from(text).to_string().replace('\x7f', "\\u007f")
}
