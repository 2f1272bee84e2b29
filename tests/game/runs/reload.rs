//! Editing files under a running game.

use allocation_counter::measure;
use zenquad::prelude::*;

use super::process::{Folder, Outcome, SCENE};
use super::{Diary, assert_has, bed, seconds};

const SIGN: &str = "scenes/sign.ron";
const NOTE: &str = "scenes/note.ron";
const PACE: &str = "scenes/pace.ron";

fn sign(words: &str) -> String {
    format!("Prefab(name: \"Sign\",\nentities: [Text(text: {words:?})])")
}

/// Tells the diary when it starts and stops, and fails if the file says so.
#[derive(Entity)]
struct Usher {
    #[setting(default)]
    faint: bool,
    chapter: Option<Arg<Chapter>>,
    diary: Rc<Diary>,
}

impl Entity for Usher {
    fn start(&mut self, cx: &EntityCx<Self>) {
        let chapter = self.chapter.as_ref().map_or(0, |chapter| chapter.0.0);
        self.diary.write(format!("start {chapter}"));
        if self.faint {
            cx.fail("fainted");
        }
    }

    fn stop(&mut self, _: &EntityCx<Self>) {
        self.diary.write("stop");
    }
}

#[derive(Clone)]
struct Chapter(u32);

#[derive(Inject)]
struct Metronome {
    diary: Rc<Diary>,
}

impl Service for Metronome {
    fn start(&self, cx: &Cx<Self>) {
        cx.every(seconds(1.0), |this| this.diary.count.update(|n| *n += 1));
    }
}

#[derive(Installer)]
struct SignShop;

impl Installer for SignShop {
    fn install(&self, binder: &mut Binder) {
        binder.factory::<(), Text>().from_prefab(SIGN).pooled(4);
        binder.scene::<Chapter>(NOTE).as_child();
    }
}

const STREET: &str = r#"Scene(installers: [SignShop], nodes: [(prefab: "scenes/sign.ron")])"#;

fn street() -> (MemoryFiles, TestBedBuilder<Diary>) {
    let files = MemoryFiles::new();
    files.insert(SCENE, STREET);
    files.insert(SIGN, sign("Open"));
    files.insert(NOTE, "Scene(nodes: [(entities: [Usher])])");
    let bed = bed().files(files.clone()).service::<Metronome>();
    (files, bed.scene(SCENE))
}

#[test]
fn a_wrong_edit_shows_its_error_and_a_right_one_its_change_with_the_state_kept() {
    let (files, bed) = street();
    let mut bed = bed.watch_files().start();
    let (metronome, old) = (bed.get::<Metronome>(), bed.entity::<Text>("Sign"));
    bed.advance(seconds(3.0));

    files.insert(SIGN, sign("Shut").replace("text:", "txet:"));
    bed.advance(seconds(1.0));
    let error = bed.broken_edit().unwrap().to_string();
    assert_has(&error, &["scenes/sign.ron:2:17", "did you mean `text`"]);
    assert!(old.is_alive());
    assert_eq!(bed.text("Sign"), "Open");

    files.insert(SIGN, sign("Shut"));
    bed.advance(seconds(1.0));
    assert!(bed.broken_edit().is_none() && !old.is_alive());
    assert_eq!(bed.text("Sign"), "Shut");
    assert_eq!(bed.state().count.get(), 5);
    assert!(Rc::ptr_eq(&metronome, &bed.get()));
}

#[test]
fn a_file_that_is_emptied_or_half_written_on_the_way_shows_no_error() {
    let (files, bed) = street();
    let mut bed = bed.watch_files().start();
    let whole = sign("Shut");
    for part in ["", &whole[..20], &whole] {
        files.insert(SIGN, part);
        for _ in 0..20 {
            bed.step();
            assert!(bed.broken_edit().is_none(), "with {part:?}");
        }
    }
    assert_eq!(bed.text("Sign"), "Shut");

    files.insert(SIGN, "");
    bed.advance(seconds(1.0));
    assert_has(&bed.broken_edit().unwrap().to_string(), &[SIGN]);
}

#[test]
fn a_file_on_disk_that_is_saved_by_renaming_is_still_followed() {
    let folder = Folder::new();
    folder.write(SCENE, r#"Scene(nodes: [(prefab: "scenes/sign.ron")])"#);
    let path = folder.write(SIGN, sign("Open"));
    let engine = GameEngine::new(()).root(folder.path(""));
    let bed = TestBed::with_engine(engine).scene(SCENE);
    let mut bed = bed.watch_files().start();
    for words in ["Back soon", "Gone for good"] {
        std::fs::rename(&path, folder.path("scenes/sign.ron~")).unwrap();
        bed.advance(seconds(0.3));
        assert!(bed.broken_edit().is_none());
        std::fs::rename(folder.write("scenes/.new", sign(words)), &path).unwrap();
        bed.advance(seconds(0.5));
        assert_eq!(bed.text("Sign"), words);
    }
}

#[test]
fn a_file_that_was_missing_is_loaded_once_it_is_made() {
    let (files, bed) = street();
    let mut bed = bed.watch_files().start();
    files.insert(SIGN, r#"Prefab(prefab: "scenes/base.ron")"#);
    bed.advance(seconds(1.0));
    assert_has(&bed.broken_edit().unwrap().to_string(), &["base.ron"]);
    files.insert("scenes/base.ron", sign("New"));
    bed.advance(seconds(0.5));
    assert_eq!(bed.text("Sign"), "New");
}

#[test]
fn a_factory_of_the_project_spawns_the_edited_prefab_even_from_its_pool() {
    let (files, bed) = street();
    let declare =
        |binder: &mut Binder| _ = binder.factory::<u8, Text>().from_prefab(SIGN).pooled(2);
    let mut bed = bed.install(declare).start();
    let signs: Factory<u8, Text> = bed.resolve();
    let before = signs.spawn(1);

    files.insert(SIGN, sign("Shut"));
    bed.reload().unwrap();
    let read = |sign: &Handle<Text>| sign.with(|sign| sign.text().to_owned()).unwrap();
    assert_eq!(read(&signs.spawn(2)), "Shut");
    assert_eq!(read(&before), "Open");

    before.node().despawn();
    assert_eq!(read(&signs.spawn(3)), "Shut");
}

#[test]
fn a_child_scene_comes_back_with_its_argument() {
    let (_, bed) = street();
    let mut bed = bed.start();
    bed.resolve::<SceneLoader<Chapter>>().load(Chapter(7));
    bed.step();
    bed.reload().unwrap();
    bed.step();
    assert_eq!(bed.state().take(), ["start 7", "stop", "start 7"]);
}

#[test]
fn a_hook_that_fails_after_an_edit_does_not_end_the_game() {
    let (files, bed) = street();
    let mut bed = bed.start();
    files.insert(SCENE, "Scene(nodes: [(entities: [Usher(faint: true)])])");
    assert_has(&bed.reload().unwrap_err().to_string(), &["fainted"]);
    bed.step();
    assert!(!bed.has_stopped());
    files.insert(SCENE, STREET);
    bed.reload().unwrap();
    assert_eq!(bed.text("Sign"), "Open");
}

#[test]
fn a_data_file_gives_its_new_value_and_a_live_one_notifies() {
    let (files, bed) = street();
    files.insert(PACE, "1");
    let install = |binder: &mut Binder| {
        binder.bind::<u32>().from_file(PACE);
        binder.bind::<Property<u32>>().from_live_file(PACE);
    };
    let mut bed = bed.install(install).watch_files().start();
    let heard = Recorder::watching(&*bed.get::<Property<u32>>());
    assert_eq!(*bed.get::<u32>(), 1);
    for edit in ["-2", "2"] {
        files.insert(PACE, edit);
        bed.advance(seconds(1.0));
        assert_eq!(bed.broken_edit().is_some(), edit == "-2");
    }
    assert_eq!((*bed.get::<u32>(), heard.take()), (2, vec![1, 2]));
}

#[test]
fn an_image_is_read_again_and_a_damaged_one_leaves_the_old() {
    let (files, bed) = street();
    files.insert("assets/a.png", crate::png(20, 10));
    files.insert(
        SCENE,
        r#"Scene(nodes: [(entities: [Image(image: "assets/a.png")])])"#,
    );
    let mut bed = bed.watch_files().start();
    for (edit, width) in [(b"no image".to_vec(), 20.0), (crate::png(30, 10), 30.0)] {
        files.insert("assets/a.png", edit);
        bed.advance(seconds(1.0));
        assert_eq!(bed.broken_edit().is_some(), width == 20.0);
        assert_eq!(bed.bounds("Image").size().x, width);
    }
}

#[test]
fn a_hundred_edits_right_and_wrong_leak_nothing() {
    let (files, bed) = street();
    let mut bed = bed.watch_files().start();
    bed.resolve::<SceneLoader<Chapter>>().load(Chapter(1));
    let mut edit = |times| {
        for _ in 0..times {
            for text in ["Prefab(oops", &sign("Shut")] {
                files.insert(SIGN, text);
                bed.advance(seconds(1.0));
            }
            assert!(bed.state().take().contains(&"start 1".to_owned()));
        }
    };
    edit(10);
    assert_eq!(measure(|| edit(100)).bytes_current, 0);
}

#[test]
fn watching_is_off_while_recording_or_playing() {
    let folder = Folder::new();
    let warned = |outcome: Outcome| outcome.ends(0, &["`--watch` is off"]);
    warned(folder.run("--headless --frames 2 --watch --record tape.ron"));
    warned(folder.play("[Frames(2)]", "--watch"));
    folder.run("--headless --frames 2 --watch").ok();
}
