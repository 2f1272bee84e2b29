//! A list that reports its edits.

use std::fmt;

use super::{Collection, Edit, Step, StepOf, Store, collection_traits};
use crate::diagnostic::Diagnostic;
use crate::state::format::{Text, Value};
use crate::state::{Changes, StatePart};

/// A list that reports its edits. It holds plain values or [`State`](crate::State) structs.
///
/// ```
/// use zenquad::{List, Property, State};
///
/// #[derive(State, Default)]
/// struct Hero { health: Property<u32> }
///
/// let party = List::new();
/// party.push(Hero { health: Property::new(10) });
/// party.iter().for_each(|hero| hero.health.update(|health| *health += 5));
/// assert_eq!(party.get(0).unwrap().health.get(), 15);
/// ```
pub struct List<T: StatePart>(Collection<Vec<T>>);

collection_traits!([T: StatePart] List<T>, Vec<T>);

impl<T: StatePart> List<T> {
    /// An empty list.
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of items.
    pub fn len(&self) -> usize {
        self.0.contents().len()
    }

    /// Whether there are no items.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The item at `index`: a copy of a plain value, or a handle on a state struct's properties.
    pub fn get(&self, index: usize) -> Option<T> {
        self.0.get(&index)
    }

    /// The items as they are now, whatever is done to the list on the way.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = T> + ExactSizeIterator + use<T> {
        let items = self.0.contents();
        (0..items.len()).map(move |index| items[index].share())
    }

    /// Reads the items without copying them.
    pub fn with<R>(&self, read: impl FnOnce(&[T]) -> R) -> R {
        read(&self.0.contents())
    }

    /// Adds an item at the end.
    pub fn push(&self, item: T) {
        self.insert(self.len(), item);
    }

    /// Adds an item at `index`.
    ///
    /// # Panics
    /// If `index` is greater than the length.
    #[track_caller]
    pub fn insert(&self, index: usize, item: T) {
        let len = self.len();
        assert!(index <= len, "cannot insert at {index} in a list of {len}");
        self.0.edit(Step::Insert(index, item));
    }

    /// Takes out the item at `index`, if there is one.
    pub fn remove(&self, index: usize) -> Option<T> {
        self.0.edit(Step::Remove(index))
    }

    /// Takes out the last item, if there is one.
    pub fn pop(&self) -> Option<T> {
        self.remove(self.len().checked_sub(1)?)
    }

    /// Replaces the item at `index` and gives the old one. Past the end it does nothing.
    pub fn set(&self, index: usize, item: T) -> Option<T> {
        self.0.edit(Step::Replace(index, item))
    }

    /// Lets `change` edit the item at `index`, if there is one.
    pub fn update<R>(&self, index: usize, change: impl FnOnce(&mut T) -> R) -> Option<R> {
        self.0.update(&index, change)
    }

    /// Takes out the items that `keep` refuses.
    pub fn retain(&self, mut keep: impl FnMut(&T) -> bool) {
        self.0.retain(|_, item| keep(item));
    }

    /// Takes out every item.
    pub fn clear(&self) {
        self.replace_all([]);
    }

    /// Makes `items` the contents. What is the same at the start and at the end is not reported.
    pub fn replace_all(&self, items: impl IntoIterator<Item = T>) {
        self.0.replace_all(&items.into_iter().collect());
    }

    /// Each insert, removal and replacement. A change within a state struct is none of these.
    pub fn changes(&self) -> Changes<Edit<usize, T>> {
        self.0.changes()
    }
}

impl<T: StatePart> FromIterator<T> for List<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self(Collection::new(items.into_iter().collect()))
    }
}

impl<T: StatePart, const N: usize> From<[T; N]> for List<T> {
    fn from(items: [T; N]) -> Self {
        Self::from_iter(items)
    }
}

impl<T: StatePart + fmt::Debug> fmt::Debug for List<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.contents().fmt(f)
    }
}

impl<T: StatePart> Store for Vec<T> {
    type Key = usize;
    type Item = T;
    const NAME: &'static str = "List";

    fn find(&self, index: &usize) -> Option<&T> {
        self.get(*index)
    }

    fn find_mut(&mut self, index: &usize) -> Option<&mut T> {
        self.get_mut(*index)
    }

    fn pairs(&self) -> impl ExactSizeIterator<Item = (usize, &T)> {
        self.iter().enumerate()
    }

    fn put(&mut self, index: usize, item: T) {
        self.insert(index, item);
    }

    fn take(&mut self, index: &usize) -> Option<T> {
        (*index < self.len()).then(|| self.remove(*index))
    }

    fn key_at(position: usize) -> Option<usize> {
        Some(position)
    }

    fn steps_to(&self, target: &Self, keep: fn(&T, &T) -> bool) -> Vec<StepOf<Self>> {
        let kept = |(old, new): &(&T, &T)| keep(old, new);
        let start = self.iter().zip(target).take_while(kept).count();
        let from_the_end = self[start..].iter().rev().zip(target[start..].iter().rev());
        let tail = from_the_end.take_while(kept).count();
        let (old_end, new_end) = (self.len() - tail, target.len() - tail);
        let common_end = old_end.min(new_end);

        let replaced = (start..common_end).map(|at| Step::Replace(at, target[at].share()));
        let removed = (common_end..old_end).rev().map(Step::Remove);
        let inserted = (common_end..new_end).map(|at| Step::Insert(at, target[at].share()));
        replaced.chain(removed).chain(inserted).collect()
    }

    fn segment(index: &usize) -> String {
        index.to_string()
    }

    fn key(segment: &str) -> Result<usize, Diagnostic> {
        let wrong = |_| Diagnostic::new(format!("`{segment}` is not an index of a list"));
        segment.parse().map_err(wrong)
    }

    fn parse(text: Text) -> Result<Self, Diagnostic> {
        text.items('[')?.into_iter().map(T::from_text).collect()
    }

    fn value(&self, items: Vec<Value>, _: usize) -> Result<Value, Diagnostic> {
        Ok(Value::Seq(items))
    }
}
