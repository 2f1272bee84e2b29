//! Our side of the containers' jobs.

use std::rc::Rc;

use measure::{Contender, Timing, race};
use peer_containers::{Jobs, job, services};
use zenquad::{Binder, Container, Inject};

services!(Rc, single: #[derive(Inject)], transient: #[derive(Inject)], scoped: #[derive(Inject)]);

fn container() -> Container {
    let install = |binder: &mut Binder| {
        binder.bind::<Config>().to_self();
        binder.bind::<Clock>().to_self();
        binder.bind::<Log>().to_self();
        binder.bind::<Link1>().to_self().transient();
        binder.bind::<Link2>().to_self().transient();
        binder.bind::<Link3>().to_self().transient();
        binder.bind::<Link4>().to_self().transient();
        binder.bind::<Link5>().to_self().transient();
        binder.bind::<Mover>().to_self().transient();
        binder.bind::<Gun>().to_self().transient();
        binder.bind::<Ship>().to_self().transient();
        binder.bind::<Request>().to_self().scoped();
    };
    Container::new(install).unwrap()
}

fn ours() -> Jobs {
    let name = "zenquad";
    let template = container().template(|_: &mut Binder| {}).unwrap();
    Jobs {
        single: job(name, container(), |it| it.get::<Log>().unwrap()),
        chain: job(name, container(), |it| it.get::<Link5>().unwrap()),
        graph: job(name, container(), |it| it.get::<Ship>().unwrap()),
        scoped: job(name, template, |it| {
            it.instantiate().unwrap().get::<Request>().unwrap()
        }),
    }
}

pub fn time(pick: fn(Jobs) -> Contender) -> Vec<Timing> {
    let all = [ours()].into_iter().chain(peer_containers::all());
    race(all.map(pick).collect())
}
