use std::sync::Arc;

use ferrous_di::{Resolver, ServiceCollection, ServiceProvider};

use super::{Jobs, job};

services!(Arc, single:, transient:, scoped:);

fn container() -> ServiceProvider {
    let mut all = ServiceCollection::new();
    all.add_singleton(Config {})
        .add_singleton(Clock {})
        .add_singleton_factory(|it| Log {
            config: it.get_required(),
        })
        .add_transient_factory(|_| Link1 {})
        .add_transient_factory(|it| Link2 {
            next: it.get_required(),
        })
        .add_transient_factory(|it| Link3 {
            next: it.get_required(),
        })
        .add_transient_factory(|it| Link4 {
            next: it.get_required(),
        })
        .add_transient_factory(|it| Link5 {
            next: it.get_required(),
        })
        .add_transient_factory(|it| Mover {
            config: it.get_required(),
            clock: it.get_required(),
        })
        .add_transient_factory(|it| Gun {
            log: it.get_required(),
        })
        .add_transient_factory(|it| Ship {
            mover: it.get_required(),
            gun: it.get_required(),
        })
        .add_scoped_factory(|it| Request {
            config: it.get_required(),
        });
    all.build()
}

pub fn jobs() -> Jobs {
    let name = "ferrous-di";
    Jobs {
        single: job(name, container(), |it| it.get_required::<Log>()),
        chain: job(name, container(), |it| it.get_required::<Link5>()),
        graph: job(name, container(), |it| it.get_required::<Ship>()),
        scoped: job(name, container(), |it| {
            it.create_scope().get_required::<Request>()
        }),
    }
}
