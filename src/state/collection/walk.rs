//! Lists and maps as nodes of the state.

use std::any::Any;
use std::cell::RefCell;
use std::rc::Rc;

use super::{Collection, Edit, EditOf, Step, Store};
use crate::diagnostic::Diagnostic;
use crate::state::bubble::{self, Sink, Trail};
use crate::state::channel::Channel;
use crate::state::format::{Text, Value};
use crate::state::node::{Holder, Items, Memory, Node, View};
use crate::state::observed::Observed;
use crate::state::{StatePart, Subscription};

impl<S: Store> Collection<S> {
    /// Becomes equal to `target`. An item with a state of its own that has a counterpart there
    /// stays, with its subscriptions, and takes the counterpart's values.
    fn merge(&self, target: &S) {
        if !S::Item::LIVE {
            return self.replace_all(target);
        }
        let contents = self.contents();
        for (key, item) in contents.pairs() {
            if let Some(counterpart) = target.find(&key) {
                item.to_node().assign(&counterpart.to_node());
            }
        }
        self.edit_all(contents.steps_to(target, |_, _| true));
    }
}

impl<S: Store> Holder for Collection<S> {
    fn observed(&self) -> Rc<dyn Observed> {
        self.0.clone()
    }

    fn value(&self, view: View, depth: usize) -> Result<Value, Diagnostic> {
        let contents = self.contents();
        let items = contents
            .pairs()
            .map(|(_, item)| item.to_node().value(view, depth + 1));
        contents.value(items.collect::<Result<_, _>>()?, depth)
    }

    fn read(&self, text: Text) -> Result<(), Diagnostic> {
        S::parse(text).map(|target| self.merge(&target))
    }

    fn assign(&self, from: &dyn Any) {
        if let Some(from) = from.downcast_ref::<Self>() {
            self.merge(&from.contents());
        }
    }

    fn remember(&self) -> Option<Box<dyn Memory>> {
        Some(Box::new((self.share(), self.contents())))
    }

    fn follow(&self, trail: Rc<Trail>, sink: &Sink) -> Subscription {
        let mut follower = Follower::<S> {
            trail,
            sink: sink.clone(),
            items: Vec::new(),
        };
        if S::Item::LIVE {
            let contents = self.0.announced();
            let items = contents.pairs().map(|(key, item)| follower.tap(key, item));
            follower.items = items.collect();
        }
        let followers = self.0.followers.get_or_init(Channel::new);
        followers.listen(move |edit| follower.hear(edit))
    }

    fn items(&self) -> Option<&dyn Items> {
        Some(self)
    }
}

impl<S: Store> Items for Collection<S> {
    fn item(&self, segment: &str) -> Result<Option<Node>, Diagnostic> {
        Ok(self
            .contents()
            .find(&S::key(segment)?)
            .map(S::Item::to_node))
    }

    fn all(&self) -> Vec<(String, Node)> {
        let contents = self.contents();
        let all = contents
            .pairs()
            .map(|(key, item)| (S::segment(&key), item.to_node()));
        all.collect()
    }

    fn live(&self) -> Vec<Node> {
        let contents = self.contents();
        let live = contents.pairs().take_while(|_| S::Item::LIVE);
        live.map(|(_, item)| item.to_node()).collect()
    }

    fn blank(&self) -> Option<Node> {
        let blank = S::Item::blank()?;
        blank.wire(None);
        Some(blank.to_node())
    }

    fn write(&self, segment: &str, text: Text) -> Result<(), Diagnostic> {
        self.edit(Step::Replace(S::key(segment)?, S::Item::from_text(text)?));
        Ok(())
    }
}

impl<S: Store> Memory for (Collection<S>, Rc<S>) {
    fn is_current(&self) -> bool {
        let now = self.0.contents();
        Rc::ptr_eq(&now, &self.1) || now.holds_the_same(&self.1)
    }

    fn restore(&self) {
        self.0.replace_all(&self.1);
    }
}

/// One watcher's taps on a collection's items, kept in step with its edits.
struct Follower<S: Store> {
    trail: Rc<Trail>,
    sink: Sink,
    /// In key order; empty if the items are plain.
    items: Vec<Tapped<S::Key>>,
}

struct Tapped<K> {
    key: Rc<RefCell<K>>,
    _taps: Vec<Subscription>,
}

impl<S: Store> Follower<S> {
    fn tap(&self, key: S::Key, item: &S::Item) -> Tapped<S::Key> {
        let key = Rc::new(RefCell::new(key));
        let current = key.clone();
        let segment = Box::new(move || S::segment(&current.borrow()));
        let trail = Rc::new(Trail::Moving(self.trail.clone(), segment));
        let mut taps = Vec::new();
        bubble::follow(&item.to_node(), trail, &self.sink, &mut taps);
        Tapped { key, _taps: taps }
    }

    fn hear(&mut self, edit: &EditOf<S>) {
        let (Edit::Inserted { key, .. } | Edit::Removed { key, .. } | Edit::Replaced { key, .. }) =
            edit;
        self.sink.report_item(&self.trail, || S::segment(key));
        if !S::Item::LIVE {
            return;
        }
        let at = self.items.partition_point(|item| *item.key.borrow() < *key);
        match edit {
            Edit::Inserted { value, .. } => self.items.insert(at, self.tap(key.clone(), value)),
            Edit::Removed { .. } => drop(self.items.remove(at)),
            Edit::Replaced { new, .. } => return self.items[at] = self.tap(key.clone(), new),
        }
        for (item, key) in self.items[at..].iter().zip((at..).map_while(S::key_at)) {
            item.key.replace(key);
        }
    }
}
