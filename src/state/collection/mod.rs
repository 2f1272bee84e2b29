//! Lists and maps, and the editing, journalling and notifying that they share.

mod list;
mod map;
mod walk;

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use super::bubble::{Sink, Trail};
use super::channel::Channel;
use super::format::{Text, Value};
use super::node::Holder;
use super::observed::{Observed, Signal, note_read};
use super::queue::Hold;
use super::transaction::{self, atomically};
use super::{Changes, StatePart, Subscription};
use crate::diagnostic::Diagnostic;
pub use list::List;
pub use map::Map;

/// One change of a [`List`], whose keys are indexes, or of a [`Map`].
///
/// Making the edits in order on a copy keeps that copy equal.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Edit<K, T> {
    /// An item was added. In a list the later ones moved up.
    Inserted {
        /// Where it is.
        key: K,
        /// The item.
        value: T,
    },
    /// An item was taken out. In a list the later ones moved down.
    Removed {
        /// Where it was.
        key: K,
        /// The item.
        value: T,
    },
    /// Another item took the place of one.
    Replaced {
        /// The place.
        key: K,
        /// The item before.
        old: T,
        /// The item after.
        new: T,
    },
}

type EditOf<S> = Edit<<S as Store>::Key, <S as Store>::Item>;

/// An edit that is yet to be made.
enum Step<K, T> {
    Insert(K, T),
    Remove(K),
    Replace(K, T),
}

type StepOf<S> = Step<<S as Store>::Key, <S as Store>::Item>;

/// What differs between a `Vec` and a `BTreeMap`.
trait Store: Default + 'static {
    type Key: Clone + Ord + 'static;
    type Item: StatePart;
    const NAME: &'static str;

    fn find(&self, key: &Self::Key) -> Option<&Self::Item>;
    fn pairs(&self) -> impl ExactSizeIterator<Item = (Self::Key, &Self::Item)>;
    fn put(&mut self, key: Self::Key, item: Self::Item);
    fn take(&mut self, key: &Self::Key) -> Option<Self::Item>;
    fn find_mut(&mut self, key: &Self::Key) -> Option<&mut Self::Item>;
    /// The key of the item at `position`, where keys depend on position.
    fn key_at(position: usize) -> Option<Self::Key>;

    /// The steps that lead to `target`, leaving alone the items that `keep` accepts.
    fn steps_to(
        &self,
        target: &Self,
        keep: fn(&Self::Item, &Self::Item) -> bool,
    ) -> Vec<StepOf<Self>>;

    fn segment(key: &Self::Key) -> String;
    fn key(segment: &str) -> Result<Self::Key, Diagnostic>;
    fn parse(text: Text) -> Result<Self, Diagnostic>;
    fn value(&self, items: Vec<Value>, depth: usize) -> Result<Value, Diagnostic>;

    fn copy(&self) -> Self {
        let mut copy = Self::default();
        self.pairs()
            .for_each(|(key, item)| copy.put(key, item.share()));
        copy
    }

    fn holds_the_same(&self, other: &Self) -> bool {
        let (ours, theirs) = (self.pairs(), other.pairs());
        ours.len() == theirs.len()
            && ours
                .zip(theirs)
                .all(|(a, b)| a.0 == b.0 && a.1.is_same(b.1))
    }
}

struct Collection<S: Store>(Rc<Shared<S>>);

struct Shared<S: Store> {
    signal: Signal,
    /// Readers and snapshots share the contents, and an edit copies them if they do.
    contents: RefCell<Rc<S>>,
    /// During a transaction, the contents before it and the edits since.
    uncommitted: RefCell<Option<Uncommitted<S>>>,
    edits: OnceCell<Rc<Channel<EditOf<S>>>>,
    /// Called during each announcement, for those who watch from above.
    followers: OnceCell<Rc<Channel<EditOf<S>>>>,
}

struct Uncommitted<S: Store> {
    before: Rc<S>,
    edits: Vec<EditOf<S>>,
}

impl<S: Store> Collection<S> {
    fn new(contents: S) -> Self {
        contents.pairs().for_each(|(_, item)| item.wire(None));
        Self(Rc::new(Shared {
            signal: Signal::default(),
            contents: RefCell::new(Rc::new(contents)),
            uncommitted: RefCell::new(None),
            edits: OnceCell::new(),
            followers: OnceCell::new(),
        }))
    }

    fn share(&self) -> Self {
        Self(self.0.clone())
    }

    fn contents(&self) -> Rc<S> {
        note_read(&self.0);
        self.0.contents.borrow().clone()
    }

    fn get(&self, key: &S::Key) -> Option<S::Item> {
        self.contents().find(key).map(S::Item::share)
    }

    /// Makes one edit, and gives the item that it displaced.
    fn edit(&self, step: StepOf<S>) -> Option<S::Item> {
        if let Step::Replace(key, new) = &step
            && let Some(old) = self.0.contents.borrow().find(key)
            && old.is_same(new)
        {
            return Some(old.share());
        }
        if let Step::Insert(_, item) | Step::Replace(_, item) = &step {
            item.wire(None);
        }
        let _hold = Hold::new();
        let shared = &self.0;
        let in_transaction = transaction::is_open();
        let before = (in_transaction && shared.uncommitted.borrow().is_none())
            .then(|| shared.contents.borrow().clone());
        let edit = shared.apply(step)?;
        let displaced = match &edit {
            Edit::Inserted { .. } => None,
            Edit::Removed { value: old, .. } | Edit::Replaced { old, .. } => Some(old.share()),
        };
        if in_transaction {
            shared.clone().journal(before, edit);
        } else {
            shared.announce([edit]);
        }
        displaced
    }

    fn update<R>(&self, key: &S::Key, change: impl FnOnce(&mut S::Item) -> R) -> Option<R> {
        let _hold = Hold::new();
        let mut item = self.get(key)?;
        let result = change(&mut item);
        self.edit(Step::Replace(key.clone(), item));
        Some(result)
    }

    fn edit_all(&self, steps: Vec<StepOf<S>>) {
        atomically(|| steps.into_iter().for_each(|step| drop(self.edit(step))));
    }

    fn replace_all(&self, target: &S) {
        let steps = self.contents().steps_to(target, S::Item::is_same);
        self.edit_all(steps);
    }

    fn retain(&self, mut keep: impl FnMut(&S::Key, &S::Item) -> bool) {
        let _hold = Hold::new();
        let contents = self.contents();
        let unwanted = contents.pairs().filter(|(key, item)| !keep(key, item));
        let mut steps: Vec<_> = unwanted.map(|(key, _)| Step::Remove(key)).collect();
        // From the back, so that no index shifts before its turn.
        steps.reverse();
        atomically(|| {
            // Like `update`, this overwrites any edit that `keep` itself made.
            if !Rc::ptr_eq(&contents, &self.contents()) {
                self.replace_all(&contents);
            }
            self.edit_all(steps);
        });
    }

    fn changes(&self) -> Changes<EditOf<S>> {
        let create = || Channel::of(Rc::downgrade(&self.0) as _);
        Changes(self.0.edits.get_or_init(create).clone())
    }

    #[track_caller]
    fn watch(&self, mut handler: impl FnMut(&S) + 'static) -> Subscription {
        let shared = Rc::downgrade(&self.0);
        let channel = Channel::of(shared.clone());
        let tap = self.follow(Trail::start(), &Sink::waking(channel.clone()));
        let read = move |(): &()| {
            let _ended_with_the_handler = &tap;
            if let Some(shared) = shared.upgrade() {
                let contents = shared.contents.borrow().clone();
                handler(&contents);
            }
        };
        channel.watch(|| Some(()), read)
    }
}

impl<S: Store> Shared<S> {
    /// `None` if the item to remove or replace is not there.
    fn apply(&self, step: StepOf<S>) -> Option<EditOf<S>> {
        let mut contents = self.contents.borrow_mut();
        if Rc::get_mut(&mut contents).is_none() {
            *contents = Rc::new(contents.copy());
        }
        let contents = Rc::get_mut(&mut contents)?;
        let edit = match step {
            Step::Insert(key, value) => {
                contents.put(key.clone(), value.share());
                Edit::Inserted { key, value }
            }
            Step::Remove(key) => {
                let value = contents.take(&key)?;
                Edit::Removed { key, value }
            }
            Step::Replace(key, new) => {
                let old = std::mem::replace(contents.find_mut(&key)?, new.share());
                Edit::Replaced { key, old, new }
            }
        };
        self.signal.touch();
        Some(edit)
    }

    fn announce(&self, edits: impl IntoIterator<Item = EditOf<S>>) {
        for edit in edits {
            if let Some(followers) = self.followers.get() {
                followers.call_now(&edit);
            }
            if let Some(channel) = self.edits.get() {
                channel.send(edit);
            }
        }
        self.signal.announce();
    }

    /// `before` is given for a transaction's first edit, which announces them all.
    fn journal(self: Rc<Self>, before: Option<Rc<S>>, edit: EditOf<S>) {
        let first = before.is_some();
        if let Some(before) = before {
            let edits = Vec::new();
            self.uncommitted
                .replace(Some(Uncommitted { before, edits }));
        }
        if let Some(uncommitted) = &mut *self.uncommitted.borrow_mut() {
            uncommitted.edits.push(edit);
        }
        transaction::record(move |committed| {
            if !committed {
                self.undo_last();
            }
            if first
                && let Some(Uncommitted { before, edits }) = self.uncommitted.take()
                && committed
                && !before.holds_the_same(&self.contents.borrow())
            {
                self.announce(edits);
            }
        });
    }

    fn undo_last(&self) {
        let edit = self
            .uncommitted
            .borrow_mut()
            .as_mut()
            .and_then(|u| u.edits.pop());
        let step = edit.map(|edit| match edit {
            Edit::Inserted { key, .. } => Step::Remove(key),
            Edit::Removed { key, value } => Step::Insert(key, value),
            Edit::Replaced { key, old, .. } => Step::Replace(key, old),
        });
        step.and_then(|step| self.apply(step));
    }

    /// The contents that the next announced edit applies to.
    fn announced(&self) -> Rc<S> {
        match &*self.uncommitted.borrow() {
            Some(uncommitted) => uncommitted.before.clone(),
            None => self.contents.borrow().clone(),
        }
    }
}

impl<S: Store> Observed for Shared<S> {
    fn signal(&self) -> &Signal {
        &self.signal
    }

    fn kind(&self) -> String {
        let item = crate::diagnostic::short_name::<S::Item>();
        format!("a `{}` of `{item}`", S::NAME)
    }
}

/// The traits that `List` and `Map` both get from their `Collection`.
macro_rules! collection_traits {
    ([$($generics:tt)*] $type:ty, $store:ty) => {
        impl<$($generics)*> Default for $type {
            fn default() -> Self {
                Self(Collection::new(<$store>::new()))
            }
        }

        impl<$($generics)*> $crate::state::Sealed for $type {}

        /// A watcher is called once for any number of edits, and of changes within items, that were
        /// made before its turn.
        impl<$($generics)*> $crate::state::Watch for $type {
            type Value = $store;

            fn watch(&self, handler: impl FnMut(&$store) + 'static) -> $crate::state::Subscription {
                self.0.watch(handler)
            }
        }

        #[diagnostic::do_not_recommend]
        impl<$($generics)*> $crate::state::part::Field for $type {}

        impl<$($generics)*> StatePart for $type {
            fn share(&self) -> Self {
                Self(self.0.share())
            }

            fn is_same(&self, other: &Self) -> bool {
                std::rc::Rc::ptr_eq(&self.0.0, &other.0.0)
            }

            fn to_node(&self) -> $crate::state::node::Node {
                $crate::state::node::Node::Holder(std::rc::Rc::new(self.0.share()))
            }

            fn wire(&self, field: Option<&'static str>) {
                self.0.0.signal.field.set(field);
            }

            fn blank() -> Option<Self> {
                Some(Self::default())
            }

            fn from_text(text: Text) -> Result<Self, Diagnostic> {
                Ok(Self(Collection::new(Store::parse(text)?)))
            }
        }
    };
}

use collection_traits;
