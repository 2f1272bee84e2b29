//! Loading and unloading scenes.

use zenquad::prelude::*;

use crate::trace::*;

#[zenquad::data]
struct Floor {
    number: u32,
}

#[derive(Clone)]
struct Lobby;

#[derive(Clone)]
struct Popup;

/// Writes its scene's argument.
#[derive(Entity)]
struct FloorSign {
    floor: Arg<Floor>,
    trace: Rc<Trace>,
}

impl Entity for FloorSign {
    fn start(&mut self, _: &EntityCx<Self>) {
        self.trace.write("floor", self.floor.number);
    }
}

#[derive(Installer)]
struct LobbyWiring;

impl Installer for LobbyWiring {
    fn install(&self, binder: &mut Binder) {
        binder.scene::<Floor>("floor.ron");
    }
}

#[derive(Installer)]
struct FloorWiring;

impl Installer for FloorWiring {
    fn install(&self, binder: &mut Binder) {
        binder.entity::<FloorSign>("Sign");
        binder.scene::<Lobby>("lobby.ron");
        binder.scene::<Popup>("popup.ron").as_child();
    }
}

#[derive(Entity)]
struct SignReader {
    sign: Handle<FloorSign>,
}

impl Entity for SignReader {}

fn building() -> (TestBedBuilder, Rc<Trace>) {
    let (bed, trace) = Trace::bed();
    let lobby = r#"Scene(installers: [LobbyWiring], nodes: [(name: "Desk", entities: [Traced])])"#;
    let floor = r#"Scene(argument: Floor(number: 1), installers: [FloorWiring, Letters(of: "b")],
        nodes: [(name: "Sign", entities: [FloorSign, Traced])])"#;
    let popup = r#"Scene(installers: [Letters(of: "c")], nodes: [(entities: [SignReader])])"#;
    let bed = bed
        .file("lobby.ron", lobby)
        .file("floor.ron", floor)
        .file("popup.ron", popup);
    (bed.install(letters("a")), trace)
}

#[test]
fn scenes_replace_each_other_and_the_project_outlives_them() {
    let (bed, trace) = building();
    let mut bed = bed.scene("lobby.ron").start();
    let (project_service, desk) = (bed.get::<Letter<'a'>>(), bed.entity::<Traced>("Desk"));
    trace.take("");
    bed.resolve::<SceneLoader<Floor>>()
        .load(Floor { number: 7 });
    assert!(desk.is_alive(), "a load waits for the end of the frame");
    bed.step();
    assert_eq!(
        trace.take("start stop floor"),
        "stop Desk, start b, floor 7, start Sign"
    );
    assert_eq!(bed.engine().scene.get(), "floor.ron");

    bed.resolve::<SceneLoader<Lobby>>().load(Lobby);
    bed.step();
    assert_eq!(trace.take("start stop"), "stop Sign, stop b, start Desk");
    assert!(!desk.is_alive(), "the new desk has the old one's cell");
    assert!(Rc::ptr_eq(&project_service, &bed.get()));
}

#[test]
fn a_scene_started_alone_takes_its_default_argument() {
    let (bed, trace) = building();
    let _bed = bed.scene("floor.ron").start();
    assert_eq!(trace.take("floor"), "floor 1");
}

#[test]
fn a_child_scene_injects_its_parent_and_is_unloaded_first() {
    let (bed, trace) = building();
    let mut bed = bed.scene("floor.ron").start();
    let popup: SceneLoader<Popup> = bed.resolve();
    popup.load(Popup);
    bed.step();
    let seen = bed
        .entity::<SignReader>("SignReader")
        .with(|reader| reader.sign.clone());
    assert_eq!(seen, Some(bed.entity("Sign")));
    assert_eq!(bed.engine().scene.get(), "floor.ron");

    bed.node("Sign").scene().despawn();
    assert_eq!(trace.take("stop"), "stop c, stop Sign, stop b");
    assert!(!popup.is_loaded());
    popup.load(Popup);
    bed.step();
    assert_eq!(trace.take("start"), "", "its parent is gone");
}

#[test]
fn unloading_leaves_the_parent_and_cancels_a_waiting_load() {
    let (bed, trace) = building();
    let mut bed = bed.scene("floor.ron").start();
    let popup: SceneLoader<Popup> = bed.resolve();
    popup.load(Popup);
    bed.step();
    trace.take("");
    popup.load(Popup);
    assert!(popup.is_loaded());
    popup.unload();
    bed.step();
    assert_eq!(trace.take("start stop"), "stop c");
    assert!(!popup.is_loaded());
}

#[test]
fn two_loads_beside_in_one_frame_each_get_their_own_argument() {
    let (bed, trace) = building();
    let beside = |binder: &mut Binder| _ = binder.scene::<Floor>("floor.ron").beside();
    let scene = r#"Scene(nodes: [(name: "Lift", entities: [Traced])])"#;
    let mut bed = bed.scene_text(scene).overlay(beside).start();
    let floors: SceneLoader<Floor> = bed.resolve();
    floors.load(Floor { number: 2 });
    floors.load(Floor { number: 3 });
    bed.step();
    assert_eq!(trace.take("floor stop"), "floor 2, floor 3");
}

#[test]
fn an_overlay_adds_to_a_scene_each_time_it_loads() {
    let (bed, trace) = building();
    let mut bed = bed.scene("lobby.ron").overlay(letters("x")).start();
    bed.resolve::<SceneLoader<Floor>>()
        .load(Floor { number: 2 });
    bed.step();
    assert_says(&trace.take("start stop"), &["start x", "stop x"]);
    bed.resolve::<SceneLoader<Lobby>>().load(Lobby);
    bed.step();
    assert_eq!(trace.take("start"), "start x, start Desk");
}

#[test]
fn a_load_whose_constructor_fails_leaves_the_running_scene_untouched() {
    #[derive(Installer)]
    struct Collapse;

    impl Installer for Collapse {
        fn install(&self, binder: &mut Binder) {
            binder.bind::<u8>().from_fn(|| "many".parse::<u8>()).eager();
        }
    }

    let (bed, trace) = building();
    let broken = |binder: &mut Binder| _ = binder.scene::<Popup>("ruin.ron");
    let bed = bed.file(
        "ruin.ron",
        r#"Scene(installers: [Letters(of: "x"), Collapse], nodes: [(name: "Ruin")])"#,
    );
    let mut bed = bed.scene("lobby.ron").overlay(broken).start();
    let ruin: SceneLoader<Popup> = bed.resolve();
    let (failures, desk) = (Recorder::listening(ruin.failed()), bed.node("Desk"));
    trace.take("");
    ruin.load(Popup);
    bed.step();
    assert_says(&failures.take()[0].to_string(), &["invalid digit"]);
    assert_eq!(trace.take("start stop"), "");
    assert!(desk.is_alive() && !ruin.is_loaded() && !bed.dump().contains("Ruin"));
    assert_eq!(bed.engine().scene.get(), "lobby.ron");
}

#[test]
fn writing_the_current_scene_loads_it_and_a_wrong_path_changes_nothing() {
    let (bed, trace) = building();
    let mut bed = bed.scene("lobby.ron").start();
    bed.engine().scene.set("cellar.ron".into());
    bed.step();
    assert_eq!(bed.engine().scene.get(), "lobby.ron");
    assert_eq!(trace.take("stop"), "");
    bed.engine().scene.set("floor.ron".into());
    bed.step();
    assert_eq!(trace.take("stop floor"), "stop Desk, floor 1");
}

#[test]
fn a_scene_restarts_once_with_its_argument_and_a_child_leaves_its_parent_running() {
    let (bed, trace) = building();
    let mut bed = bed.scene("lobby.ron").start();
    let floors: SceneLoader<Floor> = bed.resolve();
    floors.load(Floor { number: 7 });
    bed.step();
    trace.take("");
    (0..2).for_each(|_| bed.node("Sign").restart_scene());
    bed.step();
    assert_eq!(trace.take("stop floor"), "stop Sign, stop b, floor 7");

    bed.resolve::<SceneLoader<Popup>>().load(Popup);
    bed.step();
    trace.take("");
    bed.node("SignReader").restart_scene();
    bed.step();
    assert_eq!(trace.take("start stop"), "stop c, start c");
}
