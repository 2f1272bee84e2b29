use std::rc::Rc;

use zenquad::{Binder, Inject, interface};

#[derive(Inject)]
struct Mixer;

#[derive(Inject)]
struct WithoutRc {
    mixer: Mixer,
}

#[derive(Inject)]
enum NotAStruct {}

#[derive(Inject)]
struct Borrows<'a>(&'a Mixer);

#[derive(Inject)]
#[service(implements(dyn Audio))]
struct WithDyn;

#[derive(Inject)]
struct TwoSources(#[init] #[setting] u8);

#[interface]
trait Audio {}

struct Underived;

fn install(binder: &mut Binder) {
    binder.bind::<dyn Audio>().to::<Mixer>();
    binder.bind::<Underived>().to_self();
    binder.bind::<u8>().to_value("loud");
    binder.bind::<u8>().from_fn(|_: Rc<Mixer>, volume: u8| volume);
}

fn main() {}
