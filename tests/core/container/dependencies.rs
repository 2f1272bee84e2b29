//! Lists, options, lazy dependencies and cycles.

use super::*;

#[test]
fn a_list_has_the_own_context_first_and_can_be_held_to_it_or_to_the_ancestors() {
    let top = root(|binder| {
        binder.bind::<dyn Tone>().to_value("a");
        binder.bind::<dyn Tone>().to_value("b");
    });
    let middle = child(&top, |binder| _ = binder.bind::<dyn Tone>().to_value("c"));
    let bottom = child(&middle, |binder| {
        binder.bind::<dyn Tone>().to_value("d");
        binder.bind::<dyn Tone>().to_value("e");
    });
    assert_eq!(tones(&bottom), ["d", "e", "c", "a", "b"]);
    assert_eq!(names(&bottom.resolve::<Own<Vec<_>>>().unwrap()), ["d", "e"]);
    assert_eq!(
        names(&bottom.resolve::<Inherited<Vec<_>>>().unwrap()),
        ["c", "a", "b"]
    );
    assert_eq!(
        bottom.resolve::<Inherited<Rc<dyn Tone>>>().unwrap().name(),
        "c"
    );
    assert!(
        child(&bottom, |_| ())
            .resolve::<Own<Rc<dyn Tone>>>()
            .is_err()
    );
    assert!(tones(&root(|_| ())).is_empty());
}

#[test]
fn an_option_forgives_absence_and_nothing_else() {
    let optional = |install| root(install).resolve::<Option<Rc<u8>>>();
    assert_eq!(optional(|_| ()).unwrap(), None);
    assert_eq!(
        optional(|binder| _ = binder.bind::<u8>().to_value(1_u8)).unwrap(),
        Some(Rc::new(1))
    );
    assert!(optional(|binder| _ = binder.bind::<u8>().from_fn(|| "x".parse::<u8>())).is_err());
    assert!(
        optional(|binder| (1..3_u8).for_each(|n| _ = binder.bind::<u8>().to_value(n))).is_err()
    );
    let faults = faults(|binder| {
        binder
            .bind::<bool>()
            .from_fn(|speaker: Option<Rc<Speaker>>| speaker.is_some());
        binder.bind::<Speaker>().to_self();
    });
    assert_eq!(faults, ["nothing is bound for `dyn Tone`"]);
}

#[test]
fn a_lazy_dependency_builds_nothing_until_read_and_then_once() {
    let container = root(|binder| {
        binder.bind::<Log>().from_fn(Log::default);
        binder
            .bind::<Beep>()
            .to_self()
            .transient()
            .after_build(|_: &Beep, log: Rc<Log>| log.push("built"));
    });
    let (log, lazy) = container.resolve::<(Rc<Log>, Lazy<Beep>)>().unwrap();
    assert!(log.take().is_empty());
    assert!(Rc::ptr_eq(&lazy.get(), &lazy.get()));
    assert_eq!(log.take(), ["built"]);
}

#[derive(Inject)]
struct Hen(Lazy<Egg>);

#[derive(Inject)]
struct Egg(Rc<Hen>);

#[test]
fn a_lazy_dependency_is_checked_like_any_other() {
    assert_eq!(
        faults(|binder| _ = binder.bind::<Hen>().to_self()),
        ["nothing is bound for `Egg`"]
    );
}

#[test]
fn a_lazy_dependency_closes_a_cycle_without_leaking_it() {
    let memory = allocation_counter::measure(|| {
        let container = root(|binder| {
            binder.bind::<Hen>().to_self();
            binder.bind::<Egg>().to_self();
        });
        let hen = container.get::<Hen>().unwrap();
        assert!(Rc::ptr_eq(&hen.0.get().0, &hen));
        drop(container);
        let late = hen.0.try_get().err().unwrap();
        assert_eq!(
            late.message(),
            "`Egg` was asked for after its context ended"
        );
    });
    assert_eq!(memory.bytes_current, 0);
}

#[test]
fn reading_a_lazy_cycle_while_building_it_is_an_error_and_no_overflow() {
    fn hasty(egg: Lazy<Egg>) -> Result<Hen, Diagnostic> {
        egg.try_get().map(|_| Hen(egg))
    }

    let lifetimes: [Install; 2] = [
        |binder| {
            binder.bind::<Hen>().from_fn(hasty);
            binder.bind::<Egg>().to_self();
        },
        |binder| {
            binder.bind::<Hen>().from_fn(hasty).transient();
            binder.bind::<Egg>().to_self().transient();
        },
    ];
    for install in lifetimes {
        let faults = headlines(root(install).get::<Hen>());
        assert!(
            faults[0].ends_with("was asked for while it was being built"),
            "{faults:?}"
        );
    }
}

#[test]
fn a_cycle_is_found_through_lists_options_aliases_and_methods() {
    let cycles: [Install; 4] = [
        |binder| {
            _ = binder
                .bind::<u8>()
                .from_fn(|all: Vec<Rc<u8>>| all.len() as u8)
        },
        |binder| {
            _ = binder
                .bind::<u8>()
                .from_fn(|_: Option<Rc<u8>>| 0_u8)
                .transient()
        },
        |binder| _ = binder.bind::<u8>().to_binding::<u8>(),
        |binder| {
            _ = binder
                .bind::<u8>()
                .to_value(0_u8)
                .after_build(|_: &u8, _: Rc<u8>| ())
        },
    ];
    for install in cycles {
        assert_eq!(faults(install), ["`u8` depends on itself"]);
    }
}

#[test]
fn one_check_reports_every_fault_of_unused_bindings_and_builds_nothing() {
    let faults = faults(|binder| {
        binder
            .bind::<bool>()
            .from_fn(|| -> bool { panic!("it was built") })
            .eager();
        binder.bind::<Speaker>().to_self();
        binder
            .bind::<u8>()
            .from_fn(|_: Rc<i8>, _: Rc<i16>, _: Rc<Speaker>| 0_u8);
        binder.bind::<u16>().from_fn(|_: Rc<u16>| 0_u16);
    });
    let expected = [
        "nothing is bound for `dyn Tone`",
        "nothing is bound for `i8`",
        "nothing is bound for `i16`",
        "`u16` depends on itself",
    ];
    assert_eq!(faults, expected);
}
