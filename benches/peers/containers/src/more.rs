use std::rc::Rc;

use di::{
    ServiceCollection, ServiceProvider, scoped_factory, singleton_factory, transient_factory,
};

use super::{Jobs, job};

services!(Rc, single:, transient:, scoped:);

fn container() -> ServiceProvider {
    ServiceCollection::new()
        .add(singleton_factory(|_| Rc::new(Config {})))
        .add(singleton_factory(|_| Rc::new(Clock {})))
        .add(singleton_factory(|it| {
            Rc::new(Log {
                config: it.get_required(),
            })
        }))
        .add(transient_factory(|_| Rc::new(Link1 {})))
        .add(transient_factory(|it| {
            Rc::new(Link2 {
                next: it.get_required(),
            })
        }))
        .add(transient_factory(|it| {
            Rc::new(Link3 {
                next: it.get_required(),
            })
        }))
        .add(transient_factory(|it| {
            Rc::new(Link4 {
                next: it.get_required(),
            })
        }))
        .add(transient_factory(|it| {
            Rc::new(Link5 {
                next: it.get_required(),
            })
        }))
        .add(transient_factory(|it| {
            Rc::new(Mover {
                config: it.get_required(),
                clock: it.get_required(),
            })
        }))
        .add(transient_factory(|it| {
            Rc::new(Gun {
                log: it.get_required(),
            })
        }))
        .add(transient_factory(|it| {
            Rc::new(Ship {
                mover: it.get_required(),
                gun: it.get_required(),
            })
        }))
        .add(scoped_factory(|it| {
            Rc::new(Request {
                config: it.get_required(),
            })
        }))
        .build_provider()
        .unwrap()
}

pub fn jobs() -> Jobs {
    let name = "more-di";
    Jobs {
        single: job(name, container(), |it| it.get_required::<Log>()),
        chain: job(name, container(), |it| it.get_required::<Link5>()),
        graph: job(name, container(), |it| it.get_required::<Ship>()),
        scoped: job(name, container(), |it| {
            it.create_scope().get_required::<Request>()
        }),
    }
}
