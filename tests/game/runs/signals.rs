use zenquad::prelude::*;

use super::{Diary, assert_has, bed};

#[derive(Clone, Debug, PartialEq)]
struct Knock(u32);

#[derive(Installer)]
struct DoorInstaller;

impl Installer for DoorInstaller {
    fn install(&self, binder: &mut Binder) {
        binder.signal::<Knock>();
    }
}

#[derive(Entity)]
struct Doorman {
    knocks: Signal<Knock>,
    diary: Rc<Diary>,
    node: Node,
}

impl Entity for Doorman {
    fn start(&mut self, cx: &EntityCx<Self>) {
        cx.on(&self.knocks, |this, _| this.diary.write(this.node.name()));
    }
}

#[test]
fn a_signal_reaches_the_listeners_of_the_nearest_declaration() {
    let scene = r#"Scene(installers: [DoorInstaller], nodes: [
        (name: "Hall", entities: [Doorman]),
        (name: "Porch", entities: [Doorman]),
        (name: "Flat", installers: [DoorInstaller], entities: [Doorman],
         children: [(name: "Room", entities: [Doorman])]),
    ])"#;
    let bed = bed().scene_text(scene).start();
    let knock_at = |name| {
        bed.entity::<Doorman>(name)
            .with(|it| it.knocks.emit(Knock(1)));
        bed.state().take()
    };
    assert_eq!(knock_at("Porch"), ["Hall", "Porch"]);
    assert_eq!(knock_at("Room"), ["Flat", "Room"]);
    bed.node("Hall").despawn();
    assert_eq!(knock_at("Porch"), ["Porch"]);
}

#[test]
fn an_undeclared_signal_fails_the_check() {
    let faults = bed()
        .scene_text("Scene(nodes: [(entities: [Doorman])])")
        .try_start();
    assert_has(
        &faults.unwrap_err().to_string(),
        &["test.ron:1:27", "binder.signal::<Knock>()"],
    );
}

#[test]
fn a_deferred_signal_comes_a_frame_later_even_when_a_handler_defers_it() {
    let mut bed = bed().install(DoorInstaller).start();
    let knocks = bed.resolve::<Signal<Knock>>();
    let (heard, echo) = (Recorder::listening(&knocks), knocks.clone());
    let _echo = knocks.listen(move |knock| echo.emit_next_frame(Knock(knock.0 + 1)));
    knocks.emit_next_frame(Knock(1));
    assert_eq!(heard.take(), []);
    for number in [1, 2] {
        bed.step();
        assert_eq!(heard.take(), [Knock(number)]);
    }
}

#[test]
fn a_failed_transaction_drops_its_signals_deferred_or_not() {
    let mut bed = bed().install(DoorInstaller).start();
    let knocks = bed.resolve::<Signal<Knock>>();
    let heard = Recorder::listening(&knocks);
    for (number, outcome) in [(1, Err(())), (2, Ok(()))] {
        let _ = transaction(|| {
            knocks.emit(Knock(number));
            knocks.emit_next_frame(Knock(number * 10));
            outcome
        });
    }
    bed.step();
    assert_eq!(heard.take(), [Knock(2), Knock(20)]);
}
