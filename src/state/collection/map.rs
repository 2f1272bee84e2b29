//! A map that reports its edits.

use std::borrow::Borrow;
use std::collections::BTreeMap;
use std::fmt;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::{Collection, Edit, Step, StepOf, Store, collection_traits};
use crate::diagnostic::{Diagnostic, short_name};
use crate::state::format::{Text, Value, capture};
use crate::state::{Changes, StatePart};

/// Shorthand for the bounds on a key.
pub trait Key: Clone + Ord + Serialize + DeserializeOwned + 'static {}

impl<K: Clone + Ord + Serialize + DeserializeOwned + 'static> Key for K {}

/// A map, in key order, that reports its edits.
///
/// Keys are `Clone + Ord + Serialize + DeserializeOwned`. Values are plain, or
/// [`State`](crate::State) structs.
///
/// ```
/// let stock = zenquad::Map::new();
/// stock.insert("rope".to_owned(), 2);
/// stock.update("rope", |count| *count -= 1);
/// assert_eq!(stock.get("rope"), Some(1));
/// ```
pub struct Map<K: Key, V: StatePart>(Collection<BTreeMap<K, V>>);

collection_traits!([K: Key, V: StatePart] Map<K, V>, BTreeMap<K, V>);

impl<K: Key, V: StatePart> Map<K, V> {
    /// An empty map.
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of entries.
    pub fn len(&self) -> usize {
        self.0.contents().len()
    }

    /// Whether there are no entries.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether there is a value for `key`.
    pub fn contains_key<Q: Ord + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.0.contents().contains_key(key)
    }

    /// The value for `key`: a copy of a plain value, or a handle on a state struct's properties.
    pub fn get<Q: Ord + ?Sized>(&self, key: &Q) -> Option<V>
    where
        K: Borrow<Q>,
    {
        self.0.contents().get(key).map(V::share)
    }

    /// The entries as they are now, whatever is done to the map on the way.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (K, V)> + ExactSizeIterator + use<K, V> {
        self.0.contents().copy().into_iter()
    }

    /// Reads the entries without copying them.
    pub fn with<R>(&self, read: impl FnOnce(&BTreeMap<K, V>) -> R) -> R {
        read(&self.0.contents())
    }

    /// Sets the value for `key`, and gives the old one.
    pub fn insert(&self, key: K, value: V) -> Option<V> {
        let step = if self.contains_key(&key) {
            Step::Replace
        } else {
            Step::Insert
        };
        self.0.edit(step(key, value))
    }

    /// Takes out the value for `key`, if there is one.
    pub fn remove<Q: Ord + ?Sized>(&self, key: &Q) -> Option<V>
    where
        K: Borrow<Q>,
    {
        self.0.edit(Step::Remove(self.own_key(key)?))
    }

    /// Lets `change` edit the value for `key`, if there is one.
    pub fn update<Q: Ord + ?Sized, R>(&self, key: &Q, change: impl FnOnce(&mut V) -> R) -> Option<R>
    where
        K: Borrow<Q>,
    {
        self.0.update(&self.own_key(key)?, change)
    }

    /// Takes out the entries that `keep` refuses.
    pub fn retain(&self, keep: impl FnMut(&K, &V) -> bool) {
        self.0.retain(keep);
    }

    /// Takes out every entry.
    pub fn clear(&self) {
        self.replace_all([]);
    }

    /// Makes `entries` the contents, and reports what differs.
    pub fn replace_all(&self, entries: impl IntoIterator<Item = (K, V)>) {
        self.0.replace_all(&entries.into_iter().collect());
    }

    /// Each insert, removal and replacement. A change within a state struct is none of these.
    pub fn changes(&self) -> Changes<Edit<K, V>> {
        self.0.changes()
    }

    fn own_key<Q: Ord + ?Sized>(&self, key: &Q) -> Option<K>
    where
        K: Borrow<Q>,
    {
        Some(self.0.contents().get_key_value(key)?.0.clone())
    }
}

impl<K: Key, V: StatePart> FromIterator<(K, V)> for Map<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        Self(Collection::new(entries.into_iter().collect()))
    }
}

impl<K: Key, V: StatePart, const N: usize> From<[(K, V); N]> for Map<K, V> {
    fn from(entries: [(K, V); N]) -> Self {
        Self::from_iter(entries)
    }
}

impl<K: Key + fmt::Debug, V: StatePart + fmt::Debug> fmt::Debug for Map<K, V> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.contents().fmt(f)
    }
}

impl<K: Key, V: StatePart> Store for BTreeMap<K, V> {
    type Key = K;
    type Item = V;
    const NAME: &'static str = "Map";

    fn find(&self, key: &K) -> Option<&V> {
        self.get(key)
    }

    fn find_mut(&mut self, key: &K) -> Option<&mut V> {
        self.get_mut(key)
    }

    fn pairs(&self) -> impl ExactSizeIterator<Item = (K, &V)> {
        self.iter().map(|(key, value)| (key.clone(), value))
    }

    fn put(&mut self, key: K, value: V) {
        self.insert(key, value);
    }

    fn take(&mut self, key: &K) -> Option<V> {
        self.remove(key)
    }

    fn key_at(_: usize) -> Option<K> {
        None
    }

    fn steps_to(&self, target: &Self, keep: fn(&V, &V) -> bool) -> Vec<StepOf<Self>> {
        let gone = self.keys().rev().filter(|key| !target.contains_key(key));
        let written = target
            .pairs()
            .filter_map(|(key, new)| match self.get(&key) {
                None => Some(Step::Insert(key, new.share())),
                Some(old) => (!keep(old, new)).then(|| Step::Replace(key, new.share())),
            });
        gone.cloned().map(Step::Remove).chain(written).collect()
    }

    fn segment(key: &K) -> String {
        capture(key, 0).map_or_else(|_| "?".into(), |key| key.to_segment())
    }

    fn key(segment: &str) -> Result<K, Diagnostic> {
        // A path leaves out a string's quotes and a newtype's brackets.
        let quoted = Value::Str(segment.into()).to_ron();
        let options = ron::Options::default()
            .with_default_extension(ron::extensions::Extensions::UNWRAP_NEWTYPES);
        let as_written = ron::from_str(segment).or_else(|_| options.from_str(segment));
        as_written
            .or_else(|_| options.from_str(&quoted))
            .map_err(|_| {
                Diagnostic::new(format!(
                    "`{segment}` is not a key of type `{}`",
                    short_name::<K>()
                ))
            })
    }

    fn parse(text: Text) -> Result<Self, Diagnostic> {
        let mut map = Self::new();
        for (key, value) in text.pairs('{')? {
            if map.insert(key.parse()?, V::from_text(value)?).is_some() {
                return Err(key.repeated());
            }
        }
        Ok(map)
    }

    fn value(&self, values: Vec<Value>, depth: usize) -> Result<Value, Diagnostic> {
        let pairs = self
            .keys()
            .zip(values)
            .map(|(key, value)| Ok((capture(key, depth + 1)?, value)));
        pairs.collect::<Result<_, _>>().map(Value::Map)
    }
}
