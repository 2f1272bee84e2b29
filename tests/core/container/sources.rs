//! Where a binding gets its value.

use std::fmt::Display;

use super::*;

#[test]
fn one_instance_serves_as_itself_and_as_several_interfaces() {
    #[interface]
    trait Sound {}
    impl Sound for Beep {}

    let container = root(|binder| {
        _ = binder
            .bind::<Beep>()
            .to_self()
            .also::<dyn Tone>()
            .also::<dyn Sound>()
    });
    let own = Rc::as_ptr(&container.get::<Beep>().unwrap());
    assert!(std::ptr::addr_eq(
        own,
        Rc::as_ptr(&container.get::<dyn Tone>().unwrap())
    ));
    assert!(std::ptr::addr_eq(
        own,
        Rc::as_ptr(&container.get::<dyn Sound>().unwrap())
    ));
}

#[test]
fn a_function_takes_up_to_twelve_injected_parameters() {
    type N = Rc<u8>;
    let container = root(|binder| {
        binder.bind::<u8>().to_value(2_u8);
        binder.bind::<u32>().from_fn(
            |a: N, b: N, c: N, d: N, e: N, f: N, g: N, h: N, i: N, j: N, k: N, l: N| {
                [a, b, c, d, e, f, g, h, i, j, k, l]
                    .iter()
                    .map(|n| u32::from(**n))
                    .sum::<u32>()
            },
        );
    });
    assert_eq!(*container.get::<u32>().unwrap(), 24);
}

#[test]
fn a_function_that_failed_is_tried_again() {
    let container = root(|binder| {
        let ready = std::cell::Cell::new(false);
        binder.bind::<u8>().from_fn(move || {
            if ready.replace(true) {
                Ok(7_u8)
            } else {
                Err("not yet")
            }
        });
    });
    assert_eq!(headlines(container.get::<u8>()), ["not yet"]);
    assert_eq!(*container.get::<u8>().unwrap(), 7);
}

#[test]
fn an_alias_gives_another_bindings_instance_with_its_lifetime() {
    let top = root(|binder| {
        binder.bind::<dyn Tone>().to_binding::<Beep>();
        binder.bind::<Beep>().to_self().scoped();
    });
    let below = child(&top, |_| ());
    let (tone, beep) = (
        below.get::<dyn Tone>().unwrap(),
        below.get::<Beep>().unwrap(),
    );
    assert!(std::ptr::addr_eq(Rc::as_ptr(&tone), Rc::as_ptr(&beep)));
    assert!(!share::<dyn Tone>(&top, &below));
}

#[test]
fn a_part_of_another_service_can_be_bound() {
    struct Kit {
        bell: Rc<dyn Tone>,
    }

    let container = root(|binder| {
        binder.bind::<Kit>().from_fn(|| Kit {
            bell: Rc::new("bell"),
        });
        binder
            .bind::<dyn Tone>()
            .from_fn(|kit: Rc<Kit>| kit.bell.clone());
    });
    assert!(Rc::ptr_eq(
        &container.get::<Kit>().unwrap().bell,
        &container.get().unwrap()
    ));
}

#[test]
fn foreign_types_and_traits_and_generic_structs_can_be_bound() {
    #[derive(Inject)]
    struct Holder<T: ?Sized>(Rc<T>);

    let container = root(|binder| {
        binder
            .bind::<String>()
            .to_value("text".to_owned())
            .also_as::<dyn Display>(|it| it);
        binder
            .bind::<dyn Display>()
            .from_fn(|| Rc::new(5) as Rc<dyn Display>)
            .named::<Alarm>();
        binder.bind::<Holder<String>>().to_self();
        binder.bind::<Holder<dyn Display>>().to_self();
    });
    assert_eq!(*container.get::<Holder<String>>().unwrap().0, "text");
    assert_eq!(
        container
            .get::<Holder<dyn Display>>()
            .unwrap()
            .0
            .to_string(),
        "text"
    );
    assert_eq!(
        container
            .resolve::<Named<Alarm, Rc<dyn Display>>>()
            .unwrap()
            .to_string(),
        "5"
    );
}

fn cabinet(binder: &mut Binder) {
    binder.bind::<dyn Tone>().to::<Beep>();
    binder.bind::<Speaker>().to_self();
}

#[test]
fn a_sub_container_shows_only_its_facade_and_each_has_its_own_singles() {
    let container = root(|binder| {
        _ = binder
            .bind::<Speaker>()
            .from_subcontainer(cabinet)
            .transient()
    });
    let [one, other] = [(); 2].map(|()| container.get::<Speaker>().unwrap());
    assert_eq!(one.tone.name(), "beep");
    assert!(!Rc::ptr_eq(&one.tone, &other.tone));
    assert!(container.get::<dyn Tone>().is_err());
}

#[test]
fn a_facade_is_decorated_once() {
    let container = root(|binder| {
        binder.decorate::<dyn Tone>().to::<Loud>();
        binder.bind::<dyn Tone>().from_subcontainer(cabinet);
    });
    assert_eq!(tone(&container), "loud beep");
}

#[test]
fn a_transient_sub_container_builds_its_eager_parts_only_when_asked_for() {
    let container = root(|binder| {
        binder.bind::<Log>().from_fn(Log::default);
        let inside = |binder: &mut Binder| {
            binder
                .bind::<Beep>()
                .to_self()
                .after_build(|_: &Beep, log: Rc<Log>| log.push("built"))
                .eager();
        };
        binder.bind::<Beep>().from_subcontainer(inside).transient();
    });
    let log = container.get::<Log>().unwrap();
    assert!(log.take().is_empty());
    container.get::<Beep>().unwrap();
    assert_eq!(log.take(), ["built"]);
}

#[test]
fn a_sub_container_that_asks_for_another_of_itself_is_an_error() {
    let faults = faults(|binder| {
        let forgets_the_facade = |binder: &mut Binder| _ = binder.bind::<Speaker>().to_self();
        binder
            .bind::<dyn Tone>()
            .from_subcontainer(forgets_the_facade)
            .transient();
    });
    assert!(
        faults.contains(&"the sub-container of `dyn Tone` asks for another of itself".into()),
        "{faults:?}"
    );
}

#[test]
fn fixed_arguments_beat_the_context_and_reach_no_further() {
    #[derive(Inject)]
    struct Amplifier(Arg<u8>, Rc<dyn Tone>, Rc<Speaker>);

    let container = root(|binder| {
        binder.install(&cabinet);
        binder
            .bind::<Amplifier>()
            .to_self()
            .with_arg(11_u8)
            .with_service::<dyn Tone>(Rc::new("fixed"));
    });
    let Amplifier(volume, own, speaker) = &*container.get().unwrap();
    assert_eq!(
        (volume.0, own.name(), speaker.tone.name()),
        (11, "fixed".into(), "beep".into())
    );
}

#[test]
fn methods_are_injected_in_order_before_anything_else_gets_the_service() {
    #[derive(Inject)]
    struct Radio(#[init] RefCell<Vec<String>>);

    impl Radio {
        fn tune(&self, tone: Rc<dyn Tone>) {
            self.0.borrow_mut().push(tone.name());
        }
    }

    let container = root(|binder| {
        binder.bind::<dyn Tone>().to::<Beep>();
        binder
            .bind::<Radio>()
            .to_self()
            .after_build(Radio::tune)
            .after_build(|radio: &Radio| radio.tune(Rc::new("last")));
        binder
            .bind::<String>()
            .from_fn(|radio: Rc<Radio>| radio.0.borrow().join(" "));
    });
    assert_eq!(*container.get::<String>().unwrap(), "beep last");
    assert_eq!(container.get::<Radio>().unwrap().0.borrow().len(), 2);
}
