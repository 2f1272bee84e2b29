//! The same four jobs in each container.
//!
//! A job's proof is how many distinct objects two of its results hold between them, which shows
//! that each container shared and rebuilt the same ones.

/// Declares the services over a kind of pointer, each with these attributes.
macro_rules! services {
    ($pointer:ident, single: $(#[$single:meta])*, transient: $(#[$transient:meta])*, scoped: $(#[$scoped:meta])*) => {
        services!(@ $pointer $(#[$single])* Config {});
        services!(@ $pointer $(#[$single])* Clock {});
        services!(@ $pointer $(#[$single])* Log { config: Config });
        services!(@ $pointer $(#[$transient])* Link1 {});
        services!(@ $pointer $(#[$transient])* Link2 { next: Link1 });
        services!(@ $pointer $(#[$transient])* Link3 { next: Link2 });
        services!(@ $pointer $(#[$transient])* Link4 { next: Link3 });
        services!(@ $pointer $(#[$transient])* Link5 { next: Link4 });
        services!(@ $pointer $(#[$transient])* Mover { config: Config, clock: Clock });
        services!(@ $pointer $(#[$transient])* Gun { log: Log });
        services!(@ $pointer $(#[$transient])* Ship { mover: Mover, gun: Gun });
        services!(@ $pointer $(#[$scoped])* Request { config: Config });
    };
    (@ $pointer:ident $(#[$attribute:meta])* $name:ident { $($field:ident: $type:ident),* }) => {
        $(#[$attribute])*
        struct $name { $($field: $pointer<$type>),* }

        impl super::Parts for $pointer<$name> {
            fn addresses(&self, all: &mut std::collections::BTreeSet<usize>) {
                all.insert($pointer::as_ptr(self).addr());
                $(self.$field.addresses(all);)*
            }
        }
    };
}

mod dill;
mod ferrous;
mod froodi;
mod hand;
mod more;
mod ours;

use std::collections::BTreeSet;
use std::hint::black_box;

use crate::measure::{Contender, Timing, race};

pub struct Jobs {
    pub single: Contender,
    pub chain: Contender,
    pub graph: Contender,
    pub scoped: Contender,
}

trait Parts {
    fn addresses(&self, all: &mut BTreeSet<usize>);
}

fn job<C: 'static, T: Parts>(
    name: &str,
    container: C,
    get: impl Fn(&C) -> T + 'static,
) -> Contender {
    let mut all = BTreeSet::new();
    let results = [get(&container), get(&container)];
    results.iter().for_each(|result| result.addresses(&mut all));
    Contender::new(name, all.len() as u64, move || {
        drop(black_box(get(black_box(&container))))
    })
}

pub fn time(pick: fn(Jobs) -> Contender) -> Vec<Timing> {
    let all = [
        ours::jobs(),
        hand::jobs(),
        froodi::jobs(),
        ferrous::jobs(),
        more::jobs(),
        dill::jobs(),
    ];
    race(all.map(pick).into())
}
