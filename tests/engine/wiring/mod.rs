//! Wiring through scene files, and the test bed. The cast is a theatre's, as every type that a
//! file can name shares one registry with the other modules of this binary.

mod bed;
mod bindings;
mod messages;
mod mocks;
#[path = "../../core/container/places.rs"]
mod places;
mod references;
mod settings;

use std::cell::RefCell;

use zenquad::prelude::*;

#[interface]
trait Dimmable {
    fn level(&self) -> u32;
}

impl Dimmable for u32 {
    fn level(&self) -> u32 {
        *self
    }
}

#[derive(Entity)]
#[entity(implements(Dimmable), was = "Limelight")]
struct Spotlight {
    #[setting(default = 1, was = "brightness")]
    level: u32,
}

impl Entity for Spotlight {}

impl Dimmable for Spotlight {
    fn level(&self) -> u32 {
        self.level
    }
}

#[derive(Entity)]
struct Dimmer {
    #[setting]
    light: Handle<dyn Dimmable>,
}

impl Entity for Dimmer {}

#[interface]
trait Instrument {
    fn play(&self) -> String;
}

impl Instrument for &'static str {
    fn play(&self) -> String {
        self.to_string()
    }
}

#[derive(Inject)]
#[service(implements(Instrument))]
struct Violin {
    #[setting(default = 4)]
    strings: u32,
}

impl Instrument for Violin {
    fn play(&self) -> String {
        format!("violin {}", self.strings)
    }
}

#[derive(Inject)]
#[service(implements(Instrument), was = "Hautboy")]
struct Oboe;

impl Instrument for Oboe {
    fn play(&self) -> String {
        "oboe".into()
    }
}

#[derive(Entity)]
struct Soloist {
    instrument: Rc<dyn Instrument>,
}

impl Entity for Soloist {}

#[derive(Provide)]
struct Played {
    #[setting]
    times: usize,
    instrument: Rc<dyn Instrument>,
}

impl Provide for Played {
    type Value = String;

    fn provide(&self) -> String {
        self.instrument.play().repeat(self.times)
    }
}

#[derive(Entity)]
struct Playbill {
    #[setting]
    title: String,
}

impl Entity for Playbill {}

#[zenquad::data]
struct Programme {
    acts: u32,
}

fn scene(text: &str) -> TestBedBuilder {
    TestBed::new().scene_text(text)
}

fn headlines(bed: TestBedBuilder) -> Vec<String> {
    let faults = bed.try_start().err().unwrap_or_default();
    faults.iter().map(|fault| fault.message().into()).collect()
}

#[track_caller]
fn level<T: Dimmable + ?Sized + 'static>(light: &Handle<T>) -> u32 {
    light.with(|light| light.level()).unwrap()
}

fn levels(lights: impl IntoIterator<Item = Handle<dyn Dimmable>>) -> Vec<u32> {
    lights.into_iter().map(|light| level(&light)).collect()
}

#[track_caller]
fn dimmed(bed: &TestBed, node: &str) -> u32 {
    bed.entity::<Dimmer>(node)
        .with(|dimmer| level(&dimmer.light))
        .unwrap()
}

#[track_caller]
fn solo(bed: &TestBed, node: &str) -> String {
    bed.entity::<Soloist>(node)
        .with(|soloist| soloist.instrument.play())
        .unwrap()
}
