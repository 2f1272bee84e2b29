use std::rc::Rc;

use froodi::{Container, DefaultScope, Inject, InjectTransient as New, registry};

use super::{Jobs, job};

services!(Rc, single:, transient:, scoped:);

fn container() -> Container {
    Container::new(registry! {
        scope(DefaultScope::App) [
            provide(|| Ok(Config {})),
            provide(|| Ok(Clock {})),
            provide(|Inject(config): Inject<Config>| Ok(Log { config })),
            provide(|| Ok(Link1 {})),
            provide(|New(next): New<Link1>| Ok(Link2 { next: Rc::new(next) })),
            provide(|New(next): New<Link2>| Ok(Link3 { next: Rc::new(next) })),
            provide(|New(next): New<Link3>| Ok(Link4 { next: Rc::new(next) })),
            provide(|New(next): New<Link4>| Ok(Link5 { next: Rc::new(next) })),
            provide(|Inject(config): Inject<Config>, Inject(clock): Inject<Clock>| Ok(Mover { config, clock })),
            provide(|Inject(log): Inject<Log>| Ok(Gun { log })),
            provide(|New(mover): New<Mover>, New(gun): New<Gun>| Ok(Ship { mover: Rc::new(mover), gun: Rc::new(gun) })),
        ],
        scope(DefaultScope::Request) [
            provide(|Inject(config): Inject<Config>| Ok(Request { config })),
        ],
    })
}

pub fn jobs() -> Jobs {
    let name = "froodi";
    Jobs {
        single: job(name, container(), |it| it.get::<Log>().unwrap()),
        chain: job(name, container(), |it| {
            Rc::new(it.get_transient::<Link5>().unwrap())
        }),
        graph: job(name, container(), |it| {
            Rc::new(it.get_transient::<Ship>().unwrap())
        }),
        scoped: job(name, container(), |it| {
            it.clone().enter_build().unwrap().get::<Request>().unwrap()
        }),
    }
}
