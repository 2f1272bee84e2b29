//! The state by itself, with no engine.

mod collections;
mod computed;
mod derive;
mod history;
mod model;
mod notifications;
mod saves;
mod transactions;

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use zenquad::{Computed, Event, List, Listen, Map, Property, State, StatePath, Watch};

#[derive(State, Default)]
struct Game {
    gold: Property<i64>,
    child: Child,
    party: List<Hero>,
    weights: List<u32>,
    stock: Map<String, u32>,
    #[state(skip)]
    hovered: Property<bool>,
    #[state(computed = Self::total_weight)]
    weight: Computed<u32>,
}

impl Game {
    fn total_weight(&self) -> u32 {
        self.weights.iter().sum()
    }
}

#[derive(State, Default)]
struct Child {
    #[state(was = "count")]
    counter: Property<i64>,
}

#[derive(State, Default)]
struct Hero {
    health: Property<u32>,
}

fn game() -> Rc<Game> {
    Game::default().into_shared()
}

fn hero(health: u32) -> Hero {
    Hero {
        health: health.into(),
    }
}

/// Collects what handlers are given.
#[derive(Clone)]
struct Log<T>(Rc<RefCell<Vec<T>>>);

impl<T: Clone + 'static> Log<T> {
    fn new() -> Self {
        Self(Rc::default())
    }

    /// The changes of `source` from now on.
    fn watching(source: impl Watch<Value = T>) -> Self {
        let log = Self::new();
        source.watch(log.handler()).detach();
        log.take();
        log
    }

    fn hearing(source: impl Listen<Item = T>) -> Self {
        let log = Self::new();
        source.listen(log.handler()).detach();
        log
    }

    fn handler(&self) -> impl FnMut(&T) + use<T> {
        let log = self.clone();
        move |item| log.push(item.clone())
    }

    fn push(&self, item: T) {
        self.0.borrow_mut().push(item);
    }

    fn take(&self) -> Vec<T> {
        self.0.take()
    }
}

fn paths(source: impl Watch<Value = StatePath>) -> Log<StatePath> {
    Log::watching(source)
}

/// Runs `body` as a handler, so that what it causes waits until it returns.
fn in_a_handler(body: impl FnOnce() + 'static) {
    let (event, mut body) = (Event::default(), Some(body));
    let _once = event.listen(move |()| body.take().unwrap()());
    event.emit(());
}

fn panic_message(body: impl FnOnce()) -> String {
    let payload = catch_unwind(AssertUnwindSafe(body)).expect_err("it should panic");
    match payload.downcast::<String>() {
        Ok(message) => *message,
        Err(payload) => payload.downcast_ref::<&str>().unwrap().to_string(),
    }
}
