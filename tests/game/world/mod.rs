//! Input, tweens, triggers, sound and sprites.

mod input;
mod sound;
mod sprites;
mod triggers;
mod tweens;

use zenquad::prelude::*;

/// An entity that lends a test its context.
#[derive(Entity)]
struct Lender {
    cx: EntityCx<Self>,
    #[init]
    values: Vec<f32>,
    #[init]
    notes: Vec<String>,
}

impl Entity for Lender {}

fn cx_of(lender: &Handle<Lender>) -> EntityCx<Lender> {
    lender.with(|lender| lender.cx.clone()).unwrap()
}

fn take_notes(lender: &Handle<Lender>) -> Vec<String> {
    lender
        .with(|lender| std::mem::take(&mut lender.notes))
        .unwrap()
}

fn millis(count: u64) -> Duration {
    Duration::from_millis(count)
}

fn scene(nodes: &str) -> TestBedBuilder {
    TestBed::new().scene_text(&format!("Scene(nodes: [{nodes}])"))
}

#[track_caller]
fn assert_says(fault: impl std::fmt::Debug, parts: &[&str]) {
    let fault = format!("{fault:?}");
    assert!(parts.iter().all(|part| fault.contains(part)), "{fault}");
}
