use zenquad::prelude::*;

use super::process::{Folder, SCENE};

#[derive(Inject)]
struct Inkwell;

#[derive(Entity)]
struct Quill {
    #[setting]
    _width: u32,
    _ink: Rc<Inkwell>,
}

impl Entity for Quill {}

#[derive(Installer)]
struct DeskInstaller {
    #[setting(default = true)]
    ink: bool,
    quill: Option<PrefabPath>,
    drawer: Option<ScenePath>,
}

impl Installer for DeskInstaller {
    fn install(&self, binder: &mut Binder) {
        if self.ink {
            binder.bind::<Inkwell>().to_self();
        }
        if let Some(path) = &self.quill {
            binder.factory::<(), Quill>().from_prefab(path.clone());
        }
        if let Some(path) = &self.drawer {
            binder.scene::<()>(path.clone()).as_child();
        }
    }
}

const QUILL: &str = "Prefab(entities: [Quill(_width: 1)])";

#[test]
fn by_default_only_what_the_first_scene_reaches_is_checked() {
    let folder = Folder::new();
    folder.write("scenes/draft.ron", "Scene(nodes: [\n(entities: [Txt])])");
    folder.run("--check").ok();
    (folder.run("--check scenes")).ends(1, &["scenes/draft.ron:2:13", "`Text`"]);
}

#[test]
fn a_prefab_is_checked_under_each_context_that_declares_it() {
    let folder = Folder::new();
    folder.write("scenes/quill.ron", QUILL);
    let desk = |ink| {
        format!(r#"Scene(installers: [DeskInstaller(ink: {ink}, quill: "scenes/quill.ron")])"#)
    };
    folder.write(SCENE, desk(true));
    assert_eq!(
        folder.run("--check scenes/quill.ron").ok(),
        "no faults in 1 file"
    );
    folder.write("scenes/dry.ron", desk(false));
    (folder.run("--check scenes")).ends(1, &["Inkwell", "scenes/quill.ron:1:19"]);
    folder.write(SCENE, desk(false));
    (folder.run("--check scenes/quill.ron")).ends(1, &["Inkwell"]);
}

#[test]
fn a_prefab_that_nothing_uses_is_checked_for_its_settings_alone() {
    let folder = Folder::new();
    folder.write("scenes/quill.ron", QUILL);
    folder.run("--check scenes").ok();
    folder.write("scenes/quill.ron", QUILL.replace('1', "true"));
    (folder.run("--check scenes")).ends(1, &["scenes/quill.ron:1:33"]);
}

#[test]
fn a_file_that_only_makes_sense_inside_another_is_checked_there() {
    let folder = Folder::new();
    folder.write(
        "scenes/a_drawer.ron",
        "Scene(nodes: [(entities: [Quill(_width: 1)])])",
    );
    (folder.run("--check scenes")).ends(1, &["Inkwell"]);
    let desk = r#"Scene(installers: [DeskInstaller(drawer: "scenes/a_drawer.ron")])"#;
    folder.write("scenes/desk.ron", desk);
    folder.write("scenes/base.ron", "Prefab(entities: [Quill])");
    let variant = r#"Prefab(prefab: "scenes/base.ron", entities: [Quill(_width: 2)])"#;
    folder.write("scenes/variant.ron", variant);
    assert_eq!(folder.run("--check scenes").ok(), "no faults in 5 files");
}

#[test]
fn one_run_reports_the_faults_of_every_file() {
    let folder = Folder::new();
    folder.write("scenes/deep/data.ron", "(a: 1 b: 2)");
    folder.write("scenes/typo.ron", "Scen(nodes: [])");
    folder.write("scenes/.backup/old.ron", "(((");
    folder.write("empty/readme.txt", "");
    let outcome = folder.run("--check scenes gone.ron empty");
    outcome.ends(
        1,
        &[
            "deep/data.ron:1:",
            "typo.ron:1:1",
            "gone.ron",
            "no `.ron` file",
        ],
    );
    assert!(!outcome.error.contains("old.ron"));
}

#[test]
fn files_outside_the_root_are_checked_with_no_need_of_the_first_scene() {
    let folder = Folder::new();
    folder.write("game/assets/none.txt", "");
    folder.write("mod/good.ron", "Scene()");
    folder.run("--root game --check mod").ok();
    folder.write("mod/bad.ron", "Prefab(entities: [Txt])");
    (folder.run("--root game --check mod")).ends(1, &["bad.ron:1:19"]);
}

#[cfg(unix)]
#[test]
fn a_circle_of_links_is_walked_once() {
    let folder = Folder::new();
    std::os::unix::fs::symlink(".", folder.path("scenes/again")).unwrap();
    assert_eq!(folder.run("--check .").ok(), "no faults in 1 file");
}

#[test]
fn an_unused_prefab_may_count_on_what_will_be_around_it() {
    #[derive(Entity)]
    struct Nib {
        #[find(above)]
        _quill: Handle<Quill>,
        _sharpness: Arg<u32>,
        _blunted: Signal<u32>,
    }

    impl Entity for Nib {}

    let folder = Folder::new();
    folder.write("scenes/nib.ron", "Prefab(entities: [Nib])");
    folder.write("scenes/quill.ron", QUILL);
    let maker = r#"Prefab(installers: [DeskInstaller(ink: false, quill: "scenes/quill.ron")])"#;
    folder.write("scenes/maker.ron", maker);
    folder.run("--check scenes").ok();
}

#[test]
fn a_file_that_is_only_named_in_a_setting_is_still_checked() {
    #[derive(Entity)]
    struct Signpost {
        #[setting]
        _to: PrefabPath,
    }

    impl Entity for Signpost {}

    let folder = Folder::new();
    let scene = r#"Scene(nodes: [(entities: [Signpost(_to: "scenes/far.ron")])])"#;
    folder.write(SCENE, scene);
    for far in [
        "Prefab(entities: [Txt])",
        "Scene(nodes: [(entities: [Txt])])",
    ] {
        folder.write("scenes/far.ron", far);
        (folder.run("--check scenes")).ends(1, &["far.ron:1:", "`Txt`"]);
    }
}
