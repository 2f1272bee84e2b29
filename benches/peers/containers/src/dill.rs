use std::sync::Arc;

use dill::scopes::{Transaction, TransactionCache};
use dill::{Catalog, Singleton, component, scope};

use super::{Jobs, job};

services!(Arc, single: #[component] #[scope(Singleton)], transient: #[component], scoped: #[component] #[scope(Transaction)]);

fn container() -> Catalog {
    Catalog::builder()
        .add::<Config>()
        .add::<Clock>()
        .add::<Log>()
        .add::<Link1>()
        .add::<Link2>()
        .add::<Link3>()
        .add::<Link4>()
        .add::<Link5>()
        .add::<Mover>()
        .add::<Gun>()
        .add::<Ship>()
        .add::<Request>()
        .build()
}

pub fn jobs() -> Jobs {
    let name = "dill";
    Jobs {
        single: job(name, container(), |it| it.get_one::<Log>().unwrap()),
        chain: job(name, container(), |it| it.get_one::<Link5>().unwrap()),
        graph: job(name, container(), |it| it.get_one::<Ship>().unwrap()),
        scoped: job(name, container(), |it| {
            let child = it
                .builder_chained()
                .add_value(TransactionCache::new())
                .build();
            child.get_one::<Request>().unwrap()
        }),
    }
}
