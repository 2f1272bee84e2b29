//! Checking a set of files, whether the game reaches them or not.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::compile::{Argument, Compiler, Source, Target};
use super::game::{Blueprints, Host};
use super::game_engine::Config;
use crate::diagnostic::{Diagnostics, Source as Text};
use crate::document::{FileKind, Library};
use crate::sort::sort_by_key;

/// Checks each file under every context that declares it. A scene that none does is checked under
/// the project, such a prefab with its missing bindings forgiven, and any other file for syntax.
pub(crate) fn survey(
    config: &Config,
    outside: &[Arc<Text>],
    first: &str,
    paths: &BTreeSet<String>,
) -> Result<(), Diagnostics> {
    let library = || {
        let library = Library::new(config.files(), config.limits);
        outside.iter().for_each(|text| library.add(text.clone()));
        library
    };
    let compile = |first, more: &mut dyn FnMut(&mut Compiler)| {
        let host = Host {
            outside: outside.to_vec(),
            ..Host::default()
        };
        Blueprints::compile(config, host, first, more).map(drop)
    };

    let mut faults = Diagnostics::default();
    let (mut scenes, mut prefabs) = (Vec::new(), Vec::new());
    for path in paths {
        match library().kind(path) {
            Ok(FileKind::Scene) => scenes.push(path),
            Ok(FileKind::Prefab) => prefabs.push(path),
            Ok(FileKind::Other) => faults.append(misspelt_heading(&library(), path)),
            Err(fault) => faults.push(fault),
        }
    }

    // A trial run tells who leads to what, so that nothing is checked outside its own context.
    let (mut needs_game, mut led_to) = (false, BTreeSet::new());
    let _ = compile(Some(first), &mut |compiler| {
        // A file from outside the root counts as read from the start.
        let mut read = compiler.session.setup.library().paths_read();
        read.retain(|path| outside.iter().all(|text| text.path != *path));
        needs_game = (paths.iter()).any(|path| read.contains(path) || is_compiled(compiler, path));
        scenes.iter().for_each(|path| check_scene(compiler, path));
        (prefabs.iter()).for_each(|path| check_prefab(compiler, path));
        let declared = compiler.targets().filter(|target| target.place.is_some());
        led_to.extend(declared.filter_map(Target::path).map(str::to_owned));
    });
    for &path in &prefabs {
        let library = library();
        library.prefab(path, None, &mut Diagnostics::default());
        let placed = library.prefabs_opened().into_iter();
        led_to.extend(placed.filter(|other| other != path));
    }
    sort_by_key(&mut scenes, |&path| led_to.contains(path));
    sort_by_key(&mut prefabs, |&path| led_to.contains(path));

    let checked = compile(needs_game.then_some(first), &mut |compiler| {
        for &path in &scenes {
            if !is_compiled(compiler, path) {
                check_scene(compiler, path);
            }
        }
        for &path in &prefabs {
            let opened = compiler.session.setup.library().prefabs_opened();
            if !opened.contains(path) {
                check_prefab(compiler, path);
            }
        }
    });
    faults.append(checked.err().unwrap_or_default());
    faults.into_result()
}

/// `Scen(..)` would otherwise pass for a data file.
fn misspelt_heading(library: &Library, path: &str) -> Diagnostics {
    let (mut faults, file) = (Diagnostics::default(), library.data(path, None).ok());
    let heading = file.as_ref().and_then(|file| file.head());
    let is_like = |meant| heading.is_some_and(|heading| strsim::osa_distance(heading, meant) == 1);
    if is_like("Scene") {
        library.scene(path, None, &mut faults);
    } else if is_like("Prefab") {
        library.prefab(path, None, &mut faults);
    }
    faults
}

fn is_compiled(compiler: &Compiler, path: &str) -> bool {
    compiler.targets().any(|target| target.path() == Some(path))
}

fn check_scene(compiler: &mut Compiler, path: &str) {
    let project = compiler.session.project();
    compiler.declare(Target {
        argument: Some(Argument::of::<()>()),
        ..Target::new(Source::Scene(path.to_owned()), Some(&project))
    });
}

fn check_prefab(compiler: &mut Compiler, path: &str) {
    let context = compiler.unknown_context();
    compiler.declare(Target::new(Source::Prefab(path.to_owned()), Some(&context)));
}
