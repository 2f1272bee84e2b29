//! Random trees of contexts, given both to the container and to the naive resolver.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use zenquad::Dependency;
use zenquad::prelude::{Binder, Container, Inherited, Lazy, Named, Own, Rc, interface};

use super::Alarm;
use super::reference::{Address, Binding, Context, Form, Got, Lifetime, Made, Need, Reference};

#[interface]
trait Role<const N: usize> {
    fn made(self: Rc<Self>) -> Rc<Made>;
}

impl<const N: usize> Role<N> for Made {
    fn made(self: Rc<Self>) -> Rc<Made> {
        self
    }
}

/// Calls a function with the interface that a number stands for.
macro_rules! with_role {
    ($number:expr, $function:ident($($argument:expr),*)) => {
        match $number {
            0 => $function::<0>($($argument),*),
            1 => $function::<1>($($argument),*),
            _ => $function::<2>($($argument),*),
        }
    };
}

type Bound<'a> = zenquad::Binding<'a, Made>;

/// One type of dependency, as a binding's and as the owner's.
struct Typed {
    add_to: Box<dyn Fn(Bound) -> Bound>,
    resolve: Box<Resolve>,
}

type Resolve = dyn Fn(&Container) -> Option<Got>;

fn typed<D: Dependency>(got: fn(D) -> Got) -> Typed {
    Typed {
        add_to: Box::new(move |bound| {
            bound.after_build(move |made: &Made, it: D| made.got.borrow_mut().push(got(it)))
        }),
        resolve: Box::new(move |container| container.resolve().ok().map(got)),
    }
}

fn of_form<const N: usize>(form: Form) -> Typed {
    fn now<const N: usize>(all: Vec<Rc<dyn Role<N>>>) -> Got {
        Got::Now(all.into_iter().map(Role::made).collect())
    }
    match form {
        Form::Plain => typed(|it| now::<N>(vec![it])),
        Form::Named => typed(|it: Named<Alarm, Rc<dyn Role<N>>>| now::<N>(vec![it.into_inner()])),
        Form::Optional => typed(|it: Option<Rc<dyn Role<N>>>| now::<N>(it.into_iter().collect())),
        Form::List => typed(now::<N>),
        Form::Lazy => typed(|it: Lazy<dyn Role<N>>| Got::Later(Rc::new(move || it.get().made()))),
        Form::Own => typed(|it: Own<Rc<dyn Role<N>>>| now::<N>(vec![it.into_inner()])),
        Form::InheritedList => {
            typed(|it: Inherited<Vec<Rc<dyn Role<N>>>>| now::<N>(it.into_inner()))
        }
    }
}

fn start<const N: usize>(binder: &mut Binder, decorates: bool, by: Address) -> Bound<'_> {
    let bind = if decorates {
        binder.decorate::<dyn Role<N>>()
    } else {
        binder.bind()
    };
    bind.from_fn(move || Made {
        by,
        got: RefCell::default(),
    })
}

fn condition<const N: usize>(bound: Bound, wanted: bool) -> Bound {
    if wanted {
        bound.when_into::<dyn Role<N>>()
    } else {
        bound.unless_into::<dyn Role<N>>()
    }
}

fn declare(binder: &mut Binder, binding: &Binding, address: Address) {
    let mut bound = with_role!(binding.key.0, start(binder, binding.decorates, address));
    bound = match binding.lifetime {
        Lifetime::Single => bound,
        Lifetime::Scoped => bound.scoped(),
        Lifetime::Transient => bound.transient(),
    };
    if binding.key.1 {
        bound = bound.named::<Alarm>();
    }
    if let Some((wanted, into)) = binding.condition {
        bound = with_role!(into, condition(bound, wanted));
    }
    for &(form, role) in &binding.needs {
        bound = (with_role!(role, of_form(form)).add_to)(bound);
    }
}

/// Writes instances as text. Each gets a number when first seen, so sharing shows too.
#[derive(Default)]
struct Describer(BTreeMap<*const Made, (usize, Rc<Made>)>);

impl Describer {
    fn describe(&mut self, got: &Got, lazy_reads: usize) -> String {
        let (all, lazy_reads) = match got {
            Got::Now(all) => (all.clone(), lazy_reads),
            Got::Later(_) if lazy_reads == 0 => return "unread".into(),
            Got::Later(read) => (vec![read()], lazy_reads - 1),
        };
        let mut text = String::new();
        for made in all {
            let fresh = self.0.len();
            let number = self
                .0
                .entry(Rc::as_ptr(&made))
                .or_insert((fresh, made.clone()))
                .0;
            text += &format!("#{number}{:?}", made.by);
            if number == fresh {
                text.extend(
                    made.got
                        .borrow()
                        .iter()
                        .map(|got| self.describe(got, lazy_reads)),
                );
            }
        }
        format!("[{text}]")
    }
}

const FORMS: [Form; 7] = [
    Form::Plain,
    Form::Named,
    Form::Optional,
    Form::List,
    Form::Lazy,
    Form::Own,
    Form::InheritedList,
];

fn binding() -> impl Strategy<Value = Binding> {
    use prop::{bool::weighted, collection::vec, option, sample::select};
    // Forms that forgive absence come up twice as often, or few trees would pass.
    let forms = [
        &FORMS[..],
        &[Form::Optional, Form::List, Form::InheritedList],
    ]
    .concat();
    let needs = vec((select(forms), 0..3_usize), 0..3);
    let lifetime = select(vec![
        Lifetime::Single,
        Lifetime::Scoped,
        Lifetime::Transient,
    ]);
    let condition = option::weighted(0.25, (any::<bool>(), 0..3_usize));
    (
        (0..3_usize, weighted(0.2)),
        weighted(0.2),
        lifetime,
        condition,
        needs,
    )
        .prop_map(
            |(key, decorates, lifetime, condition, needs): (_, _, _, _, Vec<Need>)| match decorates
            {
                true => Binding {
                    key,
                    decorates,
                    lifetime: Lifetime::Single,
                    condition: None,
                    needs: [vec![(Form::Plain, key.0)], needs].concat(),
                },
                false => Binding {
                    key,
                    decorates,
                    lifetime,
                    condition,
                    needs,
                },
            },
        )
}

/// Contexts, each with a number that picks its parent among those that have passed.
fn tree() -> impl Strategy<Value = Vec<(usize, Vec<Binding>)>> {
    prop::collection::vec((0..60_usize, prop::collection::vec(binding(), 1..5)), 1..12)
}

#[test]
fn the_check_passes_exactly_when_all_resolves_and_results_match_a_naive_resolver() {
    let (passed, refused) = (Cell::new(0), Cell::new(0));
    let config = Config {
        cases: 500,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&tree(), |tree| {
        let (mut contexts, mut containers) = (Vec::new(), Vec::<Container>::new());
        for (pick, bindings) in tree {
            let (number, parent) = (contexts.len(), pick.checked_rem(contexts.len()));
            contexts.push(Context {
                parent,
                bindings: bindings.clone(),
            });
            let install = move |binder: &mut Binder| {
                for (index, binding) in bindings.iter().enumerate() {
                    declare(binder, binding, (number, index));
                }
            };
            let checked = match parent {
                Some(parent) => containers[parent].child(install),
                None => Container::new(install),
            };
            let sound = Reference::new(contexts.clone()).is_sound(number);
            prop_assert_eq!(checked.is_ok(), sound, "{:?}", checked);
            (if sound { &passed } else { &refused }).update(|count| count + 1);
            containers.extend(checked);
            contexts.truncate(containers.len());
        }

        let reference = Reference::new(contexts);
        let (mut real, mut naive) = (Describer::default(), Describer::default());
        for (number, container) in containers.iter().enumerate().rev() {
            for need @ (form, role) in FORMS
                .into_iter()
                .flat_map(|form| (0..3).map(move |role| (form, role)))
            {
                let got = (with_role!(role, of_form(form)).resolve)(container);
                prop_assert_eq!(
                    got.map(|got| real.describe(&got, 2)),
                    reference
                        .resolve(number, need)
                        .map(|got| naive.describe(&got, 2)),
                    "context {} was asked for {:?}",
                    number,
                    need
                );
            }
        }
        Ok(())
    });
    outcome.unwrap();
    assert!(
        passed.get() > 500 && refused.get() > 500,
        "{passed:?} passed, {refused:?} were refused"
    );
}
