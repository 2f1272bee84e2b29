//! `--schema`.

use zenquad::prelude::*;

use super::assert_has;
use super::process::Folder;

/// Rings on the hour. See [`Tune`].
///
/// ```no_run
/// let rust_is_left_out = ();
/// ```
#[derive(Entity)]
#[entity(was = "Gong")]
struct Carillon {
    /// How many bells | chimes, as in <b>markup</b>.
    #[setting(default = 3, was = "chimes")]
    _bells: u8,
    #[setting]
    _tunes: Vec<Tune>,
    _not_a_setting: Node,
}

impl Entity for Carillon {}

/// What is rung.
#[data]
enum Tune {
    /// One note.
    Plain,
    Medley {
        parts: Vec<Tune>,
    },
}

fn section<'a>(schema: &'a str, name: &str) -> &'a str {
    let rest = schema.split_once(&format!("### {name}\n")).unwrap().1;
    rest.split("\n#").next().unwrap()
}

#[test]
fn the_schema_has_each_types_fields_defaults_and_docs() {
    let schema = Folder::new().run("--schema").ok();
    assert_eq!(schema, GameEngine::new(()).schema().trim());
    insta::assert_snapshot!(section(&schema, "Carillon").to_owned() + section(&schema, "Tune"));
    assert_has(section(&schema, "DeskInstaller"), &["`ink`", "`true`"]);
    assert_has(section(&schema, "Button"), &["`label`"]);
}
