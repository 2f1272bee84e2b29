//! The shape of the project itself: its layers, and the code that the README shows.

use std::fs;
use std::path::{Path, PathBuf};

/// A module may use only those in earlier rows.
const LAYERS: [&[&str]; 7] = [
    &["diagnostic"],
    &["container", "state", "graph", "platform"],
    &["document"],
    &["engine"],
    &["entities"],
    &["window", "testing"],
    &["launch"],
];

fn row(module: &str) -> Option<usize> {
    LAYERS.iter().position(|modules| modules.contains(&module))
}

fn read(path: impl AsRef<Path>) -> String {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(path);
    fs::read_to_string(&path)
        .unwrap_or_else(|error| panic!("{}: {error}", path.display()))
        .replace("\r\n", "\n")
}

fn rust_files(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    entries
        .flat_map(|path| {
            if path.is_dir() {
                rust_files(&path)
            } else {
                vec![path]
            }
        })
        .filter(|path| path.extension().is_some_and(|end| end == "rs"))
        .collect()
}

/// The words and the punctuation of some code, without its comments and strings.
fn tokens(code: &str) -> Vec<String> {
    fn flatten(stream: proc_macro2::TokenStream, all: &mut Vec<String>) {
        for token in stream {
            match token {
                proc_macro2::TokenTree::Group(group) => {
                    all.push("{".into());
                    flatten(group.stream(), all);
                    all.push("}".into());
                }
                proc_macro2::TokenTree::Literal(_) => {}
                other => all.push(other.to_string()),
            }
        }
    }
    let mut all = Vec::new();
    flatten(code.parse().unwrap(), &mut all);
    all
}

/// The first name of each path that starts at the crate's root, in a file `depth` modules down.
fn root_names(tokens: &[String], depth: usize) -> Vec<&str> {
    let mut names = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        let supers = tokens[index..]
            .chunks(3)
            .take_while(|step| *step == ["super", ":", ":"])
            .count();
        let rest = match token.as_str() {
            "crate" | "zenquad" if tokens.get(index + 1).is_some_and(|next| next == ":") => {
                &tokens[index + 3..]
            }
            "super"
                if supers == depth
                    && (supers > 1
                        || tokens
                            .get(index + 3)
                            .is_some_and(|next| row(next).is_some())) =>
            {
                &tokens[index + 3 * supers..]
            }
            _ => continue,
        };
        let mut nesting = 0;
        for (at, token) in rest.iter().enumerate() {
            match token.as_str() {
                "{" => nesting += 1,
                "}" => nesting -= 1,
                name if at == 0 || (nesting == 1 && matches!(rest[at - 1].as_str(), "{" | ",")) => {
                    names.push(name)
                }
                _ => {}
            }
            if nesting == 0 {
                break;
            }
        }
    }
    names
}

/// Why this code may not stand in `module`.
fn breaches(module: &str, depth: usize, code: &str) -> Vec<String> {
    let tokens = tokens(code);
    let mut found = Vec::new();
    if module != "window"
        && tokens
            .iter()
            .any(|token| token == "macroquad" || token == "miniquad")
    {
        found.push("names macroquad".to_owned());
    }
    for name in root_names(&tokens, depth)
        .into_iter()
        .filter(|&name| name != module)
    {
        match (module, row(name)) {
            ("entities", Some(_)) => found.push(format!("uses `{name}`, and not the public API")),
            ("entities", None) => {}
            (_, Some(used)) if Some(used) < row(module) => {}
            (_, Some(_)) => found.push(format!("uses `{name}`, which is not in an earlier layer")),
            // A re-export would hide which layer it comes from.
            (_, None) if name.starts_with(char::is_uppercase) || name == "prelude" => {
                found.push(format!("uses `{name}` without naming its layer"))
            }
            (_, None) => {}
        }
    }
    found
}

#[test]
fn each_module_keeps_to_earlier_layers_and_only_the_window_names_macroquad() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut found = Vec::new();
    for file in rust_files(&source) {
        let relative = file.strip_prefix(&source).unwrap();
        let parts: Vec<_> = relative.iter().map(|part| part.to_str().unwrap()).collect();
        let [module, .., name] = parts[..] else {
            continue;
        };
        assert!(row(module).is_some(), "`src/{module}` is in no layer");
        let depth = parts.len() - usize::from(name == "mod.rs");
        found.extend(
            breaches(module, depth, &read(&file))
                .iter()
                .map(|why| format!("{} {why}", relative.display())),
        );
    }
    assert!(found.is_empty(), "{found:#?}");
}

#[test]
fn the_layer_check_sees_each_way_of_reaching_out() {
    for code in [
        "use crate::engine::Node;",
        "use crate::{diagnostic::Diagnostic, engine::Node};",
        "use crate::state::Event;",
        "use super::super::engine::Node;",
        "fn f(_: crate::Node) {}",
        "fn f() { macroquad::time::get_time(); }",
    ] {
        assert_eq!(breaches("container", 2, code).len(), 1, "{code}");
    }
    assert_eq!(breaches("entities", 2, "use crate::engine::Node;").len(), 1);
    let fine = "// macroquad\nuse crate::diagnostic::{Diagnostic, Place}; use super::plan::Plan;";
    assert_eq!(breaches("container", 2, fine), [""; 0]);
}

/// Cargo compiles the example, so the README's copy compiles if it is the same.
#[test]
fn the_readme_shows_the_demo_as_it_is() {
    let readme = read("README.md");
    let code: Vec<_> = read("examples/counter.rs")
        .lines()
        .filter(|line| !line.starts_with("//!"))
        .map(str::to_owned)
        .collect();
    assert!(readme.contains(code.join("\n").trim()));
    assert!(readme.contains(read("scenes/counter.ron").trim()));
}

#[test]
fn the_demo_is_short() {
    let both = read("examples/counter.rs") + &read("scenes/counter.ron");
    let lines = both
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with("//"))
        .count();
    assert!(lines <= 79, "the demo has {lines} lines");
}

/// This test binary derives nothing, so its schema is that of the built-in types.
#[cfg(feature = "dev")]
#[test]
fn the_reference_is_what_the_schema_prints() {
    let schema = zenquad::GameEngine::new(()).schema();
    if std::env::var_os("UPDATE_REFERENCE").is_some() {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/reference.md");
        fs::write(path, &schema).unwrap();
    }
    assert!(
        read("docs/reference.md") == schema,
        "docs/reference.md is stale: run `UPDATE_REFERENCE=1 cargo test --test project`"
    );
}
