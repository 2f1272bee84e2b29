//! The same four jobs in each container.
//!
//! A job's proof is how many distinct objects two of its results hold between them, which shows
//! that each container shared and rebuilt the same ones.

/// Declares the services over a kind of pointer, each with these attributes.
#[macro_export]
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

        impl $crate::Parts for $name {
            fn addresses(&self, all: &mut std::collections::BTreeSet<usize>) {
                all.insert(std::ptr::from_ref(self).addr());
                $($crate::Parts::addresses(&*self.$field, all);)*
            }
        }
    };
}

mod dill;
mod ferrous;
mod froodi;
mod hand;
mod more;

use std::collections::BTreeSet;
use std::hint::black_box;
use std::ops::Deref;

use measure::Contender;

pub struct Jobs {
    pub single: Contender,
    pub chain: Contender,
    pub graph: Contender,
    pub scoped: Contender,
}

pub trait Parts {
    fn addresses(&self, all: &mut BTreeSet<usize>);
}

pub fn job<C: 'static, T: Deref<Target: Parts>>(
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

/// The jobs as written by hand, and in each of the other containers.
pub fn all() -> [Jobs; 5] {
    [
        hand::jobs(),
        froodi::jobs(),
        ferrous::jobs(),
        more::jobs(),
        dill::jobs(),
    ]
}
