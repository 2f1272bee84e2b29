use zenquad::prelude::*;

use super::{Lender, cx_of, millis, take_notes};

fn start() -> (TestBed, Handle<Lender>, EntityCx<Lender>) {
    let mut bed = TestBed::new().start();
    let lender = bed.spawn::<Lender>(());
    let cx = cx_of(&lender);
    (bed, lender, cx)
}

/// The values set in this many frames of a tenth of a second.
fn values(bed: &mut TestBed, lender: &Handle<Lender>, frames: u32) -> Vec<f32> {
    (0..frames).for_each(|_| bed.step_by(millis(100)));
    lender
        .with(|lender| std::mem::take(&mut lender.values))
        .unwrap()
}

fn keep(lender: &mut Lender, value: f32) {
    lender.values.push(value);
}

#[test]
fn it_follows_its_curve_ends_exactly_and_then_calls_back() {
    let (mut bed, lender, cx) = start();
    let ticket = (cx
        .tween(0.0, 16.0, millis(400))
        .ease(Ease::InQuad)
        .delay(millis(200)))
    .then(|this| this.notes.push(format!("{:?}", this.values.last())))
    .start(keep);
    assert_eq!(values(&mut bed, &lender, 9), [0.0, 1.0, 4.0, 9.0, 16.0]);
    assert_eq!(take_notes(&lender), ["Some(16.0)"]);
    assert!(!ticket.is_live());
}

#[test]
fn it_can_go_there_and_back_several_times() {
    let (mut bed, lender, cx) = start();
    cx.tween(0.0, 2.0, millis(200))
        .and_back()
        .times(2)
        .start(keep);
    assert_eq!(
        values(&mut bed, &lender, 12),
        [1.0, 2.0, 1.0, 0.0, 1.0, 2.0, 1.0, 0.0]
    );
}

#[test]
fn only_one_on_real_time_runs_in_a_pause() {
    let (mut bed, lender, cx) = start();
    cx.tween(0.0, 4.0, millis(400)).start(keep);
    assert_eq!(values(&mut bed, &lender, 1), [1.0]);
    bed.engine().paused.set(true);
    cx.real_time().tween(10.0, 12.0, millis(200)).start(keep);
    assert_eq!(values(&mut bed, &lender, 4), [11.0, 12.0]);
    bed.engine().paused.set(false);
    bed.engine().time_scale.set(2.0);
    assert_eq!(values(&mut bed, &lender, 3), [3.0, 4.0]);
}

#[test]
fn it_waits_for_an_inactive_owner_and_ends_with_it_or_its_ticket() {
    let (mut bed, lender, cx) = start();
    let held = Rc::new(());
    let captured = held.clone();
    let cancelled = cx
        .tween(7.0, 7.0, millis(200))
        .then(|this| keep(this, 8.0))
        .start(keep);
    cx.tween(0.0, 4.0, millis(400))
        .forever()
        .start(move |this, value| {
            let _captured = &captured;
            keep(this, value);
        });
    assert_eq!(values(&mut bed, &lender, 1), [7.0, 1.0]);
    cancelled.cancel();
    lender.node().set_active(false);
    assert!(values(&mut bed, &lender, 5).is_empty());
    lender.node().set_active(true);
    assert_eq!(values(&mut bed, &lender, 4), [2.0, 3.0, 0.0, 1.0]);
    lender.node().despawn();
    assert_eq!(Rc::strong_count(&held), 1);
}

#[test]
fn an_endless_chain_of_instant_tweens_takes_one_a_frame() {
    fn again(this: &mut Lender) {
        this.cx
            .tween(0.0, 1.0, Duration::ZERO)
            .then(again)
            .start(keep);
    }
    let (mut bed, lender, _) = start();
    lender.with(again);
    assert_eq!(values(&mut bed, &lender, 3), [1.0; 3]);
}

#[test]
fn every_curve_runs_from_zero_to_one_without_a_jump() {
    for family in ["Sine", "Quad", "Cubic", "Expo", "Back", "Elastic", "Bounce"] {
        let named = |way: &str| ron::from_str::<Ease>(&format!("{way}{family}")).unwrap();
        assert!(
            named("In").at(0.25) < 0.25 && named("Out").at(0.75) > 0.75,
            "{family}"
        );
        for ease in ["In", "Out", "InOut"].map(named) {
            assert_eq!(
                [-1.0, 0.0, f32::NAN, 1.0].map(|t| ease.at(t)),
                [0.0, 0.0, 0.0, 1.0]
            );
            let at = |step: u16| ease.at(f32::from(step) / 2000.0);
            assert!(
                (0..2000).all(|step| (at(step + 1) - at(step)).abs() < 0.01),
                "{ease:?}"
            );
        }
    }
}
