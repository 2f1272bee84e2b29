mod limits;
mod messages;
mod properties;
mod trees;
mod values;

use std::rc::Rc;

use serde::de::DeserializeOwned;

use super::*;
use crate::diagnostic::{Diagnostic, Diagnostics, Source};
use crate::platform::{Limits, MemoryFiles};

fn library<S: AsRef<str>>(files: &[(S, S)], limits: Limits) -> Library {
    let memory = MemoryFiles::new();
    for (path, text) in files {
        memory.insert(path.as_ref(), text.as_ref());
    }
    Library::new(Rc::new(memory), limits)
}

/// Loads the first file as a scene.
fn load<S: AsRef<str>>(files: &[(S, S)]) -> (Option<Rc<Tree>>, Diagnostics) {
    let mut faults = Diagnostics::default();
    let tree = library(files, Limits::default()).scene(files[0].0.as_ref(), None, &mut faults);
    (tree, faults)
}

#[track_caller]
fn scene<S: AsRef<str>>(files: &[(S, S)]) -> Rc<Tree> {
    let (tree, faults) = load(files);
    faults.into_result().unwrap();
    tree.unwrap()
}

fn read<T: DeserializeOwned>(text: &str) -> Result<T, Diagnostic> {
    parse(&Source::new("a.ron", text))?.read(&mut Vec::new())
}

#[zenquad::data]
#[setting(was = "Lantern")]
struct Lamp {
    /// Whether it shines.
    #[setting(default, was = "on")]
    lit: bool,
    #[setting(default = 40)]
    watts: f32,
    #[setting(default = "lamp")]
    label: String,
    #[setting(default)]
    mode: Mode,
    #[setting(default)]
    spare: Option<Box<Lamp>>,
    #[setting(default)]
    wires: Vec<NodeRef>,
}

#[zenquad::data]
#[derive(Default)]
enum Mode {
    #[default]
    #[setting(was = "Fixed")]
    Steady,
    Blink {
        #[setting(default)]
        on: u8,
        #[setting(default)]
        off: u8,
    },
    Fade(f32),
}
