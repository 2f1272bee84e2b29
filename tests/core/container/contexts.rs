//! Which binding wins, and how long what it builds lives.

use super::*;

#[test]
fn a_child_sees_its_ancestors_and_hides_them_but_is_not_seen() {
    let top = root(|binder| _ = binder.bind::<dyn Tone>().to_value("top"));
    let middle = child(&top, |binder| _ = binder.bind::<Beep>().to_self());
    let bottom = child(&middle, |binder| {
        _ = binder.bind::<dyn Tone>().to_value("bottom")
    });
    assert_eq!([&top, &middle, &bottom].map(tone), ["top", "top", "bottom"]);
    assert!(bottom.get::<Beep>().is_ok());
    assert_eq!(
        headlines(top.get::<Beep>()),
        ["nothing is bound for `Beep`"]
    );
}

#[test]
fn a_condition_that_holds_beats_none_but_not_a_nearer_context() {
    let top = root(|binder| {
        binder
            .bind::<dyn Tone>()
            .to_value("special")
            .when_into::<Speaker>();
        binder.bind::<dyn Tone>().to_value("usual");
        binder.bind::<Speaker>().to_self().transient();
    });
    assert_eq!([heard(&top), tone(&top)], ["special", "usual"]);
    let near = child(&top, |binder| {
        _ = binder.bind::<dyn Tone>().to_value("near")
    });
    assert_eq!(heard(&near), "near");
}

#[test]
fn a_binding_whose_condition_fails_counts_as_absent() {
    let top = root(|binder| _ = binder.bind::<dyn Tone>().to_value("top"));
    let below = child(&top, |binder| {
        binder
            .bind::<dyn Tone>()
            .to_value("below")
            .unless_into::<Speaker>();
        binder.bind::<Speaker>().to_self();
    });
    assert_eq!([heard(&below), tone(&below)], ["top", "below"]);
}

#[test]
fn a_condition_can_name_several_types_or_an_interface() {
    let container = root(|binder| {
        binder
            .bind::<dyn Tone>()
            .to_value("inner")
            .when_into::<dyn Tone>()
            .when_into::<Speaker>();
        binder.bind::<dyn Tone>().to::<Loud>();
        binder.bind::<Speaker>().to_self();
    });
    assert_eq!(
        [tone(&container), heard(&container)],
        ["loud inner", "inner"]
    );
}

#[test]
fn two_conditions_that_hold_are_a_tie() {
    let faults = faults(|binder| {
        binder
            .bind::<dyn Tone>()
            .to_value("a")
            .when_into::<Speaker>();
        binder
            .bind::<dyn Tone>()
            .to_value("b")
            .unless_into::<Loud>();
        binder.bind::<Speaker>().to_self();
    });
    assert_eq!(faults, ["`dyn Tone` is bound 2 times in the container"]);
}

#[test]
fn one_struct_can_be_single_scoped_or_transient() {
    let sharing = |install| {
        let top = root(install);
        let (left, right) = (child(&top, |_| ()), child(&top, |_| ()));
        [
            share::<Beep>(&left, &left),
            share::<Beep>(&left, &right),
            share::<Beep>(&left, &top),
        ]
    };
    assert_eq!(
        sharing(|binder| _ = binder.bind::<Beep>().to_self()),
        [true; 3]
    );
    assert_eq!(
        sharing(|binder| _ = binder.bind::<Beep>().to_self().scoped()),
        [true, false, false]
    );
    assert_eq!(
        sharing(|binder| _ = binder.bind::<Beep>().to_self().transient()),
        [false; 3]
    );
}

#[test]
fn a_childs_override_reaches_a_scoped_service_but_never_a_single() {
    let heard_below = |install| {
        let top = child(
            &root(|binder| _ = binder.bind::<dyn Tone>().to_value("top")),
            install,
        );
        heard(&child(&top, |binder| {
            _ = binder.bind::<dyn Tone>().to_value("below")
        }))
    };
    assert_eq!(
        heard_below(|binder| _ = binder.bind::<Speaker>().to_self()),
        "top"
    );
    assert_eq!(
        heard_below(|binder| _ = binder.bind::<Speaker>().to_self().scoped()),
        "below"
    );
}

#[test]
fn an_id_is_a_part_of_the_key() {
    let container = root(|binder| _ = binder.bind::<dyn Tone>().to_value("siren").named::<Alarm>());
    assert_eq!(
        container
            .resolve::<Named<Alarm, Rc<dyn Tone>>>()
            .unwrap()
            .name(),
        "siren"
    );
    assert!(container.get::<dyn Tone>().is_err());
    assert!(tones(&container).is_empty());
    assert!(container.resolve::<Named<Beep, Rc<dyn Tone>>>().is_err());
}

#[test]
fn decorators_wrap_each_item_in_order_and_a_childs_stack_on_its_parents() {
    let top = root(|binder| {
        binder.decorate::<dyn Tone>().to::<Loud>();
        binder.bind::<dyn Tone>().to_value("a");
        binder.bind::<dyn Tone>().to_value("b");
        binder
            .decorate::<dyn Tone>()
            .from_fn(|inner| Marked("second", inner));
    });
    let below = child(&top, |binder| {
        binder
            .decorate::<dyn Tone>()
            .from_fn(|inner| Marked("child", inner));
        binder.bind::<dyn Tone>().to_value("c");
    });
    assert_eq!(tones(&top), ["second loud a", "second loud b"]);
    assert_eq!(
        tones(&below),
        [
            "child second loud c",
            "child second loud a",
            "child second loud b"
        ]
    );
}

struct Marked(&'static str, Rc<dyn Tone>);

impl Tone for Marked {
    fn name(&self) -> String {
        format!("{} {}", self.0, self.1.name())
    }
}

#[test]
fn a_decorator_lives_as_long_as_what_it_wraps() {
    let sharing = |install| {
        let top = child(
            &root(|binder| _ = binder.decorate::<dyn Tone>().to::<Loud>()),
            install,
        );
        let below = child(&top, |_| ());
        assert_eq!(tone(&below), "loud beep");
        [
            share::<dyn Tone>(&below, &below),
            share::<dyn Tone>(&below, &top),
        ]
    };
    assert_eq!(
        sharing(|binder| _ = binder.bind::<dyn Tone>().to::<Beep>()),
        [true, true]
    );
    assert_eq!(
        sharing(|binder| _ = binder.bind::<dyn Tone>().to::<Beep>().scoped()),
        [true, false]
    );
    assert_eq!(
        sharing(|binder| _ = binder.bind::<dyn Tone>().to::<Beep>().transient()),
        [false, false]
    );
}

#[test]
fn a_decorator_wraps_only_the_bindings_of_its_id() {
    let container = root(|binder| {
        binder.bind::<dyn Tone>().to_value("plain");
        binder.bind::<dyn Tone>().to_value("siren").named::<Alarm>();
        binder.decorate::<dyn Tone>().to::<Loud>().named::<Alarm>();
    });
    assert_eq!(tone(&container), "plain");
    assert_eq!(
        container
            .resolve::<Named<Alarm, Rc<dyn Tone>>>()
            .unwrap()
            .name(),
        "loud siren"
    );
}

#[test]
fn eager_bindings_are_built_at_once_by_need_then_priority_and_the_rest_on_first_use() {
    let log = Log::default();
    let shared = log.clone();
    let container = Container::new(move |binder: &mut Binder| {
        binder.bind::<Log>().to_value(shared.clone());
        binder.bind::<u8>().from_fn(|log: Rc<Log>| {
            log.push("unused");
            0_u8
        });
        binder
            .bind::<u16>()
            .from_fn(|log: Rc<Log>, _: Rc<u32>| {
                log.push("needy");
                0_u16
            })
            .eager();
        binder
            .bind::<u32>()
            .from_fn(|log: Rc<Log>| {
                log.push("needed");
                0_u32
            })
            .eager()
            .priority(9);
        binder
            .bind::<u64>()
            .from_fn(|log: Rc<Log>| {
                log.push("urgent");
                0_u64
            })
            .eager()
            .priority(-1);
        binder.bind::<dyn Tone>().to::<Beep>();
        binder
            .decorate::<dyn Tone>()
            .to::<Loud>()
            .after_build(|_: &Loud, log: Rc<Log>| log.push("decorator"))
            .eager();
    })
    .unwrap();
    assert_eq!(log.take(), ["urgent", "needed", "needy", "decorator"]);
    container.get::<u8>().unwrap();
    assert_eq!(log.take(), ["unused"]);
}

#[test]
fn services_are_dropped_latest_first_once_the_last_child_is_gone() {
    struct Noisy<const N: u8>(&'static str, Log);

    impl<const N: u8> Drop for Noisy<N> {
        fn drop(&mut self) {
            self.1.push(self.0);
        }
    }

    let top = root(|binder| {
        binder.bind::<Log>().from_fn(Log::default);
        binder
            .bind::<Noisy<1>>()
            .from_fn(|log: Rc<Log>| Noisy::<1>("first", (*log).clone()))
            .eager();
        binder
            .bind::<Noisy<2>>()
            .from_fn(|log: Rc<Log>| Noisy::<2>("second", (*log).clone()))
            .eager();
    });
    let below = child(&top, |binder| {
        binder
            .bind::<Noisy<1>>()
            .from_fn(|log: Rc<Log>| Noisy::<1>("child", (*log).clone()))
            .eager();
    });
    let log = top.get::<Log>().unwrap();
    drop(top);
    assert!(log.take().is_empty());
    drop(below);
    assert_eq!(log.take(), ["child", "second", "first"]);
}

#[test]
fn each_instance_of_a_template_gets_a_clone_of_a_value_and_shares_an_rc() {
    let template = root(|_| ()).template(|binder: &mut Binder| {
        binder.bind::<u8>().to_value(1_u8);
        binder.bind::<u16>().to_value(Rc::new(1_u16));
    });
    let template = template.unwrap();
    let (one, other) = (
        template.instantiate().unwrap(),
        template.instantiate().unwrap(),
    );
    assert!(!share::<u8>(&one, &other));
    assert!(share::<u16>(&one, &other));
}
