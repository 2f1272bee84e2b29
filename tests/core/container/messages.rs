//! Each mistake, as whoever made it reads of it. `«..»` is the code that a place points at.

use super::places::with_code;
use super::*;

fn report(mistakes: &[(&str, Install)]) -> String {
    let one = |&(title, install): &(&str, Install)| {
        let faults = Container::new(install).expect_err(title);
        format!("# {title}\n{}\n", with_code(faults))
    };
    mistakes.iter().map(one).collect::<Vec<_>>().join("\n")
}

#[interface]
trait Amplifier {}

#[derive(Inject)]
struct Valve;

impl Amplifier for Valve {}

mod other {
    #[derive(zenquad::Inject)]
    pub struct Valve;
}

fn needs<D: zenquad::Dependency>(_: D) -> String {
    String::new()
}

#[test]
fn missing_bindings() {
    let report = report(&[
        ("at the end of a chain", |binder| {
            binder.bind::<String>().from_fn(needs::<Rc<Speaker>>);
            binder.bind::<Speaker>().to_self();
        }),
        ("bound under an id", |binder| {
            binder.bind::<dyn Tone>().to::<Beep>().named::<Alarm>();
            binder.bind::<Speaker>().to_self();
        }),
        ("bound without the id", |binder| {
            binder.bind::<Beep>().to_self();
            binder
                .bind::<String>()
                .from_fn(needs::<Named<Alarm, Rc<Beep>>>);
        }),
        ("bound only as the concrete type", |binder| {
            binder.bind::<Valve>().to_self();
            binder.bind::<String>().from_fn(needs::<Rc<dyn Amplifier>>);
        }),
        ("bound only as the interface", |binder| {
            binder.bind::<dyn Amplifier>().to::<Valve>();
            binder.bind::<String>().from_fn(needs::<Rc<Valve>>);
        }),
        ("bound for another type", |binder| {
            binder.bind::<dyn Tone>().to::<Beep>().when_into::<Loud>();
            binder.bind::<Speaker>().to_self();
        }),
        ("bound only in a sub-container", |binder| {
            binder
                .bind::<Beep>()
                .from_subcontainer(|binder: &mut Binder| {
                    binder.bind::<Beep>().to_self().also::<dyn Tone>();
                });
            binder.bind::<Speaker>().to_self().scoped();
        }),
        ("bound with its Rc", |binder| {
            binder
                .bind::<Rc<Valve>>()
                .from_fn(|| Rc::new(Rc::new(Valve)) as Rc<Rc<Valve>>);
            binder.bind::<String>().from_fn(needs::<Rc<Valve>>);
        }),
        ("another type of the same name", |binder| {
            binder.bind::<other::Valve>().to_self();
            binder.bind::<String>().from_fn(needs::<Rc<Valve>>);
        }),
        ("a service asked for as an argument", |binder| {
            binder.bind::<u8>().to_value(1_u8);
            binder.bind::<String>().from_fn(needs::<Arg<u8>>);
        }),
        ("no argument", |binder| {
            binder.bind::<String>().from_fn(needs::<Arg<u8>>);
        }),
        ("a sub-container without its facade", |binder| {
            binder
                .bind::<Valve>()
                .from_subcontainer(|_: &mut Binder| ());
        }),
    ]);
    insta::assert_snapshot!(report);
}

struct Outer;
struct Inner;

impl Installer for Outer {
    fn install(&self, binder: &mut Binder) {
        binder.install::<Inner>(&Inner);
    }
}

impl Installer for Inner {
    fn install(&self, binder: &mut Binder) {
        binder.install::<Outer>(&Outer);
    }
}

#[test]
fn faulty_bindings() {
    let report = report(&[
        ("a tie", |binder| {
            binder.rebind::<dyn Tone>().to::<Beep>();
            binder.bind::<dyn Tone>().to_value("hum");
            binder.bind::<Speaker>().to_self();
        }),
        ("a cycle through an interface", |binder| {
            binder.bind::<Speaker>().to_self();
            binder.bind::<dyn Tone>().to_binding::<Beep>();
            binder.bind::<Beep>().from_fn(|_: Rc<Speaker>| Beep);
        }),
        ("a decorator that is bound instead", |binder| {
            binder.bind::<dyn Tone>().to::<Loud>();
        }),
        ("an unused argument", |binder| {
            binder.bind::<Beep>().to_self().with_arg(3);
        }),
        ("an argument of the wrong type", |binder| {
            binder
                .bind::<String>()
                .from_fn(needs::<Arg<u8>>)
                .with_arg(3);
        }),
        ("no source", |binder| _ = binder.bind::<Beep>()),
        ("eager and transient", |binder| {
            binder.bind::<Beep>().to_self().eager().transient();
        }),
        ("a decorator with a lifetime", |binder| {
            binder.decorate::<dyn Tone>().to::<Loud>().scoped();
        }),
        ("an eager decorator of a transient", |binder| {
            binder.bind::<dyn Tone>().to::<Beep>().transient();
            binder.decorate::<dyn Tone>().to::<Loud>().eager();
        }),
        ("installers that include each other", |binder| {
            binder.install(&Outer)
        }),
        ("a misspelt pattern", |binder| {
            binder.scan("core::container::installers::bnad")
        }),
        ("a constructor that fails", |binder| {
            binder.bind::<u8>().from_fn(|| "many".parse::<u8>());
            binder.bind::<String>().from_fn(needs::<Rc<u8>>).eager();
        }),
    ]);
    insta::assert_snapshot!(report);
}

#[test]
fn the_graph_names_each_type_and_keeps_odd_names_as_text() {
    #[derive(Inject)]
    struct _Odd<const LETTER: char>;

    let graph = Container::graph(|binder: &mut Binder| {
        binder.bind::<dyn Tone>().to::<Beep>().scoped();
        binder.decorate::<dyn Tone>().to::<Loud>();
        binder.bind::<Speaker>().to_self().transient();
        binder
            .bind::<dyn Amplifier>()
            .to::<Valve>()
            .named::<Alarm>();
        binder.bind::<String>().from_fn(needs::<Lazy<Speaker>>);
        binder.bind::<_Odd<'"'>>().to_self();
    });
    insta::assert_snapshot!(graph.unwrap());
}
