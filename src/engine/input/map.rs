//! Which controls work which actions.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Control;
use crate::document::Data;
use crate::document::private::Shape;

/// The controls of each action, where `A` is the game's own `#[zenquad::data]` enum.
///
/// In a file it is a map: `{Fire: [Key(Space), Pad(South)], Left: [Key(Left), PadMinus(LeftX)]}`.
#[derive(Clone, Debug, PartialEq)]
pub struct ActionMap<A>(Vec<(A, Vec<Control>)>);

impl<A: PartialEq> ActionMap<A> {
    /// A map with no actions.
    pub fn new() -> Self {
        Self::default()
    }

    /// The same map, with these controls for `action` in place of any that it had.
    #[must_use]
    pub fn with(mut self, action: A, controls: impl IntoIterator<Item: Into<Control>>) -> Self {
        self.set(action, controls.into_iter().map(Into::into).collect());
        self
    }

    /// The controls of an action, if the map lists it.
    pub fn get(&self, action: &A) -> Option<&[Control]> {
        let found = self.iter().find(|(own, _)| *own == action);
        found.map(|(_, controls)| controls)
    }

    /// Each action with its controls, in the order written.
    pub fn iter(&self) -> impl Iterator<Item = (&A, &[Control])> {
        self.0
            .iter()
            .map(|(action, controls)| (action, &**controls))
    }

    pub(super) fn set(&mut self, action: A, controls: Vec<Control>) {
        match self.0.iter_mut().find(|(own, _)| *own == action) {
            Some(entry) => entry.1 = controls,
            None => self.0.push((action, controls)),
        }
    }
}

impl<A> Default for ActionMap<A> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<A: Serialize> Serialize for ActionMap<A> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(action, controls)| (action, controls)))
    }
}

impl<'de, A: Deserialize<'de> + PartialEq> Deserialize<'de> for ActionMap<A> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Entries(PhantomData))
    }
}

struct Entries<A>(PhantomData<A>);

impl<'de, A: Deserialize<'de> + PartialEq> Visitor<'de> for Entries<A> {
    type Value = ActionMap<A>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("actions with their controls, such as `{Fire: [Key(Space)]}`")
    }

    fn visit_map<M: MapAccess<'de>>(self, mut entries: M) -> Result<Self::Value, M::Error> {
        let mut map = ActionMap::new();
        while let Some((action, controls)) = entries.next_entry()? {
            map.set(action, controls);
        }
        Ok(map)
    }
}

impl<A: Data + PartialEq> Data for ActionMap<A> {
    fn shape() -> Shape {
        Shape::Map(A::shape, Vec::<Control>::shape)
    }
}
