//! `embed!`: the package's scenes and assets, as a list of `include_bytes!`.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use proc_macro2::{Span, TokenStream};
use quote::quote;

pub fn expand() -> syn::Result<TokenStream> {
    let fault = |message: String| syn::Error::new(Span::call_site(), message);
    let root = env::var("CARGO_MANIFEST_DIR")
        .map_err(|error| fault(format!("cargo must name the package's folder: {error}")))?;
    if !Path::new(&root).join("scenes").is_dir() {
        let message = format!("there is no folder `scenes` to embed in `{root}`");
        return Err(fault(message));
    }
    let mut paths = Vec::new();
    for folder in ["scenes", "assets"] {
        if Path::new(&root).join(folder).is_dir() {
            collect(Path::new(&root), folder, &mut Vec::new(), &mut paths).map_err(fault)?;
        }
    }
    paths.sort();
    let sources = (paths.iter()).map(|path| Path::new(&root).join(path).display().to_string());
    // A page brings the files itself, so they would be downloaded twice.
    Ok(quote! {
        ::zenquad::__private::embedded(#root, &[#(
            #[cfg(not(target_arch = "wasm32"))]
            (#paths, ::core::include_bytes!(#sources)),
        )*])
    })
}

/// `above` holds the real paths of the folders that lead here, since links can form a loop.
fn collect(
    root: &Path,
    folder: &str,
    above: &mut Vec<PathBuf>,
    paths: &mut Vec<String>,
) -> Result<(), String> {
    let unreadable = |path: &str, error: io::Error| format!("cannot embed `{path}`: {error}");
    let failed = |error| unreadable(folder, error);
    let real = root.join(folder).canonicalize().map_err(failed)?;
    if above.contains(&real) {
        return Err(format!("`{folder}` links to a folder that it is in"));
    }
    above.push(real);
    for entry in fs::read_dir(root.join(folder)).map_err(failed)? {
        let name = (entry.map_err(failed)?.file_name().into_string())
            .map_err(|name| format!("the name {name:?} in `{folder}` is not Unicode"))?;
        if name.starts_with('.') || name.ends_with('~') {
            continue;
        }
        let path = format!("{folder}/{name}");
        let about = fs::metadata(root.join(&path)).map_err(|error| unreadable(&path, error))?;
        if about.is_dir() {
            collect(root, &path, above, paths)?;
        } else if about.is_file() {
            paths.push(path);
        }
    }
    above.pop();
    Ok(())
}
