//! When hooks run, and in what order.

use zenquad::prelude::*;

use crate::trace::*;

const NESTED: &str = r#"Scene(installers: [Letters(of: "b")], nodes: [
    (name: "Ship", entities: [Traced], installers: [Letters(of: "c")], children: [
        (name: "Gun", entities: [Traced]),
    ]),
    (name: "Rock", entities: [Traced]),
])"#;

fn nested() -> (TestBed, Rc<Trace>) {
    let (bed, trace) = Trace::bed();
    (bed.install(letters("a")).scene_text(NESTED).start(), trace)
}

const TEARDOWN: &str = "stop Rock, stop Gun, stop Ship, stop c, stop b, stop a";

#[test]
fn parents_start_first_and_teardown_is_the_exact_reverse() {
    let (bed, trace) = nested();
    assert_eq!(
        trace.take("start"),
        "start a, start b, start c, start Ship, start Gun, start Rock"
    );
    drop(bed);
    assert_eq!(trace.take("stop"), TEARDOWN);
}

#[test]
fn quitting_runs_the_same_teardown_once() {
    let (mut bed, trace) = nested();
    bed.engine().quitting.set(true);
    bed.step();
    assert!(bed.has_stopped());
    assert_eq!(trace.take("stop"), TEARDOWN);
    bed.step();
    drop(bed);
    assert_eq!(trace.take("stop update"), "");
}

#[test]
fn failing_runs_the_same_teardown_once_and_names_the_culprit() {
    let (mut bed, trace) = nested();
    let puppet = bed.spawn::<Puppet>(());
    puppet.with(|puppet| {
        _ = puppet
            .cx
            .after(Duration::ZERO, |this| this.cx.fail("out of fuel"))
    });
    let fault = bed.try_step().unwrap_err().to_string();
    assert_says(
        &fault,
        &["out of fuel", "`Puppet`", "node `Puppet`", "order.rs"],
    );
    drop(bed);
    assert_eq!(trace.take("stop late"), TEARDOWN);
}

#[test]
fn contexts_nest_as_deep_as_nodes_do() {
    let open = r#"(installers: [Letters(of: "x")], children: ["#.repeat(100);
    let scene = format!("Scene(nodes: [{open}{}])", "])".repeat(100));
    let (bed, trace) = Trace::bed();
    let _bed = bed.scene_text(&scene).start();
    assert_eq!(trace.take("start").matches("start x").count(), 100);
}

#[test]
fn dependencies_start_first_then_priority_then_binding_order() {
    let (bed, trace) = Trace::bed();
    let bed = bed.install(|binder: &mut Binder| {
        binder.service::<Letter<'l'>>().priority(5);
        binder.service::<Letter<'b', Letter<'a'>>>();
        binder.service::<Letter<'c'>>();
        binder.service::<Letter<'a'>>();
        binder.service::<Letter<'e'>>().priority(-5);
    });
    let bed = bed.start();
    assert_eq!(
        trace.take("start"),
        "start e, start a, start b, start c, start l"
    );
    drop(bed);
    assert_eq!(trace.take("stop"), "stop l, stop c, stop b, stop a, stop e");
}

#[test]
fn all_is_built_before_any_start_and_a_node_starts_when_first_active() {
    let (bed, trace) = Trace::bed();
    let scene = r#"Scene(nodes: [
        (name: "On", entities: [Traced]),
        (name: "Off", active: false, entities: [Traced], installers: [Letters(of: "x")]),
        (name: "Never", active: false, entities: [Traced]),
    ])"#;
    let mut bed = bed.install(Witness::bind).scene_text(scene).start();
    bed.step();
    assert_eq!(
        trace.take("build start update"),
        "build one, build one, build one, build one, start On, update On"
    );
    bed.node("Off").set_active(true);
    assert_eq!(trace.take("build start wake"), "start x, start Off");
    drop(bed);
    assert_eq!(trace.take("stop"), "stop Off, stop x, stop On");
}

#[test]
fn a_prefab_gives_the_same_trace_placed_or_spawned() {
    let prefab = r#"Prefab(name: "Ship", entities: [Traced], installers: [Letters(of: "ba")],
        children: [(name: "Gun", entities: [Traced], installers: [Letters(of: "c")])])"#;
    let run = |scene: &str, spawn: bool| {
        let (bed, trace) = Trace::bed();
        let bed = bed
            .file("ship.ron", prefab)
            .scene_text(scene)
            .install(Witness::bind);
        let factory =
            |binder: &mut Binder| _ = binder.factory::<(), Node>().from_prefab("ship.ron");
        let mut bed = bed.overlay(factory).start();
        if spawn {
            bed.resolve::<Factory<(), Node>>().spawn(());
        }
        bed.step();
        drop(bed);
        trace.take("build start fixed update late stop drop")
    };
    let placed = run(
        r#"Scene(nodes: [(name: "Ship", prefab: "ship.ron")])"#,
        false,
    );
    assert_says(
        &placed,
        &["start a, start b, start Ship, start c, start Gun"],
    );
    assert_eq!(placed, run("Scene()", true));
}

#[test]
fn a_frame_runs_its_phases_in_order_and_each_by_priority() {
    let (bed, trace) = Trace::bed();
    let bed = bed.install(|binder: &mut Binder| {
        binder.service::<Letter<'z'>>().priority(1);
        binder.service::<Letter<'a'>>();
    });
    let mut bed = bed
        .scene_text(r#"Scene(nodes: [(name: "E", entities: [Traced])])"#)
        .start();
    let (input, timer, early) = (trace.clone(), trace.clone(), trace.clone());
    let events: Signal<InputEvent> = bed.resolve();
    bed.spawn::<Puppet>(()).with(|puppet| {
        puppet
            .cx
            .once(&events, move |_, _| input.write("input", "key"));
        puppet
            .cx
            .after(Duration::ZERO, move |_| timer.write("timer", "once"));
        puppet.in_update = Some(Box::new(move || early.write("update", "first")));
    });
    bed.key_down(Key::Space);
    assert_eq!(
        trace.take("input fixed update timer late"),
        "input key, fixed a, fixed E, fixed z, update first, update a, update E, update z, \
         timer once, late a, late E, late z"
    );
}

#[test]
fn deactivating_a_node_pauses_its_services_and_entities_and_tells_them() {
    let (mut bed, trace) = nested();
    bed.node("Ship").set_active(false);
    bed.step();
    assert_eq!(
        trace.take("sleep update"),
        "sleep c, sleep Ship, sleep Gun, update a, update b, update Rock"
    );
    bed.node("Ship").set_active(true);
    bed.step();
    assert_eq!(
        trace.take("start wake late"),
        "wake c, wake Ship, wake Gun, late a, late b, late c, late Ship, late Gun, late Rock"
    );
}

fn with_factory(scene: &str) -> (TestBed, Rc<Trace>, Factory<(), Node>) {
    let (bed, trace) = Trace::bed();
    let prefab = r#"Prefab(name: "New", entities: [Traced], installers: [Letters(of: "x")])"#;
    let factory = |binder: &mut Binder| _ = binder.factory::<(), Node>().from_prefab("new.ron");
    let bed = bed
        .file("new.ron", prefab)
        .scene_text(scene)
        .overlay(factory)
        .start();
    let factory = bed.resolve();
    trace.take("");
    (bed, trace, factory)
}

#[test]
fn what_a_phase_adds_runs_next_frame_and_what_it_removes_is_skipped_at_once() {
    let scene =
        r#"Scene(nodes: [(name: "Old", entities: [Traced], installers: [Letters(of: "a")])])"#;
    let (mut bed, trace, factory) = with_factory(scene);
    let old = bed.node("Old");
    in_update(&mut bed, move || {
        factory.spawn(());
        old.despawn();
    });
    assert_eq!(
        trace.take("start stop update late"),
        "start x, start New, stop Old, stop a"
    );
    bed.step();
    assert_eq!(trace.take("update"), "update x, update New");
}

#[test]
fn a_spawn_under_a_sleeping_context_does_not_start_before_it() {
    let scene = r#"Scene(nodes: [(name: "Bay", active: false, installers: [Letters(of: "a")])])"#;
    let (mut bed, trace, factory) = with_factory(scene);
    let bay = bed.node("Bay");
    in_update(&mut bed, move || {
        factory.under(&bay).spawn(());
        bay.set_active(true);
    });
    assert_eq!(trace.take("start"), "start a, start x, start New");
}

#[test]
fn a_handler_can_spawn_and_despawn_itself_and_the_sender() {
    let (mut bed, trace, factory) = with_factory("Scene()");
    let (sender, listener) = (bed.spawn::<Puppet>(()), bed.spawn::<Puppet>(()));
    let (hit, sender_node) = (Event::<()>::default(), sender.node());
    listener.with(|puppet| {
        puppet.cx.on(&hit, move |this, ()| {
            factory.spawn(());
            sender_node.despawn();
            this.cx.node().despawn();
        })
    });
    sender.with(|_| (0..2).for_each(|_| hit.emit(())));
    assert!(!sender.is_alive() && !listener.is_alive());
    assert_eq!(trace.take("start"), "start x, start New");
}

#[test]
fn a_service_on_an_inactive_node_hears_nothing_that_its_constructor_subscribed_to() {
    #[derive(Inject)]
    struct Eager {
        cx: Cx<Self>,
    }

    impl Service for Eager {}

    let (bed, trace) = Trace::bed();
    let (bell, log) = (Event::<()>::default(), trace.clone());
    let heard = bell.clone();
    let listen = move |eager: &Eager| {
        let log = log.clone();
        eager.cx.on(&heard, move |_, ()| log.write("hear", "bell"));
    };
    let inside =
        move |binder: &mut Binder| _ = binder.service::<Eager>().after_build(listen.clone());
    let bed = bed
        .file("off.ron", "Prefab(active: false)")
        .install(move |binder: &mut Binder| {
            binder
                .factory::<(), Node>()
                .from_prefab("off.ron")
                .installer(inside.clone());
        });
    let bed = bed.start();
    let node = bed.resolve::<Factory<(), Node>>().spawn(());
    bell.emit(());
    assert_eq!(trace.take("hear"), "");
    node.set_active(true);
    bell.emit(());
    assert_eq!(trace.take("hear"), "hear bell");
}

#[test]
fn hooks_that_spawn_without_end_fail_the_game() {
    #[derive(Entity)]
    struct Rabbit {
        rabbits: Factory<(), Rabbit>,
    }

    impl Entity for Rabbit {
        fn start(&mut self, _: &EntityCx<Self>) {
            self.rabbits.spawn(());
        }
    }

    let factory = |binder: &mut Binder| _ = binder.factory::<(), Rabbit>().from_entity::<Rabbit>();
    let mut bed = TestBed::new().install(factory).start();
    bed.resolve::<Factory<(), Rabbit>>().spawn(());
    assert_says(
        &bed.try_step().unwrap_err().to_string(),
        &["without end", "Rabbit"],
    );
}

#[test]
fn a_service_that_switches_its_node_off_and_on_in_start_is_told_nothing() {
    #[derive(Inject)]
    struct Flicker(Rc<Trace>);

    impl Service for Flicker {
        fn start(&self, cx: &Cx<Self>) {
            cx.node().set_active(false);
            cx.node().set_active(true);
        }

        fn update(&self, _: &Cx<Self>) {
            self.0.write("update", "flicker");
        }

        fn active_changed(&self, _: &Cx<Self>, active: bool) {
            self.0.write("told", active);
        }
    }

    let (bed, trace) = Trace::bed();
    bed.service::<Flicker>().start().step();
    assert_eq!(trace.take("told update"), "update flicker");
}
