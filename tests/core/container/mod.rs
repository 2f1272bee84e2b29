//! The container by itself.

mod contexts;
mod dependencies;
mod installers;
mod limits;
mod messages;
mod model;
mod places;
mod reference;
mod sources;

use std::cell::RefCell;

use zenquad::prelude::*;

#[interface]
trait Tone {
    fn name(&self) -> String;
}

impl Tone for &'static str {
    fn name(&self) -> String {
        self.to_string()
    }
}

#[derive(Inject)]
struct Beep;

impl Tone for Beep {
    fn name(&self) -> String {
        "beep".into()
    }
}

#[derive(Inject)]
struct Speaker {
    tone: Rc<dyn Tone>,
}

/// A decorator.
#[derive(Inject)]
struct Loud(Rc<dyn Tone>);

impl Tone for Loud {
    fn name(&self) -> String {
        format!("loud {}", self.0.name())
    }
}

/// An id.
struct Alarm;

#[derive(Clone, Default)]
struct Log(Rc<RefCell<Vec<&'static str>>>);

impl Log {
    fn push(&self, entry: &'static str) {
        self.0.borrow_mut().push(entry);
    }

    fn take(&self) -> Vec<&'static str> {
        self.0.take()
    }
}

type Install = fn(&mut Binder);

#[track_caller]
fn root(install: Install) -> Container {
    Container::new(install).unwrap()
}

#[track_caller]
fn child(parent: &Container, install: Install) -> Container {
    parent.child(install).unwrap()
}

fn headlines<T>(result: Result<T, Diagnostics>) -> Vec<String> {
    let faults = result.err().unwrap_or_default();
    faults.iter().map(|fault| fault.message().into()).collect()
}

fn faults(install: Install) -> Vec<String> {
    headlines(Container::new(install))
}

#[track_caller]
fn tone(container: &Container) -> String {
    container.get::<dyn Tone>().unwrap().name()
}

fn names(tones: &[Rc<dyn Tone>]) -> Vec<String> {
    tones.iter().map(|tone| tone.name()).collect()
}

#[track_caller]
fn tones(container: &Container) -> Vec<String> {
    names(&container.resolve::<Vec<_>>().unwrap())
}

#[track_caller]
fn heard(container: &Container) -> String {
    container.get::<Speaker>().unwrap().tone.name()
}

#[track_caller]
fn share<I: ?Sized + 'static>(one: &Container, other: &Container) -> bool {
    Rc::ptr_eq(&one.get::<I>().unwrap(), &other.get::<I>().unwrap())
}
