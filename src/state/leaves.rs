//! Properties and computed values as parts of a state.

use std::any::Any;
use std::rc::Rc;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::bubble::{Sink, Trail};
use super::format::{Text, Value, capture};
use super::node::{Holder, Memory, Node, View};
use super::observed::{Observed, same};
use super::part::Field;
use super::{Computed, Property, StatePart, Subscription};
use crate::diagnostic::Diagnostic;

impl<T: Clone + PartialEq + Serialize + DeserializeOwned + 'static> Field for Property<T> {}

impl<T: Clone + PartialEq + Serialize + DeserializeOwned + 'static> StatePart for Property<T> {
    fn share(&self) -> Self {
        Self(self.0.clone())
    }

    fn is_same(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    fn to_node(&self) -> Node {
        Node::Holder(Rc::new(self.share()))
    }

    fn wire(&self, field: Option<&'static str>) {
        self.0.signal().field.set(field);
    }

    fn from_text(text: Text) -> Result<Self, Diagnostic> {
        text.parse().map(Self::new)
    }
}

impl<T: Clone + PartialEq + Serialize + DeserializeOwned + 'static> Holder for Property<T> {
    fn observed(&self) -> Rc<dyn Observed> {
        self.0.clone()
    }

    fn value(&self, _: View, depth: usize) -> Result<Value, Diagnostic> {
        self.with(|value| capture(value, depth))
    }

    fn read(&self, text: Text) -> Result<(), Diagnostic> {
        text.parse().map(|value| self.set(value))
    }

    fn assign(&self, from: &dyn Any) {
        if let Some(from) = from.downcast_ref::<Self>() {
            self.set(from.get());
        }
    }

    fn remember(&self) -> Option<Box<dyn Memory>> {
        Some(Box::new((self.share(), self.shared())))
    }

    fn follow(&self, trail: Rc<Trail>, sink: &Sink) -> Subscription {
        let sink = sink.clone();
        self.0.signal().tap(move || sink.report(&trail))
    }
}

impl<T: Clone + PartialEq + 'static> Memory for (Property<T>, Rc<T>) {
    fn is_current(&self) -> bool {
        let (now, then) = (self.0.shared(), &self.1);
        Rc::ptr_eq(&now, then) || same(&*now, then)
    }

    fn restore(&self) {
        self.0.set(T::clone(&self.1));
    }
}

#[diagnostic::do_not_recommend]
impl<T: Clone + PartialEq + Serialize + 'static> Field for Computed<T> {}

impl<T: Clone + PartialEq + Serialize + 'static> StatePart for Computed<T> {
    fn share(&self) -> Self {
        self.clone()
    }

    fn is_same(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.formula(), &other.formula())
    }

    fn to_node(&self) -> Node {
        Node::Holder(Rc::new(self.clone()))
    }

    fn wire(&self, field: Option<&'static str>) {
        self.formula().signal().field.set(field);
    }

    fn from_text(text: Text) -> Result<Self, Diagnostic> {
        Err(text.error("a computed value cannot be written"))
    }
}

impl<T: Clone + PartialEq + Serialize + 'static> Holder for Computed<T> {
    fn observed(&self) -> Rc<dyn Observed> {
        self.formula()
    }

    fn value(&self, _: View, depth: usize) -> Result<Value, Diagnostic> {
        self.with(|value| capture(value, depth))
    }

    fn read(&self, text: Text) -> Result<(), Diagnostic> {
        Self::from_text(text).map(drop)
    }

    // It follows its inputs.
    fn assign(&self, _: &dyn Any) {}

    fn remember(&self) -> Option<Box<dyn Memory>> {
        None
    }

    fn follow(&self, trail: Rc<Trail>, sink: &Sink) -> Subscription {
        if !sink.wants_computed() {
            return Subscription::ended();
        }
        let (formula, sink) = (self.formula(), sink.clone());
        let now = T::clone(&formula.current());
        formula.watch_from(Some(now), move |_| sink.report(&trail))
    }
}
