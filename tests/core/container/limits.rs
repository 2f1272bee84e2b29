//! Very deep graphs, on the stack that a spawned thread gets.

use super::*;

fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    let thread = std::thread::Builder::new().stack_size(2 << 20);
    thread.spawn(test).unwrap().join().unwrap();
}

/// Decorators make a chain of any length from one type, with a cast at each link.
fn chain(length: usize, transient: bool) -> Result<Container, Diagnostics> {
    Container::new(move |binder: &mut Binder| {
        let end = binder.bind::<dyn Tone>().to::<Beep>();
        if transient {
            end.transient();
        }
        for _ in 1..length {
            binder
                .decorate::<dyn Tone>()
                .to::<Loud>()
                .after_build(|_: &Loud| ());
        }
    })
}

#[test]
fn a_chain_at_the_limit_is_checked_built_and_dropped() {
    on_a_small_stack(|| {
        for transient in [false, true] {
            let tone = chain(500, transient).unwrap().get::<dyn Tone>().unwrap();
            assert_eq!(tone.name().matches("loud").count(), 499);
        }
    });
}

#[test]
fn a_longer_chain_is_refused_with_the_limit() {
    on_a_small_stack(|| {
        for length in [501, 5_000] {
            assert_eq!(
                headlines(chain(length, false)),
                ["`Loud` starts a chain of more than 500 dependencies"]
            );
        }
    });
}

#[test]
fn the_limit_counts_the_links_in_ancestors() {
    on_a_small_stack(|| {
        let longer = chain(500, false)
            .unwrap()
            .child(|binder: &mut Binder| _ = binder.bind::<Speaker>().to_self());
        assert_eq!(
            headlines(longer),
            ["`Speaker` starts a chain of more than 500 dependencies"]
        );
    });
}

#[test]
fn a_cycle_of_five_thousand_is_reported() {
    on_a_small_stack(|| {
        let faults = faults(|binder| {
            binder.bind::<dyn Tone>().to::<Loud>();
            (1..5_000).for_each(|_| _ = binder.decorate::<dyn Tone>().to::<Loud>());
        });
        assert_eq!(faults, ["`Loud` depends on itself"]);
    });
}

#[test]
fn a_long_chain_of_lazy_reads_is_dropped_with_its_context() {
    #[derive(Inject)]
    struct Link(Lazy<Link>);

    on_a_small_stack(|| {
        let container = root(|binder| _ = binder.bind::<Link>().to_self().transient());
        let first = container.get::<Link>().unwrap();
        let last = Rc::downgrade(&(0..50_000).fold(first.clone(), |link, _| link.0.get()));
        drop(container);
        assert!(last.upgrade().is_none());
    });
}

#[test]
fn contexts_nest_five_thousand_deep() {
    on_a_small_stack(|| {
        let top = root(|binder| _ = binder.bind::<dyn Tone>().to::<Beep>());
        let bottom = (0..5_000).fold(top, |parent, _| child(&parent, |_| ()));
        assert_eq!(tone(&bottom), "beep");
    });
}
