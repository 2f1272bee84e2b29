use std::rc::Rc;

use zenquad::{Binder, Inject, interface};

#[derive(Inject)]
struct Mixer;

#[derive(Inject)]
struct WithoutRc {
    mixer: Mixer, //~ `Mixer` cannot be injected
}

#[derive(Inject)]
enum NotAStruct {} //~ `Inject` can only be derived for a struct

#[derive(Inject)]
struct Borrows<'a>(&'a Mixer); //~ it cannot borrow; use `Rc` or a `Handle`

#[derive(Inject)]
#[service(implements(dyn Audio))] //~ name the trait alone, without `dyn`
struct WithDyn;

#[derive(Inject)]
struct TwoSources(#[init] #[setting] u8); //~ a field takes only one of

#[interface]
trait Audio {}

struct Underived;

fn install(binder: &mut Binder) {
    binder.bind::<dyn Audio>().to::<Mixer>(); //~ `Mixer` cannot serve as `dyn Audio`
    binder.bind::<Underived>().to_self(); //~ does not know how to build `Underived`
    binder.bind::<u8>().to_value("loud"); //~ `&str` cannot be bound as `u8`
    binder.bind::<u8>().from_fn(|_: Rc<Mixer>, volume: u8| volume); //~ `u8` cannot be injected
}
