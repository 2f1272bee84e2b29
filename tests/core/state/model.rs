//! Random writes, transactions and re-entrant handlers, against a model that copies everything.

use std::collections::VecDeque;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use zenquad::{Edit, transaction};

use super::*;

#[derive(Clone, Debug)]
enum Action {
    Set(usize, u8),
    Emit(u8),
    Insert(usize, u8),
    Remove(usize),
    Transaction(Vec<Action>, bool),
}

/// What a handler was given.
#[derive(Clone, Debug, PartialEq)]
enum Heard {
    Value(usize, u8),
    Event(u8),
    Edit(Edit<usize, u8>),
}

/// Each handler call takes the next batch of actions and performs it.
type Script = VecDeque<Vec<Action>>;

#[derive(State, Default)]
struct Subject {
    a: Property<u8>,
    b: Property<u8>,
    list: List<u8>,
    #[state(computed = |s| s.a.get() + s.b.get() + s.list.iter().sum::<u8>())]
    sum: Computed<u8>,
}

fn perform(subject: &Subject, event: &Event<u8>, actions: &[Action]) {
    let list = &subject.list;
    for action in actions {
        match *action {
            Action::Set(which, n) => [&subject.a, &subject.b][which].set(n),
            Action::Emit(n) => event.emit(n),
            Action::Insert(at, n) => list.insert(at.min(list.len()), n % 2),
            Action::Remove(at) => _ = list.remove(at),
            Action::Transaction(ref inner, succeeds) => {
                let _ = transaction(|| {
                    perform(subject, event, inner);
                    subject.sum.get();
                    succeeds.then_some(()).ok_or(())
                });
            }
        }
    }
}

#[derive(Clone, Default)]
struct Model {
    values: [u8; 2],
    list: Vec<u8>,
}

impl Model {
    /// Gives what the actions cause, as yet unmerged if they are `inside` a transaction.
    fn perform(&mut self, actions: &[Action], inside: bool) -> Vec<Heard> {
        let mut caused = Vec::new();
        for action in actions {
            match *action {
                Action::Set(which, n) if self.values[which] != n => {
                    self.values[which] = n;
                    caused.push(Heard::Value(which, n));
                }
                Action::Emit(n) => caused.push(Heard::Event(n)),
                Action::Insert(at, n) => {
                    let (key, value) = (at.min(self.list.len()), n % 2);
                    self.list.insert(key, value);
                    caused.push(Heard::Edit(Edit::Inserted { key, value }));
                }
                Action::Remove(key) if key < self.list.len() => {
                    let value = self.list.remove(key);
                    caused.push(Heard::Edit(Edit::Removed { key, value }));
                }
                Action::Transaction(ref inner, succeeds) => {
                    let before = self.clone();
                    let writes = self.perform(inner, true);
                    match (succeeds, inside) {
                        (false, _) => *self = before,
                        (true, true) => caused.extend(writes),
                        (true, false) => caused.extend(self.merge(&before, &writes)),
                    }
                }
                Action::Set(..) | Action::Remove(_) => {}
            }
        }
        caused
    }

    /// Whatever ended up changed speaks once, at the place of its first write.
    fn merge(&self, before: &Self, writes: &[Heard]) -> Vec<Heard> {
        let (mut merged, mut spoken) = (Vec::new(), before.clone());
        for write in writes {
            match *write {
                Heard::Value(which, _) if spoken.values[which] != self.values[which] => {
                    spoken.values[which] = self.values[which];
                    merged.push(Heard::Value(which, self.values[which]));
                }
                Heard::Edit(_) if spoken.list != self.list => {
                    spoken.list = self.list.clone();
                    merged.extend(
                        writes
                            .iter()
                            .filter(|w| matches!(w, Heard::Edit(_)))
                            .cloned(),
                    );
                }
                Heard::Event(_) => merged.push(write.clone()),
                _ => {}
            }
        }
        merged
    }

    fn run(&mut self, mut script: Script) -> Vec<Heard> {
        let mut heard = Vec::new();
        while let Some(actions) = script.pop_front() {
            let mut queue = VecDeque::from(self.perform(&actions, false));
            while let Some(next) = queue.pop_front() {
                heard.push(next);
                queue.extend(self.perform(&script.pop_front().unwrap_or_default(), false));
            }
        }
        heard
    }
}

fn path_of(heard: &Heard) -> Option<String> {
    match heard {
        Heard::Value(which, _) => Some(["a", "b"][*which].into()),
        Heard::Edit(Edit::Inserted { key, .. } | Edit::Removed { key, .. }) => {
            Some(format!("list.{key}"))
        }
        _ => None,
    }
}

fn actions() -> impl Strategy<Value = Vec<Action>> {
    let plain = prop_oneof![
        3 => (0..2_usize, 0..3_u8).prop_map(|(which, n)| Action::Set(which, n)),
        1 => (0..3_u8).prop_map(Action::Emit),
        1 => (0..3_usize, 0..2_u8).prop_map(|(at, n)| Action::Insert(at, n)),
        1 => (0..3_usize).prop_map(Action::Remove),
    ];
    let any = plain.prop_recursive(3, 12, 4, |inner| {
        (
            prop::collection::vec(inner, 0..5),
            prop::bool::weighted(0.7),
        )
            .prop_map(|(inner, succeeds)| Action::Transaction(inner, succeeds))
    });
    prop::collection::vec(any, 0..4)
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn handlers_hear_what_the_model_says(script in prop::collection::vec_deque(actions(), 0..16)) {
        let mut model = Model::default();
        let expected = model.run(script.clone());

        let (subject, event) = (Subject::default().into_shared(), Event::default());
        let (script, heard) = (Rc::new(RefCell::new(script)), Log::new());
        let step = {
            let (subject, event, script) = (subject.clone(), event.clone(), script.clone());
            move || {
                let actions = script.borrow_mut().pop_front();
                perform(&subject, &event, &actions.unwrap_or_default());
            }
        };
        let hear = {
            let (heard, step) = (heard.clone(), step.clone());
            move |what| {
                heard.push(what);
                step();
            }
        };
        let [a, b, c, d] = [(); 4].map(|()| hear.clone());
        let (inputs, sums) = (subject.clone(), Log::watching(&subject.sum));
        let _all = [
            subject.a.changes().listen(move |change| a(Heard::Value(0, change.new))),
            subject.b.changes().listen(move |change| b(Heard::Value(1, change.new))),
            event.listen(move |n| c(Heard::Event(*n))),
            subject.list.changes().listen(move |edit| d(Heard::Edit(edit.clone()))),
            subject.sum.watch(move |sum| {
                assert_eq!(*sum, inputs.a.get() + inputs.b.get() + inputs.list.iter().sum::<u8>());
            }),
        ];
        let bubbled = paths(&subject);
        while !script.borrow().is_empty() {
            in_a_handler(step.clone());
        }

        prop_assert_eq!(&heard.take(), &expected);
        let bubbled = bubbled.take().into_iter().filter(|path| *path != "sum");
        prop_assert!(bubbled.map(|path| path.to_string()).eq(expected.iter().filter_map(path_of)));
        prop_assert_eq!([subject.a.get(), subject.b.get()], model.values);
        prop_assert_eq!(&subject.list.iter().collect::<Vec<_>>(), &model.list);
        let sums = sums.take();
        prop_assert!(sums.windows(2).all(|pair| pair[0] != pair[1]));
        let total: u8 = model.values.iter().chain(&model.list).sum();
        prop_assert_eq!(sums.last().copied().unwrap_or(0), total);
    }
}
